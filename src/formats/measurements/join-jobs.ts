// Which measured job is which task's, and what a task without one takes from the others of its kind.
import { groupBy } from "../../base/arrays.js";
import { listed, plural, type Warn } from "../../base/errors.js";
import { nameOf } from "../../model/instance.js";
import type { OwnLimits } from "../../model/json/stated-limits.js";
import type { Wildcards, Workflow } from "../../model/workflow.js";
import type { TaskRecord } from "../builder.js";
import { typicalLimits } from "../fields/repeats.js";
import type { Times } from "./curves.js";
import { finder } from "./graph-names.js";
import { limitsWithDefaults, type Measured } from "./join-records.js";
import { asOneJob, recordOf, type Job } from "./measurement.js";
import { matchJobs, ruleOf, type Rule } from "./rules.js";

/** Under the workflow's own words. A job may lack a time. */
export interface SortedJobs {
  readonly byId: ReadonlyMap<string, readonly Job[]>;
  /** Those that name no task. */
  readonly byKind: ReadonlyMap<string, readonly Job[]>;
  /** The workflow was made of these jobs. */
  readonly keysAreIds: boolean;
}

export interface AssignOptions {
  /** A sampled peak of memory stays in its measurement. By default it becomes its task's demand. */
  readonly ignoresPeaks?: boolean;
  /** The user gives a time to the tasks that have none. */
  readonly hasOtherTimes?: boolean;
}

export interface JobsOfTasks {
  /** By task: the measurements of that very job, if it has any. */
  readonly ownJobs: readonly (Job | undefined)[];
  /** The jobs that are no task's own, by the workflow's kind, or by id where they name a task. */
  readonly otherJobs: ReadonlyMap<string, readonly Job[]>;
  /** The tasks whose time is that of other jobs. */
  readonly typicalTasks: ReadonlySet<number>;
}

export type Assignment = Measured & JobsOfTasks;

const isTimed = ({ times }: Job): boolean => times.size > 0;
const hasSeconds = (job: Job): boolean => isTimed(job) && !job.first.isRelative;
const isUsersCurve = ({ first, times }: Job): boolean => first.naming === "own" && times.size > 1;
const hasAny = (wildcards: Wildcards = {}): boolean => Object.keys(wildcards).length > 0;

export function assignJobs(workflow: Workflow, jobs: SortedJobs, options: AssignOptions, warn: Warn): Assignment {
  const assigner = new Assigner(workflow, jobs, options);
  const named = [...workflow.ids.keys()].filter((task) => assigner.isNamed(task));
  for (const task of named) assigner.assignById(task);
  const withKind = [...workflow.ids.keys()].filter((task) => workflow.kinds?.[task] !== undefined);
  for (const [kind, tasks] of groupBy(withKind, (task) => workflow.kinds![task]!)) assigner.assignKind(kind, tasks);
  assigner.remark(warn);
  return assigner;
}

class Assigner implements Assignment {
  readonly records: (TaskRecord | undefined)[];
  readonly bareLimits = new Map<number, OwnLimits>();
  readonly ownJobs: (Job | undefined)[];
  readonly otherJobs = new Map<string, readonly Job[]>();
  readonly typicalTasks = new Set<number>();
  /** Those of the typical tasks that no measurement was meant for. */
  private readonly guessed: number[][] = [];
  private readonly unlinked: string[] = [];
  /** By task. */
  private readonly isUntimed: Uint8Array;
  /** Beside rows with several sizes, a user's row with one is a table too. */
  private readonly hasCurves: boolean;

  constructor(
    private readonly workflow: Workflow,
    private readonly jobs: SortedJobs,
    private readonly options: AssignOptions,
  ) {
    this.ownJobs = workflow.ids.map(() => undefined);
    this.records = workflow.ids.map(() => undefined);
    this.isUntimed = new Uint8Array(workflow.ids.length);
    for (const task of workflow.missing) this.isUntimed[task] = 1;
    const groups = [...jobs.byId.values(), ...jobs.byKind.values()];
    this.hasCurves = groups.some((group) => group.some(isUsersCurve));
  }

  /** Whether some measurement names it by its id. */
  isNamed(task: number): boolean {
    const { byId } = this.jobs;
    return byId.size > 0 && byId.has(this.workflow.ids[task]);
  }

  assignById(task: number): void {
    const id = this.workflow.ids[task];
    const all = this.jobs.byId.get(id)!;
    const timed = all.filter(isTimed);
    this.giveBareLimits(task, all);
    if (timed.length === 0) return;
    const rule = this.giveOwnJobs(id, [task], timed);
    if (!this.ownJobs[task]) this.giveTypical([task], rule, all);
  }

  assignKind(kind: string, tasks: readonly number[]): void {
    const ofKind = this.jobs.byKind.get(kind) ?? [];
    const ofTasks = tasks
      .filter((task) => this.isNamed(task))
      .flatMap((task) => this.jobs.byId.get(this.workflow.ids[task])!);
    if (ofKind.length + ofTasks.length === 0) return;
    const timed = ofKind.filter(isTimed);
    const rule = timed.length > 0 ? this.giveOwnJobs(kind, tasks, timed) : undefined;
    const findKind = finder([kind]);
    const isForKind = ({ first }: Job): boolean => findKind(first.key) !== undefined;
    const rowsForKind = ofKind.filter((job) => job.first.naming === "own" && isForKind(job));
    this.giveLimitsOfTimeless(tasks, ofKind, rowsForKind);

    const lacking = tasks.filter((task) => !this.records[task]);
    if (lacking.length === 0) return;
    // A job that has no time, or that is some task's own, still tells how often its kind fails.
    const witnesses = rowsForKind.length > 0 ? rowsForKind : [...ofKind, ...ofTasks];
    if (rowsForKind.some(isTimed)) {
      // A row for the kind itself outweighs those of its jobs.
      this.giveTypical(lacking, ruleOf(rowsForKind.filter(isTimed)), witnesses);
    } else if (ofTasks.some(hasSeconds)) {
      // Rows that name single tasks replace no time of another, be it the graph's or the user's.
      const takers = this.options.hasOtherTimes ? [] : lacking.filter((task) => this.isUntimed[task]);
      this.giveTypical(takers, ruleOf([...ofTasks, ...timed].filter(hasSeconds)), witnesses);
      this.guessed.push(takers);
    } else if (rule) {
      this.giveTypical(lacking, rule, witnesses);
      if (tasks.length > 1 && !timed.every(isForKind)) this.guessed.push(lacking);
    }
  }

  remark(warn: Warn): void {
    const guessed = this.guessed.flat().map((task) => nameOf(this.workflow, task));
    if (guessed.length > 0) {
      const jobs = plural(guessed.length, "job");
      warn(`${jobs} without a measurement of their own take their rule's typical size: ${listed(guessed)}`);
    }
    if (this.unlinked.length > 0) {
      const cause = "a speedup needs the same job on two counts";
      warn(
        `different jobs of ${listed(this.unlinked)} ran on different counts of threads, and are not compared: ${cause}`,
      );
    }
  }

  /** Returns the rule of all these jobs. */
  private giveOwnJobs(name: string, tasks: readonly number[], jobs: readonly Job[]): Rule {
    const matches = this.match(tasks, jobs);
    const wholeOf = this.wholesOf(tasks, matches);
    const rule = ruleOf(wholeOf.size === 0 ? jobs : [...new Set(jobs.map((job) => wholeOf.get(job) ?? job))]);
    if (rule.hasUnlinkedSizes) this.unlinked.push(name);

    const others = new Set(rule.jobs);
    for (const [index, task] of tasks.entries()) {
      const match = matches[index];
      const job = wholeOf.get(match[0]) ?? (match.length === 1 ? match[0] : undefined);
      if (!job || this.records[task]) continue;
      this.ownJobs[task] = job;
      this.records[task] = this.recordOf(job, rule.timesOf(job), rule);
      others.delete(job);
    }
    if (others.size > 0) this.otherJobs.set(name, [...others]);
    return rule;
  }

  private match(tasks: readonly number[], jobs: readonly Job[]): (readonly Job[])[] {
    const { ids, wildcards } = this.workflow;
    if (!this.jobs.keysAreIds) {
      return matchJobs(
        tasks.map((task) => wildcards?.[task] ?? {}),
        jobs,
      );
    }
    const byKey = groupBy(jobs, ({ first }) => first.key);
    return tasks.map((task) => byKey.get(ids[task]) ?? []);
  }

  /** Jobs that match one task are runs of it, if each has sizes of its own. By such a job, all of them as one. */
  private wholesOf(tasks: readonly number[], matches: readonly (readonly Job[])[]): Map<Job, Job> {
    const wholes = new Map<Job, Job>();
    const seen = new Set<Job>();
    for (const [index, parts] of matches.entries()) {
      if (parts.length < 2 || seen.has(parts[0])) continue;
      seen.add(parts[0]);
      // A task without wildcards may stand for a whole rule, whose jobs differ in theirs.
      const mayBeRule = !hasAny(this.workflow.wildcards?.[tasks[index]]);
      if (mayBeRule && parts.some(({ first }) => hasAny(first.wildcards))) continue;
      const sizes = parts.flatMap(({ times }) => [...times.keys()]);
      if (new Set(sizes).size < sizes.length) continue;
      const whole = asOneJob(parts);
      for (const part of parts) wholes.set(part, whole);
    }
    return wholes;
  }

  private giveTypical(tasks: readonly number[], rule: Rule, witnesses: readonly Job[]): void {
    if (tasks.length === 0) return;
    const firsts = rule.jobs.map(({ first }) => first);
    const limits = typicalLimits(
      firsts,
      witnesses.map(({ first }) => first),
    );
    const runs = rule.jobs.flatMap((job) => job.runs);
    const record = this.recordOf({ first: { ...firsts[0], limits }, runs, times: rule.typical }, rule.typical, rule);
    for (const task of tasks) {
      this.records[task] = record;
      this.typicalTasks.add(task);
    }
  }

  private recordOf({ first, runs }: Job, times: Times, rule: Rule): TaskRecord {
    const { isTabled, naming } = rule.jobs[0].runs[0];
    const isTable = times.size > 1 || Boolean(isTabled) || (naming === "own" && this.hasCurves);
    return recordOf({ first, runs: this.options.ignoresPeaks ? [] : runs, times }, isTable);
  }

  /** A row without a time still says what its task needs. */
  private giveBareLimits(task: number, jobs: readonly Job[]): void {
    for (const job of jobs) {
      const limits = isTimed(job) ? undefined : limitsWithDefaults(this.bareLimits.get(task), job.first.limits);
      if (limits) this.bareLimits.set(task, limits);
    }
  }

  /** What a task's own rows say goes before a row for its kind. */
  private giveLimitsOfTimeless(tasks: readonly number[], ofKind: readonly Job[], rowsForKind: readonly Job[]): void {
    const ofSingleJobs = ofKind.filter((job) => !isTimed(job) && !rowsForKind.includes(job));
    const matches = ofSingleJobs.length > 0 ? this.match(tasks, ofSingleJobs) : [];
    for (const [index, match] of matches.entries()) this.giveBareLimits(tasks[index], match);
    for (const row of rowsForKind.filter((job) => !isTimed(job))) {
      for (const task of tasks) {
        const own = limitsWithDefaults(this.bareLimits.get(task), this.ownJobs[task]?.first.limits);
        const limits = limitsWithDefaults(own, row.first.limits);
        if (limits) this.bareLimits.set(task, limits);
      }
    }
  }
}
