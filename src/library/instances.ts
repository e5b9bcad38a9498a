// The library's functions on one instance. They hand out views, and work on the instances behind them.
import * as bounds from "../allotment/bound.js";
import type { SolveOptions } from "../allotment/solve.js";
import * as tight from "../allotment/tight/bound.js";
import { checkGiven, type CheckResult } from "../analysis/check/check.js";
import type { Allotment } from "../model/instance.js";
import * as json from "../model/json/instance.js";
import { MACHINE_KEYS } from "../model/json/stated-limits.js";
import { instanceFor, instanceToPlanOn, viewOf, type InstanceView } from "../model/view/instance-view.js";
import { toPolicy } from "../policies/registry.js";
import { describeRun, sharedLpOf, type SimulationResult } from "../policies/simulate.js";
import { forUser, type UsersScheduler } from "../scheduling/boundary.js";
import * as list from "../scheduling/list.js";
import type { Policy } from "../scheduling/policy.js";
import type { Priority } from "../scheduling/priority.js";
import { runPolicy } from "../scheduling/run.js";
import { parseSchedule, type GivenTask } from "../scheduling/timetable/given.js";
import * as generating from "../workloads/generate.js";
import { NOISE_KEYS, SOLVE_KEYS, warnOfUnknown } from "./options.js";
import { withRealTimes, type NoiseOptions } from "./real-times.js";

const CREATE_KEYS = [...MACHINE_KEYS, "onWarning"];

/** Validates an instance in Allot's JSON format. Throws an InputError that names the place and the cause. */
export function createInstance(given: unknown, options: json.CreateOptions = {}): InstanceView {
  warnOfUnknown("createInstance", options, CREATE_KEYS);
  return viewOf(json.createInstance(given, options));
}

/** A seeded instance of one of the built-in families. */
export function generate(options: generating.GenerateOptions): InstanceView {
  return viewOf(generating.generate(options));
}

/** The LP lower bound C* on the makespan, with the certificate that proves it. */
export async function lowerBound(instance: InstanceView, options: SolveOptions = {}): Promise<bounds.LowerBound> {
  warnOfUnknown("lowerBound", options, SOLVE_KEYS);
  return bounds.lowerBound(instanceFor("lowerBound", instance), options);
}

/** The LP bound, raised by the area that the tasks between any two others need. */
export async function tightBound(instance: InstanceView, options: SolveOptions = {}): Promise<tight.TightBound> {
  warnOfUnknown("tightBound", options, SOLVE_KEYS);
  return tight.tightBound(instanceFor("tightBound", instance), options);
}

const SIMULATE_KEYS = [...SOLVE_KEYS, ...NOISE_KEYS];

/** Schedules an instance, validates the schedule, and measures it against the LP bound. */
export async function simulate(
  instance: InstanceView,
  policy: string | Policy,
  options: SolveOptions & NoiseOptions = {},
): Promise<SimulationResult> {
  warnOfUnknown("simulate", options, SIMULATE_KEYS);
  const stated = instanceFor("simulate", instance);
  const named = toPolicy(policy);
  const estimated = sharedLpOf(stated, options);
  const real = estimated.withOtherTimes(withRealTimes(stated, options));
  const run = await runPolicy(named, real, { estimated, noise: options.noise });
  return describeRun(named.name, run);
}

/**
 * Validates and scores a schedule that was made elsewhere: a result of simulate(), or its `tasks`.
 * Throws a CheckError that names the tasks and the instant of a violation.
 */
export async function check(
  instance: InstanceView,
  schedule: { readonly tasks: readonly GivenTask[] } | readonly GivenTask[],
  options: SolveOptions = {},
): Promise<CheckResult> {
  warnOfUnknown("check", options, SOLVE_KEYS);
  return checkGiven(instanceFor("check", instance), parseSchedule(schedule), options);
}

/**
 * LIST, for a policy to return. `priority` is a rule's name, or a number for each task with the greatest first.
 * Ties go by input order. An allowed size is kept, even if fewer processors are faster. Any other becomes the fastest
 * allowed size below it, or else the smallest.
 */
export function listSchedule(
  instance: InstanceView,
  allotment: Allotment,
  priority: Priority | ArrayLike<number> = "longest-path",
): UsersScheduler {
  const own = instanceToPlanOn(instance);
  return forUser(list.listSchedule(own, allotment, priority), own);
}
