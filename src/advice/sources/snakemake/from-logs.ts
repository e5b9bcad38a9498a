// What its folder adds to a log that is given with --scaling.
import { resolve } from "node:path";
import { groupBy } from "../../../base/arrays.js";
import type { Warn } from "../../../base/errors.js";
import { lengthOf } from "../../../formats/snakemake-log/log.js";
import type { Pipeline, PipelineJob, Timing } from "../../pipeline.js";
import { benchmarksOf } from "./benchmarks.js";
import type { Run } from "./runs.js";
import { Timings } from "./timings.js";

/** The log of a smaller run, such as a suggested measurement, does not show the threads that the user runs with. */
export function withUsualThreads({ jobs, run }: Pipeline, runs: readonly Run[], fullest?: Run): readonly PipelineJob[] {
  const given = runs.find(({ file }) => run && resolve(file) === resolve(run.file));
  if (!given || !fullest || given.jobs.length >= fullest.jobs.length) return jobs;
  const usual = new Map<string | undefined, number | undefined>();
  for (const [rule, [first, ...others]] of groupBy(fullest.jobs, (job) => job.rule ?? "")) {
    if (others.every(({ threads }) => threads === first.threads)) usual.set(rule, first.threads);
  }
  return jobs.map((job) => (job.span ? { ...job, threads: usual.get(job.rule) ?? job.threads } : job));
}

/**
 * A log has whole seconds and no CPU time, and the benchmarks that it names have both.
 * A timing is known as a logged job's by its rule, threads and length. Jobs that agree in all three may trade their
 * benchmarks, whose times then differ by a second or so.
 */
export function withBenchmarksOfLogs(
  jobs: readonly PipelineJob[],
  runs: readonly Run[],
  folder: string,
  warn: Warn,
): PipelineJob[] {
  const logged = runs.flatMap((run) => run.jobs);
  const benchmarks = benchmarksOf(logged, runs, folder, warn);
  const timings = new Timings(runs, benchmarks);
  const alike = groupBy([...benchmarks.keys()], (job) => `${job.rule} ${job.threads} ${lengthOf(job)}`);
  const refined = (timing: Timing, rule: string | undefined): Timing => {
    const job = timing.cpu === undefined ? alike.get(`${rule} ${timing.threads} ${timing.time}`)?.shift() : undefined;
    return job ? timings.timingOf(job) : timing;
  };
  return jobs.map((job) => ({ ...job, timings: job.timings.map((timing) => refined(timing, job.rule)) }));
}
