// What Nextflow leaves after its runs, as a pipeline.
import { dirname } from "node:path";
import { InputError, listed, type Warn } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { refuseUnknownRules } from "../../formats/measurements/measured-on.js";
import type { FileOptions } from "../../formats/file-options.js";
import { MEMORY } from "../../model/json/stated-limits.js";
import { isFile } from "../../system/files.js";
import type { Pipeline, PipelineJob, RecordedRun, RuleFacts } from "../pipeline.js";
import { memoryOfRun } from "../replay.js";
import { demandsOf, timingOf } from "./files.js";
import { asFirstExecuted, fullest, remarkOn, statesCpus } from "./nextflow/choice.js";
import { playsRole, runFilesIn, runFilesOf, runFolders, type RunFiles } from "./nextflow/files.js";
import { forkLimits } from "./nextflow/forks.js";
import { taskGraphOf } from "./nextflow/graph.js";
import { cpuLimitOf } from "./nextflow/most-cpus.js";
import { readRun, statedCounts, type Run } from "./nextflow/run.js";
import { changedCpus, onOtherCpus, twinsOf, type Twins } from "./nextflow/same-task.js";
import { factsFromScripts } from "./nextflow/scripts.js";
import { isOnCluster, unseenIn } from "./nextflow/signs.js";

/** A folder of reports, the results or the launch folder around it, or one report, which chooses that run. */
export function isNextflowFolder(path: string): boolean {
  if (isFile(path)) return playsRole(path, "report");
  const { own, results } = runFolders(path);
  return own.length + results.length > 0;
}

export function pipelineOfNextflow(path: string, options: FileOptions, warn: Warn): Pipeline {
  const named = isFile(path) ? readRun(runFilesOf(path), options, warn) : undefined;
  const files = (named ? [dirname(path)] : foldersAt(path)).flatMap(runFilesIn);
  const runs = readRuns(files, options, warn);
  const rivals = (named ? [named] : runs).map((each) => asFirstExecuted(each, runs));
  const run = chooseAmong(rivals, path);
  refuseUnknownRules(statedCounts(options), run.tasks);

  const { workflow, caveat } = taskGraphOf(run, files, warn);
  const { graph } = workflow;
  const jobs = workflow.ids.map(jobMaker(run, twinsOf(run, runs, warn)));
  const limit = cpuLimitOf(run);
  const remark = remarkOn(run, rivals);
  const isRecorded = jobs.some(({ span }) => span !== undefined);
  const unseen = [
    // Without a replay, nothing else would say which run this is.
    isRecorded ? undefined : `The times are those of ${run.file}. ${remark ?? ""}`.trim(),
    caveat,
    ...unseenIn(run),
    limit &&
      `No process gets more than ${limit.cpus} cpus, because of ${limit.source}. Only a run with a higher limit can use more.`,
  ];
  const pipeline: Pipeline = {
    engine: "nextflow",
    graph,
    jobs,
    rules: factsOf(run, { graph, jobs }),
    mostThreads: limit?.cpus,
    unseen: unseen.filter((sentence) => sentence !== undefined),
  };
  return { ...pipeline, run: { ...recordOf(run, remark), limits: limitsWithCached(run, pipeline) } };
}

function recordOf(run: Run, remark: string | undefined): RecordedRun {
  return { file: run.file, remark, command: run.command, isOnCluster: isOnCluster(run) };
}

/** A resumed run may execute too few tasks to show the machine's memory. Its cached tasks show what fitted before. */
function limitsWithCached(run: Run, pipeline: Pipeline): RecordedRun["limits"] {
  if (isOnCluster(run) || !run.tasks.some(({ isCached, span }) => isCached && span)) return undefined;
  const spans = new Map(run.tasks.map(({ key, span }) => [key, span]));
  const memory = memoryOfRun({ ...pipeline, jobs: pipeline.jobs.map((job) => ({ ...job, span: spans.get(job.id) })) });
  return memory > 0 ? { [MEMORY]: memory } : undefined;
}

/** Several folders of results may be those of different pipelines, or of different data. */
function foldersAt(path: string): string[] {
  const { own, results } = runFolders(path);
  if (results.length <= 1) return [...own, ...results];
  if (own.length === 0) fail(path, `it has the results of several runs; give one of ${listed(results)}`);
  return own;
}

/** A run that cannot be read is passed over, unless none can. */
function readRuns(all: readonly RunFiles[], options: FileOptions, warn: Warn): Run[] {
  const runs: Run[] = [];
  const errors: InputError[] = [];
  for (const files of all.filter(({ report, trace }) => report ?? trace)) {
    try {
      runs.push(readRun(files, options, warn));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
    }
  }
  if (errors.length > 0 && runs.every(({ tasks }) => tasks.length === 0)) throw errors.at(-1)!;
  for (const { message } of errors) warn(`${message}; this run is passed over`);
  return runs;
}

function chooseAmong(runs: readonly Run[], path: string): Run {
  if (runs.every(({ tasks }) => tasks.length === 0)) {
    fail(path, `no task succeeded in ${runs.length > 1 ? "any of its runs" : "its run"}, so nothing was measured`);
  }
  const run = fullest(runs.filter(({ tasks }) => tasks.length > 0));
  if (!statesCpus(run)) {
    fail(
      run.file,
      "this trace does not say how many cpus its tasks had, and no report beside it does. Run Nextflow again with " +
        "-resume -with-report, which takes the tasks and their cpus from its cache, or give the cpus with --measured-on",
    );
  }
  return run;
}

/** Returns what makes the job of a task of the run's graph. */
function jobMaker(run: Run, twins: Twins): (id: string) => PipelineJob {
  const tasks = new Map(run.tasks.map((task) => [task.key, task]));
  const changed = changedCpus(run, twins);
  return (id) => {
    const task = tasks.get(id);
    if (!task) return { id, timings: [] };
    return {
      id,
      rule: task.kind,
      timings: [task, ...onOtherCpus(task, twins)].map(timingOf),
      threads: changed.get(task.kind) ?? task.processors,
      demands: demandsOf(task.limits ?? {}, task.processors ?? 1),
      span: task.isCached ? undefined : task.span,
    };
  };
}

function factsOf(run: Run, pipeline: Pick<Pipeline, "graph" | "jobs">): Map<string, RuleFacts> {
  // Without these, a wait for cores or for memory would look like one for a fork.
  const showsDemands = ["cpus", "memory"].every((field) => run.fields.includes(field));
  const forks = showsDemands ? forkLimits(pipeline) : [];
  const facts = factsFromScripts(run.tasks);
  // Times on other cpus say more than a script.
  for (const { rule, timings } of pipeline.jobs) if (timings.length > 1) facts.delete(rule!);
  for (const [process, mostAtOnce] of forks) facts.set(process, { ...facts.get(process), mostAtOnce });
  return facts;
}
