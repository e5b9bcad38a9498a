// A paper-style table of a stored study.
import { describe, MEASURES, type Description, type Measure } from "../analysis/measures.js";
import { factorOf, groupByFactors, type StoredStudy } from "../analysis/stored-study.js";
import type { CsvCell } from "../formats/csv-output.js";
import { InputError } from "../model/errors.js";
import { asChoice } from "../model/fields.js";
import { fixed, type Cell, type Table } from "./table.js";

export const STATISTICS = {
  mean: { title: "Mean", of: ({ mean }: Description) => mean },
  median: { title: "Median", of: ({ quantile }: Description) => quantile(0.5) },
  p95: { title: "95th percentile of", of: ({ quantile }: Description) => quantile(0.95) },
  max: { title: "Maximum", of: ({ quantile }: Description) => quantile(1) },
  min: { title: "Minimum", of: ({ quantile }: Description) => quantile(0) },
};

export interface TableOptions {
  /** Default: the workload, its swept parameters and the machine, less any that are columns. */
  readonly rows?: readonly string[];
  readonly columns?: readonly string[];
  readonly statistic?: keyof typeof STATISTICS;
  readonly value?: keyof typeof MEASURES;
  /** Only these policies. */
  readonly policies?: readonly string[];
  readonly guarantee?: boolean;
  readonly digits?: number;
}

export function studyTable(study: StoredStudy, options: TableOptions = {}): Table {
  const { columns = ["policy"], statistic = "mean", value = "ratio", guarantee = false, digits = 3 } = options;
  const policies =
    options.policies?.map((name) => asChoice(name, "--policy", "policy", study.policies)) ?? study.policies;
  const usual = ["workload", ...study.parameters, "processors", ...(policies.length > 1 ? ["policy"] : [])];
  const rowNames =
    options.rows ??
    usual.filter((name) => !columns.includes(name) && !(name === "processors" && columns.includes("m")));
  if (policies.length > 1 && ![...rowNames, ...columns].includes("policy")) {
    throw new InputError(
      "this table would mix policies in one figure; put policy in --rows or --columns, or choose one with --policy",
    );
  }
  if (guarantee && value !== "ratio") throw new InputError("--guarantee goes with the value ratio");

  const measure: Measure = MEASURES[value];
  const runs = study.runs.filter(({ policy }) => policies.includes(policy));
  const columnFactors = columns.map((name) => factorOf(study, name, "--columns"));
  const columnKeys = groupByFactors(runs, columnFactors).map(({ labels }) => JSON.stringify(labels));
  const grid = groupByFactors(
    runs,
    rowNames.map((name) => factorOf(study, name, "--rows")),
  ).map((row) => {
    const cells = new Map(
      groupByFactors(row.runs, columnFactors).map((cell) => [JSON.stringify(cell.labels), cell.runs]),
    );
    return { labels: row.labels, cells: columnKeys.map((key) => describe(cells.get(key) ?? [], measure)) };
  });
  const all = grid.flatMap(({ cells }) => cells);
  if (all.every((cell) => !cell)) throw new InputError(`${study.dir}: no run has a value for ${value}`);

  const titles = columnKeys.map((key) => {
    const labels = JSON.parse(key) as string[];
    return labels
      .map((label, i) => (["policy", "workload"].includes(columns[i]) ? label : `${columns[i]}=${label}`))
      .join(", ");
  });
  const { title, of } = STATISTICS[statistic];
  const isMean = statistic === "mean";
  const text = (cell: Description): string => {
    const margin = isMean && cell.high !== null ? ` ± ${fixed(cell.high - cell.mean, digits)}` : "";
    const proven = guarantee && cell.guarantee !== null ? ` (${fixed(cell.guarantee, digits)})` : "";
    return `${fixed(of(cell), digits)}${margin}${proven}${cell.isIncomplete ? "†" : ""}`;
  };
  const rows = grid.map(({ labels, cells }): Cell[] => {
    // What prints the same is equally good, and a cell that lacks runs does not compete.
    const shown = cells.map((cell) => (cell && !cell.isIncomplete ? Number(fixed(of(cell), digits)) : NaN));
    const rivals = shown.filter((figure) => !Number.isNaN(figure));
    const best = rivals.length > 1 ? rivals.reduce((a, b) => (a < b === !measure.higherIsBetter ? a : b)) : NaN;
    return [...labels, ...cells.map((cell, i) => (cell ? { text: text(cell), isBest: shown[i] === best } : "-"))];
  });

  const isIncomplete = all.some((cell) => cell?.isIncomplete);
  const parts: [string, (cell: Description) => CsvCell][] = [["", of]];
  if (isMean) parts.push([" ci_low", ({ low }) => low], [" ci_high", ({ high }) => high]);
  if (guarantee) parts.push([" guarantee", (cell) => cell.guarantee]);
  if (isIncomplete) parts.push([" incomplete", (cell) => Number(cell.isIncomplete)]);
  const data = [
    [...rowNames, ...titles.flatMap((name) => parts.map(([suffix]) => name + suffix))],
    ...grid.map(({ labels, cells }) => [
      ...labels,
      ...cells.flatMap((cell) => parts.map(([, part]) => cell && part(cell))),
    ]),
  ];
  const notes = [
    `${title} ${measure.title}${isMean ? " ± its 95% interval, with each graph as one sample" : ""}${guarantee ? "; the proven guarantee in parentheses" : ""}.`,
    ...(isIncomplete ? ["† Some of its runs failed, or their optimum is not proven."] : []),
  ];
  return { header: [...rowNames, ...titles], rows, labelColumns: rowNames.length, notes, data };
}
