// What a rule's jobs use of memory, and what may be reserved for them. A sampled peak is never a limit.
import { largest } from "../base/arrays.js";
import { MEMORY } from "../model/json/stated-limits.js";
import { demandOf } from "./machine.js";
import type { Pipeline } from "./pipeline.js";
import { peakOn, topPeak } from "./profiles.js";
import type { Rule, RuleJob } from "./rules.js";

/** Sampling may miss the true peak, so this many times the sampled one must fit. */
export const MARGIN = 1.25;
/** In MiB. A short job ends before it is sampled, and shows next to nothing. */
const LEAST_RESERVATION = 256;

export function declaredBy({ jobs }: Pipeline, { job }: RuleJob): number {
  return demandOf(jobs[job], MEMORY);
}

export function hasPeaks({ jobs }: Rule): boolean {
  return jobs.some(({ profile }) => profile.peaks.length > 0);
}

/** More threads must not take a job past the machine's memory, nor past what Nextflow makes its hard limit. */
export function hasRoom(pipeline: Pipeline, { jobs }: Rule, threads: number, memory = Infinity): boolean {
  return jobs.every((job) => {
    const declared = pipeline.engine === "nextflow" ? declaredBy(pipeline, job) : 0;
    const peak = peakOn(threads, job.profile);
    const isNoMoreThanMeasured = peak <= Math.min(memory, topPeak(job.profile));
    return isNoMoreThanMeasured || MARGIN * peak <= Math.min(memory, declared || Infinity);
  });
}

/** Snakemake adds up the reservations of a pipe, and stops if they exceed the limit. */
export function isPiped(pipeline: Pipeline, { jobs }: Rule): boolean {
  return jobs.some(({ job }) => pipeline.jobs[job].pipe !== undefined);
}

/** One amount for all the jobs of a rule, from their peaks. Undefined where what they declare will do. */
export function reservationFor(
  pipeline: Pipeline,
  rule: Rule,
  peaks: ArrayLike<number>,
  memory: number,
): number | undefined {
  if (!hasPeaks(rule) || isPiped(pipeline, rule)) return undefined;
  const declared = rule.jobs.map((job) => declaredBy(pipeline, job));
  if (declared.every((amount, index) => amount > 0 && amount >= MARGIN * peaks[index])) return undefined;
  const wanted = Math.ceil(Math.max(LEAST_RESERVATION, MARGIN * largest(peaks), largest(declared)));
  const reserved = Math.min(wanted, Math.floor(memory));
  return reserved >= largest(declared) ? reserved : undefined;
}
