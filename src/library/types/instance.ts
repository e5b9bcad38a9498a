// All that an instance may say. `InstanceJson` is the narrower form in which Allot writes one.
import type { Between } from "../../model/speedup/measured.js";
import type { Amount, Count, Memory, Share, Whole, Word } from "./values.js";

/** A graph of malleable tasks on a machine, in Allot's JSON format. */
export interface InstanceInput {
  /** Where an editor finds the JSON Schema. Allot does not read it. */
  readonly $schema?: string;
  /** The version of the format. */
  readonly version?: 1;
  /** The machine's number of processors. An option or `-m` can give it instead. */
  readonly processors?: Count;
  /** The machine's memory. Default: no limit. */
  readonly memory?: Memory;
  /** The machine's capacity of each named resource, such as `{ "gpu": 2 }`. */
  readonly resources?: { readonly [resource: string]: Memory };
  /** The time that a task loses whenever it is given another processor count. Default 0. */
  readonly resizeCost?: Amount;
  /** λ: each attempt of a task fails with the probability 1 − exp(−λ·p(1)). Default 0. */
  readonly failureRate?: Amount;
  /** How long tasks take on processor counts that their `times` leave out. Default "hold". */
  readonly between?: Between;
  /**
   * The tasks. A policy knows each by its position here.
   * @minItems 1
   */
  readonly tasks: readonly TaskInput[];
  /** Pairs of ids. The first task of a pair must finish before the second starts. */
  readonly edges?: readonly (readonly [Word, Word])[];
}

/** A task. Give either `time` and `law`, or `times`. */
export interface TaskInput {
  /** Its name, which no other task has. */
  readonly id: Word;
  /** What it has in common with other tasks, such as `gemm` or the name of a rule. */
  readonly kind?: Word;
  /** What a person would call it, where that is not its id. */
  readonly label?: Word;
  /** Its time on one processor. */
  readonly time?: Amount;
  /** How its time depends on its processor count. Default: a power law with d = 0.5. */
  readonly law?: TaskLaw;
  /** Its times on 1, 2, 3, … processors, of which the last holds for any more. Or by count, as `{ "1": 9, "8": 3 }`. */
  readonly times?: readonly Amount[] | { readonly [processors: string]: Amount };
  /** How long it takes on processor counts that its `times` leave out. Default: as the instance says. */
  readonly between?: Between;
  /** The processor counts that it may run on: one, a list of them, or a rule. Default: all. */
  readonly sizes?: Count | readonly Count[] | TaskSizeRule;
  /** Its earliest start. Default 0. */
  readonly release?: Amount;
  /** The memory that it holds while it runs. */
  readonly memory?: TaskDemand;
  /** What it holds of each named resource, such as `{ "gpu": 1 }`. */
  readonly resources?: { readonly [resource: string]: TaskDemand };
  /** How many of its attempts fail. Default: drawn at the instance's `failureRate`. */
  readonly failures?: Whole;
  /** Your own JSON. Allot carries it to policies and metrics, and gives it no meaning. */
  readonly data?: unknown;
}

/** A rule for a task's processor counts. All of its parts hold at once. */
export interface TaskSizeRule {
  /** The fewest processors. */
  readonly min?: Count;
  /** The most processors. */
  readonly max?: Count;
  /** The count is a multiple of this. */
  readonly multipleOf?: Count;
  /** The count is of this family. */
  readonly only?: "powers-of-two" | "squares";
}

/** What a task holds of a resource: an amount, or base + perProcessor·l on l processors. Only memory may be text. */
export type TaskDemand =
  | Memory
  | {
      /** What it holds on any number of processors. Default 0. */
      readonly base?: Memory;
      /** What it holds besides for each processor. Default 0. */
      readonly perProcessor?: Memory;
    };

/** How a task's time p(l) depends on its processor count l. */
export type TaskLaw =
  | {
      /** p(l) = p(1)·l^(−d). */
      readonly type: "power";
      /** The exponent: 0 is no speedup, and 1 is perfect speedup. */
      readonly d: Share;
    }
  | {
      /** p(l) = p(1)·(s + (1 − s)/l). */
      readonly type: "amdahl";
      /** The sequential share of the task. */
      readonly s: Share;
    }
  | {
      /** p(l) = p(1) / min(l, limit). */
      readonly type: "roofline";
      /** The most processors that the task gains from. */
      readonly limit: Count;
    }
  | {
      /** p(l) = p(1)·(1/l + c·(l − 1)). */
      readonly type: "communication";
      /** What each further processor costs, as a share of p(1). */
      readonly c: Amount;
    }
  | {
      /** p(l) = p(1)·((1 − s)/min(l, limit) + s + c·(l − 1)). */
      readonly type: "general";
      /** The sequential share of the task. */
      readonly s: Share;
      /** The most processors that the task gains from. */
      readonly limit: Count;
      /** What each further processor costs, as a share of p(1). */
      readonly c: Amount;
    }
  | {
      /** p(l) = p(1)·f(l)/f(1), for your own f. */
      readonly type: "formula";
      /** f, such as "a + (1 - a)/l". */
      readonly expression: Word;
      /** The values of the other names in the expression. */
      readonly parameters?: { readonly [name: string]: number };
    };
