// Reads back the CSV files of a study's folder.
import { CsvError, parse } from "csv-parse/sync";
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { unguard } from "../formats/text/csv-output.js";
import { detectSeparator } from "../formats/text/csv-rows.js";
import { onFile } from "../formats/text/files.js";
import { decodeText, parseDecimal } from "../formats/text/text.js";
import { quote, within } from "../model/errors.js";
import { fail } from "../model/fields.js";

export interface StoredRow {
  /** Empty if the file has no such column. */
  text(column: string): string;
  number(column: string): number;
  /** Null for an empty cell. */
  optional(column: string): number | null;
}

export function readStoredCsv<T>(path: string, required: readonly string[], convert: (row: StoredRow) => T): T[] {
  const bytes = onFile(path, () => readFileSync(path));
  const rows: T[] = [];
  let columns: Map<string, number> | undefined;
  let [cells, line]: [string[], number] = [[], 0];
  // Rows repeat most of their words, and a million copies of each would fill the heap.
  const words = new Map<string, string>();
  const raw = (column: string): string => cells[columns!.get(column.toLowerCase()) ?? -1] ?? "";
  const row: StoredRow = {
    text: (column) => words.get(raw(column)) ?? words.set(raw(column), unguard(raw(column))).get(raw(column))!,
    number: (column) => parseDecimal(raw(column).replace(",", "."), `line ${line}`, column),
    optional: (column) => (raw(column) === "" ? null : row.number(column)),
  };
  const take = (record: string[], { lines }: { lines: number }): null => {
    [cells, line] = [record, lines];
    if (columns) rows.push(convert(row));
    else {
      columns = new Map(record.map((name, index) => [name.trim().toLowerCase(), index]));
      for (const name of required) if (!columns.has(name)) fail(`line ${line}`, `there is no column ${quote(name)}`);
    }
    return null;
  };
  within(path, () => {
    // Our own files are parsed as they are, since they can be larger than any string. A spreadsheet may have saved others.
    const content = isUtf8(bytes) && !bytes.includes(0) ? bytes : Buffer.from(decodeText(bytes, () => {}));
    const delimiter = detectSeparator(content.toString("utf8", 0, 100)) ?? ",";
    const lenient = { bom: true, skip_empty_lines: true, skip_records_with_empty_values: true };
    try {
      parse(content, { delimiter, record_delimiter: ["\r\n", "\n", "\r"], ...lenient, on_record: take });
    } catch (error) {
      throw error instanceof CsvError ? fail(`line ${error.lines}`, `broken CSV: ${error.message}`) : error;
    }
  });
  return rows;
}
