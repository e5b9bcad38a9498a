// Tables with times: a row for each task with one time or several, or a row for each measurement.
import { sum } from "../../base/arrays.js";
import { plural, quote, type Warn } from "../../base/errors.js";
import { asProcessors, asTime, fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import { measuredLaw } from "../../model/speedup/measured.js";
import type { WorkflowBuilder } from "../builder.js";
import { numberReader, type Cell } from "../text/csv-numbers.js";
import type { CsvRow } from "../text/csv-rows.js";
import { timeReader } from "../text/duration.js";
import { plainName } from "../time-rule.js";
import { statesEdges } from "./edges.js";
import type { Headings } from "./headings.js";

const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;
const NOT_MEASURED = /^(-|n\/?a|nan|null)?$/i;
/** Columns that may differ between repeats of one measurement. */
const OF_A_REPEAT =
  /^$|run|rep|trial|iter|sample|attempt|seed|round|index|time|date|speedup|effic|mem|rss|^(id|no|nr)$/;

export interface TaskTable {
  readonly header: readonly string[];
  readonly rows: CsvRow[];
  readonly separator: string;
  readonly headings: Headings;
  /** The columns of times, each with its size unless the rows give that. */
  readonly times: readonly { readonly column: number; readonly size?: number }[];
}

interface Gathered {
  readonly first: CsvRow;
  /** The total and the count of the times on each size. */
  readonly measured: Map<number, [number, number]>;
}

/** Adds the tasks, and returns the largest size that they were measured on, if they have several. */
export function readTaskRows(table: TaskTable, builder: WorkflowBuilder, warn: Warn): number | undefined {
  const { header, rows, headings, times } = table;
  function* timeCells(): Generator<Cell> {
    for (const { line, cells } of rows) for (const { column } of times) yield { line, text: cells[column] ?? "" };
  }
  const toNumber = numberReader(timeCells(), table.separator, warn);
  const readTime = timeReader(toNumber);
  const idOf = ({ cells }: CsvRow): string => (headings.id === undefined ? "task" : (cells[headings.id] ?? ""));
  const firstTimes = rows.map(({ cells }) => toNumber(cells[times[0].column] ?? ""));
  if (rows.length > 0 && isTotal(idOf(rows[rows.length - 1]), firstTimes)) {
    warn(`line ${rows.pop()!.line}: left out a row of totals`);
  }

  const runsOn = [...headings.before, ...headings.after].includes(header.length - 1);
  const tasks = new Map<string, Gathered>();
  let repeats = 0;
  for (const row of rows) {
    const [{ cells }, place, id] = [row, `line ${row.line}`, idOf(row)];
    if (cells.length > header.length && !runsOn) {
      fail(
        place,
        `${cells.length} cells under a header of ${header.length}; decimal commas need semicolons between cells`,
      );
    }
    if (cells.length === 1 && header.length > 1) {
      fail(place, `${quote(cells[0])} stands alone, where an id and its times belong`);
    }
    const task = tasks.get(id) ?? { first: row, measured: new Map() };
    checkLimit("tasks", tasks.set(id, task).size);
    if (task.first !== row && headings.size === undefined) {
      // One row for each predecessor repeats the task as it was.
      if (statesEdges(headings) && times.every(({ column }) => cells[column] === task.first.cells[column])) continue;
      fail(place, `repeated id ${quote(id)}, first at line ${task.first.line}`);
    }
    for (const { column, size: own } of times) {
      if (NOT_MEASURED.test(cells[column] ?? "")) continue;
      const size =
        own ??
        (headings.size === undefined ? 1 : sizeIn(cells[headings.size] ?? "", `${place}: ${header[headings.size]}`));
      const time = asTime(readTime(cells[column], place, `task ${quote(id)}`), `${place}: task ${quote(id)}`);
      const [total, count] = task.measured.get(size) ?? [0, 0];
      if (count > 0) repeats++;
      task.measured.set(size, [total + time, count + 1]);
    }
  }
  if (repeats > 0) {
    checkRepeats(table, idOf);
    warn(`averaged ${plural(repeats, "repeated measurement")}`);
  }

  const isScaling = times[0].size !== undefined || [...tasks.values()].some(({ measured }) => measured.size > 1);
  let [widest, short] = [times.at(-1)!.size ?? 1, 0];
  for (const [id, { first, measured }] of tasks) {
    const means = new Map(
      [...measured].sort(([a], [b]) => a - b).map(([size, [total, count]]) => [size, total / count]),
    );
    const [[cores, time] = []] = means;
    const law = !isScaling || time === undefined ? undefined : measuredLaw(means);
    builder.addTask(id, `line ${first.line}`, {
      time,
      cores: law ? 1 : cores,
      law,
      kind: first.cells[headings.kind ?? -1],
    });
    for (const size of means.keys()) widest = Math.max(widest, size);
    if (time !== undefined && times.length > 1 && !means.has(times.at(-1)!.size!)) short++;
  }
  if (short > 0) {
    warn(`${plural(short, "row")} with fewer times than columns; each one's last time holds from there on`);
  }
  return isScaling ? widest : undefined;
}

function sizeIn(cell: string, place: string): number {
  return asProcessors(/^\d+([.,]0)?$/.test(cell) ? parseInt(cell) : cell, place);
}

/** It takes both the name and the sum to tell a row of totals from a task. */
function isTotal(id: string, times: readonly number[]): boolean {
  const last = times[times.length - 1];
  return TOTAL.test(id) && times.length > 2 && Math.abs(sum(times) - 2 * last) <= 1e-3 * last;
}

/** Rows that differ in a setting, such as the size of the problem, are no repeats of one measurement. */
function checkRepeats({ header, rows, headings, times }: TaskTable, idOf: (row: CsvRow) => string): void {
  const own = [headings.size, times[0].column, ...headings.before, ...headings.after];
  const isSetting = (column: number): boolean => {
    const values = new Set(rows.map(({ cells }) => cells[column]));
    return !own.includes(column) && !OF_A_REPEAT.test(plainName(header[column])) && values.size <= rows.length / 2;
  };
  const settings = [...header.keys()].filter(isSetting);
  const firstOf = new Map<string, CsvRow>();
  for (const row of rows) {
    const key = `${row.cells[headings.size!]} ${idOf(row)}`;
    const first = firstOf.get(key) ?? firstOf.set(key, row).get(key)!;
    const column = settings.find((each) => row.cells[each] !== first.cells[each]);
    if (column === undefined) continue;
    fail(
      `line ${row.line}`,
      `this could be a repeat of line ${first.line} or another task, since they differ in ${quote(header[column])}; put that into the names, or drop the column`,
    );
  }
}
