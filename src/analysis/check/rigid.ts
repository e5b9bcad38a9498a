// Exact times for a timetable in which every task keeps its size.
import { execute } from "../../engine/execute.js";
import { perTask, withDurations, type Instance } from "../../model/instance.js";
import { spansOf } from "../../model/schedule.js";
import { TimetableScheduler } from "../../scheduling/timetable/scheduler.js";
import type { Timetable } from "../../scheduling/timetable/timetable.js";
import { noRoom, type Candidate, type Times } from "./exact.js";
import { reorder } from "./reorder.js";

/** Mostly the stated order of the starts gives them. Starts that print alike may have to go in another. */
export function* candidatesForRigid(instance: Instance, timetable: Timetable): Generator<Candidate> {
  const durations = perTask(instance, (task) => instance.time(task, timetable[task][0].processors));
  const timesOf = (starts: Float64Array): Times =>
    Float64Array.from({ length: 2 * starts.length }, (_, index) => {
      const task = index >> 1;
      return index % 2 === 0 ? starts[task] : starts[task] + durations[task];
    });

  yield { times: timesOf(playInOrder(instance, timetable, durations)) };
  const found = reorder(instance, timetable, durations);
  yield "starts" in found ? { times: timesOf(found.starts) } : { fault: noRoom(instance, timetable[found.stuck][0]) };
}

function playInOrder(instance: Instance, timetable: Timetable, durations: Float64Array): Float64Array {
  // The sizes are fixed, so the engine must not find another on which a task takes no time.
  const rigid = withDurations(instance, durations).withClock(instance.clock);
  const { start } = spansOf(execute(rigid, new TimetableScheduler(rigid, timetable)));
  // The engine ends a task of zero time at once. It could as well wait, if that holds up nothing.
  return start.map((time, task) => (durations[task] > 0 ? time : Math.max(time, timetable[task][0].start.earliest)));
}
