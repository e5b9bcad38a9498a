// What a log of Snakemake tells of one run.
import type { Wildcards } from "../../model/workflow.js";
import { labelOf, type Span } from "../measurements/measurement.js";

export interface SnakemakeLog {
  /** The jobs that succeeded, in the order of their starts. */
  readonly jobs: readonly LoggedJob[];
  /** The attempts that failed, whether or not a later one succeeded. */
  readonly failures: number;
  /** The jobs that started and never ended, as in a run that was killed. */
  readonly unfinished: number;
  /** The jobs that ended with no time beside them, as before version 5.2. */
  readonly untimed: number;
  readonly header: LogHeader;
  /** It got to the last of its steps. */
  readonly isComplete: boolean;
}

/** What a log says before its first job. */
export interface LogHeader {
  /** The major version. Versions 6 and 7 look alike, and both count as 7. */
  version?: number;
  host?: string;
  command?: string;
  cores?: number;
  isOnCluster?: boolean;
  /** The global limits, in Snakemake's names and units. */
  resources: ReadonlyMap<string, string>;
  /** By rule, what it set out to run. A checkpoint adds to that later. */
  readonly planned: Map<string, PlannedRule>;
}

export interface PlannedRule {
  readonly jobs: number;
  /** Only versions 6 and 7 show it. Absent too if its jobs differ in it. */
  readonly threads?: number;
}

export interface LoggedJob {
  readonly line: number;
  /** Snakemake's number for it, which holds for this run only. */
  readonly id: number;
  /** Absent where a message hides it. */
  readonly rule?: string;
  /** A rule with a `message:` logs that in place of all its details. */
  readonly message?: string;
  /** It has a message, but its wildcards have been found in another way. */
  readonly isIdentified?: boolean;
  readonly wildcards: Wildcards;
  /** Paths, cut at every ", ". They are absent where a message hides them. */
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
  /** Those of its outputs that are pipes or services. */
  readonly streams: readonly string[];
  readonly threads?: number;
  readonly resources: ReadonlyMap<string, string>;
  readonly benchmark?: string;
  readonly reason?: string;
  readonly isCheckpoint: boolean;
  /** It was sent to a cluster, so its span includes the wait in the queue. */
  readonly isRemote: boolean;
  /** The jobs of one group are logged as starting and ending together. This names it, even among several runs. */
  readonly group?: string;
  /** Its span is only its share of its group's. */
  readonly isShare?: boolean;
  readonly span: Span;
}

/** Stands for the rule of a job whose message hides it. */
export const HIDDEN_RULE = "(jobs with a message)";

type Naming = Pick<LoggedJob, "rule" | "message" | "wildcards" | "isIdentified">;

/** A message hides which job it is. */
export function isAnonymous({ message, isIdentified }: Naming): boolean {
  return message !== undefined && !isIdentified;
}

/** Jobs that one machine starts as a group are those that pipes join. A message hides the pipes, but not the group. */
export function isInHiddenPipe({ group, isRemote, message }: LoggedJob): boolean {
  return group !== undefined && !isRemote && message !== undefined;
}

/** What a person would call the job. Two anonymous jobs may share it. */
export function nameOfJob(job: Naming): string {
  const { rule, message = "", wildcards } = job;
  if (!isAnonymous(job)) return labelOf(rule ?? HIDDEN_RULE, wildcards);
  return rule === undefined ? message : `${rule} (${message})`;
}

/** A different id for each job. */
export function idsOf(jobs: readonly LoggedJob[]): string[] {
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  return jobs.map((job) => {
    const name = nameOfJob(job) || HIDDEN_RULE;
    let id = name;
    while (taken.has(id)) {
      counts.set(name, (counts.get(name) ?? 1) + 1);
      id = `${name} #${counts.get(name)}`;
    }
    taken.add(id);
    return id;
  });
}

export function lengthOf({ span }: LoggedJob): number {
  return span.ended - span.started;
}
