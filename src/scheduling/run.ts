import type { LowerBound, SharedLp } from "../allotment/bound.js";
import { CheckError, messageOf, NotApplicable, quote } from "../base/errors.js";
import { ratioToBound } from "../base/ratio.js";
import { isBelow, isSame, SOLVER_ROUNDING } from "../base/tolerance.js";
import { executeAny } from "../engine/execute.js";
import type { Observer } from "../engine/observer.js";
import type { Scheduler } from "../engine/scheduler.js";
import { canFail, hasUndrawnFailures } from "../model/failures.js";
import type { Instance } from "../model/instance.js";
import { isBlurred } from "../model/origin.js";
import { countResizes, totalWork, type Schedule } from "../model/schedule.js";
import { forEngine } from "./boundary.js";
import { revealing } from "./knowledge.js";
import type { Policy } from "./policy.js";
import { Toolbox, type ToolOptions } from "./tools.js";

/** A policy threw, made an illegal start, stalled, or broke its guarantee. */
export class PolicyError extends CheckError {
  /** The name of the error's class. */
  override name = "PolicyError";

  constructor(
    /** The name of the policy. */
    readonly policy: string,
    /** What went wrong. */
    readonly reason: string,
    options?: ErrorOptions,
  ) {
    super(`policy ${quote(policy)} failed: ${reason}`, options);
  }
}

/** A schedule beside its bound. */
export interface Outcome {
  /** These three count time from the origin. */
  readonly instance: Instance;
  readonly schedule: Schedule;
  readonly bound: LowerBound;
  /** These two are on the user's clock, and give the ratio. */
  readonly makespan: number;
  readonly lowerBound: number;
  readonly ratio: number;
  readonly work: number;
  readonly utilization: number;
}

/** With what its policy has claimed and done. */
export interface Run extends Outcome {
  readonly guarantee: number | null;
  /** For `optimal` alone: whether no schedule is shorter. */
  readonly proven?: boolean;
  readonly hasDrawn: boolean;
}

export interface RunOptions extends ToolOptions {
  /** What the policy plans on, under noise. It is never shown the failures of either. */
  readonly estimated?: SharedLp;
  /** It is told of each event and each decision. The policy never sees it. */
  readonly observer?: Observer;
}

/** Undefined unless the run is the result of a search for the optimum, since false is shown as a search that gave up. */
function isProven(found: Scheduler["found"], makespan: number, areTimesExact: boolean): boolean | undefined {
  if (!found) return undefined;
  if (!areTimesExact) return false;
  if (found.proven) return isSame(found.makespan, makespan) ? true : undefined;
  // A plan that is not the best may come out shorter, since its tasks start as soon as they can.
  return isBelow(found.makespan, makespan) ? undefined : false;
}

/** Runs a policy on the real times, which give the bound. */
export async function runPolicy(policy: Policy, real: SharedLp, options: RunOptions = {}): Promise<Run> {
  const { estimated: stated = real, observer } = options;
  const { instance } = real;
  if (hasUndrawnFailures(instance)) throw new Error("an instance was run before its failures were drawn");
  const estimated = stated.withoutFailures();
  const { clock } = instance;
  const bound = await real.bound();
  const lowerBound = clock.reading(bound.value);
  const toolbox = new Toolbox(estimated, options);
  const { view, veil } = toolbox;
  const isCertain = stated === real && !canFail(instance);
  let schedule: Schedule;
  let claimed: number | null;
  let proven: boolean | undefined;
  try {
    const planned = forEngine(await policy.plan(view, toolbox.tools), estimated.given, clock, observer);
    const scheduler = isCertain ? planned : (planned.underNoise?.() ?? planned);
    const resizes = policy.resizes === true || scheduler.resizes === true;
    schedule = await executeAny(instance, veil ? revealing(veil, scheduler) : scheduler, resizes, observer);
    const { makespanLimit } = scheduler;
    const ofThisRun = makespanLimit === undefined ? null : clock.reading(makespanLimit) / lowerBound || 1;
    claimed = isCertain ? (policy.guarantee?.(view) ?? ofThisRun) : null;
    if (claimed !== null && !Number.isFinite(claimed)) {
      throw new CheckError("guarantee() must return a finite number or null");
    }
    veil?.throwIfBreached();
    proven = isProven(scheduler.found, schedule.makespan, isCertain && !isBlurred(instance));
  } catch (error) {
    if (error && error === toolbox.failure) throw error;
    if (error instanceof Error && error.name === "NotApplicable") {
      throw new NotApplicable(`policy ${quote(policy.name)} is not applicable: ${error.message}`, { cause: error });
    }
    const reason = error instanceof CheckError ? error.message : `it threw: ${messageOf(error)}`;
    throw new PolicyError(policy.name, reason, { cause: error });
  }

  const { makespan, ratio, work, utilization } = measure(instance, schedule, bound);
  const widening = Math.max(1 + bound.gap, toolbox.basis > 0 ? toolbox.basis / bound.value : 1);
  const guarantee = claimed === null ? null : claimed * widening;
  if (guarantee !== null && isBelow(guarantee, ratio, SOLVER_ROUNDING)) {
    throw new PolicyError(policy.name, `its ratio ${ratio} breaks its guarantee ${guarantee}`);
  }
  // What is left of an excess is rounding, which must not look like a broken theorem.
  return {
    instance,
    schedule,
    bound,
    makespan,
    lowerBound,
    ratio: Math.min(ratio, guarantee ?? ratio),
    guarantee,
    work,
    utilization,
    proven,
    hasDrawn: toolbox.hasDrawn,
  };
}

/** Throws if the schedule beats the bound. */
export function measure(instance: Instance, schedule: Schedule, bound: LowerBound): Outcome {
  // A distant origin would hide a shortfall, so the two are first compared without it.
  ratioToBound(bound.value, schedule.makespan);
  const makespan = instance.clock.reading(schedule.makespan);
  const lowerBound = instance.clock.reading(bound.value);
  const ratio = ratioToBound(lowerBound, makespan);
  const work = totalWork(schedule);
  const utilization = makespan > 0 ? Math.min(1, work / (instance.processors * makespan)) : 0;
  return { instance, schedule, bound, makespan, lowerBound, ratio, work, utilization };
}

/** Throws if a run of some instance beats its tight bound, or beats without resizing what another has proven optimal. */
export function checkAgainstProofs(runs: readonly Run[], tightBound: number | undefined): void {
  const optimum = runs.find(({ proven }) => proven)?.schedule.makespan;
  for (const { schedule } of runs) {
    if (tightBound !== undefined) ratioToBound(tightBound, schedule.makespan, "the tight bound");
    const keepsSizes = countResizes(schedule) === 0;
    if (optimum !== undefined && keepsSizes) ratioToBound(optimum, schedule.makespan, "the proven optimum");
  }
}
