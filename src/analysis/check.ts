// Validates and scores a schedule that was made elsewhere.
import { lowerBound } from "../allotment/bound.js";
import type { SolveOptions } from "../allotment/solve.js";
import { largest } from "../base/arrays.js";
import { plural, quote } from "../base/errors.js";
import { ratioToBound } from "../base/ratio.js";
import { isSame, SOLVER_ROUNDING } from "../base/tolerance.js";
import { execute } from "../engine/execute.js";
import { type GivenSchedule, type GivenTask } from "../formats/schedule.js";
import { knownId } from "../formats/tables/links.js";
import { unguard } from "../formats/text/csv-output.js";
import { durationsUnder, Instance, withDurations } from "../model/instance.js";
import type { Schedule } from "../model/schedule.js";
import { validateSchedule } from "../model/validator.js";
import { checkTimetable, invalid, TimetableScheduler, toTimetable, type Timetable } from "../scheduling/timetable.js";
import { findWitness } from "../scheduling/witness.js";
import { checkSegments } from "./check-segments.js";

export interface CheckResult {
  readonly makespan: number;
  readonly lowerBound: number;
  readonly ratio: number;
  readonly processors: number;
}

/** However few digits were printed, no more than this share of the makespan passes for rounding. */
const MOST_ROUNDING = 0.005;

export async function checkGiven(
  instance: Instance,
  { tasks, decimals }: GivenSchedule,
  options: SolveOptions,
): Promise<CheckResult> {
  const indexOf = new Map(instance.ids.map((id, task) => [id, task]));
  const entries = tasks.map((entry) => {
    const id =
      knownId((each) => indexOf.has(each), entry.id) ?? knownId((each) => indexOf.has(each), unguard(entry.id));
    return { ...entry, task: indexOf.get(id!) ?? invalid(`the instance has no task ${quote(entry.id)}`) };
  });
  const instants = tasks.flatMap(({ start, finish }) => [start, finish ?? 0]);
  const isResized =
    tasks.some(({ finish }) => finish !== undefined) && new Set(entries.map(({ task }) => task)).size < entries.length;
  const makespan = isResized
    ? checkSegments(instance, entries, printedMargin(instants, undefined, largest(instants), decimals))
    : checkStarts(instance, entries, instants, decimals);
  const { value } = await lowerBound(instance, options);
  return {
    makespan,
    lowerBound: value,
    ratio: ratioToBound(value, makespan),
    processors: instance.processors,
  };
}

function checkStarts(
  instance: Instance,
  entries: readonly (GivenTask & { task: number })[],
  instants: readonly number[],
  decimals?: number,
): number {
  const exact = toTimetable(instance, entries);
  const durations = durationsUnder(instance, exact.allotment);
  const stated = largest(exact.start.map((start, task) => start + durations[task]));
  const marginOf = printedMargin(instants, durations, stated, decimals);
  const timetable = { ...exact, margin: exact.start.map((start) => marginOf(start || 0)) };

  for (const { task, id, start, finish } of entries) {
    if (finish === undefined || Math.abs(finish - start - durations[task]) <= marginOf(start) + marginOf(finish)) {
      continue;
    }
    invalid(
      `task ${quote(id)} runs from ${start} to ${finish}, but takes ${durations[task]} on ${plural(exact.allotment[task], "processor")}`,
    );
  }
  checkTimetable(instance, timetable);

  // Its sizes are fixed, so the engine must not find another on which a task takes no time.
  const rigid = withDurations(instance, durations);
  return settle(rigid, timetable).makespan;
}

/** A valid schedule whose every start is within the margin of the stated one. Mostly, their stated order gives it. */
function settle(instance: Instance, timetable: Timetable): Schedule {
  const { start, margin, allotment } = timetable;
  const inOrder = execute(instance, new TimetableScheduler(instance, timetable));
  // The engine ends a task of zero time at once. It could as well wait, if that holds up nothing.
  const played = inOrder.start.map((at, task) =>
    instance.time(task, 1) > 0 ? at : Math.max(at, start[task] - margin[task] || 0),
  );
  const isLate = (at: number, task: number): boolean =>
    at > start[task] + margin[task] || instance.graph.predecessors(task).some((before) => played[before] > at);
  const found = played.some(isLate) ? findWitness(instance, timetable) : inOrder.start;
  if (typeof found === "number") {
    invalid(
      `at time ${start[found]} task ${quote(instance.ids[found])} finds no room, though all starts were moved within their rounding. If the schedule is valid, print more digits`,
    );
  }
  const finish = found.map((at, task) => at + instance.time(task, 1));
  const schedule = { start: found, finish, processors: allotment, makespan: largest(finish) };
  validateSchedule(instance, schedule);
  return schedule;
}

/** Half a unit of the last digit, be it so many decimals or so many significant digits. */
function printedMargin(
  instants: readonly number[],
  durations: Float64Array | undefined,
  makespan: number,
  shown = 0,
): (instant: number) => number {
  const digitsOf = (value: number): [significant: number, exponent: number] => {
    const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
    return [mantissa.replace(".", "").length, Number(exponent)];
  };
  let [decimals, significant] = [shown, 1];
  for (const [count, exponent] of instants.filter(Boolean).map(digitsOf)) {
    [decimals, significant] = [Math.max(decimals, count - 1 - exponent), Math.max(significant, count)];
  }
  // Where every time is a multiple of the last digit, so is every sum, and nothing was rounded.
  const isRounded = new Map<number, boolean>();
  return (instant) => {
    // Round numbers have few digits by themselves; nobody prints fewer than four on purpose.
    const unit = Number(
      `1e${Math.max(-decimals, instant > 0 && significant > 3 ? digitsOf(instant)[1] + 1 - significant : -Infinity)}`,
    );
    if (!isRounded.has(unit)) {
      isRounded.set(unit, durations?.some((time) => !isSame(Math.round(time / unit), time / unit)) ?? decimals > 0);
    }
    return SOLVER_ROUNDING * instant + (isRounded.get(unit) ? Math.min(unit / 2, MOST_ROUNDING * makespan) : 0);
  };
}
