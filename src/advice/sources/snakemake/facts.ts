// What the Snakefile tells of each rule. What was measured outweighs it.
import { groupBy } from "../../../base/arrays.js";
import { listed } from "../../../base/errors.js";
import type { PipelineJob, RuleFacts, SnakemakeSetup, Timing } from "../../pipeline.js";
import type { ScannedRule, Snakefile } from "./snakefile.js";

/** A program on one thread can show a little more than 1, as when a pipe feeds it. */
const PARALLEL_LOAD = 1.1;

const LAST_TO_NEED_A_THREADS_LINE = 7;

const OPTION_FOR_THREADS = String.raw`(?:-[tpT@j]|--?[\w-]*(?:threads?|cores|cpus?|processes|parallel)\w*)[ =]?`;

export interface Facts {
  readonly rules: Map<string, RuleFacts>;
  readonly unseen: readonly string[];
}

export function factsOf(jobs: readonly PipelineJob[], snakefile: Snakefile, { version }: SnakemakeSetup): Facts {
  const rules = new Map<string, RuleFacts>();
  const doubted: string[] = [];
  for (const [name, own] of groupBy(jobs, ({ rule }) => rule ?? "")) {
    const scanned = snakefile.rules.get(name);
    if (!scanned) continue;
    const timings = own.flatMap((job) => job.timings);
    const fixedBecause = scanned.isTarget ? undefined : whyFixed(scanned, timings, version);
    rules.set(name, { isTarget: scanned.isTarget, fixedBecause });
    if (!fixedBecause && scanned.commandWithoutThreads !== undefined && !hasTwoCounts(timings)) doubted.push(name);
  }
  const doubt = `The command of ${listed(doubted)} does not use {threads}, though it ran in parallel. The advice holds only if it takes its count from the environment, as from OMP_NUM_THREADS.`;
  return { rules, unseen: doubted.length > 0 ? [doubt] : [] };
}

function whyFixed(rule: ScannedRule, timings: readonly Timing[], version: number | undefined): string | undefined {
  if (hasTwoCounts(timings)) return undefined;
  const command = rule.commandWithoutThreads;
  const count = timings[0]?.threads ?? 1;
  if (command !== undefined) {
    if (new RegExp(`(^|\\s)${OPTION_FOR_THREADS}${count}(?![\\w.])`).test(command) && count > 1) {
      return `its command has the number ${count} in place of {threads}`;
    }
    const isParallel = timings.some(({ cpu = 0, time }) => cpu > PARALLEL_LOAD * time);
    if (!isParallel) return "its command does not use {threads}";
  }
  const needsLine = (version ?? LAST_TO_NEED_A_THREADS_LINE) <= LAST_TO_NEED_A_THREADS_LINE;
  return rule.threads === "absent" && needsLine ? "it has no threads: line" : undefined;
}

function hasTwoCounts(timings: readonly Timing[]): boolean {
  return new Set(timings.map(({ threads }) => threads)).size > 1;
}
