// A schedule made elsewhere in which some task has several segments.
import { groupBy, largest } from "../base/arrays.js";
import { quote } from "../base/errors.js";
import type { GivenTask } from "../formats/schedule.js";
import { nameOf, type Instance } from "../model/instance.js";
import type { Schedule } from "../model/schedule.js";
import { validateSchedule } from "../model/validator.js";
import { invalid } from "../scheduling/timetable.js";

/** Rounding keeps instants in their order, so only progress and releases need a margin. Returns the makespan. */
export function checkSegments(
  instance: Instance,
  entries: readonly (GivenTask & { task: number })[],
  marginOf: (instant: number) => number,
): number {
  const byTask = groupBy(entries, ({ task }) => String(task));
  const [start, finish] = [new Float64Array(instance.size), new Float64Array(instance.size)];
  const processors = new Int32Array(instance.size);
  const all: { task: number; start: number; finish: number; processors: number }[] = [];
  for (const task of instance.graph.order) {
    const name = `task ${quote(nameOf(instance, task))}`;
    const ready = instance.graph
      .predecessors(task)
      .reduce((latest, before) => Math.max(latest, finish[before]), instance.release(task));
    const instant = instance.instantSize(task);
    const given =
      byTask.get(String(task)) ??
      (instant ? [{ start: ready, finish: ready, processors: instant }] : invalid(`${name} is missing`));
    const first = all.length;
    for (const each of given.toSorted((a, b) => a.start - b.start)) {
      if (!Number.isInteger(each.processors) || each.processors < 1 || each.processors > instance.processors) {
        invalid(`${name} runs on ${each.processors} processors`);
      }
      if (each.finish === undefined && given.length > 1) {
        invalid(`${name} is listed twice; if it was resized, each row needs its finish`);
      }
      const own = { task, ...each, finish: each.finish ?? each.start + instance.time(task, each.processors) };
      const before = all.length > first ? all.at(-1) : undefined;
      // The same size without a pause is no change, and costs nothing.
      if (before?.finish === own.start && before.processors === own.processors) before.finish = own.finish;
      else all.push(own);
    }
    const early = instance.release(task) - all[first].start;
    if (early > 0 && early <= marginOf(all[first].start)) {
      all[first].start = instance.release(task);
      all[first].finish = Math.max(all[first].finish, all[first].start);
    }
    [start[task], finish[task], processors[task]] = [all[first].start, all.at(-1)!.finish, all[first].processors];
  }
  const segments: Schedule["segments"] = {
    task: Int32Array.from(all, (each) => each.task),
    start: Float64Array.from(all, (each) => each.start),
    finish: Float64Array.from(all, (each) => each.finish),
    processors: Int32Array.from(all, (each) => each.processors),
  };
  validateSchedule(instance, { start, finish, processors, makespan: largest(finish), segments }, marginOf);
  return largest(finish);
}
