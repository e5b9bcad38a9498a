// Slurm's own commands. No shell stands between us and them.
import { spawnSync } from "node:child_process";
import { InputError, systemCode } from "../model/errors.js";

function call(command: string, args: string[], input?: string): string {
  const { error, status, stdout, stderr } = spawnSync(command, args, { input, encoding: "utf8", maxBuffer: 1 << 28 });
  if (systemCode(error) === "ENOENT") {
    throw new InputError(`${command} was not found; --slurm needs Slurm's commands on the PATH`);
  }
  if (status !== 0) {
    throw new InputError(`${command} failed: ${stderr?.trim() || error?.message || `status ${status}`}`);
  }
  return stdout;
}

/** Returns the job's id. It starts once the jobs in `after` have ended, however they end. */
export function submit(script: string, after: readonly string[] = []): string {
  const dependency = after.length > 0 ? [`--dependency=afterany:${after.join(":")}`] : [];
  const answer = call("sbatch", ["--parsable", ...dependency], script);
  const id = /^\d+/m.exec(answer)?.[0];
  if (!id) throw new InputError(`sbatch gave no job id: ${answer.trim()}`);
  return id;
}

export interface QueuedJob {
  readonly id: string;
  /** The array index, or NaN. */
  readonly index: number;
  /** A job that is ending will do no more work. */
  readonly isEnding: boolean;
}

/** Those of these jobs that are still in the queue. Asking by id would fail for one that Slurm has forgotten. */
export function queued(ids: readonly string[]): QueuedJob[] {
  if (ids.length === 0) return [];
  const lines = call("squeue", ["--me", "--all", "--noheader", "--array", "--format=%F %K %T"]).split("\n");
  return lines
    .map((line) => line.trim().split(" "))
    .filter(([id]) => ids.includes(id))
    .map(([id, index, state]) => ({ id, index: Number(index), isEnding: state === "COMPLETING" }));
}

export function cancel(id: string): void {
  call("scancel", [id]);
}

export function checkInstalled(): void {
  call("sbatch", ["--version"]);
}
