// Widens a task that may fail. More processors cost work, but they leave time for further attempts while the machine
// still has other things to do.
import { firstWhere } from "../../../base/arrays.js";
import { isAtMost, isBelow, SOLVER_ROUNDING } from "../../../base/tolerance.js";
import { perTask } from "../../../model/instance.js";
import type { Guide } from "./guide.js";
import type { Outlook } from "./outlook.js";
import type { Risk } from "./risk.js";
import type { Wariness } from "./style.js";

/** However little time there is, so many attempts count as fitting. So the overrun vanishes with the rate. */
const LEAST_FITTING = 0.5;
/** An overrun below this share of a task's own work is not worth another processor. */
const NEGLIGIBLE = 0.003;
/** Each size that is tried is larger than the last by this share. */
const GROWTH = 0.25;

export class Hedge {
  constructor(
    private readonly guide: Guide,
    private readonly risk: Risk,
    /** From laterWork(). */
    private readonly later: Float64Array,
    private readonly wariness: Wariness,
  ) {}

  /** The size, from `least` up, at which the task is expected to add least to the makespan. */
  sizeFor(task: number, least: number, state: Outlook): number {
    const { guide, risk, wariness } = this;
    const m = guide.instance.processors;
    const cover = this.coverFor(task, state);
    const attempts = risk.attempts[task];
    const weight = (wariness.overrunWeight * attempts) / (1 + wariness.overlap * (attempts - 1));
    let best = least;
    let leastCost = Infinity;
    for (let size = least; size <= guide.fastest[task]; size = this.nextSize(task, size)) {
      const time = guide.times.time(task, size);
      const area = (size * time) / m;
      if (!isBelow(area, leastCost, SOLVER_ROUNDING)) break;
      const overrun = weight * time * risk.chanceOfFailing(task, Math.max(LEAST_FITTING, cover / time));
      if (isBelow(area + overrun, leastCost, SOLVER_ROUNDING)) {
        best = size;
        leastCost = area + overrun;
      }
      if (overrun < NEGLIGIBLE * area) break;
    }
    return best;
  }

  /** How long the machine can be kept busy before it needs the task to have succeeded. */
  private coverFor(task: number, state: Outlook): number {
    const { nearCover, farCover } = this.wariness;
    const areaBeside = Math.max(0, state.area - this.later[task] / this.guide.instance.processors);
    return nearCover * state.nearArea + farCover * areaBeside;
  }

  /** It ends on the fastest size, and then gives Infinity. */
  private nextSize(task: number, size: number): number {
    const { instance, fastest } = this.guide;
    if (size === fastest[task]) return Infinity;
    const grown = Math.min(fastest[task], size + 1 + Math.floor(GROWTH * size));
    return Math.max(instance.granted(task, grown), instance.sizeAbove(task, size));
  }
}

/**
 * By task: the expected work that comes after it. That is the work of all tasks whose path is no longer than the path
 * after it. They include its descendants, and a sort finds them.
 */
export function laterWork({ instance, tail, work }: Guide, risk: Risk): Float64Array {
  const byTail = Int32Array.from(tail.keys()).sort((a, b) => tail[a] - tail[b]);
  const workOfFirst = new Float64Array(instance.size + 1);
  for (const [place, task] of byTail.entries()) {
    workOfFirst[place + 1] = workOfFirst[place] + risk.attempts[task] * work[task];
  }
  return perTask(instance, (task) => {
    let after = 0;
    for (const successor of instance.graph.successors(task)) after = Math.max(after, tail[successor]);
    const isEarlier = (place: number): boolean => !isAtMost(tail[byTail[place]], after, SOLVER_ROUNDING);
    return workOfFirst[firstWhere(instance.size, 0, isEarlier)];
  });
}
