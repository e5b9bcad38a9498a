// The second file of a CSV pair: predecessor, successor.
import { quote, type Warn } from "../../model/errors.js";
import { fail } from "../../model/fields.js";
import type { WorkflowBuilder } from "../builder.js";
import { readCsvRows } from "../text/csv-rows.js";
import { isDecimal } from "../text/text.js";

const FROM = /^#?\s*(id[ _]?0|pred\w*|from|source|src|parent|tail|before)$/i;
const TO = /^(id[ _]?1|succ\w*|to|target|dst|dest\w*|child|head|after)$/i;

export function readCsvEdges(text: string, builder: WorkflowBuilder, warn: Warn): void {
  const { rows } = readCsvRows(text);
  const { from, to, first, width } = findColumns(
    rows.slice(0, 50).map(({ cells }) => cells),
    builder,
    warn,
  );
  for (const { line, cells } of rows.slice(first)) {
    const place = `line ${line}`;
    if (!cells[from] || !cells[to] || cells.length > width) fail(place, "expected a predecessor and a successor");
    const [tail, head] = [cells[from], cells[to]].map(
      (id) => knownId(builder, id) ?? fail(place, `an edge names the unknown task ${quote(id)}`),
    );
    builder.addEdge(tail, head, place);
  }
}

/** Two programs may spell the accents of one id in different ways. */
function knownId(builder: WorkflowBuilder, id: string): string | undefined {
  return builder.has(id) ? id : [id.normalize("NFC"), id.normalize("NFD")].find((form) => builder.has(form));
}

function findColumns(
  rows: string[][],
  builder: WorkflowBuilder,
  warn: Warn,
): Record<"from" | "to" | "first" | "width", number> {
  const isData = (cells: string[]): boolean =>
    cells.length > 1 && (cells.some((cell) => knownId(builder, cell)) || cells.every(isDecimal));
  const found = rows.findIndex(isData);
  const above = found < 0 ? rows : rows.slice(0, found);
  for (const [index, cells] of above.entries()) {
    const [from, to] = [cells.findIndex((cell) => FROM.test(cell)), cells.findIndex((cell) => TO.test(cell))];
    if (from >= 0 && to >= 0) return { from, to, first: index + 1, width: cells.length };
  }
  // A header in other words is one row; any more would be edges between unknown tasks.
  const header = above.findIndex((cells) => cells.length > 1);
  if (header < 0) return { from: 0, to: 1, first: found < 0 ? 0 : found, width: 2 };
  warn(`took ${quote(rows[header].join(","))} as a header, with the predecessor first and the successor second`);
  return { from: 0, to: 1, first: header + 1, width: rows[header].length };
}
