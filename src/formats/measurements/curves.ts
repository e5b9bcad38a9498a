// A job's time is its size × its rule's speedup curve. Only a job that ran on two counts can tell the two apart.
import { sum } from "../../base/arrays.js";

/** A job's times, by count of threads. */
export type Times = ReadonlyMap<number, number>;

/** Over counts that jobs link, directly or through other counts. With one count it shows no speedup. */
export interface Curve {
  /** The time of a job of the mean size, by rising count. */
  readonly typical: Times;
  /** By the index of each job that ran on these counts: its times on all of them. Those that it has are its own. */
  readonly jobs: ReadonlyMap<number, Times>;
}

const ROUNDS = 50;

/**
 * Every job with a time is in one curve. The first curve speaks for the rule: it has several counts if any has, and
 * among such the most jobs. Of two that are as good, that with the lower counts is first.
 */
export function fitCurves(jobs: readonly Times[]): Curve[] {
  const curves = linkedGroups(jobs).map((group) => fitCurve(jobs, group));
  const showsSpeedup = ({ typical }: Curve): number => Number(typical.size > 1);
  const leastCount = ({ typical }: Curve): number => [...typical.keys()][0];
  return curves.sort(
    (a, b) => showsSpeedup(b) - showsSpeedup(a) || b.jobs.size - a.jobs.size || leastCount(a) - leastCount(b),
  );
}

/** The indices of the jobs, in groups that have no count in common. */
function linkedGroups(jobs: readonly Times[]): number[][] {
  const parents = new Map<number, number>();
  const rootOf = (count: number): number => {
    let root = count;
    while (parents.has(root)) root = parents.get(root)!;
    if (root !== count) parents.set(count, root);
    return root;
  };
  for (const times of jobs) {
    if (times.size < 2) continue;
    const [root, ...others] = new Set([...times.keys()].map(rootOf));
    for (const other of others) parents.set(other, root);
  }
  const groups = new Map<number, number[]>();
  for (const [job, times] of jobs.entries()) {
    if (times.size === 0) continue;
    const [count] = times.keys();
    const root = rootOf(count);
    if (!groups.has(root)) groups.set(root, []);
    groups.get(root)!.push(job);
  }
  return [...groups.values()];
}

/** Fits the curve to the jobs' sizes, and the sizes to the curve, by turns. */
function fitCurve(all: readonly Times[], group: readonly number[]): Curve {
  const jobs = group.map((job) => all[job]);
  const totals = totalsOf(jobs);
  if (totals.size === 1 || jobs.length === 1) {
    // Every job has every count, so there is nothing to fit.
    const means = Array.from(totals, ([count, total]) => [count, total / jobs.length] as const);
    return { typical: new Map(means), jobs: byIndex(group, jobs) };
  }
  const counts = [...totals.keys()];
  const columnOf = new Map(counts.map((count, column) => [count, column]));
  const columnsByJob = jobs.map((times) => [...times.keys()].map((count) => columnOf.get(count)!));
  const jobTotals = jobs.map((times) => sum([...times.values()]));
  const columnTotals = Float64Array.from(totals.values());

  const sizes = new Float64Array(jobs.length).fill(1);
  let shape = columnTotals;
  for (let round = ROUNDS; round > 0; round--) {
    const columnSizes = new Float64Array(counts.length);
    for (let job = 0; job < jobs.length; job++) {
      for (const column of columnsByJob[job]) columnSizes[column] += sizes[job];
    }
    shape = columnTotals.map((total, column) => total / columnSizes[column] || 0);
    for (let job = 0; job < jobs.length; job++) {
      let expected = 0;
      for (const column of columnsByJob[job]) expected += shape[column];
      sizes[job] = jobTotals[job] / expected || 0;
    }
  }

  const timesOf = (size: number, own?: Times): Times =>
    own?.size === counts.length
      ? own
      : new Map(counts.map((count, column) => [count, own?.get(count) ?? size * shape[column]]));
  const filled = jobs.map((own, job) => timesOf(sizes[job], own));
  return { typical: timesOf(sum(sizes) / jobs.length), jobs: byIndex(group, filled) };
}

/** The sum of the jobs' times, by rising count. */
function totalsOf(jobs: readonly Times[]): Times {
  const totals = new Map<number, number>();
  const add = (time: number, count: number): unknown => totals.set(count, (totals.get(count) ?? 0) + time);
  for (const times of jobs) times.forEach(add);
  return new Map([...totals].sort(([a], [b]) => a - b));
}

function byIndex(group: readonly number[], times: readonly Times[]): Map<number, Times> {
  const jobs = new Map<number, Times>();
  group.forEach((index, job) => jobs.set(index, times[job]));
  return jobs;
}
