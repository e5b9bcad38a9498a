// A pipeline from a graph and the measurements that the user names, or from one file with both.
import { groupBy, largest } from "../../base/arrays.js";
import { listed, type Warn } from "../../base/errors.js";
import { asChoice } from "../../base/fields.js";
import type { Joined } from "../../formats/measurements/join.js";
import { gatherJobs, type Job, type Measurement } from "../../formats/measurements/measurement.js";
import { NEXTFLOW_RUNS, readWorkflow, type FileOptions, type ReadFile } from "../../formats/read.js";
import {
  byResource,
  capacitiesOf,
  MEMORY,
  ownLimits,
  type ByResource,
  type OwnLimits,
} from "../../model/json/stated-limits.js";
import { measurementsOf } from "../../model/speedup/measured.js";
import type { Workflow } from "../../model/workflow.js";
import {
  ENGINES,
  type Engine,
  type Pipeline,
  type PipelineJob,
  type RecordedRun,
  type RuleFacts,
  type Timing,
} from "../pipeline.js";

export interface PipelineOptions extends FileOptions {
  /** Default: Nextflow with a trace of its own, and Snakemake otherwise. */
  readonly for?: Engine;
}

/** The usual names of a rule that only asks for the results of others. */
const TARGET = /^(all|target|default)s?([-_.]|$)|[-_.](all|target|default)s?$/i;

export function pipelineOfFiles(path: string, options: PipelineOptions, warn: Warn): Pipeline {
  const read = readWorkflow(path, { ...options, expandsRules: true }, warn);
  const isTraced = [read.format, ...(read.scaling?.formats ?? [])].some((format) => NEXTFLOW_RUNS.includes(format));
  const engine = asChoice(options.for ?? (isTraced ? "nextflow" : "snakemake"), "for", "engine", ENGINES);
  return pipelineOf(joinedOf(read), engine, path);
}

/** The measurements must have been joined with `ignoresPeaks`. `file` is that of the spans that name none. */
export function pipelineOf(joined: Joined, engine: Engine, file: string): Pipeline {
  const { workflow } = joined;
  const recorded = recordedRun(joined, file);
  const otherJobs = otherJobsByRule(joined);
  const missing = new Set(workflow.missing);
  const measured = workflow.ids.map((id, task): PipelineJob => {
    if (workflow.connectors?.[task]) return { id, timings: [] };
    const rule = ruleOfTask(workflow, task);
    const job = joined.ownJobs[task];
    const inRun = job?.runs.find((run) => recorded?.measurements.has(run));
    if (job && !job.first.isRelative) return { id, rule, ...measuredJob(job, inRun) };
    const hasOwnTime = !missing.has(task) && (workflow.relative?.[task] || !joined.typicalTasks.has(task));
    return { id, rule, ...(hasOwnTime ? statedJob(workflow, task) : { timings: [] }) };
  });
  const jobs = withUsualThreads(measured, otherJobs).map((job, task) => {
    const most = Math.max(job.threads ?? 1, ...job.timings.map(({ threads = 1 }) => threads));
    return { ...job, demands: demandsOf(ownLimits(workflow.limits, task), job.threads ?? most) };
  });
  return {
    engine,
    graph: workflow.graph,
    jobs,
    otherTimings: new Map(
      Array.from(otherJobs, ([rule, others]) => [rule, others.map(({ runs }) => runs.map(timingOf))]),
    ),
    rules: factsOf(joined, jobs),
    limits: byResource(capacitiesOf(workflow.machine ?? {})),
    run: recorded?.run,
    unseen: unseenIn(workflow, jobs),
  };
}

export function timingOf({ processors, time, overhead, cpu, memory, law }: Measurement): Timing {
  const threads = processors === undefined ? undefined : wholeThreads(processors);
  return { threads, time: time!, overhead, cpu, peakMemory: memory, law };
}

/** What a task with these limits holds on so many threads. */
export function demandsOf({ memory, resources }: OwnLimits, threads: number): ByResource<number> | undefined {
  const all = Object.entries({ ...resources, ...(memory && { [MEMORY]: memory }) });
  return byResource(all.map(([name, { base, perProcessor }]) => [name, base + perProcessor * threads]));
}

const wholeThreads = (processors: number): number => Math.max(1, Math.round(processors));
const ruleOfTask = ({ ids, kinds }: Workflow, task: number): string => kinds?.[task] ?? ids[task];

/** The tasks of a file of measurements are its jobs, unless others were joined to them. */
function joinedOf({ workflow, measurements = [], scaling }: ReadFile): Joined {
  const timed = gatherJobs(measurements, () => {}).filter(({ runs }) => runs.length > 0);
  const jobOf = new Map(timed.map((job) => [job.first.key, job]));
  const {
    ownJobs = [],
    otherJobs = new Map(),
    typicalTasks = new Set<number>(),
    fullNames = new Map(),
  } = scaling?.joined ?? {};
  return {
    workflow,
    ownJobs: workflow.ids.map((id, task) => ownJobs[task] ?? (typicalTasks.has(task) ? undefined : jobOf.get(id))),
    otherJobs,
    typicalTasks,
    fullNames,
  };
}

/** Speedups without times are left out: they are in their tasks' timings. */
function otherJobsByRule({ workflow, otherJobs }: Joined): Map<string, Job[]> {
  const rules = new Set(workflow.kinds);
  const ruleOfId = new Map(workflow.ids.map((id, task) => [id, ruleOfTask(workflow, task)]));
  const named = [...otherJobs].flatMap(([name, jobs]) =>
    jobs
      .filter(({ first }) => !first.isRelative)
      .map((job) => ({ rule: rules.has(name) ? name : ruleOfId.get(name)!, job })),
  );
  return new Map(
    Array.from(
      groupBy(named, ({ rule }) => rule),
      ([rule, own]) => [rule, own.map(({ job }) => job)],
    ),
  );
}

type Times = Pick<PipelineJob, "timings" | "threads" | "span">;

function measuredJob({ runs }: Job, inRun: Measurement | undefined): Times {
  if (!inRun) {
    const timings = runs.map(timingOf);
    return { timings, threads: onlyCount(timings) };
  }
  const timings = [inRun, ...runs.filter((run) => run !== inRun)].map(timingOf);
  return { timings, threads: timings[0].threads, span: inRun.isCached ? undefined : inRun.span };
}

/** From the graph's own time, table or law. */
function statedJob({ recorded, cores, laws, relative }: Workflow, task: number): Times {
  const law = laws[task];
  const threads = wholeThreads(cores?.[task] ?? 1);
  const table = measurementsOf(law);
  if (!table) return { timings: [{ threads, time: recorded[task], law }], threads: law ? undefined : threads };
  const scale = relative?.[task] ? recorded[task] / law!.at(threads) : 1;
  const timings = table.sizes.map((size, index) => ({ threads: size, time: scale * table.times[index] }));
  return { timings, threads: onlyCount(timings) };
}

/** Measurements on several counts do not say which of them is in use, and nor does a law. */
function onlyCount(timings: readonly Timing[]): number | undefined {
  const counts = new Set(timings.map(({ threads, law }) => (law ? undefined : threads)));
  return counts.size === 1 ? [...counts][0] : undefined;
}

/** A job that was not measured gets the count that all of its rule's measurements have. */
function withUsualThreads(jobs: readonly PipelineJob[], otherJobs: ReadonlyMap<string, readonly Job[]>): PipelineJob[] {
  const usual = new Map<string | undefined, number | undefined>();
  for (const [rule, own] of groupBy(
    jobs.filter((job) => job.rule !== undefined),
    (job) => job.rule!,
  )) {
    const others = otherJobs.get(rule)?.flatMap(({ runs }) => runs.map(timingOf)) ?? [];
    usual.set(rule, onlyCount([...own.flatMap(({ timings }) => timings), ...others]));
  }
  return jobs.map((job) => (job.timings.length > 0 ? job : { ...job, threads: usual.get(job.rule) }));
}

interface Recorded {
  readonly run: RecordedRun;
  readonly measurements: ReadonlySet<Measurement>;
}

/** Of several files that say when their jobs ran, that in which the most did, and of those the latest. */
function recordedRun({ ownJobs }: Joined, fallback: string): Recorded | undefined {
  const spanned = ownJobs.flatMap((job) => job?.runs ?? []).filter(({ span, isCached }) => span ?? isCached);
  const runs = Array.from(
    groupBy(spanned, ({ file }) => file ?? fallback),
    ([file, all]) => {
      const ends = all.filter(({ isCached }) => !isCached).map(({ span }) => span!.ended);
      return { file, all, jobs: ends.length, ended: largest(ends) };
    },
  ).filter(({ jobs }) => jobs > 0);
  const [chosen] = runs.sort((a, b) => b.jobs - a.jobs || b.ended - a.ended);
  if (!chosen) return undefined;
  const remark = runs.length > 1 ? `Of ${runs.length} runs, it is the latest of those with the most jobs.` : undefined;
  return { run: { file: chosen.file, remark }, measurements: new Set(chosen.all) };
}

function factsOf({ workflow, fullNames }: Joined, jobs: readonly PipelineJob[]): Map<string, RuleFacts> {
  const facts = new Map<string, RuleFacts>(Array.from(fullNames, ([rule, fullName]) => [rule, { fullName }]));
  const withRule = [...jobs.keys()].filter((task) => jobs[task].rule !== undefined);
  for (const [rule, [task, ...others]] of groupBy(withRule, (each) => jobs[each].rule!)) {
    const isLast = others.length === 0 && workflow.graph.successors(task).length === 0;
    if (isLast && jobs[task].timings.length === 0 && TARGET.test(rule)) facts.set(rule, { isTarget: true });
  }
  return facts;
}

function unseenIn({ limits, machine }: Workflow, jobs: readonly PipelineJob[]): string[] {
  const unseen: string[] = [];
  if (limits?.release || limits?.sizes) {
    unseen.push("The advice leaves out the tasks' release times and allowed sizes.");
  }
  if (limits?.failures?.some(Boolean)) unseen.push("The advice leaves out the tasks' failures.");
  if (machine?.failureRate) unseen.push("The advice leaves out the failure rate.");
  const growing = jobs.filter((_, task) => {
    const { memory, resources } = ownLimits(limits, task);
    return [memory, ...Object.values(resources ?? {})].some((demand) => demand?.perProcessor);
  });
  if (growing.length > 0) {
    const rules = listed([...new Set(growing.map(({ id, rule }) => rule ?? id))]);
    unseen.push(`The demands of ${rules} grow with their threads, and are taken as they are on the measured counts.`);
  }
  return unseen;
}
