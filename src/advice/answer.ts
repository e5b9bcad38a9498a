// What advise() returns, and `allot advise --json` prints.
import type { Engine } from "./pipeline.js";

/** How well a rule's speedup is known: from several counts of threads, from its CPU time, or not at all. */
export type Knowledge = "measured" | "estimated" | "unknown";

/** The advice on one rule of a pipeline. */
export interface RuleAdvice {
  /** The name of the rule. */
  readonly name: string;
  /** The number of its jobs. */
  readonly jobs: number;
  /** The advised count of threads. */
  readonly threads: number;
  /** The count that its jobs have now. Where they differ, it is the largest. */
  readonly present?: number;
  /** Why no count is set for it, if none is. */
  readonly leftBecause?: string;
  /** The name that the engine's settings need, where `name` is shorter. */
  readonly fullName?: string;
  /** Its CPU time over its wall time, on its present or else its largest measured count. */
  readonly load?: number;
  /** How well its speedup is known. */
  readonly curve: Knowledge;
  /** The counts of threads that it was measured with. */
  readonly measuredOn: readonly number[];
  /** The cores that its jobs occupy on the advised count, times their estimated seconds. */
  readonly coreSeconds?: number;
  /** The least and the most seconds that its longest job takes on the advised count. */
  readonly timeRange?: readonly [least: number, most: number];
  /** The MiB that each job should reserve, where that is more than it declares. Nextflow gets none. */
  readonly memory?: number;
}

/** How many threads each rule of a pipeline should get, and what that is expected to gain. */
export interface Advice {
  /** The workflow engine that was modelled. */
  readonly for: Engine;
  /** The machine's number of processors. */
  readonly processors: number;
  /** The machine's memory in MiB, where it is limited. */
  readonly memory?: number;
  /** False if the engine is not to be given `memory` as a limit, since that would hold back jobs that fit. */
  readonly limitsMemory?: boolean;
  /** The other global limits that were modelled, such as `gpu`. */
  readonly resources?: Readonly<Record<string, number>>;
  /** The advised count of threads for each rule, by its name. */
  readonly threads: Record<string, number>;
  /** The estimated wall time with those counts. All times are in seconds. */
  readonly makespan: number;
  /** The least and the most that the measurements allow for it. They are equal if it rests on no guess. */
  readonly makespanRange: readonly [least: number, most: number];
  /** The real wall time of the measured run, if it is recorded. */
  readonly measuredMakespan?: number;
  /** The model's time for that run, with the run's own settings. */
  readonly replayedMakespan?: number;
  /** The run that was replayed. */
  readonly run?: ReplayedRun;
  /** By the estimate, no counts that may be advised are faster, under any scheduler. It is never above the range. */
  readonly lowerBound: number;
  /** With the present counts, if every rule has one. */
  readonly presentMakespan?: number;
  /** The least and the most for that. They differ where a count is cut down, or where memory or a load is in doubt. */
  readonly presentRange?: readonly [least: number, most: number];
  /** False if no counts are safely faster than the present ones, which are then kept. */
  readonly gains: boolean;
  /** What these times leave out or assume, in sentences. */
  readonly caveats: readonly string[];
  /** The advice on each rule, with what it rests on. */
  readonly rules: readonly RuleAdvice[];
  /** The measurement that is most worth taking. */
  readonly next?: {
    /** The name of the rule to measure. */
    readonly rule: string;
    /** The count of threads to measure it with. */
    readonly threads: number;
  };
}

/** The measured run, as the model replayed it. */
export interface ReplayedRun {
  /** The file that it was read from. */
  readonly file: string;
  /** Why it was chosen among several, or how it failed or was resumed. */
  readonly remark?: string;
  /** The number of jobs that ran in it. */
  readonly jobs: number;
  /** The cores that it was replayed on. */
  readonly cores: number;
  /** False if `cores` is only the most that its jobs held at once. */
  readonly coresAreStated: boolean;
  /** If the replay is far from the real time: a sentence that says so, with the likely cause. */
  readonly doubt?: string;
}
