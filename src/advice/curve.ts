// One job's time on any count of threads: an estimate, and the range that its measurements leave open.
import type { Law } from "../model/speedup/laws.js";

/** A job on one count of threads, with its repeats averaged. */
export interface Point {
  readonly threads: number;
  readonly time: number;
  /** Its CPU time over its wall time. Absent where that says nothing. */
  readonly load?: number;
}

export interface Times {
  readonly least: number;
  readonly estimate: number;
  readonly most: number;
}

/** An end of a range, or the estimate within it. */
export type End = keyof Times;

/** The points are by rising count. A law needs only one. */
export function timesOn(threads: number, points: readonly Point[], law?: Law): Times {
  const [first] = points;
  if (law) return exactly(first.time === 0 ? 0 : (first.time * law.at(threads)) / law.at(first.threads));
  const next = points.findIndex((point) => point.threads >= threads);
  if (next < 0) return above(threads, points.at(-1)!, points.at(-2));
  if (points[next].threads === threads) return exactly(points[next].time);
  return next === 0 ? below(threads, first, points[1]) : between(threads, points[next - 1], points[next]);
}

function exactly(time: number): Times {
  return { least: time, estimate: time, most: time };
}

/** From perfect speedup, or from Amdahl's where one run is all there is, to no gain at all. */
function above(threads: number, widest: Point, before?: Point): Times {
  const floor = Math.min(widest.time, cpuOf(widest) / threads);
  const perfect = Math.max(floor, withSameWork(threads, widest));
  if (before) return around(Math.max(perfect, amdahlThrough(threads, before, widest)), perfect, widest.time);
  if (!showsSpeedup(widest)) return around(widest.time, perfect, widest.time);
  const estimate = Math.max(floor, amdahlByLoad(threads, widest));
  return around(estimate, estimate, widest.time);
}

/** From no loss but what its CPU time forces, to work that does not shrink. */
function below(threads: number, narrowest: Point, after?: Point): Times {
  const least = Math.max(narrowest.time, cpuOf(narrowest) / threads);
  const most = Math.max(least, withSameWork(threads, narrowest));
  if (!showsSpeedup(narrowest)) return around(most, least, most);
  const byCurve = after ? Math.min(most, amdahlThrough(threads, narrowest, after)) : 0;
  return around(Math.max(least, amdahlByLoad(threads, narrowest), byCurve), least, most);
}

/** From one measured count to the next, the time does not rise and the work does not fall. */
function between(threads: number, narrow: Point, wide: Point): Times {
  const floor = Math.min(narrow.time, Math.min(cpuOf(narrow), cpuOf(wide)) / threads);
  const estimate = Math.max(floor, amdahlThrough(threads, narrow, wide));
  const oneEnd = Math.max(wide.time, withSameWork(threads, narrow), floor);
  const otherEnd = Math.max(Math.min(narrow.time, withSameWork(threads, wide)), floor);
  // Where the measurements themselves break that rule, the ends change places.
  return around(estimate, Math.min(oneEnd, otherEnd), Math.max(oneEnd, otherEnd));
}

function around(estimate: number, least: number, most: number): Times {
  return { least: Math.min(least, estimate), estimate, most: Math.max(most, estimate) };
}

/** Whether this one run gives an estimate for other counts. */
export function showsSpeedup({ threads, load }: Point): boolean {
  return threads > 1 && load !== undefined;
}

/** 0 where it is not known. */
export function cpuOf({ time, load = 0 }: Point): number {
  return time * load;
}

function withSameWork(threads: number, point: Point): number {
  return (point.time * point.threads) / threads;
}

/** The CPU time is about the time on one thread, which leaves the serial share as the only unknown. */
function amdahlByLoad(threads: number, point: Point): number {
  const speedup = Math.min(point.load!, point.threads);
  const serial = (point.threads / speedup - 1) / (point.threads - 1);
  return point.time * speedup * (serial + (1 - serial) / threads);
}

function amdahlThrough(threads: number, narrow: Point, wide: Point): number {
  const share = (1 / narrow.threads - 1 / threads) / (1 / narrow.threads - 1 / wide.threads);
  return narrow.time + share * (wide.time - narrow.time);
}
