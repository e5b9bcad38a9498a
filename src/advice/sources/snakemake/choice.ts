// Which run the advice rests on, and which jobs of other runs belong to it.
import { largest } from "../../../base/arrays.js";
import { plural } from "../../../base/errors.js";
import { nameOfJob, type LoggedJob } from "../../../formats/snakemake-log/log.js";
import { Makers } from "../../../formats/snakemake-log/makers.js";
import type { Run } from "./runs.js";
import type { Snakefile } from "./snakefile.js";

export interface Choice {
  readonly run: Run;
  /** Why it was chosen, if there was a choice. */
  readonly why?: string;
}

/** The rules of a run that the Snakefile no longer has. */
export function formerRules({ jobs }: Run, snakefile: Snakefile): string[] {
  const rules = new Set(jobs.flatMap(({ rule }) => rule ?? []));
  return [...rules].filter((rule) => isFormer(rule, snakefile));
}

function isFormer(rule: string | undefined, { isWhole, rules }: Snakefile): boolean {
  return isWhole && rule !== undefined && !rules.has(rule);
}

/**
 * The run in which the most jobs of today's rules succeeded, and the newest of those. A trial's threads are not the
 * user's own, so it loses a tie. Undefined if no run has a job.
 */
export function chooseRun(runs: readonly Run[], snakefile: Snakefile, trials: ReadonlySet<Run>): Choice | undefined {
  const rivals = runs.filter(({ jobs }) => jobs.length > 0);
  if (rivals.length <= 1) return rivals[0] && { run: rivals[0] };
  const fullest = allBest(rivals, ({ jobs }) => jobs.length);
  const current = allBest(rivals, ({ jobs }) => jobs.filter(({ rule }) => !isFormer(rule, snakefile)).length);
  const tied = allBest(current, ({ jobs }) => jobs.length);
  const run = tied.findLast((each) => !trials.has(each)) ?? tied[0];
  const among = `Of the ${plural(rivals.length, "run")} in which jobs succeeded, it`;
  if (!fullest.includes(run)) return { run, why: `${among} has the most jobs of the Snakefile's present rules.` };
  if (run !== tied.at(-1)) return { run, why: `${among} has the most jobs, apart from later measurements.` };
  return { run, why: `${among} ${tied.length > 1 ? "is the newest of those with" : "has"} the most jobs.` };
}

function allBest(runs: readonly Run[], scoreOf: (run: Run) => number): Run[] {
  const scores = runs.map(scoreOf);
  const best = largest(scores);
  return runs.filter((_, at) => scores[at] === best);
}

/** The jobs that broken-off runs just before this one did for it: those whose files it needed, and so on back. */
export function jobsBefore(run: Run, runs: readonly Run[], snakefile: Snakefile): LoggedJob[] {
  let found: LoggedJob[] = [];
  for (const earlier of runs.slice(0, runs.indexOf(run)).reverse()) {
    if (earlier.jobs.length === 0) continue;
    if (earlier.isComplete) break;
    const known = [...found, ...run.jobs];
    const candidates = earlier.jobs.filter(isNewTo(known)).filter(({ rule }) => !isFormer(rule, snakefile));
    found = [...ancestorsAmong(candidates, known), ...found];
  }
  return found;
}

function ancestorsAmong(candidates: readonly LoggedJob[], jobs: readonly LoggedJob[]): LoggedJob[] {
  const makers = new Makers(candidates);
  const needed = new Set(jobs);
  // A set's loop also visits what is added on the way.
  for (const { inputs = [] } of needed) {
    for (const { maker } of makers.sourcesOf(inputs).sources) needed.add(candidates[maker]);
  }
  return candidates.filter((job) => needed.has(job));
}

/** The jobs that this run set out to do, and left to later ones. */
export function jobsAfter(run: Run, runs: readonly Run[], snakefile: Snakefile): LoggedJob[] {
  if (run.isComplete) return [];
  const found: LoggedJob[] = [];
  const owed = jobsOwed(run, run.jobs);
  let mayGrow = hasCheckpoint(run, snakefile);
  for (const later of runs.slice(runs.indexOf(run) + 1)) {
    for (const job of later.jobs.filter(isNewTo([...run.jobs, ...found]))) {
      const left = owed.get(job.rule ?? "") ?? 0;
      if (isFormer(job.rule, snakefile) || (left <= 0 && !mayGrow)) continue;
      owed.set(job.rule ?? "", left - 1);
      found.push(job);
    }
    if (later.isComplete) mayGrow = false;
  }
  return found;
}

/** By rule: how many of the jobs that a run set out to do are not among these. */
export function jobsOwed({ header }: Run, done: readonly LoggedJob[]): Map<string, number> {
  const owed = new Map(Array.from(header.planned, ([rule, { jobs }]) => [rule, jobs]));
  for (const { rule } of done) {
    if (rule !== undefined && owed.has(rule)) owed.set(rule, Math.max(0, owed.get(rule)! - 1));
  }
  return owed;
}

function hasCheckpoint({ jobs, header }: Run, { rules }: Snakefile): boolean {
  const isPlanned = [...header.planned.keys()].some((rule) => rules.get(rule)?.isCheckpoint);
  return isPlanned || jobs.some(({ isCheckpoint }) => isCheckpoint);
}

/** A job that makes the same files as a known one is that job, even if its rule was renamed. */
function isNewTo(known: readonly LoggedJob[]): (job: LoggedJob) => boolean {
  const names = new Set(known.map(nameOfJob));
  const files = new Set(known.map(({ outputs = [] }) => outputs.join()).filter(Boolean));
  return (job) => !names.has(nameOfJob(job)) && !files.has(job.outputs?.join() ?? "");
}
