// The library's functions on one instance. They hand out views, and work on the instances behind them.
import * as bounds from "../allotment/bound.js";
import type { SolveOptions } from "../allotment/solve.js";
import * as tight from "../allotment/tight/bound.js";
import { checkGiven, type CheckResult } from "../analysis/check/check.js";
import { asChoice } from "../base/fields.js";
import { processWarning } from "../base/warning.js";
import { Clock } from "../model/clock.js";
import type { Allotment } from "../model/instance.js";
import * as json from "../model/json/instance.js";
import { MACHINE_KEYS } from "../model/json/stated-limits.js";
import { instanceFor, instanceOrCopyFor, viewOf, type InstanceView } from "../model/view/instance-view.js";
import { veilOf } from "../model/view/veiled-view.js";
import { describeRun, sharedLpOf, type SimulationResult } from "../policies/simulate.js";
import { forUser, type OurScheduler } from "../scheduling/boundary.js";
import { KNOWLEDGE, type Knowledge } from "../scheduling/knowledge.js";
import * as list from "../scheduling/list.js";
import type { Policy } from "../scheduling/policy.js";
import { looksAhead, type Priority } from "../scheduling/priority.js";
import { runPolicy } from "../scheduling/run.js";
import { parseSchedule, remarkOnUnread, type GivenTasks } from "../scheduling/timetable/given.js";
import * as generating from "../workloads/generate.js";
import { LIMIT_KEYS, withMachineLimits, type MachineLimits } from "./machine-limits.js";
import { NOISE_KEYS, SOLVE_KEYS, optionsOf } from "./options.js";
import { policyOf } from "./policies.js";
import { seedOfFailures, withRealTimes, type NoiseOptions } from "./real-times.js";
import type { Checked } from "./types/checked.js";
import type { GenerateInput } from "./types/generate.js";
import type { InstanceInput } from "./types/instance.js";
import type { PolicyName } from "./types/policies.js";
import { Wording } from "./wording.js";

const CREATE_KEYS = [...MACHINE_KEYS, ...LIMIT_KEYS, "onWarning"];
const BOUND_KEYS = [...SOLVE_KEYS, "seed"];
const SIMULATE_KEYS = [...SOLVE_KEYS, ...NOISE_KEYS, "knowledge"];

/** What check() says in place of the command's flag. */
const CHECK_TERMS = { "--failure-rate": '"failureRate" in the instance' };

/** The options of createInstance(). They override what the instance says of its machine. */
export interface CreateOptions extends json.CreateOptions, MachineLimits {}

/** The options of lowerBound(), tightBound() and check(). */
export interface BoundOptions extends SolveOptions {
  /** Seeds the failures that the instance leaves to its rate. Default "0". */
  readonly seed?: string | number;
}

/** Validates an instance in Allot's JSON format. Throws an InputError that names the place and the cause. */
export function createInstance<const Given>(
  given: Checked<Given, InstanceInput>,
  options: CreateOptions = {},
): InstanceView {
  return viewOf(json.createInstance(given, withMachineLimits(optionsOf("createInstance", options, CREATE_KEYS))));
}

/** A seeded instance of one of the built-in families: the one that a study with this workload would have. */
export function generate<const Given>(
  options: Checked<Given, GenerateInput, generating.GenerateOptions>,
): InstanceView {
  return viewOf(generating.generate(options as generating.GenerateOptions));
}

/** The LP lower bound C* on the makespan, with the certificate that proves it. */
export async function lowerBound(instance: InstanceView, options: BoundOptions = {}): Promise<bounds.LowerBound> {
  options = optionsOf("lowerBound", options, BOUND_KEYS);
  return bounds.lowerBound(withRealTimes(instanceFor("lowerBound", instance), { seed: options.seed }), options);
}

/** The LP bound, raised by the area that the tasks between any two others need. */
export async function tightBound(instance: InstanceView, options: BoundOptions = {}): Promise<tight.TightBound> {
  options = optionsOf("tightBound", options, BOUND_KEYS);
  return tight.tightBound(withRealTimes(instanceFor("tightBound", instance), { seed: options.seed }), options);
}

/** The options of simulate(). */
export interface SimulateOptions extends SolveOptions, NoiseOptions {
  /** With "ready", the policy learns of a task only when the task becomes ready. Default "all". */
  readonly knowledge?: Knowledge;
}

/** Schedules an instance, validates the schedule, and measures it against the LP bound. */
export async function simulate<const Name>(
  instance: InstanceView,
  policy: Checked<Name, PolicyName, string> | Policy,
  options: SimulateOptions = {},
): Promise<SimulationResult> {
  options = optionsOf("simulate", options, SIMULATE_KEYS);
  const stated = instanceFor("simulate", instance);
  const named = policyOf(policy as string | Policy);
  const estimated = sharedLpOf(stated, options);
  const real = sharedLpOf(withRealTimes(stated, options), options);
  const knowledge = asChoice(options.knowledge ?? "all", "knowledge", "knowledge", KNOWLEDGE);
  const run = await runPolicy(named, real, { estimated, noise: options.noise, knowledge });
  return describeRun(named.name, run, seedOfFailures(stated, options));
}

/** A schedule as simulate() returns it. */
export interface GivenResult {
  /** Each task's start and processors. */
  readonly tasks: GivenTasks;
  /** What its failures were drawn from. */
  readonly seed?: string | number;
}

/**
 * Validates and scores a schedule that was made elsewhere: a result of simulate(), or its `tasks`.
 * Throws a CheckError that names the tasks and the instant of a violation.
 * Failures that the instance leaves to its rate are drawn from the option `seed`, or else from the result's.
 */
export async function check(
  instance: InstanceView,
  schedule: GivenResult | GivenTasks,
  options: BoundOptions = {},
): Promise<CheckResult> {
  options = optionsOf("check", options, BOUND_KEYS);
  const stated = instanceFor("check", instance);
  const given = parseSchedule(schedule);
  remarkOnUnread({ tasks: given.tasks }, options.onWarning ?? processWarning);
  const seed = options.seed ?? given.seed;
  const real = withRealTimes(stated, { seed });
  try {
    return await checkGiven(real, given, options, seedOfFailures(stated, { seed }));
  } catch (error) {
    throw new Wording(CHECK_TERMS).error(error);
  }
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
): OurScheduler {
  const veil = veilOf(instance);
  if (veil) {
    if (typeof priority === "string" && looksAhead(priority)) {
      veil.refuse(`listSchedule() for the priority ${priority}, which needs the whole graph`);
    }
    return forUser(list.listScheduleOfReady(veil.instance, allotment, priority), veil.instance, Clock.PLAIN, veil);
  }
  const own = instanceOrCopyFor("listSchedule", instance);
  return forUser(list.listSchedule(own, allotment, priority), own);
}
