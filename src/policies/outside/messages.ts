// What a program is told in one run. docs/writing-policies.md has the protocol.
import { CheckError, plural } from "../../base/errors.js";
import type { Fields } from "../../base/fields.js";
import type { Instance } from "../../model/instance.js";
import { demandOn, MEMORY } from "../../model/json/stated-limits.js";
import type { SchedulingEvent } from "../../scheduling/boundary.js";
import type { Knowledge } from "../../scheduling/knowledge.js";

/** Node cannot hold a line with many more. */
const MOST_TIMES = 20_000_000;

export class Messages {
  constructor(
    readonly instance: Instance,
    readonly knowledge: Knowledge,
  ) {
    const times = instance.size * instance.processors;
    if (times <= MOST_TIMES) return;
    const limit = plural(MOST_TIMES, "time");
    throw new CheckError(`${plural(times, "time")} (tasks × processors) is past a program's limit of ${limit}`);
  }

  plan(options: Fields, seed: string): string {
    const { instance, knowledge } = this;
    const seesAll = knowledge === "all";
    return JSON.stringify({
      type: "plan",
      processors: instance.processors,
      ...instance.machine,
      failureRate: instance.failureRate,
      knowledge,
      tasks: seesAll ? instance.ids.map((_, task) => this.describe(task)) : [],
      edges: seesAll ? [...instance.graph.edges()] : [],
      options,
      seed,
    });
  }

  /** Memory has keys of its own in every message, and so is not among the resources. */
  event(event: SchedulingEvent): string {
    const { [MEMORY]: freeMemory, ...freeResources } = event.freeResources;
    const tasks = this.knowledge === "all" ? undefined : this.newTasksIn(event);
    return JSON.stringify({ type: "event", ...event, freeMemory, freeResources, tasks });
  }

  /** A task is new unless it has run. One of zero time is first reported as finished. */
  private newTasksIn({ ready, finished, failed }: SchedulingEvent): Fields[] {
    const retried = new Set(failed);
    const instants = finished.filter((task) => this.instance.instantSize(task) !== undefined);
    const fresh = [...ready.filter((task) => !retried.has(task)), ...instants];
    const { graph } = this.instance;
    return fresh.map((task) => ({ task, ...this.describe(task), predecessors: Array.from(graph.predecessors(task)) }));
  }

  private describe(task: number): Fields {
    const { ids, kinds, labels, allowed, limits, processors } = this.instance;
    const times: number[] = [];
    for (let l = 1; l <= processors; l++) times.push(this.instance.time(task, l));
    const demands = (name: string): number[] => times.map((_, index) => demandOn(limits, task, index + 1, name));
    const named = limits?.resources?.[task];
    return {
      id: ids[task],
      times,
      kind: kinds?.[task],
      label: labels?.[task],
      sizes: allowed?.[task]?.toArray(),
      release: limits?.release?.[task],
      memory: limits?.memory?.[task] && demands(MEMORY),
      resources: named && Object.fromEntries(Object.keys(named).map((name) => [name, demands(name)])),
    };
  }
}
