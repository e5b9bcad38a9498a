// How long a job took: in its own run, and in other runs on other counts of threads.
import { groupBy, largest, sum } from "../../../base/arrays.js";
import { isAnonymous, lengthOf, nameOfJob, type LoggedJob } from "../../../formats/snakemake-log/log.js";
import type { Span } from "../../../formats/measurements/measurement.js";
import type { Timing } from "../../pipeline.js";
import type { Benchmark } from "./benchmark-files.js";
import type { Run } from "./runs.js";

/** Times in whole seconds show no speedup unless one of the two is this long. */
const LEAST_TELLING_TIME = 5;

/** A job that the log shows this many seconds longer than its benchmark was held up by more than rounding. */
const LEAST_OWN_OVERHEAD = 2;

/** Two runs had other data or another machine if the same jobs on the same threads differ by more than this. */
const MOST_DIFFERENCE = { factor: 1.5, secondsPerJob: 2 };

/** After such a reason, a job does other work than it did before. */
const CHANGE = /Code has changed|Params have changed|Set of input files has changed|Software environment/;

export class Timings {
  private readonly runOf = new Map<LoggedJob, Run>();
  private readonly executions: Map<string, LoggedJob[]>;
  private readonly groupTimes = new Map<LoggedJob, number>();
  private readonly overheads = new Map<LoggedJob, number>();
  /** By rule. */
  private readonly usualOverheads = new Map<string, number>();
  private readonly alikeRuns = new Map<string, boolean>();

  constructor(
    runs: readonly Run[],
    private readonly benchmarks: ReadonlyMap<LoggedJob, Benchmark>,
  ) {
    for (const run of runs) this.enter(run);
    this.executions = groupBy([...this.runOf.keys()], nameOfJob);
    for (const [rule, jobs] of groupBy([...benchmarks.keys()], ({ rule }) => rule ?? "")) {
      const overheads = withoutRounding(jobs.map((job) => this.restOf(job)));
      for (const [at, job] of jobs.entries()) this.overheads.set(job, overheads[at]);
      this.usualOverheads.set(rule, sum(overheads) / jobs.length);
    }
  }

  /** Its own timing first. */
  of(job: LoggedJob): Timing[] {
    return [job, ...this.othersOf(job)].map((execution) => this.timingOf(execution));
  }

  /** Whether any run had it on other threads, be that time used or not. */
  ranOnOtherThreads(job: LoggedJob): boolean {
    if (isAnonymous(job)) return false;
    const counts = this.executions.get(nameOfJob(job))!.flatMap(({ threads }) => threads ?? []);
    return new Set(counts).size > 1;
  }

  /** On a cluster, a benchmark tells the time in the queue from the time at work. */
  spanOf(job: LoggedJob): Span {
    const benchmark = this.benchmarks.get(job);
    if (!job.isRemote || !benchmark) return job.span;
    return { ...job.span, started: Math.max(job.span.started, job.span.ended - benchmark.time) };
  }

  private enter(run: Run): void {
    for (const job of run.jobs) this.runOf.set(job, run);
    const grouped = run.jobs.filter(({ group }) => group !== undefined);
    for (const members of groupBy(grouped, ({ group }) => group!).values()) {
      const longest = largest(members.map((job) => this.benchmarks.get(job)?.time ?? 0));
      for (const job of members) this.groupTimes.set(job, longest);
    }
  }

  timingOf(job: LoggedJob): Timing {
    const benchmark = this.benchmarks.get(job);
    const threads = job.threads ?? benchmark?.threads;
    if (benchmark) {
      const { time, cpu, peakMemory } = benchmark;
      return { threads, time, overhead: this.overheads.get(job), cpu, peakMemory };
    }
    // Its time is compared with benchmarks, which leave out what Snakemake needs to start and end a job.
    const overhead = Math.min(this.usualOverheads.get(job.rule ?? "") ?? 0, lengthOf(job) / 2);
    return { threads, time: lengthOf(job) - overhead, overhead };
  }

  /** By how much the log's time exceeds the benchmark's. A pipe ends with its slowest job, and a queue holds no cores. */
  private restOf(job: LoggedJob): number {
    const time = this.groupTimes.get(job) ?? this.benchmarks.get(job)!.time;
    return job.isRemote || job.isShare ? 0 : lengthOf(job) - time;
  }

  /** For each count of threads, the newest execution of the same work. One with a benchmark is preferred. */
  private othersOf(job: LoggedJob): LoggedJob[] {
    if (isAnonymous(job)) return [];
    const byThreads = new Map<number | undefined, LoggedJob>();
    for (const other of this.unchangedExecutionsOf(job)) {
      if (other === job || !this.addsTo(job, other)) continue;
      const known = byThreads.get(other.threads);
      if (!known || this.benchmarks.has(other) || !this.benchmarks.has(known)) byThreads.set(other.threads, other);
    }
    return [...byThreads.values()];
  }

  private unchangedExecutionsOf(job: LoggedJob): LoggedJob[] {
    const all = this.executions.get(nameOfJob(job))!;
    const own = all.indexOf(job);
    const isChange = ({ reason = "" }: LoggedJob): boolean => CHANGE.test(reason);
    const first = all.findLastIndex((each, at) => at <= own && isChange(each));
    const end = all.findIndex((each, at) => at > own && isChange(each));
    return all.slice(Math.max(0, first), end < 0 ? all.length : end);
  }

  private addsTo(job: LoggedJob, other: LoggedJob): boolean {
    if (other.threads === undefined || !this.tellsMore(job, other)) return false;
    // Behind a message, the list of inputs depends on why the job ran.
    const areInputsHidden = job.message !== undefined || other.message !== undefined;
    const isSameWork = areInputsHidden || other.inputs?.join() === job.inputs?.join();
    return isSameWork && this.isTelling(job) && this.isTelling(other) && this.ranAlike(job, other);
  }

  /** It has the benchmark that the job lacks, or a time on another count that is fine enough to compare. */
  private tellsMore(job: LoggedJob, other: LoggedJob): boolean {
    const ownIsFine = this.benchmarks.has(job);
    const otherIsFine = this.benchmarks.has(other);
    if (other.threads === job.threads) return otherIsFine && !ownIsFine;
    return (ownIsFine && otherIsFine) || Math.max(lengthOf(job), lengthOf(other)) >= LEAST_TELLING_TIME;
  }

  /** Whether its time is its own, without a queue's or that of the other jobs in its group. */
  private isTelling(job: LoggedJob): boolean {
    return this.benchmarks.has(job) || (!job.isRemote && job.group === undefined && lengthOf(job) > 0);
  }

  private ranAlike(job: LoggedJob, other: LoggedJob): boolean {
    const one = this.runOf.get(job)!;
    const another = this.runOf.get(other)!;
    const key = JSON.stringify([one.file, another.file]);
    if (!this.alikeRuns.has(key)) this.alikeRuns.set(key, areAlike(one, another));
    return this.alikeRuns.get(key)!;
  }
}

/** The log's rounding cancels out only in the mean of a rule's jobs. */
function withoutRounding(rests: readonly number[]): number[] {
  const small = rests.filter((rest) => rest < LEAST_OWN_OVERHEAD);
  const mean = Math.max(0, sum(small) / small.length);
  return rests.map((rest) => (rest < LEAST_OWN_OVERHEAD ? mean : rest));
}

function areAlike(one: Run, another: Run): boolean {
  if (one.header.isOnCluster !== another.header.isOnCluster) return false;
  if (one.header.isOnCluster) return true;
  const keyOf = (job: LoggedJob): string => `${job.threads} ${nameOfJob(job)}`;
  const lengths = new Map(one.jobs.map((job) => [keyOf(job), lengthOf(job)]));
  const common = another.jobs.filter((job) => job.group === undefined && lengths.has(keyOf(job)));
  const totals = [sum(common.map(lengthOf)), sum(common.map((job) => lengths.get(keyOf(job))!))];
  const allowed = MOST_DIFFERENCE.factor * Math.min(...totals) + MOST_DIFFERENCE.secondsPerJob * common.length;
  return Math.max(...totals) <= allowed;
}
