// Sorts a study's runs into rows and columns.

import { isDecimal } from "../base/decimal.js";
import { InputError } from "../base/errors.js";
import { OWN } from "../scenario/scenario.js";
import type { RunRow, StoredStudy } from "../store/stored-study.js";
import { holdAround, type Held } from "./around.js";
import { columnName, factorOf, familyFactor, groupByFactors, isPolicyOption, type Factor } from "./factors.js";
import { select, type Selection } from "./selection.js";

/** What the rows and the columns of a table are. */
export interface PivotOptions extends Selection {
  /** Default: the workload, its swept parameters, the machine and the policy, less any that are columns. */
  readonly rows?: readonly string[];
  /** Default: the policy. */
  readonly columns?: readonly string[];
}

/** A column of runs.csv, and a value of it. */
export type Setting = readonly [column: string, value: string];

export interface PivotCell {
  /** All of one policy. */
  readonly runs: readonly RunRow[];
  /** The same for cells that differ in nothing but the policy. */
  readonly settings: readonly Setting[];
}

export interface PivotRow {
  readonly labels: readonly string[];
  readonly cells: PivotCell[];
}

export interface Pivot {
  /** As the user has spelt them. */
  readonly rowNames: readonly string[];
  readonly columnNames: readonly string[];
  readonly columns: readonly string[][];
  readonly rows: readonly PivotRow[];
  /** The runs of all cells. */
  readonly runs: readonly RunRow[];
  readonly held: readonly Held[];
}

export function pivot(whole: StoredStudy, options: PivotOptions): Pivot {
  const chosen = select(whole, options);
  const columnNames = options.columns ?? ["policy"];
  const across = columnNames.map((name) => columnName(chosen, name, "--columns"));
  const rowNames = options.rows ?? usualRows(chosen).filter((name) => !across.includes(name));
  const names = [...rowNames.map((name) => columnName(chosen, name, "--rows")), ...across];
  const { study, held } = holdAround(chosen, names, options.where);

  const factors = names.map((name) => (name === "policy" ? familyFactor(study, names) : factorOf(study, name, "")));
  const policyFactors = factors.filter((_, index) => tellsPolicies(names[index]));
  if (groupByFactors(study.runs, policyFactors).length < study.policies.length) {
    throw new InputError(
      "this table would mix policies; put policy in --rows or --columns, or choose one with --policy",
    );
  }

  const rowFactors = factors.slice(0, rowNames.length);
  const columnFactors = factors.slice(rowNames.length);
  const columns = inOrder(study, columnFactors).map(({ labels }) => labels);
  const rows = inOrder(study, rowFactors).map((row): PivotRow => {
    const groups = groupByFactors(row.runs, columnFactors);
    const runsOf = new Map(groups.map((cell) => [JSON.stringify(cell.labels), cell.runs]));
    const cells = columns.map((labels) => ({
      runs: runsOf.get(JSON.stringify(labels)) ?? [],
      settings: [...row.labels, ...labels]
        .map((label, index): Setting => [names[index], label])
        .filter(([name]) => !tellsPolicies(name)),
    }));
    return { labels: row.labels, cells };
  });
  const filled = withoutBlankRows(rows, names.map(isPolicyOption));
  return { rowNames, columnNames, columns, rows: filled, runs: study.runs, held };
}

/** One row for each cell of the study. */
function usualRows({ parameters, policies }: StoredStudy): string[] {
  const swept = parameters.filter((name) => !isPolicyOption(name));
  return ["workload", ...swept, "processors", ...(policies.length > 1 ? ["policy"] : [])];
}

/** In the scenario's order. That says nothing of a star's arms, or of the files' own machines, so numbers then rise. */
function inOrder({ runs, manifest }: StoredStudy, factors: readonly Factor[]): ReturnType<typeof groupByFactors> {
  const groups = groupByFactors(runs, factors);
  const isGrid = manifest.scenario.around === undefined && !manifest.scenario.processors.includes(OWN);
  if (isGrid) return groups;
  const ranks = factors.map((_, index) => {
    const values = [...new Set(groups.map(({ labels }) => labels[index]))];
    if (values.every((value) => value === "" || isDecimal(value))) values.sort((a, b) => Number(a) - Number(b));
    return new Map(values.map((value, rank) => [value, rank]));
  });
  return groups.sort((a, b) => {
    const index = a.labels.findIndex((label, place) => label !== b.labels[place]);
    return ranks[index].get(a.labels[index])! - ranks[index].get(b.labels[index])!;
  });
}

function tellsPolicies(name: string): boolean {
  return name === "policy" || isPolicyOption(name);
}

/** A policy that lacks a swept option is the same at all its values, so its cell stands in each of their rows. */
function withoutBlankRows(rows: readonly PivotRow[], isOption: readonly boolean[]): PivotRow[] {
  const kept: PivotRow[] = [];
  for (const row of rows) {
    const hosts = hostsOf(row, rows, isOption);
    const own = [...row.cells.keys()].filter((column) => row.cells[column].runs.length > 0);
    const isTaken = hosts.some(({ cells }) => own.some((column) => cells[column].runs.length > 0));
    if (hosts.length === 0 || isTaken) {
      kept.push(row);
      continue;
    }
    for (const { cells } of hosts) {
      for (const column of own) cells[column] = row.cells[column];
    }
  }
  return kept;
}

/** The rows that are like this one, but have a value for the options that it lacks. */
function hostsOf(row: PivotRow, rows: readonly PivotRow[], isOption: readonly boolean[]): PivotRow[] {
  const isBlank = row.labels.map((label, index) => isOption[index] && label === "");
  if (!isBlank.includes(true)) return [];
  return rows.filter(({ labels }) =>
    labels.every((label, index) => (isBlank[index] ? label !== "" : label === row.labels[index])),
  );
}
