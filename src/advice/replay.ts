// The recorded run, simulated with its own threads, times and limits. It shows how far the model can be trusted.
import { largest, sum } from "../base/arrays.js";
import type { Span } from "../formats/measurements/measurement.js";
import { MEMORY, type ByResource } from "../model/json/stated-limits.js";
import type { Advice } from "./answer.js";
import { doubtAbout } from "./doubt.js";
import { demandOf, Machine, mostAtOnce, type Tasks } from "./machine.js";
import type { Pipeline, PipelineJob } from "./pipeline.js";
import { meanOf } from "./profiles.js";

export type Replay = Required<Pick<Advice, "measuredMakespan" | "replayedMakespan" | "run">>;

/** An end may be a start plus a rounded duration. So an overlap counts only beyond a second, or a tenth of the job. */
const ROUNDING = { seconds: 1, share: 0.1 };

export function replay(tasks: Tasks, draws: number): Replay | undefined {
  const { pipeline } = tasks;
  const { run, jobs } = pipeline;
  const spans = jobs.flatMap(({ span }) => span ?? []);
  if (!run || spans.length === 0) return undefined;

  const cores = run.cores ?? Math.max(1, heldInRun(pipeline, threadsInRun));
  const machine = new Machine(tasks, cores, limitsOfRun(pipeline));
  const workload = { sizes: Int32Array.from(jobs, threadsInRun), times: Float64Array.from(jobs, timeInRun) };
  const makespans = Array.from(
    { length: draws },
    (_, draw) => machine.run(workload, { draw, isChecked: true }).makespan,
  );
  const replayed = meanOf(makespans);
  const measured = wallTimeOf(spans);
  return {
    measuredMakespan: measured,
    replayedMakespan: replayed,
    run: {
      file: run.file,
      remark: run.remark,
      jobs: spans.length,
      cores,
      coresAreStated: run.cores !== undefined,
      doubt: doubtAbout({ measured, replayed, spans, busy: sum(workload.times), isOnCluster: run.isOnCluster }),
    },
  };
}

/** Below 1 if the real run beat its replay on these cores. Other counts would give up whatever order it owed that to. */
export function realShareOn(cores: number, replayed?: Replay): number {
  if (replayed?.run.cores !== cores) return 1;
  return Math.min(1, (replayed.measuredMakespan + ROUNDING.seconds) / replayed.replayedMakespan);
}

function threadsInRun({ timings, threads }: PipelineJob): number {
  return Math.max(1, Math.round(timings[0]?.threads ?? threads ?? 1));
}

function timeInRun({ timings: [timing], span }: PipelineJob): number {
  if (!span) return 0;
  return timing ? timing.time + (timing.overhead ?? 0) : Math.max(0, span.ended - span.started);
}

function wallTimeOf(spans: readonly Span[]): number {
  const first = spans.reduce((least, { submitted }) => Math.min(least, submitted), Infinity);
  return largest(spans.map(({ ended }) => ended - first));
}

/** Nextflow always counts declared memory, against a limit that its files do not state. */
function limitsOfRun(pipeline: Pipeline): ByResource<number> {
  const stated = pipeline.run?.limits ?? {};
  const memory = pipeline.engine === "nextflow" ? memoryOfRun(pipeline) : 0;
  return memory > 0 ? { [MEMORY]: memory, ...stated } : stated;
}

/** The most declared memory that the recorded run held at once. */
export function memoryOfRun(pipeline: Pipeline): number {
  return heldInRun(pipeline, (job) => demandOf(job, MEMORY));
}

function heldInRun({ jobs }: Pipeline, amountOf: (job: PipelineJob) => number): number {
  const ran = jobs.filter(({ span }) => span);
  const amounts = ran.map(amountOf);
  const starts = ran.map(({ span }) => span!.started);
  const ends = ran.map(({ span }) => surelyRunningUntil(span!));
  return Math.max(largest(amounts), mostAtOnce(starts, ends, amounts));
}

function surelyRunningUntil({ started, ended }: Span): number {
  return ended - Math.min(ROUNDING.seconds, ROUNDING.share * (ended - started));
}
