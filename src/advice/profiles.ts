// What the timings of a rule show of each of its jobs. Jobs differ in size, and share the rule's speedup.
import { groupBy, largest, sum } from "../base/arrays.js";
import { firstLeast } from "../base/tolerance.js";
import { fitCurves } from "../formats/measurements/curves.js";
import type { Law } from "../model/speedup/laws.js";
import { cpuOf, type Point } from "./curve.js";
import type { Timing } from "./pipeline.js";

/** A sampled peak of memory, in MiB. */
export interface Peak {
  readonly threads: number;
  readonly memory: number;
}

/** All that is known of how one job runs. */
export interface Profile {
  /** By rising count. */
  readonly points: readonly Point[];
  /** By rising count. */
  readonly peaks: readonly Peak[];
  readonly overhead: number;
  readonly law?: Law;
}

/** Snakemake misses the CPU time of some child processes, so a lower load says nothing. */
export const LEAST_LOAD = 1;
/** The load of a job of fewer seconds is mostly the rounding of its two times. */
const SHORTEST_WITH_LOAD = 1;

/** Of equal values, it is that value to the last digit. */
export function meanOf(values: readonly number[]): number {
  return values[0] + sum(values.map((value) => value - values[0])) / values.length;
}

/** The CPU time of some timings over their wall time, as it was measured. */
export function loadOf(timings: readonly Timing[]): number | undefined {
  const known = timings.filter(({ cpu, time }) => cpu !== undefined && time >= SHORTEST_WITH_LOAD);
  if (known.length === 0) return undefined;
  return sum(known.map(({ cpu }) => cpu!)) / sum(known.map(({ time }) => time));
}

function tellingLoadOf(timings: readonly Timing[]): number | undefined {
  const load = loadOf(timings);
  return load !== undefined && load >= LEAST_LOAD ? load : undefined;
}

/** By rising count. Timings that state none count as `assumed`. */
export function byThreads(timings: readonly Timing[], assumed = 1): Map<number, Timing[]> {
  const countOf = ({ threads = assumed }: Timing): number => Math.max(1, Math.round(threads));
  const groups = [...groupBy(timings, (timing) => String(countOf(timing))).values()];
  return new Map(groups.map((group) => [countOf(group[0]), group] as const).sort(([a], [b]) => a - b));
}

/** A job that was measured. `threads` is its count, where its timings state none. */
export interface Measured {
  readonly timings: readonly Timing[];
  readonly threads?: number;
  readonly pipe?: number;
}

/** For each job of one rule: its own points, and on the other counts of its curve those of a job as large. */
export function profilesOf(jobs: readonly Measured[]): Profile[] {
  const stated = jobs.flatMap(({ timings }) => timings).filter(({ threads }) => threads !== undefined);
  const loads: Loads = new Map(Array.from(byThreads(stated), ([threads, own]) => [threads, tellingLoadOf(own)]));
  const profiles = jobs.map((job) => asMeasured(job, loads));
  const times = profiles.map(({ points }) => new Map(points.map(({ threads, time }) => [threads, time])));
  for (const curve of fitCurves(times)) {
    for (const [job, fitted] of curve.jobs) {
      const own = profiles[job];
      if (fitted.size === own.points.length) continue;
      const pointOn = (threads: number, time: number): Point =>
        own.points.find((point) => point.threads === threads) ?? { threads, time, load: loads.get(threads) };
      profiles[job] = { ...own, points: Array.from(fitted, ([threads, time]) => pointOn(threads, time)) };
    }
  }
  return profiles;
}

/** By count: the load of all the rule's jobs together. It stands in where a job's own says nothing. */
type Loads = ReadonlyMap<number, number | undefined>;

function asMeasured({ timings: all, threads: assumed, pipe }: Measured, loads: Loads): Profile {
  const stated = all.filter(({ threads }) => threads !== undefined);
  const points: Point[] = [];
  const peaks: Peak[] = [];
  for (const [threads, repeats] of byThreads(stated.length > 0 ? stated : all, assumed)) {
    // A job in a pipe also waits for the others, so its shortest time is the nearest to its own.
    const timings = pipe === undefined ? repeats : [firstLeast(repeats, ({ time }) => time)];
    const load = tellingLoadOf(timings) ?? loads.get(threads);
    points.push({ threads, time: meanOf(timings.map(({ time }) => time)), load });
    const sampled = repeats.flatMap(({ peakMemory }) => peakMemory ?? []);
    if (sampled.length > 0) peaks.push({ threads, memory: largest(sampled) });
  }
  const overheads = all.flatMap(({ overhead }) => overhead ?? []);
  const law = points.length === 1 ? all[0].law : undefined;
  return { points, peaks, overhead: overheads.length > 0 ? meanOf(overheads) : 0, law };
}

/** For a job without timings: the mean of the most jobs that share their counts, `threads` among them if any has it. */
export function typicalProfile(profiles: readonly Profile[], threads?: number): Profile {
  const fitting = profiles.filter(({ points }) => points.some((point) => point.threads === threads));
  const groups = groupBy(fitting.length > 0 ? fitting : profiles, ({ points }) => points.map((p) => p.threads).join());
  const alike = [...groups.values()].reduce((most, group) => (group.length > most.length ? group : most));
  const heaviest = alike.reduce((most, each) => (topPeak(each) > topPeak(most) ? each : most));
  return {
    points: alike[0].points.map((_, index) => meanPoint(alike.map(({ points }) => points[index]))),
    peaks: heaviest.peaks,
    overhead: meanOf(alike.map(({ overhead }) => overhead)),
    law: alike[0].law,
  };
}

function meanPoint(points: readonly Point[]): Point {
  const loaded = points.filter(({ load }) => load !== undefined);
  const loadedTime = sum(loaded.map(({ time }) => time));
  return {
    threads: points[0].threads,
    time: meanOf(points.map(({ time }) => time)),
    load: loadedTime > 0 ? sum(loaded.map(cpuOf)) / loadedTime : undefined,
  };
}

/** The greatest that was sampled; 0 for none. */
export function topPeak({ peaks }: Profile): number {
  return largest(peaks.map(({ memory }) => memory));
}

/** Fewer threads are not trusted to save memory. More add what two counts show, or else a share of their own each. */
export function peakOn(threads: number, { peaks }: Profile): number {
  let most = 0;
  for (const peak of peaks) {
    most = Math.max(most, peak.memory);
    if (peak.threads >= threads) return most;
  }
  if (peaks.length === 0) return 0;
  const narrowest = peaks[0];
  const widest = peaks.at(-1)!;
  const perThread =
    peaks.length > 1 ? (most - narrowest.memory) / (widest.threads - narrowest.threads) : most / widest.threads;
  return most + perThread * (threads - widest.threads);
}
