#!/bin/sh
# Starts or stops a private one-node Slurm cluster on 127.0.0.1, for the tests. Needs root, and Debian's
# slurmctld, slurmd, slurm-client and munge.
#
#   scripts/slurm-node.sh start DIR && ALLOT_SLURM_CONF=DIR/slurm.conf npm test; scripts/slurm-node.sh stop DIR
set -eu
[ $# -eq 2 ] || { echo "usage: $0 start|stop DIR" >&2; exit 2; }
mkdir -p "$2"
dir=$(cd "$2" && pwd)
# Without this the clients look for a controller in DNS.
export SLURM_CONF="$dir/slurm.conf"
PATH="$PATH:/usr/sbin"

# Tries a command for up to a minute.
eventually() {
  for _ in $(seq 300); do
    if "$@" 2>/dev/null; then return 0; fi
    sleep 0.2
  done
  return 1
}
is_idle() { [ "$(sinfo --noheader --format=%t)" = idle ]; }
is_drained() { [ -z "$(squeue --noheader)" ]; }
is_gone() { ! grep -q '^State:.[^Z]' "/proc/$1/status"; }

start() {
  host=$(hostname -s)
  # NoInAddrAny makes the daemons listen on the address of the host's name.
  case $(getent ahostsv4 "$(hostname)") in
    127.*) ;;
    *) echo "$0: the name $(hostname) must resolve to a loopback address" >&2; exit 1 ;;
  esac
  port=${ALLOT_SLURM_PORT:-16817}
  mkdir -p "$dir/state" "$dir/spool"
  chmod 755 "$dir"
  (umask 077 && head -c 128 /dev/urandom >"$dir/munge.key")
  cat >"$SLURM_CONF" <<CONF
ClusterName=allot
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$dir/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/slurmd.log
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN
PartitionName=test Nodes=ALL Default=YES State=UP
CONF
  munged --force --socket="$dir/munge.socket" --key-file="$dir/munge.key" --pid-file="$dir/munged.pid" \
    --log-file="$dir/munged.log" --seed-file="$dir/munged.seed"
  slurmctld -c
  slurmd
  eventually is_idle || { tail "$dir"/*.log >&2; stop; exit 1; }
}

stop() {
  if [ -s "$dir/slurmctld.pid" ] && scancel --partition=test; then eventually is_drained || true; fi
  for daemon in slurmd slurmctld munged; do
    [ -s "$dir/$daemon.pid" ] || continue
    pid=$(cat "$dir/$daemon.pid")
    if kill "$pid" 2>/dev/null; then eventually is_gone "$pid" || kill -9 "$pid"; fi
    rm -f "$dir/$daemon.pid"
  done
}

case $1 in
  start | stop) "$1" ;;
  *) echo "usage: $0 start|stop DIR" >&2; exit 2 ;;
esac
