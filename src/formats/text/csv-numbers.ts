// Whether a sheet's numbers have decimal points or decimal commas is settled once, from all of them.
import { decimalOf, isDecimal } from "../../base/decimal.js";
import { quote, type Warn } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { CsvRow } from "./csv-rows.js";

const GROUPED_WITH_POINT = /^[+-]?[1-9]\d{0,2}([,' \u00a0\u202f’]\d{3})+(\.\d*)?$/;
const GROUPED_WITH_COMMA = /^[+-]?[1-9]\d{0,2}([.' \u00a0\u202f’]\d{3})+(,\d*)?$/;

function withPoint(cell: string): number {
  if (isDecimal(cell)) return decimalOf(cell);
  return GROUPED_WITH_POINT.test(cell) ? Number(cell.replace(/[^\d.-]/g, "")) : NaN;
}

function withComma(cell: string): number {
  const plain = GROUPED_WITH_COMMA.test(cell) ? cell.replace(/[^\d,-]/g, "") : cell;
  const swapped = plain.replace(",", ".");
  return plain.includes(".") ? NaN : decimalOf(swapped);
}

/** For small counts, which have no thousands to group. */
export function withEitherMark(text: string): number {
  return decimalOf(text.replace(",", "."));
}

/** The two ways to read a number. */
export const NUMBER_READERS = [withPoint, withComma];

export type ToNumber = (cell: string) => number;

/** Reads a cell with whichever mark fits it. Only one that both fit, such as 1,234, needs the reader of its sheet. */
export function askingIfUnclear(readerOfSheet: () => ToNumber): ToNumber {
  let settled: ToNumber | undefined;
  return (cell) => {
    const [first = NaN, second = first] = NUMBER_READERS.map((read) => read(cell)).filter(
      (each) => !Number.isNaN(each),
    );
    if (Object.is(first, second)) return first;
    settled ??= readerOfSheet();
    return settled(cell);
  };
}

export function looksNumeric(cell: string): boolean {
  return !Number.isNaN(withPoint(cell)) || !Number.isNaN(withComma(cell));
}

export interface Cell {
  readonly text: string;
  readonly line: number;
}

export function* cellsOf(rows: readonly CsvRow[], columns: readonly number[]): Generator<Cell> {
  for (const { line, cells } of rows) for (const column of columns) yield { line, text: cells[column] ?? "" };
}

/** Returns the reader for these cells, which gives NaN for what is no number. */
export function numberReader(cells: Iterable<Cell>, separator: string, warn: Warn): (cell: string) => number {
  let point: Cell | undefined, comma: Cell | undefined, unclear: Cell | undefined;
  for (const cell of cells) {
    const [a, b] = [withPoint(cell.text), withComma(cell.text)];
    if (Object.is(a, b)) continue;
    if (Number.isNaN(b)) point ??= cell;
    else if (Number.isNaN(a)) comma ??= cell;
    else if (!unclear?.text.includes(",")) unclear = cell.text.includes(",") ? cell : (unclear ?? cell);
  }
  if (point && comma) {
    fail(
      `line ${comma.line}`,
      `${quote(comma.text)} has a decimal comma, but ${quote(point.text)} on line ${point.line} has a point`,
    );
  }
  if (point || comma || !unclear) return comma ? withComma : withPoint;

  const doubt = `${quote(unclear.text)} is ambiguous: it could be ${withPoint(unclear.text)} or ${withComma(unclear.text)}`;
  if (unclear.text.includes(",")) {
    // Spreadsheets separate with semicolons exactly where the comma is the decimal mark.
    return separator === ";"
      ? withComma
      : fail(`line ${unclear.line}`, `${doubt}; save it with decimal points and no grouping`);
  }
  if (separator === ";") warn(`line ${unclear.line}: ${doubt}; the point is read as a decimal point`);
  return withPoint;
}
