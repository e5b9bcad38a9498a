// CSV as spreadsheets save it: any common separator, blank rows, padded cells.
import { CsvError, parse } from "csv-parse/sync";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";

export interface CsvRow {
  readonly line: number;
  /** Trimmed, without the empty cells at either margin of the sheet. */
  readonly cells: string[];
  /** It has no separator at all, so it is no row of empty cells. */
  readonly isAlone?: boolean;
}

/** On a tie the earlier wins: a file with semicolons may have commas in its numbers. */
const SEPARATORS = ["\t", ";", "|", ","];

export function detectSeparator(text: string): string | undefined {
  const stated = /^"?sep=(.)"?\s*\n/i.exec(text);
  if (stated) return stated[1];
  const lines = text
    .slice(0, 1 << 16)
    .replace(/"[^"\n]*"/g, "_")
    .split("\n", 200)
    .map((line) => line.trim());
  const counts = SEPARATORS.map((separator) => lines.filter((line) => line.includes(separator)).length);
  const most = Math.max(...counts);
  return most > 0 ? SEPARATORS[counts.indexOf(most)] : undefined;
}

export interface Sheet {
  readonly rows: CsvRow[];
  readonly separator: string;
}

/** Columns of fixed width, as a rule of dashes under the header shows them, get tabs between them. */
function withTabs(text: string): string {
  const rule = /^ *-+( +-+)+ *$/m.exec(text.slice(0, 1 << 14))?.[0];
  if (!rule) return text;
  const starts = Array.from(rule.matchAll(/-+/g), ({ index }) => index);
  const cut = (line: string): string =>
    starts.map((start, i) => line.slice(i > 0 ? start : 0, starts[i + 1])).join("\t");
  return text
    .split("\n")
    .map((line) => (line === rule ? "" : cut(line)))
    .join("\n");
}

export function readCsvRows(raw: string): Sheet {
  const given = withTabs(raw);
  const separator = detectSeparator(given) ?? (/^\s*\S+[ ]+\S.*\n\s*\S+[ ]+\S/.test(given.slice(0, 4096)) ? " " : ",");
  const text = given.replace(/^"?sep=."?[^\n]*/i, "");
  const rows: CsvRow[] = [];
  const keep = (cells: string[], { lines }: { lines: number }): null => {
    const isAlone = cells.length === 1;
    for (let index = 0; index < cells.length; index++) cells[index] = cells[index].trim();
    while (cells.at(-1) === "") cells.pop();
    if (cells.length > 0) checkLimit("edges", rows.push({ line: lines, cells, isAlone }));
    return null;
  };
  // Without quotes there is nothing to parse, and splitting is five times as fast.
  if (separator === " " || !text.includes('"')) {
    text
      .split("\n")
      .forEach((line, index) =>
        keep(separator === " " ? line.trim().split(/\s+/) : line.split(separator), { lines: index + 1 }),
      );
  } else parseQuoted(text, separator, keep);
  const margin = rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  if (margin > 0) for (const { cells } of rows) cells.splice(0, margin);
  return { rows, separator };
}

function parseQuoted(text: string, delimiter: string, keep: (record: string[], at: { lines: number }) => null): void {
  try {
    const lenient = { relax_column_count: true, relax_quotes: true, skip_empty_lines: true, trim: delimiter !== "\t" };
    parse(text, { delimiter, record_delimiter: "\n", ...lenient, on_record: keep });
  } catch (error) {
    if (error instanceof CsvError) {
      fail(`line ${error.lines}`, `broken CSV: ${error.message.split(":")[0].toLowerCase()}`);
    }
    throw error;
  }
}
