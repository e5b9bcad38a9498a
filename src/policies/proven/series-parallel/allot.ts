// Step 2: an allotment of nearly the least V, by a dynamic program over points (path, work).
import { exp, log, log1p } from "../../../base/math/exp-log.js";
import { firstLeast, isBelow, SOLVER_ROUNDING } from "../../../base/tolerance.js";
import type { Instance } from "../../../model/instance.js";
import { efficientSizesOf } from "../../../model/speedup/sizes.js";
import type { Part } from "./decompose.js";

const MOST_BUCKETS = 256;

/** By rising work and falling path. A point comes from a size, or from a point of each child. */
interface Points {
  /** On the smallest sizes. */
  readonly baseWork: number;
  readonly path: number[];
  readonly work: number[];
}

export function allotParts(
  instance: Instance,
  parts: readonly Part[],
  levels: number,
  epsilon: number,
  onProgress?: (done: number) => void,
): Int32Array {
  const m = instance.processors;
  const buckets = new Buckets(Math.max(log1p(epsilon) / levels, log(m) / MOST_BUCKETS));
  const points: (Points | undefined)[] = [];
  const origins: Int32Array[] = [];
  for (let at = parts.length - 1; at >= 0; at--) {
    const part = parts[at];
    if ("task" in part) {
      const { task } = part;
      const least = instance.smallestSize(task);
      buckets.open(least * instance.time(task, least));
      const sizes = instance.scales[task] === 0 ? [least] : efficientSizesOf(instance, task);
      for (const l of sizes) buckets.offer(instance.time(task, l), l * instance.time(task, l), l);
    } else {
      const [a, b] = [points[part.left]!, points[part.right]!];
      buckets.open(a.baseWork + b.baseWork);
      for (let i = 0; i < a.path.length; i++) {
        for (let j = 0; j < b.path.length; j++) {
          buckets.offer(
            part.isSeries ? a.path[i] + b.path[j] : Math.max(a.path[i], b.path[j]),
            a.work[i] + b.work[j],
            (i << 16) | j,
          );
          // More work on the shorter side would gain nothing.
          if (!part.isSeries && b.path[j] <= a.path[i]) break;
        }
      }
      points[part.left] = points[part.right] = undefined;
    }
    [points[at], origins[at]] = buckets.close();
    onProgress?.(parts.length - at);
  }

  const { path, work } = points[0]!;
  const chosen = new Int32Array(parts.length);
  chosen[0] = firstLeast([...path.keys()], (point) => Math.max(path[point], work[point] / m));
  const allotment = new Int32Array(instance.size);
  parts.forEach((part, at) => {
    const origin = origins[at][chosen[at]];
    if ("task" in part) allotment[part.task] = origin;
    else [chosen[part.left], chosen[part.right]] = [origin >> 16, origin & 0xffff];
  });
  return allotment;
}

/** Bucket ⌊ln(work / base)/δ⌋ keeps only its shortest path, and then its least work. */
class Buckets {
  private readonly limits: Float64Array;
  private readonly path = new Float64Array(MOST_BUCKETS + 2);
  private readonly work = new Float64Array(MOST_BUCKETS + 2);
  private readonly origin = new Int32Array(MOST_BUCKETS + 2);
  private base = 0;
  private last = 0;

  constructor(delta: number) {
    // Whole numbers can land on a limit exactly, and the last digit must not decide.
    this.limits = this.path.map((_, bucket) =>
      bucket > MOST_BUCKETS ? Infinity : exp((bucket + 1) * delta) * (1 - SOLVER_ROUNDING),
    );
  }

  open(base: number): void {
    this.base = base;
    this.path.fill(Infinity);
  }

  offer(path: number, work: number, origin: number): void {
    const { limits } = this;
    const growth = this.base > 0 ? work / this.base : 1;
    let bucket = this.last;
    while (bucket > 0 && growth < limits[bucket - 1]) bucket--;
    while (growth >= limits[bucket]) bucket++;
    this.last = bucket;
    if (isBelow(this.path[bucket], path) || !(isBelow(path, this.path[bucket]) || isBelow(work, this.work[bucket]))) {
      return;
    }
    this.path[bucket] = path;
    this.work[bucket] = work;
    this.origin[bucket] = origin;
  }

  /** Leaves out the points that have more work than another and no shorter path. */
  close(): [Points, Int32Array] {
    const kept: number[] = [];
    this.path.forEach((path, bucket) => {
      if (isBelow(path, kept.length > 0 ? this.path[kept[kept.length - 1]] : Infinity)) kept.push(bucket);
    });
    const points = {
      baseWork: this.base,
      path: kept.map((bucket) => this.path[bucket]),
      work: kept.map((bucket) => this.work[bucket]),
    };
    return [points, Int32Array.from(kept, (bucket) => this.origin[bucket])];
  }
}
