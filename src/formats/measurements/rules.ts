// The jobs of one rule differ in size, and share its speedup.
import { groupBy } from "../../base/arrays.js";
import type { Wildcards } from "../../model/workflow.js";
import { fitCurves, type Times } from "./curves.js";
import type { Job } from "./measurement.js";

export interface Rule {
  readonly jobs: readonly Job[];
  /** The times of a job of the typical size, by rising size. */
  readonly typical: Times;
  /** Its jobs ran on sizes between which none of them shows the speedup. */
  readonly hasUnlinkedSizes: boolean;
  /** A job's own times, and on the sizes that other jobs link to those, the times of a job as large. */
  timesOf(job: Job): Times;
}

/** Every job must have a time. */
export function ruleOf(jobs: readonly Job[]): Rule {
  const curves = fitCurves(jobs.map(({ times }) => times));
  const filled = new Map<Job, Times>();
  for (const curve of curves) for (const [index, times] of curve.jobs) filled.set(jobs[index], times);
  return { jobs, typical: curves[0].typical, hasUnlinkedSizes: curves.length > 1, timesOf: (job) => filled.get(job)! };
}

/** For each of some tasks of a rule, the jobs that have its wildcards. */
export function matchJobs(tasks: readonly Wildcards[], jobs: readonly Job[]): (readonly Job[])[] {
  const wildcardsOf = ({ first }: Job): Wildcards => first.wildcards ?? {};
  const shared = (partsOf: (each: Wildcards) => string[]): Set<string> => {
    const known = new Set(tasks.flatMap(partsOf));
    return new Set(jobs.flatMap((job) => partsOf(wildcardsOf(job))).filter((part) => known.has(part)));
  };
  const sharedNames = [...shared(Object.keys)];
  const sharedValues = shared(Object.values);
  const telling = (each: Wildcards): string[] => {
    if (sharedNames.length > 0) return sharedNames.map((name) => each[name]);
    // A path without a pattern has values and no names.
    const values = Object.values(each).filter((value) => sharedValues.has(value));
    return values.sort();
  };
  const bySignature = groupBy(jobs, (job) => JSON.stringify(telling(wildcardsOf(job))));
  return tasks.map((each) => {
    const values = telling(each);
    const isToldApart = values.length > 0 || tasks.length === 1;
    return (isToldApart && bySignature.get(JSON.stringify(values))) || [];
  });
}
