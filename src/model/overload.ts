// The validator's sum of what runs at once.
import { slabFloats, slabInts } from "../base/slab.js";

export interface Overload {
  readonly load: number;
  readonly time: number;
}

/** The first instant at which the half-open intervals hold more than `capacity`. A load can only rise at a start. */
export function firstOverload(
  start: Float64Array,
  finish: Float64Array,
  amounts: ArrayLike<number>,
  capacity: number,
): Overload | undefined {
  const instants = new SortedTimes(start);
  const change = slabFloats(start.length + 1);
  for (let each = 0; each < start.length; each++) {
    change[instants.countBefore(start[each])] += amounts[each];
    change[instants.countBefore(finish[each])] -= amounts[each];
  }
  let load = 0;
  for (let rank = 0; rank < start.length; rank++) {
    load += change[rank];
    if (load > capacity) return { load, time: instants.sorted[rank] };
  }
  return undefined;
}

/** A longer bucket is left to sort(). */
const MOST_INSERTED = 24;

/** Sorts finite times into buckets of equal length. Starts are spread evenly enough to leave only a few in each. */
class SortedTimes {
  readonly sorted: Float64Array;
  /** Bucket b is sorted[bounds[b]] up to, but without, sorted[bounds[b + 1]]. */
  private readonly bounds: Int32Array;
  private readonly least: number;
  private readonly bucketsPerTime: number;

  constructor(times: Float64Array) {
    const count = times.length;
    let least = Infinity;
    let most = -Infinity;
    for (let each = 0; each < count; each++) {
      if (times[each] < least) least = times[each];
      if (times[each] > most) most = times[each];
    }
    this.least = least;
    this.bucketsPerTime = Number.isFinite(count / (most - least)) ? count / (most - least) : 0;
    this.sorted = slabFloats(count);
    this.bounds = slabInts(count + 1);
    this.distribute(times);
    for (let bucket = 0; bucket < count; bucket++) this.sortBucket(this.bounds[bucket], this.bounds[bucket + 1]);
  }

  /** How many of the times are before this one. */
  countBefore(time: number): number {
    const { sorted, bounds } = this;
    const bucket = this.bucketOf(time);
    let low = bounds[bucket];
    let high = bounds[bucket + 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** A later time never has an earlier bucket, however this is rounded. */
  private bucketOf(time: number): number {
    const position = (time - this.least) * this.bucketsPerTime;
    const last = this.sorted.length - 1;
    if (position <= 0) return 0;
    return position < last ? position | 0 : last;
  }

  private distribute(times: Float64Array): void {
    const { sorted, bounds } = this;
    for (let each = 0; each < times.length; each++) bounds[this.bucketOf(times[each])]++;
    // Each bound is first its bucket's end, and moves to its beginning as the bucket is filled.
    for (let bucket = 1; bucket < bounds.length; bucket++) bounds[bucket] += bounds[bucket - 1];
    for (let each = times.length - 1; each >= 0; each--) {
      const bucket = this.bucketOf(times[each]);
      bounds[bucket]--;
      sorted[bounds[bucket]] = times[each];
    }
  }

  private sortBucket(from: number, to: number): void {
    const { sorted } = this;
    if (to - from > MOST_INSERTED) {
      sorted.subarray(from, to).sort();
      return;
    }
    for (let next = from + 1; next < to; next++) {
      const time = sorted[next];
      let place = next;
      for (; place > from && sorted[place - 1] > time; place--) sorted[place] = sorted[place - 1];
      sorted[place] = time;
    }
  }
}
