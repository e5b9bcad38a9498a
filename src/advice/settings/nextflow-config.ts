// Nextflow's configuration. A process never gets `memory`, which would be a container's hard limit.
import { listed } from "../../base/errors.js";
import type { RuleAdvice } from "../answer.js";
import { readMarkedFile, textOf, withAdviceLines, type Rewritten } from "./marked-file.js";
import { isChanged, jobsByRule, type Advised, type Pasted } from "./request.js";

const fullNameOf = ({ name, fullName }: RuleAdvice): string => fullName ?? name;

/** A process of the top workflow has no longer name, so its selector also matches its aliases. */
const isBare = (rule: RuleAdvice): boolean => !fullNameOf(rule).includes(":");

/** Nextflow takes a selector as a regular expression, which must match the whole name. */
export function selectorLine(rule: RuleAdvice, settings: string): string {
  const pattern = fullNameOf(rule).replace(/^!|[\\^$.*+?()[\]{}|]/g, "\\$&");
  const literal = pattern.replace(/[\\']/g, "\\$&").replace(/\n/g, "\\n").replace(/\r/g, "\\r");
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

/**
 * resourceLimits also reaches the processes that did not run. Nextflow merges it with that of another file, whose limits
 * on memory and time stay. It could raise a lower limit on cpus, so it is set only where a wide process shows that there is none.
 */
export function configLines(advised: Advised, processLines: readonly string[], mayCap = true): string[] {
  const { processors, memory } = advised.advice;
  const cap = mayCap && tooWide(advised).length > 0 ? [`  resourceLimits = [cpus: ${processors}]`] : [];
  const inner = [...cap, ...processLines];
  return [
    `executor.cpus = ${processors}`,
    // Nextflow's MB are MiB.
    ...(memory === undefined ? [] : [`executor.memory = '${Math.floor(memory)} MB'`]),
    ...(inner.length > 0 ? ["process {", ...inner, "}"] : []),
  ];
}

export function nextflowConfig(advised: Advised): Pasted {
  const rules = rulesToSet(advised, "");
  return { lines: configLines(advised, rules.map(countLine)), notes: notesOn(advised, rules) };
}

export function rewriteConfig(path: string, advised: Advised): Rewritten {
  const file = readMarkedFile(path, "//");
  const own = textOf(file.before + file.after);
  const rules = rulesToSet(advised, textOf(file.earlierAdvice));
  // Within one file, a second resourceLimits would replace the first.
  const lines = configLines(advised, rules.map(countLine), !own.includes("resourceLimits"));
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
        "From version 24.04, resourceLimits also holds the processes that did not run this time.",
    );
  }
  const raised = rules.filter(({ threads, present = 1 }) => threads > present);
  // A cap that was found is in the model already.
  if (raised.length > 0 && advised.pipeline.mostThreads === undefined) {
    const most = Math.max(...raised.map(({ threads }) => threads));
    notes.push(
      `Your own resourceLimits and maxForks still hold, so a limit below ${most} cpus there cuts these counts. ` +
        "nf-core's older --max_cpus does not. To stay under such a cap, ask again with --max-threads.",
    );
  }
  if (rules.some(isBare)) {
    notes.push("A name without a colon also sets that process's aliases, and loses to a selector of a longer name.");
  }
  if (Object.keys(resources).length > 0) {
    notes.push(`Nextflow has no setting for the limit on ${listed(Object.keys(resources))}. Keep it with maxForks.`);
  }
  return notes;
}
