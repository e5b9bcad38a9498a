// What marks the header of a table of tasks, and the columns in it that stand for one size each.
import { quote } from "../../base/errors.js";
import { asProcessors, fail } from "../../base/fields.js";
import { columnsFlag } from "../fields/account.js";
import { ReadContext } from "../fields/context.js";
import { findField, hasRole, isTimeName, sideOf, type Role } from "../fields/names.js";
import type { Field } from "../fields/roles.js";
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

/** An id, and the times on 1, 2, … processors; unless the rows could as well be something else. */
export function headerless(rows: CsvRow[], isStated: boolean): Layout {
  const [{ line, cells }] = rows;
  const doubt = (what: string): never =>
    fail(
      `line ${line}`,
      `without a header this could be ${what}. Add one, such as id,time or source,target or task,cores,time; or give --format edges or --format csv`,
    );
  if (cells.length < 2 || !cells.slice(1).every(looksNumeric)) {
    if (cells.length === 2 && rows.every((row) => row.cells.length === 2 && !looksNumeric(row.cells[1]))) {
      doubt("edges in either direction, and the first row one of them or not");
    }
    fail(
      `line ${line}`,
      `expected a header such as id,time,predecessors or id,p1,p2,p4 or source,target; or name its columns, as in ${columnsFlag({ id: cells[0], time: cells[1] ?? "NAME" })}`,
    );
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
  return {
    header: cells.map(() => ""),
    line,
    rows,
    sized: [...cells.keys()].slice(1).map((index) => ({ index, size: index })),
  };
}
