// What is known of each rule of a pipeline, apart from any machine.
import { groupBy, largest } from "../base/arrays.js";
import type { Knowledge } from "./answer.js";
import { showsSpeedup } from "./curve.js";
import type { Pipeline, PipelineJob, RuleFacts, Timing } from "./pipeline.js";
import { byThreads, LEAST_LOAD, loadOf, profilesOf, typicalProfile, type Measured, type Profile } from "./profiles.js";

export interface RuleJob {
  /** Its number in the pipeline. */
  readonly job: number;
  readonly profile: Profile;
  /** The count that it has today. Absent if it was measured on several, and nothing says which that is. */
  readonly present?: number;
}

export interface Rule {
  readonly name: string;
  readonly facts: RuleFacts;
  readonly jobs: readonly RuleJob[];
  readonly curve: Knowledge;
  /** Rising. Empty if it has no time at all. */
  readonly measuredOn: readonly number[];
  /** The counts that its jobs have today, rising. Empty unless each has one. */
  readonly present: readonly number[];
  /** False if its counts are only taken to be 1. */
  readonly statesThreads: boolean;
  /** On its present or else its largest measured count. */
  readonly load?: number;
  /** The count on which its load is furthest above its threads, if that is far. */
  readonly overload?: { readonly threads: number; readonly load: number };
  /** Why the search leaves its threads alone. */
  readonly leftBecause?: string;
}

/** A load is far above the threads if it exceeds them by both this share and so many cores. */
const OVERLOAD = { share: 0.25, cores: 0.5 };

export function isOverload(load: number, threads: number): boolean {
  return load - threads > Math.max(OVERLOAD.share * threads, OVERLOAD.cores);
}

export function rulesOf(pipeline: Pipeline): Rule[] {
  const working = [...pipeline.jobs.keys()].filter((job) => pipeline.jobs[job].rule !== undefined);
  const byRule = groupBy(working, (job) => pipeline.jobs[job].rule!);
  return Array.from(byRule, ([name, numbers]) => ruleOf(pipeline, name, numbers));
}

function ruleOf(pipeline: Pipeline, name: string, numbers: readonly number[]): Rule {
  const facts = pipeline.rules?.get(name) ?? {};
  const others = (pipeline.otherTimings?.get(name) ?? []).map((timings): Measured => ({ timings }));
  const measured = [...numbers.map((job) => pipeline.jobs[job]), ...others].filter(({ timings }) => timings.length > 0);
  const jobs = jobsOf(pipeline, numbers, measured);
  const present = jobs.every((job) => job.present !== undefined) ? distinct(jobs.map((job) => job.present!)) : [];

  const timings = measured.flatMap((job) => job.timings);
  const stated = timings.filter(({ threads }) => threads !== undefined);
  const statesThreads = stated.length > 0 || numbers.every((job) => pipeline.jobs[job].threads !== undefined);
  const byCount = byThreads(stated.length > 0 ? stated : timings, present.at(-1));
  const measuredOn = [...byCount.keys()];
  const load = loadOf(byCount.get(largest(present)) ?? byCount.get(largest(measuredOn)) ?? []);
  const overload = overloadOf(stated);

  const isTrusted = measured.every((own) => own.timings.some(({ threads }) => threads !== undefined));
  const curve = isTrusted ? knowledgeOf(jobs, overload !== undefined) : "unknown";
  const rule = { name, facts, jobs, curve, measuredOn, present, statesThreads, load, overload };
  return {
    ...rule,
    leftBecause: facts.fixedBecause ?? (curve === "unknown" ? whyUnknown(rule, isTrusted) : undefined),
  };
}

function distinct(counts: readonly number[]): number[] {
  return [...new Set(counts)].sort((a, b) => a - b);
}

function jobsOf(pipeline: Pipeline, numbers: readonly number[], measured: readonly Measured[]): RuleJob[] {
  const profiles = profilesOf(measured);
  const own = new Map(measured.map((job, index) => [job, profiles[index]]));
  const typical = new Map<number | undefined, Profile>();

  function profileOf(job: PipelineJob): Profile {
    const { threads } = job;
    if (own.has(job)) return own.get(job)!;
    if (measured.length === 0) return { points: [{ threads: threads ?? 1, time: 0 }], peaks: [], overhead: 0 };
    if (!typical.has(threads)) typical.set(threads, typicalProfile(profiles, threads));
    return typical.get(threads)!;
  }

  return numbers.map((number) => {
    const job = pipeline.jobs[number];
    const profile = profileOf(job);
    return { job: number, profile, present: job.threads ?? onlyCountOf(profile) };
  });
}

function onlyCountOf({ points, law }: Profile): number | undefined {
  return points.length === 1 && !law ? points[0].threads : undefined;
}

function overloadOf(stated: readonly Timing[]): Rule["overload"] {
  const loads = Array.from(byThreads(stated), ([threads, timings]) => ({ threads, load: loadOf(timings) ?? 0 }));
  const far = loads.filter(({ load, threads }) => isOverload(load, threads));
  return far.sort((a, b) => b.load - b.threads - (a.load - a.threads))[0];
}

function knowledgeOf(jobs: readonly RuleJob[], isOverloaded: boolean): Knowledge {
  if (jobs.some(({ profile }) => profile.points.length > 1 || profile.law)) return "measured";
  if (isOverloaded) return "unknown";
  // A few busy jobs say little of a rule whose time goes to the others.
  let balance = 0;
  for (const { profile } of jobs) {
    const [point] = profile.points;
    balance += showsSpeedup(point) ? point.time : -point.time;
  }
  return balance > 0 ? "estimated" : "unknown";
}

function whyUnknown({ measuredOn, overload, load, jobs }: Rule, statesThreads: boolean): string {
  if (measuredOn.length === 0) return "it has no measurement";
  if (!statesThreads) return "its threads are not stated";
  if (overload) return "its load exceeds its threads";
  if (largest(measuredOn) === 1) return "it ran only on one thread";
  if (jobs.every(({ profile }) => profile.points[0].time < 1)) return "its jobs take under a second";
  if (load === undefined) return "its CPU time is not known";
  return load < LEAST_LOAD ? "its load is below 1" : "most of its time shows no speedup";
}

/** Whether anything was measured that could show what threads gain. */
export function showsAnything(pipeline: Pipeline, rules: readonly Rule[]): boolean {
  const timings = [...pipeline.jobs.map((job) => job.timings), ...(pipeline.otherTimings?.values() ?? [])].flat(2);
  return (
    rules.some(({ measuredOn }) => measuredOn.length > 1) ||
    timings.some(({ threads = 1, cpu = 0, law }) => law !== undefined || (threads > 1 && cpu > 0))
  );
}
