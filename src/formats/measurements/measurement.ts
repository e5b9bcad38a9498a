// What all measuring tools have in common: a job, and its time on some number of processors.
import { groupBy, largest, sum } from "../../base/arrays.js";
import { plural, quote, type Warn } from "../../base/errors.js";
import { NameIndex } from "../../base/name-index.js";
import type { Law } from "../../model/speedup/laws.js";
import { measuredLaw, measurementsOf } from "../../model/speedup/measured.js";
import { ownLimits, type Memory, type OwnLimits } from "../../model/json/stated-limits.js";
import type { Wildcards, Workflow } from "../../model/workflow.js";
import { WorkflowBuilder, type TaskRecord } from "../builder.js";
import { limitsOfRows } from "../fields/repeats.js";

export interface Measurement {
  readonly place: string;
  /** The same for all measurements of one job, and its id where it is a task by itself. */
  readonly key: string;
  /** What the key may stand for in a graph: a task's id or kind, neither, or nothing as yet. */
  readonly naming: "own" | "foreign" | "unnamed";
  readonly kind?: string;
  readonly label?: string;
  readonly wildcards?: Wildcards;
  /** Its file, where several are read together. */
  readonly file?: string;
  /** Undefined where the file does not say. */
  readonly processors?: number;
  /** Undefined for a job that is listed without one. */
  readonly time?: number;
  /** `time` is only a proportion, from a speedup. */
  readonly isRelative?: boolean;
  /** Its row is one of a column for each size, so that even a single time makes a table. */
  readonly isTabled?: boolean;
  readonly cpu?: number;
  /** The sampled peak, in MiB. */
  readonly memory?: number;
  /** When it ran, where the file says. */
  readonly span?: Span;
  /** The time for which it held its processors beyond `time`, as when a container starts. */
  readonly overhead?: number;
  /** Its result came from an earlier run, to which its span belongs. */
  readonly isCached?: boolean;
  readonly limits?: OwnLimits;
  /** From a file that gives a law in place of measurements. */
  readonly law?: Law;
}

/** When a job ran, in seconds on any one clock. */
export interface Span {
  /** All that it waited for had ended by then. It is before `started` where a cluster's queue lies between. */
  readonly submitted: number;
  readonly started: number;
  readonly ended: number;
}

/** A job's measurements, with repeats averaged. */
export interface Job {
  /** With the demands and failures of all its rows. */
  readonly first: Measurement;
  readonly runs: readonly Measurement[];
  /** By rising size. */
  readonly times: ReadonlyMap<number, number>;
}

const sizeOf = ({ processors = 1 }: Measurement): number => Math.max(1, Math.round(processors));
const hasTime = ({ time }: Measurement): boolean => time !== undefined;

/** The jobs come in the order of their first measurements. */
export function gatherJobs(measurements: readonly Measurement[], warn: Warn): Job[] {
  const keys = new NameIndex();
  const groups: Measurement[][] = [];
  for (const each of measurements) {
    const job = keys.numberOf(each.key);
    if (job < groups.length) groups[job].push(each);
    else groups.push([each]);
  }
  const jobs = groups.map(jobOf);
  const repeats = jobs.reduce((count, { runs, times }) => count + runs.length - times.size, 0);
  if (repeats > 0) warn(`averaged ${plural(repeats, "repeated measurement")}`);
  return jobs;
}

function jobOf(all: readonly Measurement[]): Job {
  const first = all.length === 1 ? all[0] : { ...all[0], limits: limitsOfRows(all) };
  const runs = all.every(hasTime) ? all : all.filter(hasTime);
  return { first, runs, times: meanTimes(runs) };
}

function meanTimes(runs: readonly Measurement[]): Map<number, number> {
  const means = new Map<number, number>();
  if (runs.length === 1) return means.set(sizeOf(runs[0]), runs[0].time!);
  const bySize = [...groupBy(runs, (run) => String(sizeOf(run))).values()].sort(([a], [b]) => sizeOf(a) - sizeOf(b));
  for (const own of bySize) means.set(sizeOf(own[0]), sum(own.map(({ time }) => time!)) / own.length);
  return means;
}

/** Of jobs that have no size in common. */
export function asOneJob(parts: readonly Job[]): Job {
  const firsts = parts.map(({ first }) => first);
  return {
    first: { ...firsts[0], limits: limitsOfRows(firsts) },
    runs: parts.flatMap(({ runs }) => runs),
    times: new Map(parts.flatMap(({ times }) => [...times]).sort(([a], [b]) => a - b)),
  };
}

/** The line through the peaks on the smallest and the largest size, raised until no peak is above it. */
export function memoryOfRuns(all: readonly Measurement[]): Memory | undefined {
  // A trace has a hundred thousand jobs of one run each.
  if (all.length === 1) return all[0].memory === undefined ? undefined : { base: all[0].memory, perProcessor: 0 };
  const runs = all.filter(({ memory }) => memory !== undefined).sort((a, b) => sizeOf(a) - sizeOf(b));
  if (runs.length === 0) return undefined;
  const [narrow, wide] = [sizeOf(runs[0]), sizeOf(runs[runs.length - 1])];
  const peakOn = (size: number): number => largest(runs.map((run) => (sizeOf(run) === size ? run.memory! : 0)));
  const perProcessor = wide > narrow ? Math.max(0, (peakOn(wide) - peakOn(narrow)) / (wide - narrow)) : 0;
  return { base: largest(runs.map((run) => run.memory! - perProcessor * sizeOf(run))), perProcessor };
}

/** A single time is one point of whatever law the task gets, unless `isTable`. */
export function recordOf({ first, runs, times }: Job, isTable = times.size > 1): TaskRecord {
  const cores: number | undefined = times.keys().next().value;
  const time = cores === undefined ? undefined : times.get(cores);
  const { kind, label, isRelative, law: own } = first;
  const law = own ?? ((isTable || isRelative) && time !== undefined ? measuredLaw(times) : undefined);
  return {
    time: isRelative ? undefined : time,
    cores: law?.mapTimes ? 1 : cores,
    law,
    isRelative,
    kind,
    label,
    limits: withPeak(first.limits, runs),
  };
}

/** Where a job declares no memory, it needs what its runs took. */
function withPeak(limits: OwnLimits | undefined, runs: readonly Measurement[]): OwnLimits | undefined {
  const memory = limits?.memory ? undefined : memoryOfRuns(runs);
  if (!memory) return limits;
  return limits ? { ...limits, memory } : { memory };
}

/** Makes each job a task. Returns the largest size that they were measured on, if they have several. */
export function addJobs(jobs: readonly Job[], builder: WorkflowBuilder): number | undefined {
  const widest = widestSize(jobs);
  for (const job of jobs) builder.addTask(job.first.key, job.first.place, recordOf(job, widest !== undefined));
  return widest;
}

/** The largest size that jobs were measured on. Undefined unless one of them has a table of times. */
export function widestSize(jobs: readonly Job[]): number | undefined {
  const isScaling = jobs.some(({ first, times }) => first.isTabled || times.size > 1);
  return isScaling ? jobs.reduce((most, { times }) => Math.max(most, ...times.keys()), 1) : undefined;
}

/** Any file of timed tasks can stand for measurements. */
export function measurementsIn({ ids, kinds, recorded, cores, laws, missing, limits }: Workflow): Measurement[] {
  const timeless = new Set(missing);
  return ids.flatMap((key, task): Measurement[] => {
    const job = {
      place: quote(key),
      key,
      naming: "own",
      kind: kinds?.[task],
      limits: limits && ownLimits(limits, task),
    } as const;
    const table = measurementsOf(laws[task]);
    if (table) {
      return table.sizes.map((processors, i) => ({ ...job, processors, time: table.times[i], isTabled: true }));
    }
    return timeless.has(task)
      ? []
      : [{ ...job, time: recorded[task], processors: cores?.[task] ?? 1, law: laws[task] }];
  });
}

export function labelOf(kind: string, wildcards: Wildcards = {}): string {
  const parts = Object.entries(wildcards).map(([key, value]) =>
    key.startsWith("#") || key === "tag" ? value : `${key} ${value}`,
  );
  return parts.length > 0 ? `${kind} (${parts.join(", ")})` : kind;
}
