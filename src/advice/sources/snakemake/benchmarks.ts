// The benchmark files that the logs name. Each run overwrites them, so a file speaks of one execution only.
import { existsSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { groupBy } from "../../../base/arrays.js";
import type { Warn } from "../../../base/errors.js";
import { lengthOf, type LoggedJob } from "../../../formats/snakemake-log/log.js";
import { BenchmarkFiles, type Benchmark } from "./benchmark-files.js";
import { nameOfRun, OWN_FOLDER, type Run } from "./runs.js";

/** Has a folder for each log, with copies of benchmarks as they were after that run. */
const KEPT = join(OWN_FOLDER, "kept-benchmarks");

/** The copies are made by tar, which keeps every path inside its folder. */
const DROPPED_BY_TAR = /^(.*\/)?\.\.\//;

/** The log's times are cut to whole seconds. */
const ROUNDING = 1;

/** How much longer than its command a job may be in the log, in seconds or else as a share. */
const CLOSE = { seconds: 3, share: 0.02 };
/** The same for the last job that wrote the file. Snakemake may be slow to notice an end, or wait for files. */
const LOOSE = { seconds: 30, share: 0.25 };

interface Writer {
  readonly job: LoggedJob;
  /** Its run's place among the runs. */
  readonly run: number;
}

/** A `workdir:` moves the jobs, but not the log. */
export function withBenchmarksIn(workdir: string | undefined, run: Run): Run {
  if (workdir === undefined) return run;
  const moved = (job: LoggedJob): LoggedJob =>
    job.benchmark === undefined || isAbsolute(job.benchmark)
      ? job
      : { ...job, benchmark: join(workdir, job.benchmark) };
  return { ...run, jobs: run.jobs.map(moved) };
}

export function keepingFolderOf(run: Run): string {
  return join(KEPT, nameOfRun(run));
}

/** The runs that took a suggested measurement: the benchmarks were kept before them, with at most dry runs between. */
export function trialsAmong(runs: readonly Run[], folder: string): Set<Run> {
  const trials = new Set<Run>();
  let isAwaited = false;
  for (const run of runs) {
    if (isAwaited && run.jobs.length > 0) {
      trials.add(run);
      isAwaited = false;
    }
    if (existsSync(join(folder, keepingFolderOf(run)))) isAwaited = true;
  }
  return trials;
}

/** Each benchmark that can still be found for these jobs' paths, under the execution that wrote it. */
export function benchmarksOf(
  jobs: readonly LoggedJob[],
  runs: readonly Run[],
  folder: string,
  warn: Warn,
): Map<LoggedJob, Benchmark> {
  const all = runs.flatMap((each, run) => each.jobs.map((job): Writer => ({ job, run })));
  const writersOf = groupBy(all, ({ job }) => job.benchmark ?? "");
  const faults: string[] = [];
  const found = new Map<LoggedJob, Benchmark>();
  const paths = new Set(jobs.flatMap(({ benchmark }) => benchmark ?? []));
  for (const { locate, lastRun } of snapshotsIn(folder, runs)) {
    const lastUnlisted = runs.slice(0, lastRun + 1).findLastIndex(mayHaveUnlistedJobs);
    const files = new BenchmarkFiles(Array.from(paths, (path) => locate(path)));
    for (const fault of files.faults) faults.push(fault);
    for (const path of paths) {
      const benchmark = files.at(locate(path));
      const writers = writersOf.get(path)!.filter(({ run }) => run <= lastRun);
      const writer = benchmark && writerOf(benchmark, writers, lastUnlisted);
      if (writer && !found.has(writer)) found.set(writer, benchmark);
    }
  }
  if (faults.length > 0) {
    const others = faults.length > 1 ? `, as are ${faults.length - 1} more` : "";
    warn(`${faults[0]}; this benchmark is passed over${others}`);
  }
  return found;
}

/** The copies that were kept, oldest first, and then the files themselves. */
function snapshotsIn(folder: string, runs: readonly Run[]): { locate: (path: string) => string; lastRun: number }[] {
  const kept = runs.flatMap((run, lastRun) => {
    const copies = join(folder, keepingFolderOf(run));
    return existsSync(copies)
      ? [{ locate: (path: string) => join(copies, path.replace(DROPPED_BY_TAR, "")), lastRun }]
      : [];
  });
  return [...kept, { locate: (path) => resolve(folder, path), lastRun: runs.length - 1 }];
}

/** A quiet run overwrites benchmarks too. */
function mayHaveUnlistedJobs({ jobs, failures, unfinished, header }: Run): boolean {
  const hasRun = header.cores !== undefined || header.isOnCluster === true;
  return hasRun && jobs.length + failures + unfinished === 0;
}

/** File times are lost in a copy, so the benchmark's own time has to fit the job's. */
function writerOf(benchmark: Benchmark, writers: readonly Writer[], lastUnlisted: number): LoggedJob | undefined {
  const last = writers.at(-1);
  if (last && last.run > lastUnlisted && fits(benchmark, last.job, LOOSE)) return last.job;
  return writers.findLast(({ job }) => fits(benchmark, job, CLOSE))?.job;
}

function fits({ time, threads }: Benchmark, job: LoggedJob, slack: typeof CLOSE): boolean {
  if (threads !== undefined && threads !== (job.threads ?? threads)) return false;
  // The log's time for it says little: it includes a queue, or is that of other jobs too.
  const isVague = job.isRemote || job.group !== undefined;
  if (job.isShare) return slack === LOOSE;
  const rest = lengthOf(job) - time;
  if (rest < -ROUNDING) return false;
  return (isVague && slack === LOOSE) || rest <= Math.max(slack.seconds, slack.share * time);
}
