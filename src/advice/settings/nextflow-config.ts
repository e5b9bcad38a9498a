// Nextflow's configuration. A process never gets `memory`, which would be a container's hard limit.
// Nor is `resourceLimits` set, which could replace the user's own.
import { listed } from "../../base/errors.js";
import type { RuleAdvice } from "../answer.js";
import { readMarkedFile, textOf, withAdviceLines, type Rewritten } from "./marked-file.js";
import { isChanged, jobsByRule, type Advised, type Pasted } from "./request.js";

/** A terminal or a clipboard would change these. */
const INVISIBLE = /[\p{Cc}\p{Cf}\u2028\u2029]/gu;

const fullNameOf = ({ name, fullName }: RuleAdvice): string => fullName ?? name;

/** A process of the top workflow has no longer name, so its selector also matches its aliases. */
const isBare = (rule: RuleAdvice): boolean => !fullNameOf(rule).includes(":");

/** Nextflow takes a selector as a regular expression, which must match the whole name. */
export function selectorLine(rule: RuleAdvice, settings: string): string {
  const pattern = fullNameOf(rule).replace(/^!|[\\^$.*+?()[\]{}|]/g, "\\$&");
  const visible = pattern.replace(INVISIBLE, (character) => `\\x{${character.codePointAt(0)!.toString(16)}}`);
  const literal = visible.replace(/[\\']/g, "\\$&");
  return `  withName: '${literal}' { ${settings} }`;
}

const countLine = (rule: RuleAdvice): string => selectorLine(rule, `cpus = ${rule.threads}`);

/** A process that asks for more than the machine has stops the run. Some may have no advice, for lack of a time. */
export function tooWide({ pipeline, advice }: Advised): RuleAdvice[] {
  const advised = new Map(advice.rules.map((rule) => [rule.name, rule]));
  const wide: RuleAdvice[] = [];
  for (const [name, jobs] of jobsByRule(pipeline)) {
    const rule = advised.get(name);
    const widest = jobs.reduce((most, { threads = 1 }) => Math.max(most, threads), rule?.present ?? 1);
    if (widest <= advice.processors) continue;
    const fullName = pipeline.rules?.get(name)?.fullName;
    wide.push(
      rule ?? { name, fullName, jobs: jobs.length, threads: advice.processors, curve: "unknown", measuredOn: [] },
    );
  }
  return wide;
}

/**
 * A constant replaces a count that grows with the attempt, so a process whose count stays gets no line. It does get one
 * if it had that count from `earlierAdvice`, or if it looks like an alias that another's line would catch.
 */
function rulesToSet(advised: Advised, earlierAdvice: string): RuleAdvice[] {
  const { rules } = advised.advice;
  const changed = new Set([...rules.filter(isChanged), ...tooWide(advised)]);
  const bareNames = [...changed].filter(isBare).map(fullNameOf);
  const mayBeAlias = (rule: RuleAdvice): boolean =>
    rule.present !== undefined && bareNames.some((name) => fullNameOf(rule).includes(name));
  const held = rules.filter((rule) => mayBeAlias(rule) || earlierAdvice.includes(countLine(rule)));
  return [...new Set([...changed, ...held])];
}

export function configLines({ advice }: Advised, processLines: readonly string[]): string[] {
  const { processors, memory } = advice;
  return [
    `executor.cpus = ${processors}`,
    // Nextflow's MB are MiB.
    ...(memory === undefined ? [] : [`executor.memory = '${Math.floor(memory)} MB'`]),
    ...(processLines.length > 0 ? ["process {", ...processLines, "}"] : []),
  ];
}

/** It has no lines if it would only name the cores, which Nextflow finds alone. */
export function nextflowConfig(advised: Advised): Pasted {
  const rules = rulesToSet(advised, "");
  const isNeeded = rules.length > 0 || advised.advice.memory !== undefined;
  return { lines: isNeeded ? configLines(advised, rules.map(countLine)) : [], notes: notesOn(advised, rules) };
}

export function rewriteConfig(path: string, advised: Advised): Rewritten {
  const file = readMarkedFile(path, "//");
  const rules = rulesToSet(advised, textOf(file.earlierAdvice));
  const lines = configLines(advised, rules.map(countLine));
  const warnings: string[] = [];
  if (/\bcpus\s*=/.test(textOf(file.after))) {
    warnings.push(`${path}: the cpus that it sets after the advice may win over it`);
  }
  if (/\bcpus\s*=/.test(textOf(file.before))) {
    warnings.push(`${path}: where its own lines and the advice set the same cpus, the advice wins`);
  }
  return { content: withAdviceLines(file, lines), changes: [], warnings };
}

function notesOn(advised: Advised, rules: readonly RuleAdvice[]): string[] {
  const { processors, resources = {} } = advised.advice;
  const notes: string[] = [];
  const wide = tooWide(advised).map(({ name }) => name.split(":").at(-1)!);
  if (wide.length > 0) {
    notes.push(
      `Without these settings Nextflow would stop at ${listed([...new Set(wide)], 3)}, for asking more than ${processors} cpus. ` +
        `A retry, or a process that did not run this time, may also ask for more: put cpus: ${processors} in your resourceLimits.`,
    );
  }
  const raised = rules.filter(({ threads, present = 1 }) => threads > present);
  // A cap that was found is in the model already.
  if (raised.length > 0 && advised.pipeline.mostThreads === undefined) {
    const most = Math.max(...raised.map(({ threads }) => threads));
    notes.push(
      `Your resourceLimits and maxForks still hold, but these counts override nf-core's --max_cpus. ` +
        `If you cap the cpus below ${most}, ask again with --max-threads.`,
    );
  }
  if (advised.pipeline.run?.isOnCluster && rules.length > 0) {
    notes.push("On a cluster, executor.cpus does nothing, and each count becomes a request to the queue.");
  }
  if (rules.some(isBare)) {
    notes.push("A name without a colon also sets that process's aliases, and loses to a selector of a longer name.");
  }
  if (Object.keys(resources).length > 0) {
    notes.push(`Nextflow has no setting for the limit on ${listed(Object.keys(resources))}. Keep it with maxForks.`);
  }
  return notes;
}
