// A table, and how it is written in the formats that have no page to fit.
import { toCsv, type CsvCell } from "../../formats/text/csv-output.js";
import { escapeMarkdown, printable } from "../text/escape.js";

export type Cell = string | { readonly text: string; readonly isBest: boolean };

export interface Table {
  readonly header: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** The first so many columns are labels, set flush left. */
  readonly labelColumns: number;
  readonly notes?: readonly string[];
  /** What it means that a cell is marked as best. */
  readonly bestNote?: string;
  /** For CSV: a header and rows with one figure a cell, at full precision. */
  readonly data?: readonly (readonly CsvCell[])[];
}

function show(cell: Cell, escape: (text: string) => string, bold: (text: string) => string): string {
  if (typeof cell === "string") return escape(cell);
  return cell.isBest ? bold(escape(cell.text)) : escape(cell.text);
}

/** `mark` says how the best cells show in this format. */
export function notesOf({ rows, notes = [], bestNote }: Table, mark = "Bold marks"): readonly string[] {
  const hasBest = rows.some((row) => row.some((cell) => typeof cell !== "string" && cell.isBest));
  return hasBest && bestNote ? [...notes, `${mark} ${bestNote}`] : notes;
}

export function textTable(table: Table): string {
  const { header, rows, labelColumns } = table;
  const lines = [header, ...rows].map((row) => row.map((cell) => show(cell, printable, (text) => `*${text}`)));
  const widths = header.map((_, column) => lines.reduce((most, line) => Math.max(most, line[column].length), 0));
  const pad = (text: string, column: number): string =>
    column < labelColumns ? text.padEnd(widths[column]) : text.padStart(widths[column]);
  const footer = notesOf(table, "* marks").map(printable);
  return [
    ...lines.map((line) => line.map(pad).join("  ").trimEnd()),
    ...(footer.length > 0 ? ["", ...footer] : []),
    "",
  ].join("\n");
}

export function markdownTable(table: Table): string {
  const { header, rows, labelColumns } = table;
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const [head, ...body] = [header, ...rows].map((row) =>
    line(row.map((cell) => show(cell, escapeMarkdown, (text) => `**${text}**`))),
  );
  const rule = line(header.map((_, column) => (column < labelColumns ? "---" : "---:")));
  return [head, rule, ...body, ...notesOf(table).flatMap((note) => ["", escapeMarkdown(note)]), ""].join("\n");
}

export function csvTable({ header, rows, data }: Table): string {
  return toCsv(data ?? [header, ...rows.map((row) => row.map((cell) => show(cell, String, String)))]);
}

/** Fixed decimals, or a dash for no value. */
export function fixed(value: number | null | undefined, digits = 3): string {
  return value === null || value === undefined ? "-" : value.toFixed(digits);
}

/** Seven significant digits, for times of any magnitude. */
export function brief(value: number): string {
  return String(Number(value.toPrecision(7)));
}
