// One table, in any output format.
import { toCsv, type CsvCell } from "../formats/text/csv-output.js";
import { escapeHtml, escapeLatex, escapeMarkdown, printable } from "./escape.js";

export const TABLE_FORMATS = ["text", "csv", "markdown", "latex"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

export type Cell = string | { readonly text: string; readonly isBest: boolean };

export interface Table {
  readonly header: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** The first so many columns are labels, set flush left. */
  readonly labelColumns: number;
  readonly notes?: readonly string[];
  /** For CSV: a header and rows with one figure a cell, at full precision. */
  readonly data?: readonly (readonly CsvCell[])[];
}

function show(cell: Cell, escape: (text: string) => string, bold: (text: string) => string): string {
  if (typeof cell === "string") return escape(cell);
  return cell.isBest ? bold(escape(cell.text)) : escape(cell.text);
}

export function textTable({ header, rows, labelColumns, notes = [] }: Table): string {
  const lines = [header, ...rows].map((row) => row.map((cell) => show(cell, printable, (text) => `*${text}`)));
  const widths = header.map((_, column) => lines.reduce((most, line) => Math.max(most, line[column].length), 0));
  const pad = (text: string, column: number): string =>
    column < labelColumns ? text.padEnd(widths[column]) : text.padStart(widths[column]);
  const hasBest = rows.some((row) => row.some((cell) => typeof cell !== "string" && cell.isBest));
  const footer = [...notes.map(printable), ...(hasBest ? ["* The best of its row."] : [])];
  return [
    ...lines.map((line) => line.map(pad).join("  ").trimEnd()),
    ...(footer.length > 0 ? ["", ...footer] : []),
    "",
  ].join("\n");
}

function markdownTable({ header, rows, labelColumns, notes = [] }: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const [head, ...body] = [header, ...rows].map((row) =>
    line(row.map((cell) => show(cell, escapeMarkdown, (text) => `**${text}**`))),
  );
  const rule = line(header.map((_, column) => (column < labelColumns ? "---" : "---:")));
  return [head, rule, ...body, ...notes.flatMap((note) => ["", escapeMarkdown(note)]), ""].join("\n");
}

function latexTable({ header, rows, labelColumns, notes = [] }: Table): string {
  const bold = (text: string): string => `\\textbf{${text}}`;
  const escape = (text: string): string => escapeLatex(text).replace(/(?<=^| )-(?=\d)/g, () => "$-$");
  // booktabs' rules would take an opening parenthesis for an argument.
  const line = (row: readonly Cell[]): string =>
    `${row
      .map((cell) => show(cell, escape, bold))
      .join(" & ")
      .replace(/^\(/, "{(}")} \\\\`;
  const [head, ...body] = [header, ...rows].map(line);
  const columns = header.map((_, column) => (column < labelColumns ? "l" : "r")).join("");
  const comments = ["Needs \\usepackage{booktabs}.", ...notes.map(escapeLatex)].map((note) => `% ${note}`);
  return [
    ...comments,
    `\\begin{tabular}{${columns}}`,
    "\\toprule",
    head,
    "\\midrule",
    ...body,
    "\\bottomrule",
    "\\end{tabular}",
    "",
  ].join("\n");
}

export function htmlTable({ header, rows, labelColumns, notes = [] }: Table): string {
  const line = (tag: string, row: readonly Cell[]): string => {
    const cells = row.map((cell) => show(cell, escapeHtml, (text) => `<b>${text}</b>`));
    return `<tr>${cells.map((cell, column) => `<${tag}${column < labelColumns ? ' class="label"' : ""}>${cell}</${tag}>`).join("")}</tr>`;
  };
  const table = `<table>\n<thead>${line("th", header)}</thead>\n<tbody>\n${rows.map((row) => line("td", row)).join("\n")}\n</tbody>\n</table>`;
  return `<div class="scroll">${table}</div>\n${notes.map((note) => `<p class="note">${escapeHtml(note)}</p>`).join("\n")}`;
}

export function formatTable(table: Table, format: TableFormat): string {
  if (format !== "csv") return { text: textTable, markdown: markdownTable, latex: latexTable }[format](table);
  return toCsv(table.data ?? [table.header, ...table.rows.map((row) => row.map((cell) => show(cell, String, String)))]);
}

/** Fixed decimals, or a dash for no value. */
export function fixed(value: number | null | undefined, digits = 3): string {
  return value === null || value === undefined ? "-" : value.toFixed(digits);
}

/** Seven significant digits, for times of any magnitude. */
export function brief(value: number): string {
  return String(Number(value.toPrecision(7)));
}
