// The judge of every search for exact times. Nothing that a search finds is believed until it has passed here.
import { largest } from "../../base/arrays.js";
import type { Instance } from "../../model/instance.js";
import type { Schedule } from "../../model/schedule.js";
import { scheduleFault } from "../../model/validator.js";
import { taskName, type Piece, type Timetable, type Window } from "../../scheduling/timetable/timetable.js";

/** For the pieces of `timetable.flat()`: the start of piece i at 2i, and its finish at 2i + 1. */
export type Times = Float64Array;

export interface Candidate {
  readonly times?: Times;
  /** What stood in the way, if the search knows. */
  readonly fault?: string;
}

export function noRoom(instance: Instance, { task, entry, start }: Piece): string {
  return `at time ${entry?.start ?? instance.clock.reading(start.stated)} ${taskName(instance, task)} finds no room`;
}

/** The schedule with these times, if each lies within its window and the strict validator passes it. */
export function confirm(instance: Instance, timetable: Timetable, times: Times): Schedule | undefined {
  const pieces = timetable.flat();
  const isWithin = ({ earliest, latest }: Window, time: number): boolean => time >= earliest && time <= latest;
  const fits = pieces.every(
    ({ start, finish }, i) => isWithin(start, times[2 * i]) && isWithin(finish, times[2 * i + 1]),
  );
  if (!fits) return undefined;
  const schedule = scheduleOf(instance.size, pieces, times);
  return scheduleFault(instance, schedule) ? undefined : schedule;
}

function scheduleOf(tasks: number, all: readonly Piece[], times: Times): Schedule {
  const pieces = {
    task: Int32Array.from(all, ({ task }) => task),
    start: times.filter((_, index) => index % 2 === 0),
    finish: times.filter((_, index) => index % 2 === 1),
    size: Int32Array.from(all, ({ processors }) => processors),
    fails: new Int32Array(all.length),
  };
  return { tasks, pieces, makespan: largest(pieces.finish), resizes: all.length > tasks };
}
