import { firstWhere, sum } from "../../../base/arrays.js";
import { slabFloats } from "../../../base/slab.js";
import { isAtMost, isBelow, SOLVER_ROUNDING } from "../../../base/tolerance.js";
import { allot, durationsUnder, grantedTimes, perTask, type Instance } from "../../../model/instance.js";
import { remainingPaths } from "../../../model/paths.js";
import type { TimeCache } from "../../../model/time-cache.js";
import type { Risk } from "./risk.js";

/** A size that costs no more work than the LP's counts for this much in what a task wants. */
const FREE_SHARE = 0.15;

/** What the LP says of each task. A duration or a work is that of one attempt; totals and paths count all that are expected. */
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
    /** Without it, the guide expects no task to fail. */
    readonly risk?: Risk,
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
    const expected = (amounts: Float64Array): Float64Array => risk?.expected(amounts) ?? amounts;
    this.totalWork = sum(expected(this.work));
    this.tail = remainingPaths(instance.graph, expected(durations));
    this.fastTail = remainingPaths(instance.graph, expected(leastTime));
  }

  /** The expected work of the attempts after the next. */
  retryWork(task: number): number {
    return this.risk ? (this.risk.attempts[task] - 1) * this.work[task] : 0;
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
