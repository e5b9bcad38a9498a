// The rows of a study's CSV text, by the names of their columns.
import { CsvError, parse } from "csv-parse/sync";
import { unguard } from "../base/cell-guard.js";
import { isDecimal } from "../base/decimal.js";
import { quote } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { withoutNul } from "../formats/text/csv-output.js";

export interface StoredRow {
  /** The names of the columns, as the file spells them. */
  readonly header: readonly string[];
  /** Empty if the file has no such column. */
  text(column: string): string;
  number(column: string): number;
  /** Null for an empty cell. */
  optional(column: string): number | null;
}

/** How a text separates its cells and writes its numbers. */
interface Dialect {
  readonly delimiter: string;
  /** NaN for a cell that is no number. */
  toNumber(cell: string): number;
}

const AS_WRITTEN: Dialect = { delimiter: ",", toNumber: (cell) => (isDecimal(cell) ? Number(cell) : NaN) };

/** Case does not count, unless it is all that tells two columns apart, as it may for a user's metrics. */
function placesIn(header: readonly string[]): Map<string, number> {
  const places = new Map(header.map((name, place) => [name.toLowerCase(), place]));
  for (const [place, name] of header.entries()) places.set(name, place);
  return places;
}

export function parseStoredCsv<T>(
  content: string | Uint8Array,
  required: readonly string[],
  convert: (row: StoredRow) => T,
  { delimiter, toNumber }: Dialect = AS_WRITTEN,
): T[] {
  const rows: T[] = [];
  const header: string[] = [];
  let columns: Map<string, number> | undefined;
  let [cells, line]: [string[], number] = [[], 0];
  // Rows repeat most of their words, and a million copies of each would fill the heap.
  const words = new Map<string, string>();
  const raw = (column: string): string => cells[columns!.get(column) ?? columns!.get(column.toLowerCase()) ?? -1] ?? "";
  const row: StoredRow = {
    header,
    text: (column) =>
      words.get(raw(column)) ?? words.set(raw(column), withoutNul(unguard(raw(column)))).get(raw(column))!,
    number: (column) => {
      const value = toNumber(raw(column).trim());
      return Number.isNaN(value)
        ? fail(`line ${line}`, `${column} is ${quote(raw(column))}, which is not a number`)
        : value;
    },
    optional: (column) => (raw(column) === "" ? null : row.number(column)),
  };
  const take = (record: string[], { lines }: { lines: number }): null => {
    [cells, line] = [record, lines];
    if (columns) rows.push(convert(row));
    else {
      header.push(...record.map((name) => name.trim()));
      columns = placesIn(header);
      for (const name of required) if (!columns.has(name)) fail(`line ${line}`, `there is no column ${quote(name)}`);
    }
    return null;
  };
  const lenient = { bom: true, skip_empty_lines: true, skip_records_with_empty_values: true };
  try {
    parse(content, { delimiter, record_delimiter: ["\r\n", "\n", "\r"], ...lenient, on_record: take });
  } catch (error) {
    throw error instanceof CsvError ? fail(`line ${error.lines}`, `broken CSV: ${error.message}`) : error;
  }
  return rows;
}
