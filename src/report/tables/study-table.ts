// A paper-style table of a stored study.

import { STATISTICS } from "../../analysis/statistics.js";
import type { PivotCell } from "../../analysis/pivot.js";
import { InputError } from "../../base/errors.js";
import { asChoice } from "../../base/fields.js";
import type { CsvCell } from "../../formats/text/csv-output.js";
import type { StoredStudy } from "../../store/stored-study.js";
import { inOneNotation } from "./notation.js";
import { isNotApplicable, Scores, type Entry, type ScoreOptions } from "./scores.js";
import { tableNotes, type CellParts } from "./table-notes.js";
import type { Cell, Table } from "./table.js";

/** What a table shows. */
export interface TableOptions extends ScoreOptions {
  /** What a cell shows beside its figure: `interval`, `count` or `none`. Default: the interval of a mean. */
  readonly show?: readonly string[];
  /** Show the proven guarantees too. */
  readonly guarantee?: boolean;
  /** False leaves out the note under the table. Its warnings are then given as warnings. */
  readonly note?: boolean;
}

export interface StudyTable extends Table {
  /** What the notes say of why the figures may mislead, for where they are not shown. */
  readonly warnings: readonly string[];
}

export const CELL_PARTS = ["interval", "count", "none"];

export function studyTable(whole: StoredStudy, options: TableOptions = {}): StudyTable {
  const show = options.show?.map((part) => asChoice(part, "--show", "part", CELL_PARTS)) ?? ["interval"];
  const { guarantee = false } = options;
  if (guarantee && (options.value ?? "ratio") !== "ratio") {
    throw new InputError("--guarantee goes with the value ratio");
  }
  if (guarantee && options.relativeTo !== undefined) {
    throw new InputError("a guarantee is a ratio to the bound, so --guarantee does not go with --relative-to");
  }
  const parts = { interval: show.includes("interval"), count: show.includes("count"), guarantee };
  const table = tableOf(new Scores(whole, options), parts);
  return options.note === false ? { ...table, notes: [], bestNote: undefined } : table;
}

const USUAL_PARTS: CellParts = { interval: true, count: false, guarantee: false };

export function tableOf(scores: Scores, parts = USUAL_PARTS): StudyTable {
  const { grid, words } = scores;
  const columnTexts = inOneNotation(grid.columnNames, grid.columns);
  const titles = grid.columns.map((labels, column) =>
    labels.map((label, index) => words.setting(grid.columnNames[index], label, columnTexts[column][index])).join(", "),
  );
  const rowLabels = grid.rows.map(({ labels }) => labels);
  const rowTexts = inOneNotation(grid.rowNames, rowLabels);
  return {
    header: [...grid.rowNames.map((name) => words.heading(name)), ...titles],
    rows: grid.rows.map(({ labels, cells }, row) => [
      ...labels.map((label, index) => (label === "" ? "-" : words.value(label, rowTexts[row][index]))),
      ...cells.map((cell) => shownCell(scores, cell, parts)),
    ]),
    labelColumns: grid.rowNames.length,
    ...tableNotes(scores, parts),
    data: plainData(scores, parts),
  };
}

function shownCell(scores: Scores, cell: PivotCell, parts: CellParts): Cell {
  const entry = scores.entryOf(cell);
  if (!entry) return { text: isNotApplicable(cell) ? "n/a" : "-", isBest: false };
  return { text: entryText(scores, entry, parts), isBest: scores.isMarked(entry) };
}

export function entryText(scores: Scores, entry: Entry, parts = USUAL_PARTS): string {
  const { style } = scores;
  const { guarantee, count, isIncomplete } = entry.found;
  let text = style.text(entry.score);
  if (parts.interval) text += intervalText(scores, entry);
  if (parts.guarantee && guarantee !== null) text += ` (${style.text(guarantee)})`;
  if (parts.count) text += ` [${count}]`;
  return isIncomplete ? `${text}†` : text;
}

/** Only the interval of the plain mean reaches equally far to both sides. */
function intervalText({ statistic, style, options }: Scores, { policy, found, score }: Entry): string {
  const interval = STATISTICS[statistic].fullInterval(found);
  // The baseline is 1 by definition.
  if (!interval || policy === options.relativeTo) return "";
  const [low, high] = interval;
  if (statistic === "mean") return ` ± ${style.margin(high - score, score)}`;
  return ` [${style.end(low, score)}, ${style.end(high, score)}]`;
}

/** One of the CSV columns into which a cell is spread. */
interface DataPart {
  readonly suffix: string;
  of(entry: Entry): CsvCell;
}

function dataParts({ statistic, entries }: Scores, { guarantee }: CellParts): DataPart[] {
  const { scale, fullInterval } = STATISTICS[statistic];
  const parts: DataPart[] = [{ suffix: "", of: ({ score }) => score }];
  if (scale) {
    parts.push({ suffix: " ci_low", of: ({ found }) => fullInterval(found)?.[0] });
    parts.push({ suffix: " ci_high", of: ({ found }) => fullInterval(found)?.[1] });
  }
  if (guarantee) parts.push({ suffix: " guarantee", of: ({ found }) => found.guarantee });
  if (entries.some(({ found }) => found.isIncomplete)) {
    parts.push({ suffix: " incomplete", of: ({ found }) => Number(found.isIncomplete) });
  }
  return parts;
}

/** One figure a cell, at full precision, under the names that runs.csv uses. */
function plainData(scores: Scores, cellParts: CellParts): CsvCell[][] {
  const { rowNames, columnNames, columns, rows } = scores.grid;
  const parts = dataParts(scores, cellParts);
  const named = (label: string, index: number): string =>
    ["policy", "workload"].includes(columnNames[index]) ? label : `${columnNames[index]}=${label}`;
  const titles = columns.flatMap((labels) => parts.map(({ suffix }) => labels.map(named).join(", ") + suffix));
  const spread = (cell: PivotCell): CsvCell[] => {
    const entry = scores.entryOf(cell);
    return parts.map((part) => entry && part.of(entry));
  };
  return [[...rowNames, ...titles], ...rows.map(({ labels, cells }) => [...labels, ...cells.flatMap(spread)])];
}
