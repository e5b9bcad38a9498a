// Keeps a spreadsheet from running the text in a cell as a formula.

/** What a spreadsheet would run, and the apostrophe that stops it, so that the guard can be undone. */
const GUARDED = /^[=+\-@\t\r'＝＋－＠]/;

export function guard(text: string): string {
  return GUARDED.test(text) ? `'${text}` : text;
}

export function unguard(cell: string): string {
  return cell.startsWith("'") && GUARDED.test(cell.slice(1)) ? cell.slice(1) : cell;
}
