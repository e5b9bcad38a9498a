// The one search for a sheet's header. Each reader says only what it makes of a row.
import type { CsvRow } from "./csv-rows.js";

/** A header is looked for among so many rows. */
export const MOST_TITLE_ROWS = 50;

/** A row that is `possible` is the header unless a surer one follows. No header comes after `data`. */
export type Verdict = "header" | "possible" | "title" | "data";

export type Judge = (row: CsvRow, index: number, hasPossible: boolean) => Verdict;

export interface Headed {
  readonly titles: readonly CsvRow[];
  readonly header: CsvRow;
  readonly body: CsvRow[];
}

export function findHeader(rows: readonly CsvRow[], judge: Judge): Headed | undefined {
  const cutAt = (index: number): Headed => ({
    titles: rows.slice(0, index),
    header: rows[index],
    body: rows.slice(index + 1),
  });
  let possible: number | undefined;
  for (const [index, row] of rows.slice(0, MOST_TITLE_ROWS).entries()) {
    const verdict = judge(row, index, possible !== undefined);
    if (verdict === "header") return cutAt(index);
    if (verdict === "data") break;
    if (verdict === "possible") possible ??= index;
  }
  return possible === undefined ? undefined : cutAt(possible);
}
