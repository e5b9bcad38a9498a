// Validates and scores a schedule that was made elsewhere. There is one idea of rounding: each printed time stands for
// a window, and a schedule is valid only once exact times within those windows have passed the strict validator.
import { SharedLp } from "../../allotment/bound.js";
import type { SolveOptions } from "../../allotment/solve.js";
import { unguard } from "../../base/cell-guard.js";
import { quote } from "../../base/errors.js";
import { knownId } from "../../base/known-id.js";
import type { Instance } from "../../model/instance.js";
import type { Schedule } from "../../model/schedule.js";
import { measure } from "../../scheduling/run.js";
import type { GivenSchedule, GivenTask } from "../../scheduling/timetable/given.js";
import { invalid, toTimetable, type Entry } from "../../scheduling/timetable/timetable.js";
import { refuseViolations } from "../../scheduling/timetable/violations.js";
import { confirm } from "./exact.js";
import { printedRounding } from "./printed.js";
import { attemptsForResized } from "./resized.js";
import { attemptsForRigid } from "./rigid.js";

export interface CheckResult {
  readonly makespan: number;
  readonly lowerBound: number;
  readonly ratio: number;
  readonly processors: number;
}

/** Throws a CheckError that names the tasks and the instant of a violation. */
export async function checkGiven(given: Instance, stated: GivenSchedule, options: SolveOptions): Promise<CheckResult> {
  const lp = new SharedLp(given, options);
  const { instance } = lp;
  const schedule = await exactSchedule(instance, stated);
  const { makespan, lowerBound, ratio } = measure(instance, schedule, await lp.bound());
  return { makespan, lowerBound, ratio, processors: instance.processors };
}

/** A valid schedule that prints as the stated one. The instance and the result count time from the origin. */
export async function exactSchedule(instance: Instance, { tasks, decimals }: GivenSchedule): Promise<Schedule> {
  const entries = entriesOf(instance, tasks);
  const timetable = toTimetable(instance, entries, printedRounding(instance, entries, decimals));
  refuseViolations(instance, timetable);

  const isResized = timetable.some((pieces) => pieces.length > 1);
  let fault = "it breaks a rule";
  for await (const attempt of (isResized ? attemptsForResized : attemptsForRigid)(instance, timetable)) {
    const schedule = attempt.times && confirm(instance, timetable, attempt.times);
    if (schedule) return schedule;
    fault = attempt.fault ?? fault;
  }
  return invalid(
    `${fault}, though all times were moved within their rounding. If the schedule is valid, print more digits`,
  );
}

function entriesOf({ ids }: Instance, tasks: readonly GivenTask[]): Entry[] {
  const numbers = new Map(ids.map((id, task) => [id, task]));
  const isKnown = (id: string): boolean => numbers.has(id);
  return tasks.map(({ id, start, finish, processors }) => {
    const known = knownId(isKnown, id) ?? knownId(isKnown, unguard(id));
    const task = numbers.get(known!) ?? invalid(`the instance has no task ${quote(id)}`);
    return { task, start, finish, processors };
  });
}
