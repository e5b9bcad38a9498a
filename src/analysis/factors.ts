import { asChoice } from "../model/fields.js";
import type { RunKey } from "../store/records.js";
import type { RunRow, StoredStudy } from "../store/stored-study.js";

/** Something to group runs by. */
export type Factor = (run: RunRow) => string;

export function factorOf(study: StoredStudy, name: string, place: string): Factor {
  const plain = ["workload", "processors", "policy", "tasks", "instance"] as const;
  const known = asChoice(name === "m" ? "processors" : name, place, "column", [...plain, ...study.parameters]);
  const index = study.parameters.indexOf(known);
  return index >= 0 ? (run) => run.parameters[index] : (run) => String(run[known as (typeof plain)[number]]);
}

/** Groups keep the order in which they first appear. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function groupByFactors(
  runs: readonly RunRow[],
  factors: readonly Factor[],
): { labels: string[]; runs: RunRow[] }[] {
  const labelsOf = (run: RunRow): string[] => factors.map((factor) => factor(run));
  const groups = groupBy(runs, (run) => JSON.stringify(labelsOf(run)));
  return [...groups.values()].map((group) => ({ labels: labelsOf(group[0]), runs: group }));
}

/** One instance on one machine. */
export function caseOf({ instance, processors }: RunKey): string {
  return `${instance} on ${processors}`;
}
