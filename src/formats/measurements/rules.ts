// The jobs of one rule differ in size, and share its speedup.
import { groupBy, sum } from "../../base/arrays.js";
import type { Wildcards } from "../../model/workflow.js";
import type { Job } from "./measurement.js";

export interface Rule {
  readonly jobs: readonly Job[];
  /** The times of a job of the typical size, by rising size. */
  readonly typical: ReadonlyMap<number, number>;
  /** A job's own times, and on the rule's other sizes those of a job as large. */
  timesOf(job: Job): ReadonlyMap<number, number>;
}

/** Fits time = the job's size × the rule's curve, by turns. With one size, or none shared, the curve is the mean. */
export function ruleOf(jobs: readonly Job[]): Rule {
  const sizes = [...new Set(jobs.flatMap(({ times }) => [...times.keys()]))].sort((a, b) => a - b);
  const weights = new Map(jobs.map((job) => [job, 1]));
  const curve = new Map<number, number>();
  for (let round = sizes.length > 1 && jobs.length > 1 ? 50 : 1; round > 0; round--) {
    for (const size of sizes) {
      const own = jobs.filter(({ times }) => times.has(size));
      curve.set(size, sum(own.map(({ times }) => times.get(size)!)) / sum(own.map((job) => weights.get(job)!)) || 0);
    }
    for (const job of jobs) {
      weights.set(job, sum([...job.times.values()]) / sum([...job.times.keys()].map((size) => curve.get(size)!)) || 0);
    }
  }
  const scaled = (weight: number, own?: Job["times"]): Map<number, number> =>
    new Map(sizes.map((size) => [size, own?.get(size) ?? weight * curve.get(size)!]));
  const mean = sizes.length > 1 && jobs.length > 1 ? sum([...weights.values()]) / jobs.length : 1;
  return {
    jobs,
    typical: scaled(mean),
    timesOf: (job) => (job.times.size === sizes.length ? job.times : scaled(weights.get(job)!, job.times)),
  };
}

/** For each of some tasks of a rule, the job with its wildcards, if there is just one. */
export function matchJobs(tasks: readonly Wildcards[], jobs: readonly Job[]): (Job | undefined)[] {
  const own = jobs.map(({ first }) => first.wildcards ?? {});
  const shared = (partsOf: (each: Wildcards) => string[]): Set<string> => {
    const known = new Set(tasks.flatMap(partsOf));
    return new Set(own.flatMap(partsOf).filter((part) => known.has(part)));
  };
  // A path without a pattern has values and no names.
  const [keys, values] = [[...shared(Object.keys)], shared(Object.values)];
  const signatureOf = (each: Wildcards): string =>
    JSON.stringify(
      keys.length > 0
        ? keys.map((key) => each[key])
        : Object.values(each)
            .filter((value) => values.has(value))
            .sort(),
    );
  const bySignature = groupBy([...jobs.keys()], (job) => signatureOf(own[job]));
  return tasks.map((each) => {
    const found = bySignature.get(signatureOf(each));
    return found?.length === 1 && (signatureOf(each) !== "[]" || tasks.length === 1) ? jobs[found[0]] : undefined;
  });
}
