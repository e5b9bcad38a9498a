// How much of the machine a schedule uses over time.
import { isSame } from "../base/tolerance.js";
import { attemptsOf, piecesByTask, type Schedule } from "./schedule.js";

export interface LoadStep {
  start: number;
  finish: number;
  busy: number;
}

/** The number of busy processors between each start or finish and the next. */
export function loadProfile({ pieces }: Schedule): LoadStep[] {
  return profileOf(pieces.start, pieces.finish, pieces.size);
}

/** The same for a resource, which a task keeps while it is paused. */
export function demandProfile(schedule: Schedule, demand: (task: number, size: number) => number): LoadStep[] {
  const { task, start, finish, size } = schedule.pieces;
  const until = finish.slice();
  for (const own of piecesByTask(schedule).flatMap((all) => attemptsOf(schedule, all))) {
    for (let index = 1; index < own.length; index++) until[own[index - 1]] = start[own[index]];
  }
  const amounts = start.map((_, piece) => demand(task[piece], size[piece]));
  return profileOf(start, until, amounts);
}

function profileOf(start: Float64Array, finish: Float64Array, amounts: ArrayLike<number>): LoadStep[] {
  const change = new Map<number, number>();
  for (let each = 0; each < start.length; each++) {
    // Only a task of zero time comes before the origin.
    if (start[each] < 0) continue;
    change.set(start[each], (change.get(start[each]) ?? 0) + amounts[each]);
    change.set(finish[each], (change.get(finish[each]) ?? 0) - amounts[each]);
  }
  const times = [...change.keys()].sort((a, b) => a - b);
  let busy = 0;
  const profile = [];
  for (let i = 0, from = times[0]; i + 1 < times.length; i++) {
    busy += change.get(times[i])!;
    // Instants that differ by rounding are one, and leave no sliver between them.
    const isSliver = isSame(times[i], times[i + 1]);
    if (!isSliver) profile.push({ start: from, finish: times[i + 1], busy });
    else if (profile.length > 0) profile[profile.length - 1].finish = times[i + 1];
    from = times[i + 1];
  }
  return profile;
}
