// What marks the header of a table of tasks, and the columns in it that stand for one size each.
import { quote, type Warn } from "../../base/errors.js";
import { asProcessors, fail } from "../../base/fields.js";
import { columnsFlag } from "../fields/account.js";
import { ReadContext } from "../fields/context.js";
import { findField, hasRole, isTimeName, sideOf, type Role } from "../fields/names.js";
import type { Field } from "../fields/assignment.js";
import { findHeader, type Verdict } from "../text/csv-header.js";
import { looksNumeric } from "../text/csv-numbers.js";
import type { CsvRow } from "../text/csv-rows.js";

export interface Column extends Field {
  readonly index: number;
}

export interface SizedColumn {
  readonly index: number;
  readonly size: number;
}

export interface Layout {
  /** Empty names where the table has no header. */
  readonly header: readonly string[];
  readonly line: number;
  readonly rows: CsvRow[];
  /** By rising size. */
  readonly sized: readonly SizedColumn[];
}

const SIZED = /^(?:p|t|m|l|n|time|proc)[ _(=-]?(\d+)\)?$/i;
/** Such as "2 cores". */
const LOOSELY_SIZED = /^[a-z _(=-]*(\d+)[a-z _()[\]-]*$/i;

/** So many rows under a header tell whether it is one. */
const ROWS_SAMPLED = 200;
/** Only so many rows of a title may hold numbers alone, such as `Machines;16`. */
const MOST_NUMERIC_TITLES = 4;

/** Such as `p4`, the column of the times on four processors. */
export function namesSize(name: string): boolean {
  return SIZED.test(name);
}

/** The layout of a table that has a header. */
export function headed(rows: CsvRow[], context: ReadContext): Layout | undefined {
  const found = findHeader(rows, (_, index, hasPossible) => judgeRow(rows, index, hasPossible, context));
  if (!found) return undefined;
  const { header, titles, body } = found;
  context.account.leftOut.push(...titles.map(({ line }) => `line ${line}, a title`));
  return { header: header.cells, line: header.line, rows: body, sized: signsOf(rows, titles.length, context).sized };
}

/** A title may hold a heading's word, so of the rows before the first numbers the one that says most is the header. */
function judgeRow(rows: readonly CsvRow[], index: number, hasPossible: boolean, context: ReadContext): Verdict {
  const { cells } = rows[index];
  if (cells.length < 2) return "title";
  const { sized, hasTime, isChosen, names } = signsOf(rows, index, context);
  if (sized.length > 0) return "header";
  if (cells.some(looksNumeric)) {
    const isPastTitles = index >= MOST_NUMERIC_TITLES && cells.slice(1).every(looksNumeric);
    return hasPossible || isPastTitles ? "data" : "title";
  }
  const hasEdges = names("predecessors") || names("successors") || (names("source") && names("target"));
  if (hasTime || isChosen || hasEdges) return "header";
  return names("id") || names("processors") || names("speedup") ? "possible" : "title";
}

/** What speaks for a row as the header. */
interface Signs {
  readonly sized: SizedColumn[];
  readonly hasTime: boolean;
  /** It has a field that --columns names. */
  readonly isChosen: boolean;
  names(role: Role): boolean;
}

function signsOf(rows: readonly CsvRow[], index: number, { columns }: ReadContext): Signs {
  const { line, cells } = rows[index];
  const names = (role: Role): boolean => cells.some((cell) => hasRole(role, cell) || cell === columns[role]);
  const fields = cells.map((name) => ({ name }));
  const isChosen = Object.values(columns).some((name) => findField(fields, name!));
  // Beside a count of threads, even "s" is plainly the time.
  const isTime = names("processors") ? (cell: string): boolean => hasRole("time", cell) : isTimeName;
  const hasTime = cells.some((cell) => isTime(cell) && !/\d/.test(cell));
  const below = rows.slice(index + 1, index + ROWS_SAMPLED);
  return { sized: sizedColumns(cells, names("id") || isChosen, hasTime, line, below), hasTime, isChosen, names };
}

function sizedColumns(
  cells: readonly string[],
  hasId: boolean,
  hasTime: boolean,
  line: number,
  below: readonly CsvRow[],
): SizedColumn[] {
  const matching = (pattern: RegExp): SizedColumn[] =>
    cells.flatMap((cell, index) => {
      const size = sideOf(cell) ? NaN : Number(pattern.exec(cell.normalize("NFKC"))?.[1].replace(",", "."));
      return Number.isInteger(size) ? [{ index, size }] : [];
    });
  let sized = matching(SIZED);
  if (cells.some((cell) => looksNumeric(cell.normalize("NFKC")))) {
    // A spreadsheet may have given the sizes the decimals of the times under them.
    sized = matching(/^(\d+([.,]\d+)?(e\+?\d+)?)$/i);
    const isRising =
      sized.every(({ size }, i) => i === 0 || size > sized[i - 1].size) &&
      sized.length === cells.filter((cell) => looksNumeric(cell.normalize("NFKC"))).length;
    if (!isRising || !(hasId || cells[0] === "" || isCorner(cells, sized, line, below))) return [];
  } else {
    if (sized.length === 0 && !hasTime) sized = matching(LOOSELY_SIZED);
    // A title, too, may hold a number. With nothing but such names the row is an edge between two tasks.
    if (!hasId && sized.length === 1 && (sized[0].size > 1 || !SIZED.test(cells[sized[0].index]))) return [];
    if (sized.length === cells.length) return [];
  }
  sized.sort((a, b) => a.size - b.size);
  if (sized.some(({ size }, i) => size === sized[i + 1]?.size)) {
    fail(`line ${line}`, "two columns are for the same number of processors");
  }
  if (sized[0]?.size === 0) {
    if (sized.some(({ size }, i) => size !== i)) {
      fail(`line ${line}`, "columns that begin at 0 must count up by one; otherwise name the sizes, as in p1,p2,p4");
    }
    return sized.map(({ index, size }) => ({ index, size: size + 1 }));
  }
  for (const { size } of sized) asProcessors(size, `line ${line}`);
  return sized;
}

/** Rising whole numbers after an unknown word are sizes, unless that word could as well be one of the tasks. */
function isCorner(
  cells: readonly string[],
  sized: readonly SizedColumn[],
  line: number,
  below: readonly CsvRow[],
): boolean {
  if (sized.length < 2 || sized[0].index === 0 || sized[0].size === 0 || below.length === 0) return false;
  if (below.some((row) => row.cells[0] === cells[0])) return false;
  const shapeOf = (name: string): string => name.replace(/\d+/g, "0").replace(/^\p{L}$/u, "a");
  const isLikeIds = below.every((row) => shapeOf(row.cells[0]) === shapeOf(cells[0]));
  const isRising = ({ cells: own }: CsvRow): boolean =>
    own.slice(1).every((cell, i) => /^\d+$/.test(cell) && (i === 0 || +cell > +own[i]));
  if (!isLikeIds && !below.every(isRising)) return true;
  fail(
    `line ${line}`,
    `this could be a header of sizes, or the times of ${quote(cells[0])}; choose with ${columnsFlag({ id: cells[0] })}, or add a header such as id,p1,p2`,
  );
}

const LONG_HEADER = ["task", "processors", "time"];

/** An id, and the times on 1, 2, … processors; unless the rows could as well be something else. */
export function headerless(rows: CsvRow[], isStated: boolean, warn: Warn): Layout {
  const [{ line, cells }] = rows;
  if (cells.length < 2 || !cells.slice(1).every(looksNumeric)) {
    if (rows.every((row) => row.cells.length === 2 && !looksNumeric(row.cells[1]))) {
      refuseHeaderless(line, "edges in either direction, and the first row one of them or not", ["edges"]);
    }
    const usual = "id,time,predecessors or id,p1,p2,p4 or source,target";
    fail(`line ${line}`, `expected a header such as ${usual}${offerOfNames(rows)}`);
  }
  if (!isStated) refuseIfUnclear(rows);
  if (isLongTable(rows)) {
    warn("it has no header and an id is repeated, so its columns are read as task, processors and time");
    return { header: LONG_HEADER, line, rows, sized: [] };
  }
  const sized = [...cells.keys()].slice(1).map((index) => ({ index, size: index }));
  return { header: cells.map(() => ""), line, rows, sized };
}

/** The first row may be a header of unknown names, if it has only words and stands above a column of numbers. */
function offerOfNames([{ cells: names }, ...below]: readonly CsvRow[]): string {
  const isNumbers = (index: number): boolean => below.every(({ cells }) => looksNumeric(cells[index] ?? ""));
  const time = names.find((name, index) => index > 0 && name !== "" && isNumbers(index));
  if (time === undefined || below.length === 0 || names.some(looksNumeric)) return "";
  return `; or name its columns, as in ${columnsFlag(names[0] ? { id: names[0], time } : { time })}`;
}

function repeatsAnId(rows: readonly CsvRow[]): boolean {
  return new Set(rows.map(({ cells }) => cells[0])).size < rows.length;
}

function isLongTable(rows: readonly CsvRow[]): boolean {
  const isMeasurement = ({ cells }: CsvRow): boolean =>
    cells.length === LONG_HEADER.length && /^[1-9]\d*$/.test(cells[1]);
  return rows.every(isMeasurement) && repeatsAnId(rows);
}

function refuseIfUnclear(rows: readonly CsvRow[]): void {
  const [{ line, cells }] = rows;
  const refuse = (what: string): never =>
    refuseHeaderless(line, what, isLongTable(rows) || !repeatsAnId(rows) ? ["edges", "csv"] : ["edges"]);
  const isOfMatrix = ({ cells: own }: CsvRow, index: number): boolean =>
    own.length === rows.length && looksNumeric(own[0]) && Number(own[index]) === 0;
  if (rows.length > 1 && rows.every(isOfMatrix)) refuse("a matrix, which needs the tasks' names along both sides");

  const ids = new Set(rows.map((row) => row.cells[0]));
  const strangers = new Set(rows.map((row) => row.cells[1]).filter((cell) => !ids.has(cell)));
  const arePairs = rows.every((row) => /^\d+$/.test(row.cells[0]) && /^\d+$/.test(row.cells[1] ?? ""));
  const mayHaveWeights = cells.length === 3 && strangers.size <= 1 && rows.length > 1;
  if (arePairs && (cells.length === 2 || mayHaveWeights)) refuse("edges, or ids with their times");
  if (repeatsAnId(rows) && cells.length <= 3) refuse("edges or a long table of measurements, since an id is repeated");
}

/** `formats` are those that would read it. */
function refuseHeaderless(line: number, what: string, formats: readonly string[]): never {
  const flags = formats.map((format) => `--format ${format}`).join(" or ");
  const remedy = `Add one, such as id,time or source,target or task,cores,time; or give ${flags}`;
  fail(`line ${line}`, `without a header this could be ${what}. ${remedy}`);
}
