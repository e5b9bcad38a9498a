// What the advice sets, in Snakemake's names and units.
import { MEMORY } from "../../model/json/stated-limits.js";
import type { RuleAdvice } from "../answer.js";
import type { PipelineJob } from "../pipeline.js";
import { entriesOf, merged, type Entries, type ListKey } from "./profile-values.js";
import { isChanged, jobsByRule, type Advised } from "./request.js";

export type Lists = Readonly<Record<ListKey, Entries>>;

export const MEM_MB = "mem_mb";

/** Snakemake's MB are 10^6 bytes. */
const MB_IN_MIB = 1.048576;

/** An amount that was read in MB must come back as the same number. */
const ROUNDING = 1e-6;

/** Limits and reservations are all rounded down, so that jobs which fit together in the model also fit in Snakemake. */
export function megabytes(mebibytes: number): number {
  return Math.floor(mebibytes * MB_IN_MIB + ROUNDING);
}

export function mebibytes(megabytes: number): number {
  return megabytes / MB_IN_MIB;
}

/** The user's own entries, as the measured run had them. */
export function usersLists({ pipeline: { setup } }: Advised): Lists {
  return {
    "set-threads": entriesOf(setup?.setThreads),
    resources: entriesOf(setup?.resources),
    "set-resources": entriesOf(setup?.setResources),
  };
}

/** The entries that the advice adds to the user's, or changes. */
export function advisedLists(advised: Advised): Lists {
  const jobs = jobsByRule(advised.pipeline);
  const jobsOf = (rule: RuleAdvice): PipelineJob[] => jobs.get(rule.name) ?? [];
  const { rules } = advised.advice;
  const counted = rules.filter((rule) => needsCount(advised, rule, jobsOf(rule)));
  const reserving = rules.filter((rule) => needsReservation(rule, jobsOf(rule)));
  const reservations = new Map(reserving.map(({ name, memory }) => [`${name}:${MEM_MB}`, megabytes(memory!)]));
  return {
    "set-threads": new Map(counted.map(({ name, threads }) => [name, threads])),
    resources: limitsOf(advised, reservations.size > 0),
    "set-resources": reservations,
  };
}

function needsCount({ pipeline, advice }: Advised, rule: RuleAdvice, jobs: readonly PipelineJob[]): boolean {
  // The measured counts may have come from a flag that no file records, and the times assume every one of them.
  if (advice.gains && rule.leftBecause === undefined) return true;
  // Snakemake cuts a job down to the cores, but rejects a pipe whose jobs do not fit together.
  const isPiped = jobs.some(({ pipe }) => pipe !== undefined);
  const isCutToCores = !isPiped && rule.threads === advice.processors && (rule.present ?? 0) > advice.processors;
  if (isChanged(rule)) return !isCutToCores;
  if (rule.leftBecause !== undefined) return false;
  // A rule that was cut down in the measured run would grow on more cores.
  const measuredCores = pipeline.run?.cores ?? Infinity;
  return rule.threads === measuredCores && measuredCores < advice.processors;
}

/** What a rule declares may grow with its input or its attempt, so it stays wherever it is enough. */
function needsReservation({ memory }: RuleAdvice, jobs: readonly PipelineJob[]): boolean {
  const declared = jobs.reduce((most, { demands }) => Math.max(most, demands?.[MEMORY] ?? 0), 0);
  return memory !== undefined && megabytes(memory) > megabytes(declared);
}

/** The limits of the model that the user's entries do not already state. */
function limitsOf({ pipeline, advice }: Advised, reservesMemory: boolean): Entries {
  const stated = new Map(Object.entries((pipeline.setup && pipeline.limits) ?? {}));
  const limits: Entries = new Map();
  for (const [name, amount] of Object.entries(advice.resources ?? {})) {
    if (stated.get(name) !== amount) limits.set(name, Math.floor(amount));
  }
  if (advice.limitsMemory === false) return limits;
  // The user's limit may be in another unit, which reservations in mem_mb would not count against.
  if (advice.memory !== undefined && (reservesMemory || stated.get(MEMORY) !== advice.memory)) {
    limits.set(MEM_MB, megabytes(advice.memory));
  }
  return limits;
}

export function mergedLists(under: Lists, over: Lists): Lists {
  return {
    "set-threads": merged(under["set-threads"], over["set-threads"]),
    resources: merged(under.resources, over.resources),
    "set-resources": merged(under["set-resources"], over["set-resources"]),
  };
}
