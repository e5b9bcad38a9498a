// Reads back the CSV files of a study's folder.
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { within } from "../base/errors.js";
import { numberReader } from "../formats/text/csv-numbers.js";
import { detectSeparator, readCsvRows } from "../formats/text/csv-rows.js";
import { onFile } from "../system/files.js";
import { decodeText } from "../formats/text/unpack.js";
import { parseStoredCsv, type StoredRow } from "./parse-csv.js";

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

export function readStoredCsv<T>(path: string, required: readonly string[], convert: (row: StoredRow) => T): T[] {
  const bytes = onFile(path, () => readFileSync(path));
  return within(path, () => {
    // Our own files are parsed as they are, since they can be larger than any string. A spreadsheet may have saved others.
    const isPlain = isUtf8(bytes) && !bytes.subarray(0, 16).includes(0) && bytes.at(-1) !== 0;
    const content = isPlain ? bytes : Buffer.from(decodeText(bytes, () => {}));
    const delimiter = detectSeparator(content.toString("utf8", 0, 100)) ?? ",";
    // Only a spreadsheet's copy can have another separator, or a number in quotes.
    const isResaved = delimiter !== "," || /"[\d .,'’\u00a0\u202f]+"/.test(content.toString("utf8", 0, MOST_RESAVED));
    const dialect = isResaved ? { delimiter, toNumber: resavedNumbers(content.toString(), delimiter) } : undefined;
    return parseStoredCsv(content, required, convert, dialect);
  });
}
