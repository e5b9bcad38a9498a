// The counts of threads that each rule may get on one machine, and those that it would have without advice.
import { largest, sum } from "../base/arrays.js";
import { InputError, listed, plural } from "../base/errors.js";
import type { Tasks } from "./machine.js";
import type { Rule, RuleJob } from "./rules.js";

/** By rule. */
export type Counts = readonly number[];

/** In place of a count: nothing is set, so each job keeps its own. */
export const OWN = 0;

/** A rule gets no more than so many times its largest measured count, unless the user allows it. */
const REACH = 2;

/** Up to here a rule may get any count. */
const ALL_UP_TO = 64;

/** Among counts above `fine`, only those that were measured or that divide the machine well differ much. */
export function standsOut({ measuredOn }: Rule, count: number, cores: number, fine: number): boolean {
  return count <= fine || count === Math.floor(cores / Math.floor(cores / count)) || measuredOn.includes(count);
}

export interface Bounds {
  readonly cores: number;
  readonly maxThreads?: number;
  /** Whether memory and the pipeline's own cap allow the rule so many threads. */
  mayHave(rule: Rule, threads: number): boolean;
}

export class Choices {
  /** By rule: every count that it may get, rising. */
  readonly allowed: readonly (readonly number[])[];
  /** As near to the present counts as the machine and the options allow. A rule without one has its fewest. */
  readonly start: Counts;
  /** The present counts, cut down to the machine. Absent unless every rule has some. */
  readonly present?: Counts;
  /** The jobs that run together, without repeats of the same rules and counts. */
  private readonly pipes: readonly (readonly { rule: number; job: RuleJob }[])[];

  constructor(
    private readonly tasks: Tasks,
    private readonly rules: readonly Rule[],
    private readonly bounds: Bounds,
  ) {
    this.pipes = pipesOf(tasks, rules);
    const present = rules.map((rule) => this.presentOf(rule));
    const fitted = this.fitPipes(rules.map((rule, index) => present[index] ?? this.fewestMeasured(rule)));
    this.present = present.includes(undefined) ? undefined : fitted;
    this.allowed = rules.map((rule, index) => this.allowedFor(rule, fitted[index]));
    this.start = fitted.map((count, rule) => nearest(this.allowed[rule], count));
  }

  /** Snakemake cuts a job down to the machine by itself. */
  threadsOf({ present, profile }: RuleJob, count: number): number {
    return count === OWN ? Math.min(this.bounds.cores, present ?? profile.points.at(-1)!.threads) : count;
  }

  /** The first pipe whose jobs need more threads than there are, as its rules. */
  crowdedPipe(counts: Counts): number[] | undefined {
    const pipe = this.pipes.find(
      (jobs) => sum(jobs.map(({ rule, job }) => this.threadsOf(job, counts[rule]))) > this.bounds.cores,
    );
    return pipe?.map(({ rule }) => rule);
  }

  /** The most threads that any job of the rule has. */
  widest(rule: number, count: number): number {
    return count === OWN ? largest(this.rules[rule].jobs.map((job) => this.threadsOf(job, OWN))) : count;
  }

  private presentOf({ present, leftBecause, facts }: Rule): number | undefined {
    const { cores } = this.bounds;
    if (present.length === 0) return leftBecause ? OWN : undefined;
    const needsNoSetting = this.tasks.pipeline.engine === "snakemake" && (present.length > 1 || facts.fixedBecause);
    if (largest(present) > cores && !needsNoSetting) return cores;
    return leftBecause || present.length > 1 ? OWN : present[0];
  }

  private fewestMeasured({ measuredOn }: Rule): number {
    return Math.min(measuredOn[0], this.bounds.cores);
  }

  /** Takes threads from the widest rule of a crowded pipe. One that should be left alone comes last. */
  private fitPipes(wanted: Counts): Counts {
    const counts = [...wanted];
    for (let pipe = this.crowdedPipe(counts); pipe; pipe = this.crowdedPipe(counts)) {
      const widthOf = (rule: number): number => this.widest(rule, counts[rule]);
      const wide = pipe.filter((rule) => widthOf(rule) > 1).sort((a, b) => widthOf(b) - widthOf(a));
      const rule = wide.find((each) => !this.rules[each].facts.fixedBecause) ?? wide.at(0);
      if (rule === undefined) {
        const names = listed([...new Set(pipe)].map((each) => this.rules[each].name));
        throw new InputError(
          `${pipe.length} jobs of ${names} are joined by pipes and need a core each, and the machine has ${plural(this.bounds.cores, "core")}`,
        );
      }
      counts[rule] = widthOf(rule) - 1;
    }
    return counts;
  }

  private allowedFor(rule: Rule, now: number): number[] {
    if (rule.leftBecause) return [now];
    const { cores, maxThreads, mayHave } = this.bounds;
    const cap = Math.min(cores, maxThreads ?? cores);
    const most = maxThreads === undefined ? Math.min(cores, REACH * largest(rule.measuredOn)) : cap;
    const width = now === OWN ? Math.min(cores, largest(rule.present)) : now;
    // One count replaces `cpus * task.attempt`, so a job that was retried on more must still get them.
    const fewest = rule.present.length > 1 ? Math.min(cap, width) : 1;
    const range = Array.from({ length: most - fewest + 1 }, (_, index) => fewest + index);
    const trusted = range.filter((count) =>
      rule.overload ? rule.measuredOn.includes(count) : count === most || standsOut(rule, count, cores, ALL_UP_TO),
    );
    const allowed = new Set(trusted.filter((count) => mayHave(rule, count)));
    if (width <= cap) allowed.add(now);
    else if (allowed.size === 0) allowed.add(cap);
    return [...allowed].sort((a, b) => a - b);
  }
}

/** The count itself, or else the largest that is allowed. Only --max-threads rules out a present count. */
function nearest(allowed: readonly number[], count: number): number {
  return allowed.includes(count) ? count : allowed.at(-1)!;
}

function pipesOf({ members }: Tasks, rules: readonly Rule[]): Choices["pipes"] {
  const placeOf = new Map(rules.flatMap(({ jobs }, rule) => jobs.map((job) => [job.job, { rule, job }] as const)));
  const pipes = members.filter((jobs) => jobs.length > 1).map((jobs) => jobs.flatMap((job) => placeOf.get(job) ?? []));
  const keyOf = (pipe: (typeof pipes)[number]): string => pipe.map(({ rule, job }) => `${rule} ${job.present}`).join();
  return [...new Map(pipes.map((pipe) => [keyOf(pipe), pipe])).values()];
}
