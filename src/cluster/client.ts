// Slurm's own commands. No shell stands between us and them.
import { spawnSync } from "node:child_process";
import { InputError, systemCode } from "../base/errors.js";

/** These would hide our jobs, send them to another cluster, or make sbatch wait. Other defaults of the site stay. */
const UNWANTED = /^(SQUEUE_|SCANCEL_|SLURM_CLUSTERS$|SBATCH_(ARRAY_INX|CLUSTERS|WAIT|ERROR|IGNORE_PBS)$)/;

function call(command: string, args: string[], input?: string): string {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !UNWANTED.test(name)));
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    input,
    env,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (systemCode(error) === "ENOENT") {
    throw new InputError(`${command} was not found; --slurm needs Slurm's commands on the PATH`);
  }
  if (status !== 0) {
    throw new InputError(`${command} failed: ${stderr?.trim() || error?.message || `status ${status}`}`);
  }
  return stdout;
}

export interface Job {
  readonly options: readonly string[];
  readonly script: string;
}

/**
 * Returns the job's id. It starts once the jobs in `after` have ended, however they end.
 * Its options go on the command line too, since SBATCH_ variables override a script's own lines.
 */
export function submit({ options, script }: Job, after: readonly string[] = []): string {
  const dependency = after.length > 0 ? [`--dependency=afterany:${after.join(":")}`] : [];
  const answer = call("sbatch", ["--parsable", ...options, ...dependency], script);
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

/** Under Slurm's default MaxArraySize of 1,001. */
export const USUAL_LARGEST_INDEX = 1000;

export function largestArrayIndex(): number {
  try {
    const config = call("scontrol", ["show", "config"]);
    const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? USUAL_LARGEST_INDEX + 1);
    return Math.max(1, Math.min(size - 1, Number(/max_array_tasks=(\d+)/.exec(config)?.[1] ?? Infinity)));
  } catch {
    return USUAL_LARGEST_INDEX;
  }
}

export function cancel(id: string): void {
  call("scancel", [id]);
}

export function checkInstalled(): void {
  call("sbatch", ["--version"]);
}
