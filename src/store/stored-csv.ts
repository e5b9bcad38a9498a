// Reads back the CSV files of a study's folder.
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { CsvError, parse } from "csv-parse/sync";
import { unguard } from "../base/cell-guard.js";
import { isDecimal } from "../base/decimal.js";
import { quote, within } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { numberReader } from "../formats/text/csv-numbers.js";
import { withoutNul } from "../formats/text/csv-output.js";
import { detectSeparator, readCsvRows } from "../formats/text/csv-rows.js";
import { onFile } from "../system/files.js";
import { decodeText } from "../formats/text/unpack.js";

export interface StoredRow {
  /** The names of the columns, as the file spells them. */
  readonly header: readonly string[];
  /** Empty if the file has no such column. */
  text(column: string): string;
  number(column: string): number;
  /** Null for an empty cell. */
  optional(column: string): number | null;
}

/** No spreadsheet holds more. */
const MOST_RESAVED = 300_000_000;

/** Whether 174,540 has a decimal comma is settled from all the figures of the file. */
function resavedNumbers(text: string, separator: string): (cell: string) => number {
  const [header, ...rows] = readCsvRows(text.replace(/\r\n?/g, "\n")).rows;
  const isFigure = header.cells.map((name) => !/^(instance|workload|seed|policy|file|note)$/i.test(name));
  const cells = rows.flatMap(({ line, cells: own }) =>
    own.filter((_, column) => isFigure[column]).map((cell) => ({ line, text: cell })),
  );
  return numberReader(cells, separator, () => {});
}

/** Case does not count, unless it is all that tells two columns apart, as it may for a user's metrics. */
function placesIn(header: readonly string[]): Map<string, number> {
  const places = new Map(header.map((name, place) => [name.toLowerCase(), place]));
  for (const [place, name] of header.entries()) places.set(name, place);
  return places;
}

export function readStoredCsv<T>(path: string, required: readonly string[], convert: (row: StoredRow) => T): T[] {
  const bytes = onFile(path, () => readFileSync(path));
  let toNumber = (text: string): number => (isDecimal(text) ? Number(text) : NaN);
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
  within(path, () => {
    // Our own files are parsed as they are, since they can be larger than any string. A spreadsheet may have saved others.
    const isPlain = isUtf8(bytes) && !bytes.subarray(0, 16).includes(0) && bytes.at(-1) !== 0;
    const content = isPlain ? bytes : Buffer.from(decodeText(bytes, () => {}));
    const delimiter = detectSeparator(content.toString("utf8", 0, 100)) ?? ",";
    // Only a spreadsheet's copy can have another separator, or a number in quotes.
    if (delimiter !== "," || /"[\d .,'’\u00a0\u202f]+"/.test(content.toString("utf8", 0, MOST_RESAVED))) {
      toNumber = resavedNumbers(content.toString(), delimiter);
    }
    const lenient = { bom: true, skip_empty_lines: true, skip_records_with_empty_values: true };
    try {
      parse(content, { delimiter, record_delimiter: ["\r\n", "\n", "\r"], ...lenient, on_record: take });
    } catch (error) {
      throw error instanceof CsvError ? fail(`line ${error.lines}`, `broken CSV: ${error.message}`) : error;
    }
  });
  return rows;
}
