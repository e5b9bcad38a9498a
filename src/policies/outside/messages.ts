// What a program is told in one run. docs/writing-policies.md has the protocol.
import type { Fields } from "../../base/fields.js";
import type { Instance } from "../../model/instance.js";
import { MEMORY } from "../../model/json/stated-limits.js";
import type { SchedulingEvent } from "../../scheduling/boundary.js";
import type { Knowledge } from "../../scheduling/knowledge.js";
import type { PlanningTools } from "../../scheduling/policy.js";
import { describeTasks, instanceFields, machineFields, type Spelling } from "./describe.js";

export class Messages {
  constructor(
    readonly instance: Instance,
    readonly knowledge: Knowledge,
    private readonly spelling: Spelling,
  ) {}

  plan(options: Fields, { noise, seed }: PlanningTools): string {
    const { instance, knowledge } = this;
    const known =
      knowledge === "all"
        ? instanceFields(instance, this.spelling)
        : { ...machineFields(instance), tasks: [], edges: [], order: [] };
    return JSON.stringify({ type: "plan", ...known, knowledge, noise, options, seed });
  }

  /** Memory has keys of its own in every message, and so is not among the resources. */
  event(event: SchedulingEvent): string {
    const { [MEMORY]: freeMemory, ...freeResources } = event.freeResources;
    const tasks = this.knowledge === "all" ? undefined : this.newTasksIn(event);
    return JSON.stringify({ type: "event", ...event, freeMemory, freeResources, tasks });
  }

  /** A task is new unless it has run. One of zero time is first reported as finished. */
  private newTasksIn({ ready, finished, failed }: SchedulingEvent): Fields[] {
    const { instance } = this;
    const retried = new Set(failed);
    const instants = finished.filter((task) => instance.instantSize(task) !== undefined);
    const fresh = [...ready.filter((task) => !retried.has(task)), ...instants];
    return describeTasks(instance, fresh, this.spelling).map((fields, index) => ({
      task: fresh[index],
      ...fields,
      predecessors: Array.from(instance.graph.predecessors(fresh[index])),
    }));
  }
}
