// A pipeline from a graph and the measurements that the user names, or from one file with both.
import { groupBy, largest } from "../../base/arrays.js";
import { listed, type Warn } from "../../base/errors.js";
import { asChoice } from "../../base/fields.js";
import { gatherJobs, type Job, type Measurement, type Span } from "../../formats/measurements/measurement.js";
import type { FileOptions } from "../../formats/file-options.js";
import { NEXTFLOW_RUNS, readWorkflow, type ReadFile } from "../../formats/read.js";
import { byResource, capacitiesOf, MEMORY, ownLimits } from "../../model/json/stated-limits.js";
import type { ByResource, OwnLimits } from "../../model/json/stated-limits.js";
import { measurementsOf } from "../../model/speedup/measured.js";
import type { Workflow } from "../../model/workflow.js";
import { ENGINES, type Engine, type Pipeline, type PipelineJob } from "../pipeline.js";
import type { RecordedRun, RuleFacts, Timing } from "../pipeline.js";

export interface PipelineOptions extends FileOptions {
  /** Default: Nextflow with a trace of its own, and Snakemake otherwise. */
  readonly for?: Engine;
}

type JobTimes = Pick<PipelineJob, "timings" | "threads" | "span">;

interface RunInFile {
  readonly file: string;
  readonly spanned: readonly Measurement[];
  /** How many ran, and were not cached. */
  readonly jobs: number;
  readonly ended: number;
}

interface Recorded {
  readonly run: RecordedRun;
  readonly spans: ReadonlySet<Span | undefined>;
}

/** The usual names of a rule that only asks for the results of others. */
const TARGET = /(^|[-_.])(all|targets?|default)([-_.]|$)/i;

export function pipelineOfFiles(path: string, options: PipelineOptions, warn: Warn): Pipeline {
  const read = readWorkflow(path, { ...options, isPipeline: true }, warn);
  const { workflow } = read;
  const ownJobs = ownJobsOf(read);
  const recorded = recordedRun(path, read, ownJobs);
  const otherTimings = otherTimingsOf(read);
  const timed = withUsualThreads(timedJobs(read, ownJobs, recorded), otherTimings);
  const jobs = timed.map((job, task) => withDemands(job, workflow, task));
  const omitted = omittedFrom(workflow);
  for (const what of omitted) warn(`${path}: advice leaves out ${what}`);
  return {
    engine: asChoice(options.for ?? engineOf(read), "for", "engine", ENGINES),
    graph: workflow.graph,
    jobs,
    otherTimings,
    rules: factsOf(read, jobs),
    limits: byResource(capacitiesOf(workflow.machine ?? {})),
    run: recorded?.run,
    unseen: omitted.map((what) => `The advice leaves out ${what}.`),
  };
}

function engineOf({ format, scaling }: ReadFile): Engine {
  const formats = [format, ...(scaling?.formats ?? [])];
  return formats.some((each) => NEXTFLOW_RUNS.includes(each)) ? "nextflow" : "snakemake";
}

function ruleOfTask({ ids, kinds }: Workflow, task: number): string {
  return kinds?.[task] ?? ids[task];
}

/** The tasks of a file of measurements are its jobs, unless other measurements have replaced their times. */
function ownJobsOf({ workflow, measurements = [], scaling }: ReadFile): (Job | undefined)[] {
  const inFile = gatherJobs(measurements, () => {}).filter(({ runs }) => runs.length > 0);
  const byKey = new Map(inFile.map((job) => [job.first.key, job]));
  return workflow.ids.map((id, task) => {
    if (scaling?.joined.typicalTasks.has(task)) return undefined;
    return scaling?.joined.ownJobs[task] ?? byKey.get(id);
  });
}

/** Of several files that say when their jobs ran, that in which the most did, and of those the latest. */
function recordedRun(path: string, read: ReadFile, ownJobs: readonly (Job | undefined)[]): Recorded | undefined {
  const ofJobs = new Set(ownJobs.flatMap((job) => job?.runs.map(({ span }) => span) ?? []));
  const runIn = (file: string, measurements: readonly Measurement[]): RunInFile => {
    const spanned = measurements.filter(({ span }) => span && ofJobs.has(span));
    const ends = spanned.filter(({ isCached }) => !isCached).map(({ span }) => span!.ended);
    return { file, spanned, jobs: ends.length, ended: largest(ends) };
  };
  const ofScaling = read.scaling?.files.map(({ file, measurements }) => runIn(file.path, measurements)) ?? [];
  const runs = [runIn(path, read.measurements ?? []), ...ofScaling].filter(({ jobs }) => jobs > 0);
  if (runs.length === 0) return undefined;
  const [chosen] = runs.sort((a, b) => b.jobs - a.jobs || b.ended - a.ended);
  const remark = runs.length > 1 ? `Of ${runs.length} runs, it is the latest of those with the most jobs.` : undefined;
  return { run: { file: chosen.file, remark }, spans: new Set(chosen.spanned.map(({ span }) => span)) };
}

/** Speedups without times are left out, since their tasks' timings hold them. */
function otherTimingsOf({ workflow, scaling }: ReadFile): Map<string, Timing[][]> {
  const kinds = new Set(workflow.kinds);
  const ruleOfId = new Map(workflow.ids.map((id, task) => [id, ruleOfTask(workflow, task)]));
  const byRule = new Map<string, Timing[][]>();
  for (const [name, jobs] of scaling?.joined.otherJobs ?? []) {
    const rule = kinds.has(name) ? name : ruleOfId.get(name)!;
    for (const { first, runs } of jobs) {
      if (first.isRelative) continue;
      if (!byRule.has(rule)) byRule.set(rule, []);
      byRule.get(rule)!.push(runs.map(timingOf));
    }
  }
  return byRule;
}

function timedJobs(read: ReadFile, ownJobs: readonly (Job | undefined)[], recorded?: Recorded): PipelineJob[] {
  const { workflow, scaling } = read;
  const missing = new Set(workflow.missing);
  return workflow.ids.map((id, task): PipelineJob => {
    if (workflow.connectors?.[task]) return { id, timings: [] };
    const rule = ruleOfTask(workflow, task);
    const job = ownJobs[task];
    if (job && !job.first.isRelative) {
      const inRun = job.runs.find(({ span }) => recorded?.spans.has(span));
      return { id, rule, ...measuredTimes(job, inRun) };
    }
    const isTypical = scaling?.joined.typicalTasks.has(task) && !workflow.relative?.[task];
    if (missing.has(task) || isTypical) return { id, rule, timings: [] };
    return { id, rule, ...statedTimes(workflow, task) };
  });
}

/** A job that was not measured gets the count that all of its rule's measurements have. */
function withUsualThreads(jobs: readonly PipelineJob[], others: ReadonlyMap<string, Timing[][]>): PipelineJob[] {
  const usual = new Map<string | undefined, number | undefined>();
  for (const [rule, tasks] of tasksByRule(jobs)) {
    const own = tasks.flatMap((task) => jobs[task].timings);
    usual.set(rule, onlyCount([...own, ...(others.get(rule) ?? []).flat()]));
  }
  return jobs.map((job) => (job.timings.length > 0 ? job : { ...job, threads: usual.get(job.rule) }));
}

function tasksByRule(jobs: readonly PipelineJob[]): Map<string, number[]> {
  const withRule = [...jobs.keys()].filter((task) => jobs[task].rule !== undefined);
  return groupBy(withRule, (task) => jobs[task].rule!);
}

function withDemands(job: PipelineJob, { limits }: Workflow, task: number): PipelineJob {
  const threads = job.threads ?? (largest(job.timings.map((timing) => timing.threads ?? 1)) || 1);
  const demands = demandsOf(ownLimits(limits, task), threads);
  return demands ? { ...job, demands } : job;
}

function factsOf({ workflow, scaling }: ReadFile, jobs: readonly PipelineJob[]): Map<string, RuleFacts> {
  const facts = new Map<string, RuleFacts>();
  for (const [rule, fullName] of scaling?.joined.fullNames ?? []) facts.set(rule, { fullName });
  for (const [rule, tasks] of tasksByRule(jobs)) {
    const [task] = tasks;
    const isLast = tasks.length === 1 && workflow.graph.successors(task).length === 0;
    const isUnmeasured = jobs[task].timings.length === 0 && !scaling?.joined.typicalTasks.has(task);
    if (isLast && isUnmeasured && TARGET.test(rule)) facts.set(rule, { isTarget: true });
  }
  return facts;
}

function omittedFrom(workflow: Workflow): string[] {
  const { limits, machine } = workflow;
  const omitted: string[] = [];
  if (limits?.release || limits?.sizes) {
    omitted.push("the tasks' release times and allowed sizes");
  }
  if (limits?.failures?.some(Boolean)) omitted.push("the tasks' failures");
  if (machine?.failureRate) omitted.push("the failure rate");
  const growing = [...workflow.ids.keys()].filter((task) => {
    const { memory, resources } = ownLimits(limits, task);
    return [memory, ...Object.values(resources ?? {})].some((demand) => demand?.perProcessor);
  });
  if (growing.length > 0) {
    const rules = listed([...new Set(growing.map((task) => ruleOfTask(workflow, task)))]);
    omitted.push(`that the demands of ${rules} grow with their threads`);
  }
  return omitted;
}

function wholeThreads(processors: number): number {
  return Math.max(1, Math.round(processors));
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

/** `inRun` is its measurement in the recorded run, if it has one. */
function measuredTimes({ runs }: Job, inRun: Measurement | undefined): JobTimes {
  if (!inRun) {
    const timings = runs.map(timingOf);
    return { timings, threads: onlyCount(timings) };
  }
  const timings = [inRun, ...runs.filter((run) => run !== inRun)].map(timingOf);
  return { timings, threads: timings[0].threads, span: inRun.isCached ? undefined : inRun.span };
}

/** From the graph's own time, table or law. */
function statedTimes({ recorded, cores, laws, relative }: Workflow, task: number): JobTimes {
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
