// A log that is given with --scaling has whole seconds and no CPU time. The benchmarks that it names have both.
import { groupBy } from "../../../base/arrays.js";
import type { Warn } from "../../../base/errors.js";
import { lengthOf } from "../../../formats/snakemake-log/log.js";
import type { PipelineJob, Timing } from "../../pipeline.js";
import { benchmarksOf } from "./benchmarks.js";
import type { Run } from "./runs.js";
import { Timings } from "./timings.js";

/**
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
