// LIST, the paper's Table 1: at each event, start every ready task that fits, in order of priority.
import { largest } from "../base/arrays.js";
import { quote } from "../base/errors.js";
import { ROUNDING } from "../base/tolerance.js";
import type { Scheduler, Start } from "../engine/scheduler.js";
import { allot, durationsUnder, type Allotment, type Instance } from "../model/instance.js";
import { remainingPaths } from "../model/paths.js";
import { readyTasks, type ReadyTasks } from "./ready-tasks.js";

export const PRIORITIES = ["longest-path", "arrival", "longest-task"] as const;
export type Priority = (typeof PRIORITIES)[number];

/** All tasks, in the order in which they win ties. Undefined for input order. */
export type TieOrder = Int32Array | undefined;

/** Ties go by input order, and each task runs on the size that it is granted. */
export function listSchedule(
  instance: Instance,
  allotment: Allotment,
  priority: Priority | ArrayLike<number> = "longest-path",
): Scheduler {
  return listWithTies(instance, allotment, priority, undefined);
}

export function listWithTies(
  instance: Instance,
  wanted: Allotment,
  priority: Priority | ArrayLike<number> = "longest-path",
  ties: TieOrder,
): Scheduler {
  for (let task = 0; task < instance.size; task++) {
    const size = wanted[task];
    if (!Number.isInteger(size) || size < 1 || size > instance.processors) {
      throw new RangeError(
        `task ${quote(instance.ids[task])} is allotted ${size} of ${instance.processors} processors`,
      );
    }
  }
  const allotment = instance.allowed ? allot(instance, (task) => instance.granted(task, wanted[task])) : wanted;
  if (priority === "arrival") return arrivalList(instance, largest(allotment), (task) => allotment[task], ties);
  const urgency = urgencies(instance, allotment, priority);
  // A user's whole numbers may pack several keys into their digits, and have no rounding to forgive.
  const tolerance = typeof priority !== "string" && Array.from(priority).every(Number.isSafeInteger) ? 0 : ROUNDING;
  const inTieOrder = (values: ArrayLike<number>): ArrayLike<number> =>
    ties ? Float64Array.from(ties, (task) => values[task]) : values;
  const waiting = readyTasks(instance, largest(allotment), inTieOrder(allotment), inTieOrder(urgency), tolerance, ties);
  return scheduler(instance, waiting, allotment, ties);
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

/** LIST in order of arrival, which needs a task's size only once the task is ready. `cap` may fall as tasks arrive. */
export function arrivalList(
  instance: Instance,
  firstCap: number,
  sizeOf: (task: number) => number,
  ties: TieOrder,
  cap?: () => number,
): Scheduler {
  const sizes = new Int32Array(instance.size);
  const width = ties ? new Int32Array(instance.size) : sizes;
  const urgency = new Float64Array(instance.size);
  const rankOf = tieRanks(ties);
  const widest = Math.max(firstCap, widestNeed(instance));
  const waiting = readyTasks(instance, widest, width, urgency, ROUNDING, ties);
  const list = scheduler(instance, waiting, sizes, ties);
  let [events, limit] = [0, firstCap];
  const resize = (task: number): void => {
    if (sizes[task] > limit) sizes[task] = instance.fastestSize(task, limit);
    width[rankOf(task)] = sizes[task];
  };
  return {
    decide(event) {
      events++;
      for (const task of event.ready) {
        sizes[task] = sizeOf(task);
        urgency[rankOf(task)] = -events;
      }
      if (cap && cap() < limit) {
        limit = cap();
        const ranks: number[] = [];
        for (let rank = waiting.take(widest, Infinity); rank !== undefined; rank = waiting.take(widest, Infinity)) {
          ranks.push(rank);
        }
        for (const rank of ranks) resize(ties ? ties[rank] : rank);
        for (const rank of ranks) waiting.add(rank);
      }
      event.ready.forEach(resize);
      return list.decide(event);
    },
  };
}

/** @internal The most processors that any task cannot do without. */
export function widestNeed({ allowed }: Instance): number {
  return allowed?.reduce((most, set) => Math.max(most, set?.smallest ?? 1), 1) ?? 1;
}

/** Each task's place in the order of ties. */
export function tieRanks(ties: TieOrder): (task: number) => number {
  if (!ties) return (task) => task;
  const ranks = new Int32Array(ties.length);
  ties.forEach((task, rank) => (ranks[task] = rank));
  return (task) => ranks[task];
}

/** `waiting` knows the tasks by their ranks. */
function scheduler(instance: Instance, waiting: ReadyTasks, sizes: Allotment, ties: TieOrder): Scheduler {
  const rankOf = tieRanks(ties);
  return {
    decide({ ready, free, freeMemory = Infinity }) {
      for (const task of ready) waiting.add(rankOf(task));
      const starts: Start[] = [];
      for (let rank = waiting.take(free, freeMemory); rank !== undefined; rank = waiting.take(free, freeMemory)) {
        const task = ties ? ties[rank] : rank;
        starts.push({ task, processors: sizes[task] });
        free -= sizes[task];
        freeMemory -= instance.memory(task, sizes[task]);
      }
      return starts;
    },
  };
}
