// Our own: one LP solution rounded at eight levels, of which the best is kept. docs/stretch.md has the proof.
import { roundWithinStretch } from "../../allotment/rounding.js";
import { isBelow, SOLVER_ROUNDING } from "../../base/tolerance.js";
import type { Scheduler } from "../../engine/scheduler.js";
import { durationsUnder, perTask, type Instance } from "../../model/instance.js";
import { isConvex, isMonotone } from "../../model/speedup/assumptions.js";
import { cheapestSize } from "../../model/speedup/sizes.js";
import { ListTrial } from "../../scheduling/list-trial.js";
import { listSchedule } from "../../scheduling/list.js";
import type { PlanningTools, PolicyType } from "../../scheduling/policy.js";
import { TwoPhasePolicy } from "../../scheduling/two-phase.js";
import { stretchLevels, stretchRatio, type Level, type TaskClass } from "../../theory/stretch.js";
import { JANSEN_ZHANG } from "./jansen-zhang.js";

export function classOf(instance: Instance): TaskClass {
  return isMonotone(instance) && !isConvex(instance) ? "monotone" : "convex";
}

/** For each level A: the fewest processors with p(l) ≤ A·x, capped at μ(A). */
export function* roundings(
  instance: Instance,
  x: Float64Array,
): Generator<{ level: Level; allotment: Int32Array; durations: Float64Array }> {
  const levels = stretchLevels(instance.processors, classOf(instance));
  // A rises, so sizes only fall, and most tasks keep theirs from one level to the next.
  const rounded = roundWithinStretch(instance, x, 1 / levels[0].A);
  const timeOnFewer = (task: number): number =>
    rounded[task] > 1 ? instance.time(task, instance.fastestSize(task, rounded[task] - 1)) : Infinity;
  const slower = perTask(instance, timeOnFewer);
  let [allotment, durations] = [new Int32Array(instance.size), new Float64Array(instance.size)];
  for (const level of levels) {
    [allotment, durations] = [allotment.slice(), durations.slice()];
    for (let task = 0; task < instance.size; task++) {
      const limit = level.A * x[task] * (1 + SOLVER_ROUNDING);
      for (; slower[task] <= limit && rounded[task] > cheapestSize(instance, task); slower[task] = timeOnFewer(task)) {
        rounded[task] = instance.fastestSize(task, rounded[task] - 1);
      }
      const size = instance.fastestSize(task, Math.min(level.mu, rounded[task]));
      if (size !== allotment[task]) durations[task] = instance.time(task, (allotment[task] = size));
    }
    yield { level, allotment, durations };
  }
}

const PAPER = new TwoPhasePolicy(JANSEN_ZHANG, {});

/** The allotment whose LIST schedule is shortest, among the levels and that of `jansen-zhang`. */
export function bestRounding(instance: Instance, x: Float64Array): Int32Array {
  const trial = new ListTrial(instance);
  let best = PAPER.phases(instance, x).capped;
  let shortest = trial.makespan(best, durationsUnder(instance, best));
  for (const { allotment, durations } of roundings(instance, x)) {
    const makespan = trial.makespan(allotment, durations, shortest);
    if (isBelow(makespan, shortest)) [best, shortest] = [allotment, makespan];
  }
  return best;
}

export class StretchPolicy {
  name = "";

  async plan(instance: Instance, tools: PlanningTools): Promise<Scheduler> {
    return listSchedule(instance, bestRounding(instance, await tools.fractionalDurations()));
  }

  guarantee(instance: Instance): number | null {
    return isMonotone(instance) ? stretchRatio(instance.processors, classOf(instance)) : null;
  }
}

export const stretch: PolicyType<object> = {
  source: import.meta.url,
  summary: "the best of eight roundings of one LP solution and jansen-zhang's",
  guarantee: "at most 2.83, or 3.99 for merely monotone tasks (our proof, not peer reviewed)",
  options: {},
  create: () => new StretchPolicy(),
};
