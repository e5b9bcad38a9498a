// What passes between the pool and its workers.
import type { Plan } from "../scenario/plan.js";
import type { Failure } from "../store/records.js";

export interface WorkerSetup {
  readonly plan: Plan;
  readonly baseDir: string;
  /** The policies whose programs are started afresh for each run. */
  readonly isolated: readonly number[];
}

/** Slots of the shared array in which a worker shows what it is doing. POLICY is −1 outside any policy. */
export const [UNIT, POLICY] = [0, 1];

/** Why a run has no schedule. */
export interface Fault {
  readonly status: "failed" | "timed out" | "not applicable";
  readonly reason: string;
}

export interface Batch {
  readonly units: readonly number[];
  /** For each of them, the policies to run. */
  readonly policies: readonly (readonly number[])[];
  /** By unit, then by policy. */
  readonly faults: Record<number, Record<number, Fault>>;
  readonly position: Int32Array;
}

export interface BatchResult {
  /** How many of the units were run, from the first on. */
  done: number;
  runs: number;
  /** Their journal lines. */
  lines: string;
  readonly failures: Failure[];
  readonly warnings: Map<string, string>;
  /** What stopped the batch, if no policy is to blame. */
  error?: { readonly isInput: boolean; readonly message: string };
}
