// The built-in policies' names and options.
import type { Priority } from "../../scheduling/priority.js";
import type { Amount, Count, Share, Whole } from "./values.js";

/** The name of a built-in policy. `allot policies` describes each. */
export type PolicyName = Extract<keyof PolicyOptions, string>;

/** The options of each built-in policy, by its name. */
export interface PolicyOptions {
  /** Solves the LP, rounds at ρ, caps at μ and runs LIST, with the parameters of the paper's Table 2. */
  readonly "jansen-zhang": RoundingOptions;
  /** Rounds Skutella's relaxation at 1/2, caps at μ and runs LIST. */
  readonly lepere: TwoPhaseOptions;
  /** The task that has waited longest takes its fastest size within an equal share of the free processors. */
  readonly greedy: ListOptions;
  /** The best of `stretch` and `adaptive`, improved by search. */
  readonly refined: RefinedOptions;
  /** Sizes each task as it starts, from the LP and the state of the machine. */
  readonly adaptive: AdaptiveOptions;
  /** The best of several roundings of one LP solution. */
  readonly stretch: NoOptions;
  /** `jansen-zhang` with the parameters of the paper's Table 4. */
  readonly "jansen-zhang-tuned": RoundingOptions;
  /** Rounds Skutella's relaxation at 0.43, caps at μ and runs LIST. */
  readonly "jansen-zhang-2006": RoundingOptions;
  /** For series-parallel orders and trees. */
  readonly "series-parallel": SeriesParallelOptions;
  /** For independent tasks: the best allotment, and then LIST. */
  readonly "ludwig-tiwari": ListOptions;
  /** For independent, monotone tasks: a knapsack between two shelves. */
  readonly "two-shelves": AccuracyOptions;
  /** Grows critical tasks until the critical path meets work / m, and then runs LIST. */
  readonly cpa: ListOptions;
  /** `cpa`, but a task grows only while its level holds fewer than m processors. */
  readonly mcpa: ListOptions;
  /** The best by makespan and work of `cpa`'s allotments for 1 to m processors. */
  readonly bicpa: BicpaOptions;
  /** Gives a task one more processor whenever that shortens the schedule. */
  readonly cpr: NoOptions;
  /** The fewest processors within a factor of the fastest time, capped at u·m. */
  readonly online: OnlineOptions;
  /** The most processors within a factor of the least work, capped at u·m. */
  readonly "online-area": OnlineAreaOptions;
  /** The size that balances slowdown against extra work. */
  readonly fair: FairOptions;
  /** Every task at its fastest size, and then LIST. */
  readonly "min-time": ListOptions;
  /** Every task at its size of least work, and then LIST. */
  readonly "min-area": ListOptions;
  /** The true optimum of a small instance, by branch and bound. */
  readonly optimal: BudgetOptions;
  /** Resizes: tasks take the sizes that the LP wants, and spare processors go where they help most. */
  readonly "lp-filling": NoOptions;
  /** Resizes: equal shares for all ready tasks. */
  readonly equipartition: NoOptions;
  /** Resizes: by remaining path, first the sizes of perfect speedup and then up to the fastest. */
  readonly "greedy-filling": NoOptions;
  /** A model of Snakemake's scheduler. */
  readonly snakemake: ThreadOptions;
  /** A model of Nextflow's local executor. */
  readonly nextflow: ThreadOptions;
  /** For tasks that fail: the size that balances extra work against extra time. */
  readonly lpa: ListOptions;
}

/** The options of the policy of this name. Where the name is a plain string, they may be anything. */
export type OptionsOfPolicy<Name> = Name extends PolicyName ? PolicyOptions[Name] : Readonly<Record<string, unknown>>;

/** Of a policy that has no options. */
export type NoOptions = Record<never, never>;

/** How a policy orders tasks of equal priority. */
export interface TieOptions {
  /** The order among equal priorities. Default "input". */
  readonly ties?: "input" | "random";
  /** Varies the random ties. Default 0. */
  readonly seed?: Whole;
}

/** Of a policy that keeps a list of waiting tasks. */
export interface ListOptions extends TieOptions {
  /** The order in which waiting tasks are started. Each policy has its own default. */
  readonly priority?: Priority;
}

/** Of a policy that rounds an LP, and then runs LIST. */
export interface TwoPhaseOptions extends ListOptions {
  /** μ: the most processors for one task. Default: the paper's, for this machine. */
  readonly mu?: Count;
  /** Which of the LP's optima is rounded: how fast the tasks run that can be faster at no cost. Default "slowest". */
  readonly optimum?: "slowest" | "middle" | "fastest";
}

/** Of Jansen and Zhang's policies. */
export interface RoundingOptions extends TwoPhaseOptions {
  /** ρ: where fractional times are rounded. Default: the paper's, for this machine. */
  readonly rho?: Share;
}

/** Of a policy that searches. */
export interface BudgetOptions {
  /** The budget of the search. It is counted in steps, so the result is the same on any computer. */
  readonly steps?: Whole;
}

/** Of `refined`. */
export interface RefinedOptions extends BudgetOptions {
  /** Varies the search. Default 0. */
  readonly seed?: Whole;
}

/** Of `adaptive`. */
export interface AdaptiveOptions {
  /** With "ignore", it plans as if no task could fail. Default "use". */
  readonly rate?: "use" | "ignore";
}

/** Of a policy that searches for a deadline. */
export interface AccuracyOptions {
  /** The accuracy of the search. Default 0.01. */
  readonly epsilon?: Share;
}

/** Of `series-parallel`. */
export interface SeriesParallelOptions extends AccuracyOptions, ListOptions {}

/** Of `bicpa`. */
export interface BicpaOptions {
  /** Chooses the least makespan, work, sum of the two, or imbalance of the two. Default "M". */
  readonly variant?: "M" | "W" | "S" | "E";
}

/** Of `online`. */
export interface OnlineOptions extends ListOptions {
  /** The greatest share of the machine for one task, up to 0.5. */
  readonly u?: Share;
  /** Whose published parameters are the defaults. "own" goes by each task's law. Default "amdahl". */
  readonly law?: "roofline" | "communication" | "amdahl" | "general" | "own";
}

/** Of `online-area`. */
export interface OnlineAreaOptions extends OnlineOptions {
  /** α: the factor by which a task's work may grow. It is at least 1. */
  readonly alpha?: Amount;
}

/** Of `fair`. */
export interface FairOptions extends ListOptions {
  /** Whether the cap follows from the largest R so far, or from the task's own. Default "running". */
  readonly cap?: "running" | "task";
}

/** Of a model of a workflow engine. */
export interface ThreadOptions extends TieOptions {
  /** One count of threads, or counts by kind, as `{ "align": 8, "*": 2 }` or "align=8;*=2". Default 1. */
  readonly threads?: Count | string | { readonly [kind: string]: Count };
}
