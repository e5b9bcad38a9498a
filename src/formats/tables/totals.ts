// The row of sums that a spreadsheet may end with.
import { sum } from "../../base/arrays.js";
import { TOTAL } from "../fields/names.js";
import { looksNumeric } from "../text/csv-numbers.js";
import type { Column, Layout } from "./header.js";

/** It takes both the name and the sum to tell a row of totals from a task. */
export function endsInTotals(
  { header, rows }: Layout,
  id: Column | undefined,
  toNumber: (text: string) => number,
): boolean {
  if (!id || !TOTAL.test(rows.at(-1)?.cells[id.index] ?? "")) return false;
  // A sum may stand under any one column, and leave the others empty.
  return header.some((_, index) =>
    endsInSum(rows.map(({ cells }) => (looksNumeric(cells[index] ?? "") ? toNumber(cells[index]) : NaN))),
  );
}

function endsInSum(numbers: readonly number[]): boolean {
  const last = numbers[numbers.length - 1];
  return numbers.length > 2 && Math.abs(sum(numbers) - 2 * last) <= 1e-3 * last;
}
