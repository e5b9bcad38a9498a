// The proof of `stretch`, carried out on one instance.
import type { SharedLp } from "../allotment/bound.js";
import { roundWithinStretch } from "../allotment/rounding.js";
import { sum } from "../base/arrays.js";
import { execute } from "../engine/execute.js";
import { workUnder } from "../model/instance.js";
import { isMonotone } from "../model/speedup/assumptions.js";
import { classOf, roundings } from "../policies/proven/stretch.js";
import { listSchedule } from "../scheduling/list.js";
import { levelsRatio, stretchBeta, type Level, type TaskClass } from "../theory/stretch.js";
import type { Inequality } from "./explain.js";

export interface StretchExplanation {
  readonly tasks: TaskClass;
  readonly lpValue: number;
  /** `limit` is W/K + α·C*. */
  readonly levels: (Level & { work: number; makespan: number; limit: number })[];
  readonly beta: number;
  /** The mean of W/K over the levels, against β·m·C*. */
  readonly work: Inequality;
  /** Of the levels alone. */
  readonly ratio: number;
  readonly applies: boolean;
}

export async function explainStretch(lp: SharedLp): Promise<StretchExplanation> {
  const { instance } = lp;
  const { durations: x, upper: lpValue } = await lp.solve();
  const [m, tasks] = [instance.processors, classOf(instance)];
  const levels = Array.from(roundings(instance, x), ({ level, allotment, durations }) => {
    // The proof counts a capped task as holding μ processors, even where it runs as fast on fewer.
    const work = workUnder(
      roundWithinStretch(instance, x, 1 / level.A).map((size) => Math.min(size, level.mu)),
      durations,
    );
    const { makespan } = execute(instance, listSchedule(instance, allotment));
    return { ...level, work, makespan, limit: work / level.K + level.alpha * lpValue };
  });
  const beta = stretchBeta(levels, tasks);
  const work = { left: sum(levels.map((level) => level.work / level.K)) / levels.length, right: beta * m * lpValue };
  return { tasks, lpValue, levels, beta, work, ratio: levelsRatio(m, tasks), applies: isMonotone(instance) };
}
