// What passes between the pool and its threads.
import type { Plan } from "../scenario/plan.js";
import type { Failure } from "../store/records.js";

export interface WorkerSetup {
  readonly plan: Plan;
  readonly baseDir: string;
  /** The policies whose programs are started afresh for each run. */
  readonly isolated: readonly number[];
}

/** What a thread is doing: a unit, one of its policies, and a metric of that policy's run. */
export interface Place {
  readonly unit: number;
  readonly policy: number;
  readonly metric: number;
}

/** For the policy or the metric of a place that is outside any. */
export const NONE = -1;

const SLOTS = { unit: 0, policy: 1, metric: 2 };

/** The shared buffer in which a thread shows its place. */
export function createPosition(unit: number): Int32Array {
  const position = new Int32Array(new SharedArrayBuffer(Object.keys(SLOTS).length * Int32Array.BYTES_PER_ELEMENT));
  showPlace(position, { unit, policy: NONE, metric: NONE });
  return position;
}

export function showPlace(position: Int32Array, { unit, policy, metric }: Place): void {
  Atomics.store(position, SLOTS.unit, unit);
  Atomics.store(position, SLOTS.policy, policy);
  Atomics.store(position, SLOTS.metric, metric);
}

export function placeIn(position: Int32Array): Place {
  return {
    unit: Atomics.load(position, SLOTS.unit),
    policy: Atomics.load(position, SLOTS.policy),
    metric: Atomics.load(position, SLOTS.metric),
  };
}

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

/** How a batch under way is stopped. */
export interface Control {
  readonly signal: AbortSignal;
  /** For a thread that cannot be watched from outside. It aborts the batch, unless the place has a clock of its own. */
  onTimeout(place: Place): void;
}

/** Where batches run. */
export interface Threads {
  readonly count: number;
  /** Rejects if its thread crashes, or the batch is aborted. */
  run(batch: Batch, control: Control): Promise<BatchResult>;
  /** Once all are idle. Returns the policies whose programs got out of step. */
  closePrograms(): Promise<number[]>;
  destroy(): Promise<void>;
}
