// Sorts a study's runs into rows and columns.

import { InputError } from "../base/errors.js";
import type { RunRow, StoredStudy } from "../store/stored-study.js";
import { columnName, factorOf, familyFactor, groupByFactors, isPolicyOption } from "./factors.js";
import { select, type Selection } from "./selection.js";

export interface PivotOptions extends Selection {
  /** Default: the workload, its swept parameters, the machine and the policy, less any that are columns. */
  readonly rows?: readonly string[];
  /** Default: the policy. */
  readonly columns?: readonly string[];
}

export interface PivotCell {
  readonly runs: readonly RunRow[];
  /** The same for cells that differ in nothing but the policy. */
  readonly contest: string;
}

export interface Pivot {
  readonly rowNames: readonly string[];
  readonly columnNames: readonly string[];
  readonly columns: readonly string[][];
  readonly rows: readonly { labels: string[]; cells: PivotCell[] }[];
}

export function pivot(whole: StoredStudy, options: PivotOptions): Pivot {
  const study = select(whole, options);
  const columnNames = options.columns ?? ["policy"];
  const taken = columnNames.map((name) => columnName(study, name, "--columns"));
  const parameters = study.parameters.filter((name) => !isPolicyOption(name));
  const usual = ["workload", ...parameters, "processors", ...(study.policies.length > 1 ? ["policy"] : [])];
  const rowNames = options.rows ?? usual.filter((name) => !taken.includes(name));
  const names = [...rowNames.map((name) => columnName(study, name, "--rows")), ...taken];
  const factors = names.map((name) => (name === "policy" ? familyFactor(study, names) : factorOf(study, name, "")));
  const [rowFactors, columnFactors] = [factors.slice(0, rowNames.length), factors.slice(rowNames.length)];

  const ofPolicy = names.map((name) => name === "policy" || isPolicyOption(name));
  const told = groupByFactors(
    study.runs,
    factors.filter((_, index) => ofPolicy[index]),
  );
  if (told.length < study.policies.length) {
    throw new InputError(
      "this table would mix policies; put policy in --rows or --columns, or choose one with --policy",
    );
  }
  const columns = groupByFactors(study.runs, columnFactors).map(({ labels }) => labels);
  const rows = groupByFactors(study.runs, rowFactors).map((row) => {
    const groups = groupByFactors(row.runs, columnFactors);
    const runsOf = new Map(groups.map((cell) => [JSON.stringify(cell.labels), cell.runs]));
    const cells = columns.map((labels) => ({
      runs: runsOf.get(JSON.stringify(labels)) ?? [],
      contest: JSON.stringify([...row.labels, ...labels].filter((_, index) => !ofPolicy[index])),
    }));
    return { labels: row.labels, cells };
  });
  return { rowNames, columnNames, columns, rows: withoutBlankRows(rows, names.map(isPolicyOption)) };
}

/** A policy that lacks a swept option is the same at all its values, so its cell stands in each of their rows. */
function withoutBlankRows(rows: Pivot["rows"], isOption: readonly boolean[]): Pivot["rows"] {
  return rows.filter((row) => {
    const isBlank = row.labels.map((label, index) => isOption[index] && label === "");
    if (!isBlank.includes(true)) return true;
    const hosts = rows.filter(({ labels }) =>
      labels.every((label, index) => (isBlank[index] ? label !== "" : label === row.labels[index])),
    );
    const own = [...row.cells.keys()].filter((column) => row.cells[column].runs.length > 0);
    if (hosts.length === 0 || hosts.some(({ cells }) => own.some((column) => cells[column].runs.length > 0))) {
      return true;
    }
    for (const { cells } of hosts) for (const column of own) cells[column] = row.cells[column];
    return false;
  });
}
