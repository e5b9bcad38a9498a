import { stringify } from "csv-stringify/sync";

export type CsvCell = string | number | null | undefined;

/** What a spreadsheet would run, and the apostrophe that stops it, so that the guard can be undone. */
const GUARDED = /^[=+\-@\t\r'＝＋－＠]/;

/** Most readers of CSV take a NUL for the end of the text, and no command line can hold one. */
export function withoutNul(text: string): string {
  return text.replaceAll("\0", "\ufffd");
}

/** Numbers keep their full precision, and text never becomes a formula. */
export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  const guard = (text: string): string => withoutNul(GUARDED.test(text) ? `'${text}` : text);
  // Spreadsheets in some languages split at semicolons and tabs, which would free the text after them.
  return stringify(rows as CsvCell[][], { cast: { string: guard }, quoted_match: /[;\t\r]/ });
}

export function unguard(cell: string): string {
  return cell.startsWith("'") && GUARDED.test(cell.slice(1)) ? cell.slice(1) : cell;
}
