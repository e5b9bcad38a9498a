// CSV as spreadsheets save it: any common separator, blank rows, padded cells.
import { CsvError, parse } from "csv-parse/sync";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import { Grid, parsedRecords, PlainRecords, type CsvRow, type RawRecords } from "./csv-grid.js";

export type { CsvRow };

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

/** Its `rows` are made when they are first asked for. A reader of a few columns goes to the grid instead. */
export interface GriddedSheet extends Sheet {
  readonly grid: Grid;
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

export function readCsvRows(raw: string): GriddedSheet {
  const given = withTabs(raw);
  const separator = detectSeparator(given) ?? (/^\s*\S+[ ]+\S.*\n\s*\S+[ ]+\S/.test(given.slice(0, 4096)) ? " " : ",");
  const text = given.replace(/^"?sep=."?[^\n]*/i, "");
  const grid = new Grid(recordsIn(text, separator));
  let rows: CsvRow[] | undefined;
  return {
    grid,
    separator,
    get rows() {
      rows ??= grid.firstRows(grid.height);
      return rows;
    },
  };
}

function recordsIn(text: string, separator: string): RawRecords {
  if (separator === " ") {
    return parsedRecords(text.split("\n").map((line, index) => ({ line: index + 1, cells: line.trim().split(/\s+/) })));
  }
  // Without quotes there is nothing to parse, which is many times as fast.
  return text.includes('"') ? parsedRecords(parseQuoted(text, separator)) : new PlainRecords(text, separator);
}

function parseQuoted(text: string, delimiter: string): CsvRow[] {
  const rows: CsvRow[] = [];
  const keep = (cells: string[], { lines }: { lines: number }): null => {
    checkLimit("edges", rows.push({ line: lines, cells }));
    return null;
  };
  try {
    const lenient = { relax_column_count: true, relax_quotes: true, skip_empty_lines: true, trim: delimiter !== "\t" };
    parse(text, { delimiter, record_delimiter: "\n", ...lenient, on_record: keep });
    return rows;
  } catch (error) {
    if (error instanceof CsvError) {
      fail(`line ${error.lines}`, `broken CSV: ${error.message.split(":")[0].toLowerCase()}`);
    }
    throw error;
  }
}
