// A job may have speedups in one file and its time in another. The two must not be averaged.
import { groupBy, sum } from "../../base/arrays.js";
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { Measurement } from "./measurement.js";

const sizeOf = ({ processors = 1 }: Measurement): number => processors;
const meanOn = (runs: readonly Measurement[], size: number): number => {
  const times = runs.filter((run) => sizeOf(run) === size).map(({ time }) => time!);
  return sum(times) / times.length;
};

/** Where a job has both, its speedups give it times on the sizes that have none. */
export function withSpeedupsAsTimes(measurements: readonly Measurement[]): readonly Measurement[] {
  if (!measurements.some(({ isRelative }) => isRelative)) return measurements;
  const jobs = groupBy(measurements, ({ key }) => key);
  return [...jobs.values()].flatMap((all) => {
    const timed = all.filter(({ time }) => time !== undefined);
    const speedups = timed.filter(({ isRelative }) => isRelative);
    const times = timed.filter(({ isRelative }) => !isRelative);
    if (speedups.length === 0 || times.length === 0) return all;
    return [...times, ...scaled(speedups, times), ...all.filter(({ time }) => time === undefined)];
  });
}

function scaled(speedups: readonly Measurement[], times: readonly Measurement[]): Measurement[] {
  const measured = new Set(times.map(sizeOf));
  const shared = speedups.map(sizeOf).filter((size) => measured.has(size));
  if (shared.length === 0) fail(`task ${quote(times[0].key)}`, "it has speedups and times, but on no common size");
  const size = Math.min(...shared);
  const scale = meanOn(times, size) / meanOn(speedups, size);
  const lacking = speedups.filter((each) => !measured.has(sizeOf(each)));
  return lacking.map((each) => ({ ...each, isRelative: false, time: scale * each.time! }));
}
