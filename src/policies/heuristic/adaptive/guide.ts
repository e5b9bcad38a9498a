import { firstWhere, sum } from "../../../base/arrays.js";
import { slabFloats } from "../../../base/slab.js";
import { isAtMost, isBelow, SOLVER_ROUNDING } from "../../../base/tolerance.js";
import { allot, durationsUnder, grantedTimes, perTask, type Instance } from "../../../model/instance.js";
import { remainingPaths } from "../../../model/paths.js";
import type { TimeCache } from "../../../model/time-cache.js";

/** A size that costs no more work than the LP's counts for this much in what a task wants. */
const FREE_SHARE = 0.15;

/** What the LP says of each task. */
export class Guide {
  readonly times: TimeCache;
  readonly fastest: Int32Array;
  /** Fractional processors. */
  readonly want: Float64Array;
  readonly work: Float64Array;
  readonly totalWork: number;
  /** The longest path from the task on, under the LP's times and under the fastest. */
  readonly tail: Float64Array;
  readonly fastTail: Float64Array;

  constructor(
    readonly instance: Instance,
    readonly durations: Float64Array,
    cacheBits = 2,
  ) {
    const times = grantedTimes(instance, cacheBits);
    this.times = times;
    this.fastest = allot(instance, (task) => instance.fastestSize(task));
    const leastTime = durationsUnder(instance, this.fastest);
    this.work = slabFloats(instance.size);
    this.want = perTask(instance, (task) => {
      const [x, fastest] = [durations[task], this.fastest[task]];
      const l = isAtMost(x, leastTime[task], SOLVER_ROUNDING) ? fastest : this.sizeWithin(task, x, fastest);
      const below = instance.sizeBelow(task, l);
      const [fast, slow] = [times.time(task, l), below < l ? times.time(task, below) : Infinity];
      const size = fast < x && x < slow ? l - ((l - below) * (x - fast)) / (slow - fast) : l;
      this.work[task] = size * x;
      return isAtMost(fastest * leastTime[task], l * fast, SOLVER_ROUNDING)
        ? size + FREE_SHARE * (fastest - size)
        : size;
    });
    this.totalWork = sum(this.work);
    this.tail = remainingPaths(instance.graph, durations);
    this.fastTail = remainingPaths(instance.graph, leastTime);
  }

  /** The fewest processors, up to `most`, on which `task` takes at most `limit`; `most` if there are none. */
  sizeWithin(task: number, limit: number, most: number): number {
    const time = limit * (1 + SOLVER_ROUNDING);
    const size = 1 + firstWhere(most - 1, 0, (index) => this.times.time(task, this.usable(task, index + 1)) <= time);
    return this.instance.granted(task, size);
  }

  /** The allowed size that is nearest to a fractional one, up to the fastest. A half is rounded up. */
  nearest(task: number, want: number): number {
    const { instance } = this;
    const size = Math.max(1, Math.min(this.fastest[task], Math.round(want * (1 + SOLVER_ROUNDING))));
    if (!instance.allowed?.[task]) return size;
    const below = instance.granted(task, size);
    const above = Math.min(this.fastest[task], instance.sizeAbove(task, size));
    return isBelow(below * above, want * want, SOLVER_ROUNDING) ? above : below;
  }

  /** Without the processors that the task cannot use. */
  usable(task: number, size: number): number {
    return this.instance.fastestSize(task, size);
  }
}
