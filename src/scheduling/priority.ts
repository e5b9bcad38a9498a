// The orders in which LIST can take the ready tasks.
import { durationsUnder, perTask, type Allotment, type Instance } from "../model/instance.js";
import { remainingPaths } from "../model/paths.js";

/** How urgent a task is on its size, by the rules that look at that task alone. */
export const OWN_URGENCY = {
  "longest-task": (instance: Instance, task: number, size: number): number => instance.time(task, size),
  "most-work": (instance: Instance, task: number, size: number): number => size * instance.time(task, size),
  "most-processors": (_instance: Instance, _task: number, size: number): number => size,
};

export const PRIORITIES = ["longest-path", "arrival", "longest-task", "most-work", "most-processors"] as const;

/** An order in which LIST takes the waiting tasks. */
export type Priority = (typeof PRIORITIES)[number];

/** Whether LIST in this order needs to know more than the ready tasks. */
export function looksAhead(priority: Priority): boolean {
  return priority === "longest-path";
}

/** Of all tasks at once. */
export function urgenciesBy(
  priority: Exclude<Priority, "arrival">,
  instance: Instance,
  sizes: Allotment,
): Float64Array {
  if (priority === "longest-path") return remainingPaths(instance.graph, durationsUnder(instance, sizes));
  return perTask(instance, (task) => OWN_URGENCY[priority](instance, task, sizes[task]));
}
