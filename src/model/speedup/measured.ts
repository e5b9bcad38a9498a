// Times that were measured on some sizes only.
import { firstLeast } from "../../base/tolerance.js";
import { ScannedLaw, TableLaw, type Law, type TableJson } from "./laws.js";

export const BETWEEN = ["hold", "interpolate", "fit", "only"] as const;

/** The time on a processor count that was not measured: the next smaller count's, interpolated, fitted, or none. */
export type Between = (typeof BETWEEN)[number];

export interface Measurements {
  /** Rising. */
  readonly sizes: readonly number[];
  readonly times: readonly number[];
}

/** Below the smallest measured size the work stays the same, and after the largest the time does. */
export class MeasuredLaw extends ScannedLaw {
  readonly json: TableJson & { type: "measured" };
  readonly lastSize: number;

  constructor({ sizes, times }: Measurements, between: "hold" | "interpolate") {
    super();
    this.json = Object.freeze({
      type: "measured",
      sizes: Object.freeze([...sizes]),
      times: Object.freeze([...times]),
      between,
    });
    this.lastSize = sizes[sizes.length - 1];
    Object.freeze(this);
  }

  at(l: number): number {
    const { sizes, times, between } = this.json;
    if (l < sizes[0]) return (times[0] * sizes[0]) / l;
    let [i, above] = [0, sizes.length];
    while (above - i > 1) {
      const middle = (i + above) >> 1;
      if (sizes[middle] <= l) i = middle;
      else above = middle;
    }
    // A time of zero has no speedup to interpolate.
    if (between === "hold" || l === sizes[i] || !times[i] || !times[above]) return times[i];
    const share = (l - sizes[i]) / (sizes[above] - sizes[i]);
    return 1 / ((1 - share) / times[i] + share / times[above]);
  }

  /** The time is monotone between measured sizes, so no other size but the limit can be the fastest. */
  override fastest(limit: number): number {
    const candidates = [1, ...this.json.sizes.filter((size) => size < limit), Math.min(limit, this.lastSize)];
    return firstLeast(candidates, (size) => this.at(size));
  }

  mapTimes(convert: (time: number) => number): Law {
    return new MeasuredLaw({ sizes: this.json.sizes, times: this.json.times.map(convert) }, this.json.between);
  }
}

/** From times by size, in any order. Without a gap it is a plain table. */
export function measuredLaw(timeOf: ReadonlyMap<number, number>): Law {
  const sizes = [...timeOf.keys()].sort((a, b) => a - b);
  const times = sizes.map((size) => timeOf.get(size)!);
  return sizes[sizes.length - 1] === sizes.length ? new TableLaw(times) : new MeasuredLaw({ sizes, times }, "hold");
}

export function measurementsOf(law: Law | undefined): Measurements | undefined {
  const json = law?.mapTimes && (law.json as TableJson);
  return (
    json && (json.type === "measured" ? json : { sizes: json.times.map((_, index) => index + 1), times: json.times })
  );
}
