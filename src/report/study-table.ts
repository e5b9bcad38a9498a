// A paper-style table of a stored study.
import { MEASURES, type Description, type Measure } from "../analysis/measures.js";
import { pivot, type Pivot, type PivotOptions } from "../analysis/pivot.js";
import type { CsvCell } from "../formats/text/csv-output.js";
import { InputError } from "../model/errors.js";
import type { StoredStudy } from "../store/stored-study.js";
import { fixed, type Cell, type Table } from "./table.js";

export const STATISTICS = {
  mean: { title: "Mean", of: ({ mean }: Description) => mean },
  median: { title: "Median", of: ({ quantile }: Description) => quantile(0.5) },
  p95: { title: "95th percentile of", of: ({ quantile }: Description) => quantile(0.95) },
  max: { title: "Maximum", of: ({ quantile }: Description) => quantile(1) },
  min: { title: "Minimum", of: ({ quantile }: Description) => quantile(0) },
};

interface Style {
  readonly statistic: keyof typeof STATISTICS;
  readonly value: keyof typeof MEASURES;
  readonly guarantee: boolean;
  readonly digits: number;
}

export type TableOptions = PivotOptions & Partial<Style>;

export function studyTable(study: StoredStudy, options: TableOptions = {}): Table {
  const style: Style = { statistic: "mean", value: "ratio", guarantee: false, digits: 3, ...options };
  const { statistic, value, guarantee } = style;
  if (guarantee && value !== "ratio") throw new InputError("--guarantee goes with the value ratio");
  const grid = pivot(study, MEASURES[value], options);
  const all = grid.rows.flatMap(({ cells }) => cells);
  if (all.every((cell) => !cell)) throw new InputError(`${study.dir}: no run has a value for ${value}`);

  const isIncomplete = all.some((cell) => cell?.isIncomplete);
  const interval = statistic === "mean" ? " ± its 95% interval, with each graph as one sample" : "";
  const proven = guarantee ? "; the proven guarantee in parentheses" : "";
  const notes = [`${STATISTICS[statistic].title} ${MEASURES[value].title}${interval}${proven}.`];
  if (isIncomplete) notes.push("† Some of its runs failed, or their optimum is not proven.");
  return {
    header: [...grid.rowNames, ...grid.columnTitles],
    rows: grid.rows.map(({ labels, cells }) => [...labels, ...printedCells(cells, style)]),
    labelColumns: grid.rowNames.length,
    notes,
    data: plainData(grid, style, isIncomplete),
  };
}

function printedCells(
  cells: readonly (Description | undefined)[],
  { statistic, value, guarantee, digits }: Style,
): Cell[] {
  const { higherIsBetter }: Measure = MEASURES[value];
  const figure = (cell: Description): string => fixed(STATISTICS[statistic].of(cell), digits);
  // What prints the same is equally good, and a cell that lacks runs does not compete.
  const rivals = cells
    .flatMap((cell) => (cell && !cell.isIncomplete ? [Number(figure(cell))] : []))
    .sort((a, b) => a - b);
  const best = rivals.length > 1 ? rivals.at(higherIsBetter ? -1 : 0) : undefined;
  return cells.map((cell) => {
    if (!cell) return "-";
    const margin = statistic === "mean" && cell.high !== null ? ` ± ${fixed(cell.high - cell.mean, digits)}` : "";
    const proven = guarantee && cell.guarantee !== null ? ` (${fixed(cell.guarantee, digits)})` : "";
    const text = figure(cell) + margin + proven;
    return cell.isIncomplete ? `${text}†` : { text, isBest: Number(figure(cell)) === best };
  });
}

/** One figure a cell, at full precision. */
function plainData(
  { rowNames, columnTitles, rows }: Pivot,
  { statistic, guarantee }: Style,
  isIncomplete: boolean,
): CsvCell[][] {
  const parts: [suffix: string, of: (cell: Description) => CsvCell][] = [["", STATISTICS[statistic].of]];
  if (statistic === "mean") parts.push([" ci_low", ({ low }) => low], [" ci_high", ({ high }) => high]);
  if (guarantee) parts.push([" guarantee", (cell) => cell.guarantee]);
  if (isIncomplete) parts.push([" incomplete", (cell) => Number(cell.isIncomplete)]);
  const spread = (cell: Description | undefined): CsvCell[] => parts.map(([, of]) => cell && of(cell));
  const header = [...rowNames, ...columnTitles.flatMap((title) => parts.map(([suffix]) => title + suffix))];
  return [header, ...rows.map(({ labels, cells }) => [...labels, ...cells.flatMap(spread)])];
}
