// LIST, the paper's Table 1: at each event, start every ready task that fits, in order of priority.
import type { Scheduler, Start } from "../engine/policy.js";
import { quote } from "../model/errors.js";
import { durationsUnder, type Allotment, type Instance } from "../model/instance.js";
import { largest, remainingPaths } from "../model/paths.js";
import type { OptionSpec } from "./policy.js";
import { ReadyTasks } from "./ready-tasks.js";

const PRIORITIES = ["longest-path", "arrival", "longest-task"] as const;
export type Priority = (typeof PRIORITIES)[number];

export const PRIORITY_OPTION: OptionSpec = { choices: PRIORITIES, help: "the order of LIST (default longest-path)" };

/** `priority` is a rule's name, or a number for each task with the greatest first. Ties go by input order. */
export function listSchedule(
  instance: Instance,
  allotment: Allotment,
  priority: Priority | ArrayLike<number> = "longest-path",
): Scheduler {
  for (let task = 0; task < instance.size; task++) {
    const size = allotment[task];
    if (!Number.isInteger(size) || size < 1 || size > instance.processors) {
      throw new RangeError(
        `task ${quote(instance.ids[task])} is allotted ${size} of ${instance.processors} processors`,
      );
    }
  }
  if (priority === "arrival") return arrivalList(instance, largest(allotment), (task) => allotment[task]);
  return scheduler(new ReadyTasks(largest(allotment), allotment, urgencies(instance, allotment, priority)), allotment);
}

function urgencies(
  instance: Instance,
  allotment: Allotment,
  priority: Priority | ArrayLike<number>,
): ArrayLike<number> {
  if (priority === "longest-task") return durationsUnder(instance, allotment);
  if (priority === "longest-path") return remainingPaths(instance.graph, durationsUnder(instance, allotment));
  if (typeof priority !== "string" && priority.length === instance.size) return priority;
  throw new RangeError(`a priority is one of ${PRIORITIES.join(", ")}, or a number for each task`);
}

/** LIST in order of arrival, which needs a task's size only once the task is ready. */
export function arrivalList(instance: Instance, widest: number, sizeOf: (task: number) => number): Scheduler {
  const width = new Int32Array(instance.size);
  const urgency = new Float64Array(instance.size);
  const list = scheduler(new ReadyTasks(widest, width, urgency), width);
  return {
    decide(event) {
      for (const task of event.ready) {
        width[task] = sizeOf(task);
        urgency[task] = -event.time;
      }
      return list.decide(event);
    },
  };
}

function scheduler(waiting: ReadyTasks, width: Allotment): Scheduler {
  return {
    decide({ ready, free }) {
      for (const task of ready) waiting.add(task);
      const starts: Start[] = [];
      for (let task = waiting.take(free); task !== undefined; task = waiting.take(free)) {
        starts.push({ task, processors: width[task] });
        free -= width[task];
      }
      return starts;
    },
  };
}
