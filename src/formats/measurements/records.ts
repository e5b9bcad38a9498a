// The rows of a tool's output as records of named fields, whether it wrote a table or JSON.
import { decimalOf } from "../../base/decimal.js";
import { type Entry } from "../../base/entries.js";
import { quote, type Warn } from "../../base/errors.js";
import { fail, type Fields } from "../../base/fields.js";
import { NameIndex } from "../../base/name-index.js";
import { ReadContext } from "../fields/context.js";
import type { Texts } from "../fields/demands.js";
import { isNotMeasured, plainName, TOTAL, type Role } from "../fields/names.js";
import { hasUnitMark } from "../fields/units.js";
import { isMeasured } from "../fields/variation.js";
import type { Grid } from "../text/csv-grid.js";
import { findHeader, MOST_TITLE_ROWS } from "../text/csv-header.js";
import { numberReader, type Cell, type ToNumber } from "../text/csv-numbers.js";
import type { GriddedSheet } from "../text/csv-rows.js";
import type { SpareField } from "./tell-apart.js";

export interface Rec {
  readonly place: string;
  /** Undefined where it is missing. */
  text(field: string): string | undefined;
  /** Refuses what `parse` makes NaN of. */
  number(field: string, parse?: (text: string) => number): number | undefined;
}

export interface Records {
  readonly fields: readonly string[];
  readonly rows: readonly Rec[];
}

const UNIT = /^([([][^\d]{1,12}[)\]]|m?s|%|[kmg]i?b|-)$/i;

/** Where a tool's field is among some names, or -1. A unit makes it another field: `cpu` is not `%cpu`. */
export function indexOfField(names: readonly string[], field: string): number {
  const plain = plainName(field);
  if (plain === "") return -1;
  const exact = names.indexOf(field);
  if (exact >= 0) return exact;
  return names.findIndex((name) => plainName(name) === plain && hasUnitMark(name) === hasUnitMark(field));
}

/** How the fields of all rows are read. */
interface Source<Row> {
  valueOf(row: Row, field: string): string | undefined;
  toNumber(text: string, field: string): number;
}

class RowRecord<Row> implements Rec {
  constructor(
    readonly place: string,
    private readonly row: Row,
    private readonly source: Source<Row>,
  ) {}

  text(field: string): string | undefined {
    const value = this.source.valueOf(this.row, field);
    return value === undefined || isNotMeasured(value) ? undefined : value;
  }

  number(field: string, parse?: (text: string) => number): number | undefined {
    const given = this.text(field);
    if (given === undefined) return undefined;
    const plain = this.source.toNumber(given, field);
    const value = parse ? parse(Number.isNaN(plain) ? withDecimalPoint(given) : String(plain)) : plain;
    if (Number.isNaN(value)) fail(this.place, `${field} is ${quote(given)}, which cannot be read as a number`);
    return value;
  }
}

/** For a number with a unit, such as `1,5 GB`. */
function withDecimalPoint(text: string): string {
  return text.includes(",") ? text.replace(/(?<=\d),(?=\d)/, ".") : text;
}

/** Undefined unless one of the first rows has the tool's signature. */
export function sheetRecords(
  sheet: GriddedSheet,
  isHeader: (cells: readonly string[]) => boolean,
  warn: Warn,
): Records | undefined {
  const { grid } = sheet;
  const found = findHeader(grid.firstRows(MOST_TITLE_ROWS), ({ cells }) => (isHeader(cells) ? "header" : "title"));
  if (!found) return undefined;
  const header = found.header.cells;
  const body = measuredRows(grid, found.titles.length + 1, header, warn);
  const source = sheetSource(sheet, header, body, warn);
  return {
    fields: header,
    rows: body.map((row) => {
      const place = `line ${grid.lineOf(row)}`;
      const width = grid.widthOf(row);
      if (width > header.length) fail(place, `${width} cells under a header of ${header.length}`);
      return new RowRecord(place, row, source);
    }),
  };
}

/** The rows from `first` on, without a row of units, a row of totals, and the further headers of files that were joined. */
function measuredRows(grid: Grid, first: number, header: readonly string[], warn: Warn): number[] {
  const body: number[] = [];
  for (let row = first; row < grid.height; row++) {
    if (header.some((name, column) => grid.cell(row, column) !== name)) body.push(row);
  }
  const filled = (row: number): string[] => grid.rowAt(row).cells.filter(Boolean);
  if (body.length > 1 && filled(body[0]).every((cell) => UNIT.test(cell))) {
    warn(`left out the row of units, on line ${grid.lineOf(body.shift()!)}`);
  }
  if (body.length > 1 && TOTAL.test(filled(body.at(-1)!)[0])) {
    warn(`left out the row of totals, on line ${grid.lineOf(body.pop()!)}`);
  }
  return body;
}

/** Only the column that is read, and those of measurements, tell the decimal mark. Others may hold 10.1.100.200. */
function sheetSource(
  { grid, separator }: GriddedSheet,
  header: readonly string[],
  rows: readonly number[],
  warn: Warn,
): Source<number> {
  const columnOf = remembered((field: string) => indexOfField(header, field));
  const measured = [...header.keys()].filter((index) => isMeasured(header[index]));
  const readerWith = remembered((other: number | undefined): ToNumber => {
    const columns = other === undefined ? measured : [...measured, other];
    return numberReader(cellsIn(grid, rows, columns), separator, warn);
  });
  return {
    valueOf(row, field) {
      const column = columnOf(field);
      return column < 0 ? undefined : grid.cell(row, column);
    },
    toNumber(text, field) {
      // Most cells end in a unit or are whole numbers, and need no look at the others.
      if (!"0123456789.,".includes(text[text.length - 1])) return NaN;
      if (/^\d+$/.test(text)) return Number(text);
      const column = columnOf(field);
      return readerWith(measured.includes(column) ? undefined : column)(text);
    },
  };
}

function* cellsIn(grid: Grid, rows: readonly number[], columns: readonly number[]): Generator<Cell> {
  for (const row of rows) {
    for (const column of columns) yield { line: grid.lineOf(row), text: grid.cell(row, column) ?? "" };
  }
}

function remembered<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = compute(key);
      known.set(key, value);
    }
    return value;
  };
}

/** Remembers what `read` makes of each text in a field. A tool rounds its figures, so in a long file most come again. */
export function onceForEachText<T>(field: string, read: (row: Rec) => T): (row: Rec) => T | undefined {
  const texts = new NameIndex();
  const values: T[] = [];
  return (row) => {
    const text = row.text(field);
    if (text === undefined) return undefined;
    const number = texts.numberOf(text);
    if (number === values.length) values.push(read(row));
    return values[number];
  };
}

export function jsonRecords(entries: readonly Entry[]): Records {
  const names = new Set<string>();
  for (const { fields } of entries) for (const name of Object.keys(fields)) names.add(name);
  const all = [...names];
  // The objects of one file need not spell a key alike.
  const keysOf = remembered((field: string) => [field, ...all.filter((name) => indexOfField([name], field) === 0)]);
  const source: Source<Fields> = {
    valueOf(fields, field) {
      const key = keysOf(field).find((each) => Object.hasOwn(fields, each));
      return key === undefined ? undefined : textOf(fields[key]);
    },
    toNumber: decimalOf,
  };
  return { fields: all, rows: entries.map(({ fields, place }) => new RowRecord(place, fields, source)) };
}

function textOf(value: unknown): string | undefined {
  if (value === null || value === undefined) return undefined;
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** For tellApart(): all fields but those that the reader `knows`. `rows` has the row of each measurement. */
export function spareFields({ fields }: Records, rows: readonly Rec[], knows: readonly string[]): SpareField[] {
  const spare = fields.filter((name) => indexOfField(knows, name) < 0);
  return spare.map((name) => ({ name, textAt: (index) => rows[index].text(name) ?? "" }));
}

/** Returns what gives the fields of a row that may state its demands. */
export function demandTexts({ fields }: Records, { demands }: ReadContext): (row: Rec) => Texts {
  const names = fields.filter((name) => demands.concerns(name));
  return (row) => names.map((name) => [name, row.text(name)]);
}

/** Resolves the format's map from roles to fields against --columns, and enters it in the account. */
export function mapFields<R extends Role>(
  { fields }: Records,
  context: ReadContext,
  map: Record<R, string | readonly string[]>,
  more: Record<string, string | string[]> = {},
): Record<R, string> {
  const resolved = {} as Record<R, string>;
  for (const role of Object.keys(map) as R[]) {
    const given: string | readonly string[] = map[role];
    const names = typeof given === "string" ? [given] : given;
    const usual = names.find((name) => indexOfField(fields, name) >= 0);
    resolved[role] = context.nameFor(role, fields, usual ?? "\0");
  }
  context.account.see(fields);
  context.account.isRecord = true;
  context.account.use({ ...resolved, ...more });
  return resolved;
}
