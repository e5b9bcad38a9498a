// Tells which kind of table a sheet is, and has it read.
import { InputError, listed, plural } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import type { Workflow } from "../../model/workflow.js";
import type { ReadContext, WorkflowBuilder } from "../builder.js";
import { looksNumeric } from "../text/csv-numbers.js";
import { MOST_TITLE_ROWS, type CsvRow, type Sheet } from "../text/csv-rows.js";
import { parseDuration } from "../text/duration.js";
import { announceTime, findTime, isTimeName } from "../time-rule.js";
import { BARE_EDGES, readEdgeList, readMatrix, statesEdges } from "./edges.js";
import { readHeadings, type Headings } from "./headings.js";
import { readLinks } from "./links.js";
import { readTaskRows, type TaskTable } from "./task-rows.js";

export interface TableOptions {
  /** What the user has said that a table without a header holds. */
  readonly holds?: "times" | "edges";
}

/** Adds the sheet's tasks and edges. */
export function readTable(
  given: Sheet,
  builder: WorkflowBuilder,
  context: ReadContext,
  { holds }: TableOptions,
): Pick<Workflow, "processors" | "timeAttribute"> {
  const sheet = withoutEmptyColumns(given);
  if (sheet.rows.length === 0) throw new InputError("there are no tasks");
  const names = readMatrix(sheet, (from, to, place) => builder.addEdge(from, to, place));
  if (names) {
    for (const id of names) builder.addTask(id, "the matrix", { time: undefined });
    return {};
  }

  const found = findHeader(sheet.rows, context);
  if (!found && holds === "edges") {
    readEdgeList(sheet.rows, BARE_EDGES, sheet.rows[0].cells.length, builder);
    return {};
  }
  const { header, headings, rows } = found ?? headerless(sheet.rows, holds === "times");
  const times = headings.ends ? [] : timeColumns(header, rows, headings, context);
  if (headings.sized.length > 1) checkIsNoMatrix(header, rows);
  if (times.length === 0) {
    if (!statesEdges(headings)) {
      fail(
        "",
        `none of the columns ${listed(header, 12)} says that it holds times or edges; name them as in id,time,predecessors or source,target`,
      );
    }
    readEdgeList(rows, headings, header.length, builder);
    return {};
  }
  const processors = readTaskRows({ header, rows, headings, times, separator: sheet.separator }, builder, context.warn);
  const isKnown = (id: string): boolean => builder.has(id);
  readLinks(rows, headings, header.length, isKnown, true, (from, to, place) => builder.addEdge(from, to, place));
  const used = [
    headings.id,
    headings.kind,
    headings.size,
    ...headings.before,
    ...headings.after,
    ...times.map(({ column }) => column),
  ];
  const ignored = header.filter((name, column) => name !== "" && !used.includes(column));
  if (ignored.length > 0) context.warn(`ignored ${plural(ignored.length, "column")}: ${listed(ignored)}`);
  return { processors, timeAttribute: found && header[times[0].column] };
}

/** Columns t1, t2, … are sizes, unless the rows have those names too. */
function checkIsNoMatrix(header: readonly string[], rows: readonly CsvRow[]): void {
  const names = new Set(header.slice(1).map((name) => name.toLowerCase()));
  const shared = rows.filter(({ cells }) => names.has(cells[0].toLowerCase()));
  const hasZeros = shared.every(({ cells }) => cells.length < header.length || cells.some((cell) => /^0?$/.test(cell)));
  if (shared.length < 2 || 2 * shared.length < names.size || !hasZeros) return;
  fail(
    "",
    "this could be times or a matrix of edges; a matrix needs the same names, and no others, on its rows and columns",
  );
}

function withoutEmptyColumns({ rows, separator }: Sheet): Sheet {
  const isFilled: boolean[] = [];
  for (const { cells } of rows) cells.forEach((cell, column) => (isFilled[column] ||= cell !== ""));
  if (!isFilled.includes(false)) return { rows, separator };
  return {
    rows: rows.map(({ line, cells }) => ({ line, cells: cells.filter((_, column) => isFilled[column]) })),
    separator,
  };
}

type Layout = Pick<TaskTable, "header" | "headings" | "rows">;

/** A title may hold a heading's word, so of the rows before the first numbers the one that says most is the header. */
function findHeader(rows: CsvRow[], { timeAttribute }: ReadContext): Layout | undefined {
  let best: { index: number; headings: Headings; score: number } | undefined;
  for (const [index, row] of rows.slice(0, MOST_TITLE_ROWS).entries()) {
    const headings = readHeadings(row, timeAttribute);
    const score = headings
      ? Number(statesEdges(headings) || headings.sized.length > 0 || row.cells.some(isTimeName))
      : -1;
    if (headings && score > (best?.score ?? -1)) best = { index, headings, score };
    if (best && (best.score > 0 || row.cells.some(looksNumeric))) break;
    if (!headings && row.cells.length > 1 && row.cells.slice(1).every(looksNumeric) && index > 3) break;
  }
  if (!best) return undefined;
  const [{ index, headings }, header] = [best, rows[best.index].cells];
  const taken = [
    headings.size,
    headings.kind,
    ...headings.before,
    ...headings.after,
    ...headings.sized.map(({ column }) => column),
  ];
  const isFree = (column: number): boolean =>
    !taken.includes(column) && !isTimeName(header[column]) && header[column] !== timeAttribute;
  // In a long table of one program, the spare columns are further figures.
  const isFigure = (column: number): boolean =>
    headings.size !== undefined && looksNumeric(rows[index + 1]?.cells[column] ?? "");
  const id =
    headings.id ??
    (headings.ends ? undefined : [...header.keys()].find((column) => isFree(column) && !isFigure(column)));
  if (id === undefined && !headings.ends && headings.size === undefined) {
    fail(`line ${rows[index].line}`, "there is no column of ids");
  }
  return { header, headings: { ...headings, id }, rows: rows.slice(index + 1) };
}

/** An id, and the times on 1, 2, … processors; unless the rows could as well be something else. */
function headerless(rows: CsvRow[], isStated: boolean): Layout {
  const [{ line, cells }] = rows;
  const doubt = (what: string): never =>
    fail(
      `line ${line}`,
      `without a header this could be ${what}. Add one, such as id,time or source,target or task,cores,time; or give --format edges or --format csv`,
    );
  if (cells.length < 2 || !cells.slice(1).every(looksNumeric)) {
    if (cells.length === 2 && rows.every((row) => row.cells.length === 2)) {
      doubt("edges in either direction, and the first row one of them or not");
    }
    fail(`line ${line}`, "expected a header such as id,time,predecessors or id,p1,p2,p4 or source,target");
  }
  if (!isStated) {
    const ids = new Set(rows.map((row) => row.cells[0]));
    const arePairs = rows.every((row) => /^\d+$/.test(row.cells[0]) && /^\d+$/.test(row.cells[1] ?? ""));
    const isSquare =
      rows.length > 1 &&
      rows.every(
        (row, i) => row.cells.length === rows.length && looksNumeric(row.cells[0]) && Number(row.cells[i]) === 0,
      );
    if (isSquare) doubt("a matrix, which needs the tasks' names along both sides");
    const strangers = new Set(rows.map((row) => row.cells[1]).filter((cell) => !ids.has(cell)));
    if (arePairs && (cells.length === 2 || (cells.length === 3 && strangers.size <= 1 && rows.length > 1))) {
      doubt("edges, or ids with their times");
    }
    if (ids.size < rows.length && cells.length <= 3) {
      doubt("edges or a long table of measurements, since an id is repeated");
    }
  }
  const sized = [...cells.keys()].slice(1).map((column) => ({ column, size: column }));
  return { header: cells.map(() => ""), headings: { id: 0, before: [], after: [], sized }, rows };
}

function timeColumns(
  header: readonly string[],
  rows: readonly CsvRow[],
  headings: Headings,
  context: ReadContext,
): TaskTable["times"] {
  if (headings.sized.length > 0 && context.timeAttribute === undefined) return headings.sized;
  const taken = [headings.id, headings.size, ...headings.before, ...headings.after];
  const valuesOf = (column: number): string[] => rows.map(({ cells }) => cells[column]).filter(Boolean);
  const columns = [...header.entries()]
    .filter(([column, name]) => name !== "" && !taken.includes(column) && rows.some(({ cells }) => cells[column]))
    .map(([column, name]) => ({
      column,
      name,
      isNumeric: () => valuesOf(column).every((cell) => looksNumeric(cell) || parseDuration(cell) >= 0),
    }));
  checkLimit("attributes in a graph", columns.length);
  const time = findTime(columns, context);
  if (time && (columns.length > 1 || !isTimeName(time.name))) announceTime(time.name, context);
  return time ? [time] : [];
}
