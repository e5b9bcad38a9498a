// Tolerances are relative, so a time must not carry a large offset such as Unix time. Inside Allot, time therefore
// counts from the origin: the first instant at which a task can run. A clock turns such times back into the user's.
import { firstWhere } from "../base/arrays.js";
import { decimalDifference } from "../base/decimal.js";

/** An origin is distant if it is more than this many times as late as the schedule is long. */
export const DISTANT = 100;

export class Clock {
  /** For an instance whose time counts from 0 as it is. */
  static readonly PLAIN = new Clock(0);

  /** The user's time 0, at which a simulation begins. */
  readonly start: number;
  /** Each task's release since the origin. It is negative for a task that is released earlier. */
  readonly releases?: Float64Array;
  /** The distinct releases in rising order, in both ways of counting. */
  private readonly marks: { readonly elapsed: number; readonly reading: number }[] = [];

  /** Both are on the user's clock. */
  constructor(
    readonly origin: number,
    releases?: Float64Array,
  ) {
    this.start = 0 - origin;
    this.releases = releases && this.mark(releases);
    Object.freeze(this);
  }

  private mark(releases: Float64Array): Float64Array {
    const elapsedAt = new Map<number, number>();
    let elapsed = this.start;
    for (const reading of Float64Array.from(new Set(releases).add(0)).sort()) {
      elapsed = Math.max(elapsed, this.elapsed(reading));
      elapsedAt.set(reading, elapsed);
      this.marks.push({ elapsed, reading });
    }
    return releases.map((reading) => elapsedAt.get(reading)!);
  }

  /** The time since the origin, at a time on the user's clock. */
  elapsed(reading: number): number {
    return this.origin === 0 ? reading : decimalDifference(reading, this.origin);
  }

  /** The way back. It keeps instants in their order, and gives each release back as it was written. */
  reading(elapsed: number): number {
    const { marks, origin } = this;
    if (origin === 0) return elapsed;
    const next = firstWhere(marks.length, 0, (index) => marks[index].elapsed > elapsed);
    const before = next > 0 ? marks[next - 1] : undefined;
    if (before?.elapsed === elapsed) return before.reading;
    return Math.max(before?.reading ?? -Infinity, Math.min(marks[next]?.reading ?? Infinity, origin + elapsed));
  }

  /** Whether the origin dwarfs a schedule of this length, as Unix time does. */
  isDistant(length: number): boolean {
    return this.origin > DISTANT * length;
  }
}
