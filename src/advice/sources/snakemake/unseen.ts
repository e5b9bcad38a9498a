// What a folder's pipeline has that the model cannot see, in sentences for the answer.
import { largest, sum } from "../../../base/arrays.js";
import { listed, plural } from "../../../base/errors.js";
import { HIDDEN_RULE, isAnonymous, lengthOf, type LoggedJob } from "../../../formats/snakemake-log/log.js";
import type { Benchmark } from "./benchmark-files.js";
import { formerRules, jobsOwed } from "./choice.js";
import { keptToItsCores, threadsAtOnce, type Run } from "./runs.js";
import type { Snakefile } from "./snakefile.js";
import type { AskedThreads } from "./threads.js";
import type { Timings } from "./timings.js";

/** Under this mean length of a job, in seconds, the log's rounding shows in the result. */
const SHORT_JOB = 5;

export interface Evidence {
  readonly run: Run;
  readonly runs: readonly Run[];
  /** The run's own jobs, with those of the runs that it resumed or that finished it. */
  readonly jobs: readonly LoggedJob[];
  readonly benchmarks: ReadonlyMap<LoggedJob, Benchmark>;
  readonly snakefile: Snakefile;
  readonly threads: AskedThreads;
  readonly timings: Timings;
}

type Sign = (evidence: Evidence) => string | undefined;

const SIGNS: readonly Sign[] = [
  formerWorkflow,
  neverDone,
  upToDate,
  failedAttempts,
  tooManyThreads,
  ({ jobs }) => onCheckpoints(rulesOf(jobs, ({ isCheckpoint }) => isCheckpoint)),
  queue,
  groups,
  anonymousJobs,
  messages,
  cutThreads,
  otherThreads,
  unusedRuns,
  noBenchmarks,
  lostBenchmarks,
  repeats,
  wholeSeconds,
];

export function unseenIn(evidence: Evidence): string[] {
  return SIGNS.flatMap((sign) => sign(evidence) ?? []);
}

export function onCheckpoints(rules: readonly string[]): string | undefined {
  if (rules.length === 0) return undefined;
  return `Which jobs follow the checkpoint ${listed(rules)} is decided as the workflow runs. The model has only those that were known here.`;
}

function rulesOf(jobs: readonly LoggedJob[], test: (job: LoggedJob) => boolean | undefined): string[] {
  return [...new Set(jobs.filter(test).map(({ rule }) => rule ?? HIDDEN_RULE))];
}

function formerWorkflow({ run, snakefile }: Evidence): string | undefined {
  const rules = formerRules(run, snakefile);
  if (rules.length === 0) return undefined;
  return `This run is of another version of the workflow, or of another Snakefile: the one here has no rule ${listed(rules)}.`;
}

function neverDone({ run, jobs }: Evidence): string | undefined {
  if (run.isComplete) return undefined;
  const since = jobs.slice(jobs.indexOf(run.jobs[0]));
  const owed = [...jobsOwed(run, since)].filter(([, count]) => count > 0);
  const unnamed = since.filter(({ rule }) => rule === undefined).length;
  const count = sum(owed.map(([, each]) => each)) - unnamed;
  if (count <= 0) return undefined;
  const rules = unnamed > 0 ? "" : `, of ${listed(owed.map(([rule]) => rule))}`;
  return `The times leave out ${plural(count, "job")} that no run finished${rules}.`;
}

/** Snakemake numbers all the jobs of its graph, so a gap in the numbers is a job that did not have to run. */
function upToDate({ run, runs, jobs, snakefile }: Evidence): string | undefined {
  const ran = new Set([...jobs.map(({ rule }) => rule), ...run.header.planned.keys()]);
  const elsewhere = runs.flatMap((other) => other.jobs.flatMap(({ rule }) => rule ?? []));
  const known = snakefile.isWhole ? [...snakefile.rules.keys()] : elsewhere;
  const idle = [...new Set(known)].filter((rule) => !ran.has(rule) && !snakefile.rules.get(rule)?.isTarget);
  const planned = sum([...run.header.planned.values()].map((rule) => rule.jobs));
  const before = jobs.indexOf(run.jobs[0]);
  const isNumberedPlainly = !run.jobs.some(({ isCheckpoint }) => isCheckpoint);
  const gaps = largest(run.jobs.map(({ id }) => id)) + 1 - Math.max(planned, run.jobs.length) - before;
  const parts = [
    ...(isNumberedPlainly && gaps > 0 ? [`at least ${plural(gaps, "job")}`] : []),
    ...(idle.length > 0 ? [`all of ${listed(idle)}`] : []),
  ];
  if (parts.length === 0) return undefined;
  return `The times leave out what was up to date or not asked for in this run: ${parts.join(", and ")}.`;
}

function failedAttempts({ run }: Evidence): string | undefined {
  const count = run.failures + run.unfinished;
  if (count === 0) return undefined;
  return `The model leaves out ${plural(count, "attempt")} that failed or never ended, and the cores that this held.`;
}

function tooManyThreads({ run }: Evidence): string | undefined {
  if (keptToItsCores(run)) return undefined;
  return `The run was given ${plural(run.header.cores!, "core")}, but held ${threadsAtOnce(run)} threads at once. If the machine has fewer cores than that, its jobs slowed each other down.`;
}

function queue({ jobs, benchmarks }: Evidence): string | undefined {
  if (!jobs.some(({ isRemote }) => isRemote)) return undefined;
  const blind = jobs.filter((job) => job.isRemote && !benchmarks.has(job)).length;
  const opening = "The jobs went to a cluster. The advice is for one machine, and knows no queue.";
  return blind === 0
    ? opening
    : `${opening} The times of ${plural(blind, "job")} without a benchmark include the wait in it.`;
}

function groups({ jobs, benchmarks }: Evidence): string | undefined {
  const rules = rulesOf(jobs, (job) => job.isShare && !benchmarks.has(job));
  if (rules.length === 0) return undefined;
  return `The jobs of ${listed(rules)} ran in groups. The log has only a group's time, and each stage is given an equal share.`;
}

function anonymousJobs({ jobs }: Evidence): string | undefined {
  const count = jobs.filter(isAnonymous).length;
  if (count === 0) return undefined;
  return `A message: hides the threads, resources, files and benchmarks of ${plural(count, "job")} from the log, so what they held and waited for is partly assumed. Remove the message: lines before the next run, or give the graph from snakemake --forceall --dag in place of the folder, with --scaling and --measured-on.`;
}

function messages({ jobs }: Evidence): string | undefined {
  const rules = rulesOf(jobs, ({ isIdentified }) => isIdentified);
  if (rules.length === 0) return undefined;
  const uncounted = rulesOf(jobs, ({ isIdentified, threads }) => isIdentified && threads === undefined);
  const also = uncounted.length > 0 ? ` So are the threads of ${listed(uncounted)}.` : "";
  return `A message: hides the resources and files of ${listed(rules)} from the log, so they are taken from the Snakefile.${also} Before you measure these again, see that the message shows {threads} and the wildcards, or remove it.`;
}

function unusedRuns({ jobs, timings }: Evidence): string | undefined {
  const retimed = jobs.filter((job) => timings.ranOnOtherThreads(job));
  const used = rulesOf(retimed, (job) => timings.of(job).some(({ threads }) => threads !== job.threads));
  const rules = rulesOf(retimed, ({ rule = "" }) => !used.includes(rule));
  if (rules.length === 0) return undefined;
  return `Another run had ${listed(rules)} on other threads, but is not used for that. Its work or its machine was different, or its benchmarks are gone and the log's times are too coarse.`;
}

function cutThreads({ jobs, threads }: Evidence): string | undefined {
  const rules = rulesOf(jobs, (job) => threads.mayAskForMore(job) && job.outputs?.length !== 0);
  if (rules.length === 0) return undefined;
  return `The jobs of ${listed(rules)} got all the run's cores. They may ask for more, which the log does not show. If so, a count that is set here may slow them down on a larger machine.`;
}

function otherThreads({ run, threads }: Evidence): string | undefined {
  const words = threads.overridesIn(run.jobs);
  if (words.length === 0) return undefined;
  return `The run had ${listed(words)}, which is not what the Snakefile or the profile says now. The run's counts are taken as the present ones.`;
}

function noBenchmarks({ jobs }: Evidence): string | undefined {
  const rules = rulesOf(jobs, ({ threads = 1, benchmark, message }) => threads > 1 && !benchmark && !message);
  if (rules.length === 0) return undefined;
  return `The log has no CPU time. To record it, give ${listed(rules)} a benchmark: line, with all of the rule's wildcards in its path.`;
}

function lostBenchmarks({ jobs, benchmarks }: Evidence): string | undefined {
  const found = new Set([...benchmarks.keys()].map(({ benchmark }) => benchmark));
  const isLost = ({ benchmark }: LoggedJob): boolean => benchmark !== undefined && !found.has(benchmark);
  const count = jobs.filter(isLost).length;
  if (count === 0) return undefined;
  return `The benchmarks of ${plural(count, "job")}, of ${listed(rulesOf(jobs, isLost))}, are missing or fit no run's times, so their CPU time is unknown.`;
}

function repeats({ jobs, benchmarks }: Evidence): string | undefined {
  const rules = rulesOf(jobs, (job) => (benchmarks.get(job)?.repeats ?? 1) > 1);
  if (rules.length === 0) return undefined;
  return `The benchmark of ${listed(rules)} repeats its command. The times count every repeat.`;
}

function wholeSeconds({ jobs, benchmarks }: Evidence): string | undefined {
  const coarse = jobs.filter((job) => !benchmarks.has(job) && job.outputs?.length !== 0);
  const isShort = sum(jobs.map(lengthOf)) < SHORT_JOB * coarse.length;
  return isShort ? "The log's times are whole seconds, which is coarse for jobs this short." : undefined;
}
