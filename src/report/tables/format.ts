import { latexTable } from "./latex.js";
import { csvTable, markdownTable, textTable, type Table } from "./table.js";

export const TABLE_FORMATS = ["text", "csv", "markdown", "latex"] as const;

/** The format of a table. */
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** `width` is the room that a LaTeX table has, in points. */
export function formatTable(table: Table, format: TableFormat, width?: number): string {
  return format === "latex"
    ? latexTable(table, width)
    : { text: textTable, markdown: markdownTable, csv: csvTable }[format](table);
}
