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
  for (const curve of curves.filter(({ typical }) => typical.size > 1)) {
    for (const [index, times] of curve.jobs) filled.set(jobs[index], times);
  }
  const timesOf = (job: Job): Times => filled.get(job) ?? job.times;
  return { jobs, typical: curves[0].typical, hasUnlinkedSizes: curves.length > 1, timesOf };
}

const NONE: readonly Job[] = [];

const wildcardsOf = ({ first }: Job): Wildcards => first.wildcards ?? {};

/** For each of some tasks of a rule, the jobs that have its wildcards. */
export function matchJobs(tasks: readonly Wildcards[], jobs: readonly Job[]): (readonly Job[])[] {
  const namesOfTasks = new Set(tasks.flatMap((each) => Object.keys(each)));
  const sharedNamesOf = (job: Job): string[] => Object.keys(wildcardsOf(job)).filter((name) => namesOfTasks.has(name));
  const named = jobs.filter((job) => sharedNamesOf(job).length > 0);
  const names = [...new Set(named.flatMap(sharedNamesOf))];
  const byName = matchBy(tasks, named, (each) => names.map((name) => each[name]));

  // A path without a pattern has values and no names, and a pattern may have names of its own.
  const others = jobs.filter((job) => sharedNamesOf(job).length === 0);
  const valuesOfTasks = new Set(tasks.flatMap((each) => Object.values(each)));
  const valuesOfJobs = new Set(others.flatMap((job) => Object.values(wildcardsOf(job))));
  const isShared = (value: string): boolean => valuesOfTasks.has(value) && valuesOfJobs.has(value);
  const byValue = matchBy(tasks, others, (each) => Object.values(each).filter(isShared).sort());

  return byName.map((found, task) => {
    if (found.length === 0) return byValue[task];
    return byValue[task].length === 0 ? found : [...found, ...byValue[task]];
  });
}

function matchBy(
  tasks: readonly Wildcards[],
  jobs: readonly Job[],
  telling: (each: Wildcards) => string[],
): (readonly Job[])[] {
  const bySignature = groupBy(jobs, (job) => JSON.stringify(telling(wildcardsOf(job))));
  return tasks.map((each) => {
    const values = telling(each);
    const isToldApart = values.length > 0 || tasks.length === 1;
    return isToldApart ? (bySignature.get(JSON.stringify(values)) ?? NONE) : NONE;
  });
}
