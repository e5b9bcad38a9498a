import { plural, type Warn } from "./errors.js";
import type { Graph } from "./graph.js";
import type { TaskSet } from "./instance.js";
import { DEFAULT_LAW, parseLaw, TableLaw, type Law } from "./laws.js";

/** Tasks as a file records them: some may still lack a law. */
export interface Workflow {
  readonly ids: readonly string[];
  readonly graph: Graph;
  /** Each task's time on `cores` processors, or on one. */
  readonly recorded: Float64Array;
  readonly cores?: ArrayLike<number>;
  readonly laws: readonly (Law | undefined)[];
  /** The machine, if the file names one. */
  readonly processors?: number;
}

/** Says when the default law steps in, or when a given law has no task to apply to. */
export function remarkOnLaws(workflow: Workflow, lawIsGiven: boolean, warn: Warn): void {
  const lawless = workflow.laws.filter((law) => !law).length;
  if (lawless > 0 && !lawIsGiven) {
    warn(`no speedup law for ${plural(lawless, "task")}; using the default, a power law with d = ${DEFAULT_LAW.d}`);
  }
  if (lawless === 0 && lawIsGiven) warn("every task has its own law or times, so the law given is not used");
}

/** Gives a law to each task without one. A time recorded on c cores is p(c), from which p(1) follows. */
export function completeTasks(workflow: Workflow, nextLaw?: () => Law): TaskSet {
  const { ids, graph, recorded, cores } = workflow;
  const fallback = parseLaw(DEFAULT_LAW, "law");
  const laws = workflow.laws.map((law) => law ?? nextLaw?.() ?? fallback);
  const scales = recorded.map((time, task) => {
    const law = laws[task];
    if (law instanceof TableLaw) return 1;
    return cores && cores[task] > 1 ? time / law.at(cores[task]) : time;
  });
  return { ids, graph, scales, laws };
}
