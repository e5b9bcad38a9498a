// What Snakemake leaves in its working folder, as a pipeline.
import { join, resolve } from "node:path";
import { decimalOf } from "../../base/decimal.js";
import { plural, type Warn } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { FileOptions } from "../../formats/file-options.js";
import { linksAmong, pipesOf, type Pair } from "../../formats/snakemake-log/edges.js";
import { HIDDEN_RULE, idsOf, isAnonymous, type LoggedJob } from "../../formats/snakemake-log/log.js";
import { whyNoJobs } from "../../formats/snakemake-log/read.js";
import { EdgeList, Graph } from "../../model/graph.js";
import { isFile } from "../../system/files.js";
import type { Pipeline, PipelineJob, RuleFacts, SnakemakeSetup } from "../pipeline.js";
import { benchmarksOf, trialsAmong, withBenchmarksIn } from "./snakemake/benchmarks.js";
import { chooseRun, formerRules, jobsAfter, jobsBefore, type Choice } from "./snakemake/choice.js";
import { declaredBy } from "./snakemake/declared.js";
import { factsOf } from "./snakemake/facts.js";
import { withMessagesRead } from "./snakemake/messages.js";
import { withOverrides } from "./snakemake/overrides.js";
import {
  keptToItsCores,
  LOGS,
  logsIn,
  readRun,
  readRuns,
  withoutIdleRuns,
  workingFolderOf,
  type Run,
} from "./snakemake/runs.js";
import { demandsOf, hasRun, limitsOf, pairsOf, setupOf } from "./snakemake/setup.js";
import { scanSnakefile, snakefileIn, type Snakefile } from "./snakemake/snakefile.js";
import { AskedThreads } from "./snakemake/threads.js";
import { Timings } from "./snakemake/timings.js";
import { unseenIn } from "./snakemake/unseen.js";

export { withSnakemakeSetup } from "./snakemake/graph-setup.js";

/** A working folder, its .snakemake or .snakemake/log, or one log, which chooses that run. */
export function isSnakemakeFolder(path: string): boolean {
  return workingFolderOf(path) !== undefined;
}

export function pipelineOfSnakemake(path: string, options: FileOptions, warn: Warn): Pipeline {
  if (options.measuredOn !== undefined) warn(`${path}: the log states the threads, so --measured-on is not used`);
  const folder = workingFolderOf(path)!;
  const snakefile = scanSnakefile(snakefileIn(folder), warn);
  const all = runsAt(path, folder, warn).map((each) =>
    withBenchmarksIn(snakefile.workdir, withMessagesRead(each, snakefile)),
  );
  const trials = trialsAmong(all, folder);
  const { run, why, runs } = chooseAt(path, all, snakefile, trials);
  const before = jobsBefore(run, runs, snakefile);
  const after = jobsAfter(run, runs, snakefile);
  const logged = [...before, ...run.jobs, ...after];

  const users = setupOf(folder, all, run, logged, warn);
  const { setup, limits, mostThreads, unseen } = users;
  const benchmarks = benchmarksOf(logged, runs, folder, warn);
  const timings = new Timings(runs, benchmarks);
  const later = runs.slice(runs.indexOf(run) + 1).flatMap((each) => (trials.has(each) ? [] : each.jobs));
  const threads = new AskedThreads(snakefile, setup, mostThreads, later);
  const { edges, streams } = linksAmong(logged, run.header);
  const pipes = pipesOf(logged.length, streams);
  const ids = idsOf(logged);
  const replayed = new Set(run.jobs);
  const jobs = logged.map((job, at): PipelineJob => ({
    id: ids[at],
    rule: job.rule ?? HIDDEN_RULE,
    timings: timings.of(job).map((timing) => ({ ...timing, threads: timing.threads ?? threads.gotBy(job) })),
    threads: threads.of(job),
    demands: demandsOf(resourcesOf(job, snakefile, setup), limits),
    pipe: pipes[at],
    span: replayed.has(job) ? timings.spanOf(job) : undefined,
  }));
  const facts = factsOf(jobs, snakefile, setup);
  const { cores, resources, isOnCluster } = run.header;
  return {
    engine: "snakemake",
    graph: graphOf(ids, edges),
    jobs,
    rules: new Map([...facts.rules, ...hiddenRules(logged, threads, snakefile, setup), ...formerFacts(run, snakefile)]),
    limits,
    mostThreads,
    mostAtOnce: users.mostAtOnce,
    run: {
      file: run.file,
      remark: remarkOn(run, why, before, after),
      cores: isOnCluster || !keptToItsCores(run) ? undefined : cores,
      limits: limitsOf(resources),
      isOnCluster,
    },
    setup: withOverrides(users, run, snakefile, threads),
    unseen: [
      ...unseenIn({ run, runs, jobs: logged, benchmarks, snakefile, threads, timings }),
      ...unseen,
      ...facts.unseen,
    ],
  };
}

/** A log that was copied out of its place is a folder's only run. */
function runsAt(path: string, folder: string, warn: Warn): Run[] {
  const files = logsIn(folder);
  if (isFile(path) && !files.some((file) => resolve(file) === resolve(path))) return [readRun(path, warn)];
  if (files.length === 0) {
    const remedy = "run Snakemake here once, or give its graph and --scaling";
    fail(path, `there is no log in ${join(folder, LOGS)}; ${remedy}`);
  }
  return readRuns(files, warn);
}

/** With the runs that count beside it. */
function chooseAt(
  path: string,
  all: readonly Run[],
  snakefile: Snakefile,
  trials: ReadonlySet<Run>,
): Choice & { runs: readonly Run[] } {
  const working = withoutIdleRuns(all);
  if (isFile(path)) {
    const run = all.find(({ file }) => resolve(file) === resolve(path)) ?? fail(path, "this log cannot be read");
    if (run.jobs.length === 0) fail(path, whyNoJobs(run));
    return { run, runs: all.filter((each) => each === run || working.includes(each)) };
  }
  const choice = chooseRun(working, snakefile, trials);
  if (choice) return { ...choice, runs: working };
  const telling = all.findLast(({ untimed }) => untimed > 0) ?? all.findLast(hasRun) ?? all.at(-1);
  if (!telling) return fail(path, "none of its logs can be read");
  const remedy = "Run the workflow once more, or give its graph and benchmarks with --scaling";
  return fail(path, `no log has a run to replay. As for ${telling.file}, ${whyNoJobs(telling)}. ${remedy}`);
}

function resourcesOf(job: LoggedJob, snakefile: Snakefile, setup: SnakemakeSetup): ReadonlyMap<string, string> {
  return job.message === undefined ? job.resources : declaredBy(job.rule ?? "", snakefile, setup);
}

/** The rules of which a message hides something that advice needs. */
function hiddenRules(
  jobs: readonly LoggedJob[],
  threads: AskedThreads,
  snakefile: Snakefile,
  setup: SnakemakeSetup,
): Map<string, RuleFacts> {
  const limited = [...pairsOf(setup.resources).keys()];
  const hiddenOf = (job: LoggedJob): string | undefined => {
    if (isAnonymous(job)) return "its jobs";
    if (threads.gotBy(job) === undefined) return "its threads";
    const declared = resourcesOf(job, snakefile, setup);
    return limited.find((name) => Number.isNaN(decimalOf(declared.get(name) ?? "0")));
  };
  const facts = new Map<string, RuleFacts>();
  for (const job of jobs.filter(({ message }) => message !== undefined)) {
    const hidden = hiddenOf(job);
    if (hidden) facts.set(job.rule ?? HIDDEN_RULE, { fixedBecause: `its message: hides ${hidden} from the log` });
  }
  return facts;
}

/** Snakemake refuses a setting for a rule that it does not have. */
function formerFacts(run: Run, snakefile: Snakefile): [string, RuleFacts][] {
  return formerRules(run, snakefile).map((rule) => [rule, { fixedBecause: "the Snakefile has no such rule now" }]);
}

function graphOf(ids: readonly string[], pairs: readonly Pair[]): Graph {
  const edges = new EdgeList();
  for (const [from, to] of pairs) edges.add(from, to);
  return Graph.from(ids.length, edges, (job) => ids[job]);
}

function remarkOn(run: Run, why: string | undefined, before: LoggedJob[], after: LoggedJob[]): string | undefined {
  const sentences = why === undefined ? [] : [why];
  if (before.length > 0) {
    sentences.push(`It resumed an earlier run, from which the advice takes ${plural(before.length, "more job")}.`);
  }
  if (!run.isComplete) sentences.push(run.failures > 0 ? "It failed." : "It was stopped, or is still going.");
  if (after.length > 0) {
    sentences.push(`The advice takes ${plural(after.length, "more job")} from the runs that resumed it.`);
  }
  return sentences.join(" ") || undefined;
}
