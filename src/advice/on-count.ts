// The jobs of one rule on one count of threads: what each holds, and for how long.
import { sum } from "../base/arrays.js";
import { cpuOf, timesOn, type End, type Point } from "./curve.js";
import { peakOn, type Profile } from "./profiles.js";
import { isOverload, type Rule } from "./rules.js";

/** Each list has an entry for each of the rule's jobs. */
export interface RuleOnCount extends Record<End, Float64Array> {
  /** What the engine counts. At best that is all that keeps other jobs waiting. */
  readonly threads: Int32Array;
  /** The cores that a job occupies. They exceed its threads if its program adds some of its own. */
  readonly sizes: Int32Array;
  /** The CPU time of all the jobs that do so. */
  readonly overloadedCpu: number;
  /** The sizes times the estimated times, over all the jobs. */
  readonly coreSeconds: number;
  readonly peaks: Float64Array;
  /** Whether the two ends are the same. */
  readonly isExact: boolean;
  /** The MiB that each job reserves in place of what it declares. */
  readonly reservation?: number;
}

export function tabulate(rule: Rule, threads: Int32Array, cores: number): RuleOnCount {
  const sizes = threads.slice();
  const peaks = new Float64Array(threads.length);
  const least = new Float64Array(threads.length);
  const estimate = new Float64Array(threads.length);
  const most = new Float64Array(threads.length);
  let overloadedCpu = 0;
  rule.jobs.forEach(({ profile }, index) => {
    const times = timesOn(threads[index], profile.points, profile.law);
    const overloaded = mayOverload(rule) ? overloadedPoint(profile, threads[index]) : undefined;
    const cpu = overloaded ? cpuOf(overloaded) : 0;
    const held = (time: number): number => Math.max(time, cpu / cores) + profile.overhead;
    overloadedCpu += cpu;
    if (overloaded) sizes[index] = Math.min(cores, Math.max(threads[index], Math.round(overloaded.load!)));
    peaks[index] = peakOn(threads[index], profile);
    least[index] = held(times.least);
    estimate[index] = held(times.estimate);
    most[index] = held(times.most);
  });
  const isExact = threads.every((count, index) => count === sizes[index] && least[index] === most[index]);
  const coreSeconds = sum(estimate.map((time, index) => time * sizes[index]));
  return { threads, sizes, overloadedCpu, coreSeconds, peaks, least, estimate, most, isExact };
}

/** Whether its jobs may occupy more cores than the engine counts. */
export function mayOverload({ overload, statesThreads }: Rule): boolean {
  return overload !== undefined || !statesThreads;
}

/** The measurement that speaks for this count, if its load is far above its threads. */
function overloadedPoint({ points }: Profile, threads: number): Point | undefined {
  const point = points.findLast((each) => each.threads <= threads) ?? points[0];
  return isOverload(point.load ?? 0, point.threads) ? point : undefined;
}
