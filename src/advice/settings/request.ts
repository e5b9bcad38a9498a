// What settings are made from.
import { resolve } from "node:path";
import { shellCommand } from "../../formats/text/shell.js";
import type { Advice, RuleAdvice } from "../answer.js";
import type { Pipeline, PipelineJob } from "../pipeline.js";

/** The advice for one machine, with the pipeline that it is for. */
export interface Advised {
  readonly pipeline: Pipeline;
  readonly advice: Advice;
}

/** The words of `allot advise`, so that the next measurement can end by asking again. */
export interface Request {
  /** The folder or the graph. */
  readonly path: string;
  /** In the order given, since a --measured-on belongs to the --scaling before it. */
  readonly flags: readonly (readonly [flag: string, value: string])[];
}

/** Lines to paste, and what the user must know about them, in sentences. */
export interface Pasted {
  readonly lines: readonly string[];
  readonly notes: readonly string[];
}

/** Snakemake's working folder, or "." if the user is in it. */
export function workingFolder({ setup }: Pipeline): string {
  const folder = setup?.folder ?? ".";
  return resolve(folder) === resolve(".") ? "." : folder;
}

/** A path that no program takes for a flag. */
export function asPath(path: string): string {
  return path.startsWith("-") ? `./${path}` : path;
}

export function jobsByRule({ jobs }: Pipeline): Map<string, PipelineJob[]> {
  const byRule = new Map<string, PipelineJob[]>();
  for (const job of jobs) {
    if (job.rule === undefined) continue;
    if (!byRule.has(job.rule)) byRule.set(job.rule, []);
    byRule.get(job.rule)!.push(job);
  }
  return byRule;
}

/** Whether the advice gives a rule another count than it has. One that has no known count may have any. */
export function isChanged({ threads, present, leftBecause }: RuleAdvice): boolean {
  return present === undefined ? leftBecause === undefined : threads !== present;
}

/** The request as a command. `more` is shell text that follows its own flags. */
export function askAgain({ path, flags }: Request, more: readonly string[] = []): string {
  return [shellCommand(["allot", "advise", asPath(path), ...flags.flat()]), ...more].join(" ");
}

/** The least number, from 1, that is not taken. */
export function firstFree(isTaken: (number: number) => boolean): number {
  let number = 1;
  while (isTaken(number)) number++;
  return number;
}
