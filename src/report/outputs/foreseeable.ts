import { columnName } from "../../analysis/factors.js";
import { MEASURES } from "../../analysis/measures.js";
import type { StoredStudy } from "../../store/stored-study.js";
import type { CommonOptions } from "./keys.js";

/** A blank study does not have all the values of these columns. */
const KNOWN_ONLY_FROM_RUNS = ["tasks", "instance"];

function isKnownOnlyFromRuns(name: string, blank: StoredStudy): boolean {
  return KNOWN_ONLY_FROM_RUNS.includes(columnName(blank, name, "--where"));
}

export function isNarrowedByRuns({ where = {} }: CommonOptions, blank: StoredStudy): boolean {
  return Object.keys(where).some((name) => isKnownOnlyFromRuns(name, blank));
}

/** The options without those that only the runs can judge, such as the name of a metric. */
export function foreseeable<Options extends CommonOptions>(options: Options, blank: StoredStudy): Options {
  const conditions = Object.entries(options.where ?? {}).filter(([name]) => !isKnownOnlyFromRuns(name, blank));
  const where = Object.fromEntries(conditions);
  if (!blank.manifest.scenario.metrics) return { ...options, where };
  const value = Object.hasOwn(MEASURES, options.value ?? "") ? options.value : undefined;
  return { ...options, where, value, labels: undefined, texLabels: undefined };
}
