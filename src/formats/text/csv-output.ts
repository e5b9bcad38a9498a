import { stringify } from "csv-stringify/sync";
import { guard } from "../../base/cell-guard.js";

export type CsvCell = string | number | null | undefined;

/** Most readers of CSV take a NUL for the end of the text, and no command line can hold one. */
export function withoutNul(text: string): string {
  return text.replaceAll("\0", "\ufffd");
}

/** Numbers keep their full precision, and text never becomes a formula. */
export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  const cellOf = (text: string): string => withoutNul(guard(text));
  // Spreadsheets in some languages split at semicolons and tabs, which would free the text after them.
  return stringify(rows as CsvCell[][], { cast: { string: cellOf }, quoted_match: /[;\t\r]/ });
}
