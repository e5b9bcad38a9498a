// Validates and scores a schedule that was made elsewhere. There is one idea of rounding: each printed time stands for
// a window, and a schedule is valid only once exact times within those windows have passed the strict validator.
import { SharedLp } from "../../allotment/bound.js";
import type { SolveOptions } from "../../allotment/solve.js";
import { unguard } from "../../base/cell-guard.js";
import { CheckError, quote } from "../../base/errors.js";
import { knownId } from "../../base/known-id.js";
import { canFail, hasUndrawnFailures } from "../../model/failures.js";
import type { Instance } from "../../model/instance.js";
import { sinceOrigin } from "../../model/origin.js";
import type { Schedule } from "../../model/schedule.js";
import { validateSchedule } from "../../model/validator.js";
import { measure } from "../../scheduling/run.js";
import type { GivenRow, GivenSchedule } from "../../scheduling/timetable/given.js";
import { invalid, toTimetable, type Entry } from "../../scheduling/timetable/timetable.js";
import { refuseViolations } from "../../scheduling/timetable/violations.js";
import { AttemptFinder, type Row } from "./attempts.js";
import { Chains } from "./chains.js";
import { confirm } from "./exact.js";
import { remarkOnReruns, whyOtherFailures } from "./hints.js";
import { printedRounding, type Shown } from "./printed.js";
import { candidatesForResized } from "./resized.js";
import { candidatesForRigid } from "./rigid.js";

/** The score of a schedule that has passed the check. */
export interface CheckResult {
  /** The time at which the last task finishes. */
  readonly makespan: number;
  /** The LP's lower bound on the makespan. */
  readonly lowerBound: number;
  /** makespan / lowerBound, and 1 if both are 0. */
  readonly ratio: number;
  /** The machine's number of processors. */
  readonly processors: number;
}

/**
 * Throws a CheckError that names the tasks and the instant of a violation. `real` has its failures drawn, and a message
 * about their number names the `seed` of that draw.
 */
export async function checkGiven(
  real: Instance,
  stated: GivenSchedule,
  options: SolveOptions,
  seed?: string,
): Promise<CheckResult> {
  const lp = new SharedLp(real, options);
  const { instance } = lp;
  const schedule = await exactSchedule(real, stated, seed);
  const { makespan, lowerBound, ratio } = measure(instance, schedule, await lp.bound());
  return { makespan, lowerBound, ratio, processors: instance.processors };
}

/** A valid schedule that prints as the stated one. It counts time from the origin. */
export async function exactSchedule(real: Instance, stated: GivenSchedule, seed?: string): Promise<Schedule> {
  if (hasUndrawnFailures(real)) throw new Error("a schedule was checked before its instance's failures were drawn");
  const rows = rowsOf(real, stated.tasks);
  const hint = whyOtherFailures(real, stated, seed);
  const attempts = new AttemptFinder(sinceOrigin(real), rows, stated.decimals, hint).find();
  const chains = new Chains(real);
  const entries = rows.map((row) => ({ ...row, task: chains.linkOf(row.task, attempts.get(row) ?? 0) }));
  const ofLinks = await findExactTimes(sinceOrigin(chains.instance), entries, stated.decimals).catch((error) => {
    const remark = error instanceof CheckError && remarkOnReruns(real, rows);
    throw remark ? new CheckError(`${error.message}. ${remark}`) : error;
  });
  const schedule = chains.fold(ofLinks);
  // The chains are only a means. The last word is on the real tasks.
  if (real.failures) validateSchedule(sinceOrigin(real), schedule);
  return schedule;
}

/** For an instance in which nothing fails. */
async function findExactTimes(instance: Instance, entries: readonly Entry[], shown?: Shown): Promise<Schedule> {
  const timetable = toTimetable(instance, entries, printedRounding(instance, entries, shown));
  refuseViolations(instance, timetable);

  const isResized = timetable.some((pieces) => pieces.length > 1);
  let fault = "it breaks a rule";
  for await (const candidate of (isResized ? candidatesForResized : candidatesForRigid)(instance, timetable)) {
    const schedule = candidate.times && confirm(instance, timetable, candidate.times);
    if (schedule) return schedule;
    fault = candidate.fault ?? fault;
  }
  return invalid(
    `${fault}, though all times were moved within their rounding. If the schedule is valid, print more digits`,
  );
}

function rowsOf(real: Instance, tasks: readonly GivenRow[]): Row[] {
  const numbers = new Map(real.ids.map((id, task) => [id, task]));
  const isKnown = (id: string): boolean => numbers.has(id);
  return tasks.map(({ id, start, finish, processors, attempt, isListed, spans, unread }) => {
    const known = knownId(isKnown, id) ?? knownId(isKnown, unguard(id));
    const task = numbers.get(known!) ?? invalid(`the instance has no task ${quote(id)}`);
    // Where nothing can fail, a number under this name counts something else.
    return { task, start, finish, processors, attempt: isListed || canFail(real) ? attempt : undefined, spans, unread };
  });
}
