import { plural, type Warn } from "../base/errors.js";
import type { Graph } from "./graph.js";
import type { TaskSet } from "./instance.js";
import type { TaskData } from "./json/data.js";
import { DEFAULT_LAW, parseLaw } from "./json/law.js";
import { bothRules, listRule, type SizeRule } from "./size-rule.js";
import { fitLaw, type Fit } from "./speedup/fit.js";
import type { Law } from "./speedup/laws.js";
import { MeasuredLaw, measurementsOf, type Between } from "./speedup/measured.js";
import { gatherLimits, overridden, ownLimits, type MachineOptions, type TaskLimits } from "./json/stated-limits.js";

export type Wildcards = Readonly<Record<string, string>>;
export type Kinds = readonly (string | undefined)[];

/** Tasks as a file records them: some may still lack a time or a law. */
export interface Workflow {
  readonly ids: readonly string[];
  readonly graph: Graph;
  /** Each task's time on `cores` processors, or on one; 0 where it is missing. */
  readonly recorded: Float64Array;
  /** The tasks that have no time. */
  readonly missing: readonly number[];
  /** No task has one. */
  readonly isUntimed: boolean;
  readonly cores?: ArrayLike<number>;
  readonly laws: readonly (Law | undefined)[];
  readonly kinds?: Kinds;
  /** What a person would call each task, where that is not its id. */
  readonly labels?: Kinds;
  readonly limits?: TaskLimits;
  readonly taskData?: TaskData;
  /** The tasks whose table holds proportions, so that their time is the recorded one. */
  readonly relative?: readonly boolean[];
  /** The nodes that stand for no work, such as Nextflow's channels. */
  readonly connectors?: readonly boolean[];
  /** It may join nodes between which nothing flows, as where Nextflow draws several operators as one. */
  readonly mayHaveFalseEdges?: boolean;
  /** The ids of the file's entry and exit markers that were dropped, since they cost nothing. */
  readonly markers?: readonly string[];
  /** What tells the jobs of one rule apart, such as their sample. */
  readonly wildcards?: readonly Wildcards[];
  /** What the file says of the sizes that a task was not measured on. */
  readonly between?: readonly (Between | undefined)[];
  /** Where a fitted law stands for a task's measurements. */
  readonly fits?: ReadonlyMap<number, Fit>;
  /** The attribute or column that the times were taken from, where the format leaves that open. */
  readonly timeAttribute?: string;
  /** Fields that the user may take for the times that are missing. */
  readonly timeFields?: readonly string[];
  /** The machine, if the file names one. */
  readonly processors?: number;
  readonly machine?: MachineOptions;
}

/** What is given overrides the file. */
export function machineOf({ machine }: Workflow, given: MachineOptions): MachineOptions {
  return overridden(machine ?? {}, given);
}

/** Says when the default law steps in, or when a given law has no task to apply to. */
export function remarkOnLaws(lawless: number, lawIsGiven: boolean, warn: Warn): void {
  if (lawless > 0 && !lawIsGiven) {
    warn(`no speedup law for ${plural(lawless, "task")}; using the default, a power law with d = ${DEFAULT_LAW.d}`);
  }
  if (lawless === 0 && lawIsGiven) {
    warn(
      'every task has its own law or times, so the law given is not used; "override" or --override law makes it replace theirs',
    );
  }
}

/** Gives a law to each task without one. A time recorded on c cores is p(c), from which p(1) follows. */
export function completeTasks(workflow: Workflow, nextLaw?: () => Law): TaskSet {
  const { ids, graph, recorded, cores, kinds, labels, limits, taskData, fits } = workflow;
  const fallback = parseLaw(DEFAULT_LAW, "law");
  const laws = workflow.laws.map((law, task) => fits?.get(task)?.law ?? law ?? nextLaw?.() ?? fallback);
  const scales = recorded.map((time, task) => {
    if (workflow.relative?.[task]) return time / laws[task].at(Math.max(1, Math.round(cores?.[task] ?? 1)));
    if (laws[task].mapTimes) return 1;
    return fits?.get(task)?.time ?? (cores && cores[task] > 1 ? time / laws[task].at(cores[task]) : time);
  });
  return { ids, graph, scales, laws, kinds, labels, limits, taskData };
}

/** Settles the sizes that were not measured. `between` overrides what the file says. */
export function fillSizes(workflow: Workflow, between: Between | undefined, warn: Warn): Workflow {
  const fits = new Map<number, Fit>();
  const [fitted, interpolated] = [new Map<Law, Fit | undefined>(), new Map<Law, Law>()];
  let [measured, extended, unfitted] = [0, 0, 0];
  const only = new Map<Law, SizeRule>();
  const ruleOf = (task: number): Between | undefined => between ?? workflow.between?.[task];
  const laws = workflow.laws.map((law, task) => {
    if (!law?.mapTimes) return law;
    measured++;
    const rule = ruleOf(task);
    if (rule === "only") {
      if (!only.has(law)) only.set(law, listRule(measurementsOf(law)!.sizes));
      return law;
    }
    if (rule === "fit") {
      if (!fitted.has(law)) fitted.set(law, fitLaw(measurementsOf(law)!));
      const fit = fitted.get(law);
      if (fit) {
        fits.set(task, fit);
        return law;
      }
      unfitted++;
    }
    if (!(law instanceof MeasuredLaw)) return law;
    const own = workflow.limits?.sizes?.[task];
    if (law.json.sizes[0] > (own?.list?.[0] ?? own?.min ?? 1)) extended++;
    if (rule !== "interpolate") return law;
    if (!interpolated.has(law)) interpolated.set(law, new MeasuredLaw(law.json, rule));
    return interpolated.get(law);
  });
  if (between && measured === 0) warn(`no task has measured times, so "between" is not used`);
  if (unfitted > 0) {
    warn(`${plural(unfitted, "task")} with one measured size or a time of 0 cannot be fitted, and hold their times`);
  }
  if (extended > 0) {
    warn(`${plural(extended, "task")} not measured on one processor; below the smallest size the work stays the same`);
  }
  if (measured === 0) return workflow;
  const limits = gatherLimits(laws.length, (task) => {
    const own = ownLimits(workflow.limits, task);
    return ruleOf(task) === "only" ? { ...own, sizes: bothRules(own.sizes, only.get(laws[task]!)) } : own;
  });
  return { ...workflow, laws, fits, limits };
}
