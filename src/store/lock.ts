// Who is working in a study's folder. Each process announces itself in a file of its own and then looks for rivals,
// so of two that start together at least one sees the other.
import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError, systemCode } from "../base/errors.js";
import { onFile } from "../system/files.js";
import type { Shard } from "../scenario/shards.js";

/** `whole` runs or merges the study, and `submit` hands shards to Slurm. Under any of them, `setup` changes the plan. */
export type Scope = "whole" | "submit" | "setup" | Shard;

interface Holder {
  readonly scope: Scope;
  readonly study: string;
  readonly host: string;
  readonly pid: number;
  readonly born?: string;
}

const LOCK_NAME = /^\.lock-[0-9a-f-]{36}$/;
const HEARTBEAT_MS = 10_000;
/** A process on another host cannot be asked, so it counts as dead after this long a silence. */
const SILENCE_MS = 60_000;
const ATTEMPTS = 12;

/** Runs `action` while holding `scope` of the study with this fingerprint. */
export async function withLock<T>(dir: string, study: string, scope: Scope, action: () => Promise<T> | T): Promise<T> {
  const me: Holder = { scope, study, host: hostname(), pid: process.pid, born: birthOf(process.pid) };
  onFile(dir, () => mkdirSync(dir, { recursive: true }));
  const name = `.lock-${randomUUID()}`;
  const path = join(dir, name);
  const release = (): void => rmSync(path, { force: true });
  const heartbeat = setInterval(() => touch(path), HEARTBEAT_MS).unref();
  process.on("exit", release);
  try {
    for (let attempt = 1; ; attempt++) {
      onFile(dir, () => writeFileSync(path, JSON.stringify(me)));
      const rival = liveHolders(dir, name).find((other) => conflicts(me, other));
      if (!rival) return await action();
      release();
      if (attempt === ATTEMPTS && scope !== "setup") {
        throw new InputError(`${dir}: another run is using this folder (process ${rival.pid} on ${rival.host})`);
      }
      await sleep(20 + (parseInt(randomUUID().slice(0, 2), 16) % 200));
    }
  } finally {
    clearInterval(heartbeat);
    process.off("exit", release);
    release();
  }
}

/** A write takes its time from the file system's clock, as the lock of whoever looks at ours does. */
function touch(path: string): void {
  try {
    writeFileSync(path, "{", { flag: "r+" });
  } catch {
    // Taken for dead after a long sleep. Journals are separate files, so going on is safe.
  }
}

function conflicts(a: Holder, b: Holder): boolean {
  if (a.scope === "setup" || b.scope === "setup") return a.scope === b.scope;
  if (a.study !== b.study || a.scope === "whole" || b.scope === "whole") return true;
  if (a.scope === "submit" || b.scope === "submit") return a.scope === b.scope;
  return a.scope.count !== b.scope.count || a.scope.index === b.scope.index;
}

export function isLocked(dir: string): boolean {
  return readdirSync(dir).some((name) => LOCK_NAME.test(name));
}

/** Clears away the locks of the dead. */
function liveHolders(dir: string, ownName: string): Holder[] {
  const names = readdirSync(dir).filter((name) => LOCK_NAME.test(name) && name !== ownName);
  const now = statSync(join(dir, ownName), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return names.flatMap((name) => {
    const path = join(dir, name);
    const stats = statSync(path, { throwIfNoEntry: false });
    const isSilent = !stats || now - stats.mtimeMs > SILENCE_MS;
    const holder = readHolder(path);
    // Without its time of birth, a living process may be a later one with the same number.
    const isAlive =
      holder?.host === hostname() ? isRunning(holder) && (holder.born !== undefined || !isSilent) : !isSilent;
    if (isAlive) return holder ? [holder] : [];
    rmSync(path, { force: true });
    return [];
  });
}

/** A lock that is still being written cannot be read; its writer will see ours. */
function readHolder(path: string): Holder | undefined {
  try {
    return JSON.parse(readFileSync(path, "utf8")) as Holder;
  } catch {
    return undefined;
  }
}

function isRunning({ pid, born }: Holder): boolean {
  if (born !== undefined) return birthOf(pid) === born;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === "EPERM";
  }
}

/** On Linux, a live process's start time, which tells it from a later one with the same number. */
function birthOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return fields[0] === "Z" ? undefined : fields[19];
  } catch {
    return undefined;
  }
}
