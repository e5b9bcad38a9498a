import { vertexWithin } from "../../allotment/curve.js";
import { createProgram } from "../../allotment/program.js";
import { SOLVER_ROUNDING } from "../../base/tolerance.js";
import { grantedTimes, type Instance } from "../../model/instance.js";
import { remainingPaths } from "../../model/paths.js";
import { fewestWithin, isRegular } from "../../model/speedup/sizes.js";
import type { TimeCache } from "../../model/time-cache.js";

/** The LP's mix of two sizes for each task: `wide` until only `narrowShare` of it is left, and then `narrow`. */
export class Mix {
  readonly wide: Int32Array;
  readonly narrow: Int32Array;
  readonly narrowShare: Float64Array;
  /** The speed that one more processor adds at the LP's size. */
  readonly gain: Float64Array;
  /** The length of a task on a path, which leans to its fastest since the LP makes most paths equal; and that of the longest path after it. */
  readonly lengths: Float64Array;
  readonly after: Float64Array;
  readonly times: TimeCache;

  constructor(
    readonly instance: Instance,
    durations: Float64Array,
    lean: number,
  ) {
    const { size } = instance;
    const { curves, scales, fastest } = createProgram(instance);
    [this.wide, this.narrow] = [new Int32Array(size), new Int32Array(size)];
    [this.narrowShare, this.gain] = [new Float64Array(size), new Float64Array(size)];
    this.times = grantedTimes(instance, 2);
    durations.forEach((x, task) => {
      if (x === 0) return;
      const vertex = vertexWithin(curves[task], (x / scales[task]) * (1 + SOLVER_ROUNDING), 0);
      // Along a straight stretch of the hull every size is as good, and the nearest are the most even.
      const isFlat = vertex === 1 && curves[task].breakpoint(0) === 0 && isRegular(instance, task);
      const wide = isFlat ? fewestWithin(instance, task, x, SOLVER_ROUNDING) : curves[task].size(vertex);
      const narrow = isFlat ? wide - 1 : vertex > 0 ? curves[task].size(vertex - 1) : 0;
      const [fast, slow] = [instance.time(task, wide), narrow > 0 ? instance.time(task, narrow) : Infinity];
      [this.wide[task], this.narrow[task]] = [wide, narrow || wide];
      this.narrowShare[task] = x > fast * (1 + SOLVER_ROUNDING) ? (x - fast) / (slow - fast) : 0;
      this.gain[task] = (1 / fast - 1 / slow) / (wide - narrow);
    });
    this.lengths = durations.map((x, task) => (1 - lean) * x + lean * fastest[task]);
    this.after = remainingPaths(instance.graph, this.lengths).map((path, task) => path - this.lengths[task]);
  }
}
