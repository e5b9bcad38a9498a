// Tells which kind of table a sheet is, and has it read.
import { InputError, listed } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { WorkflowBuilder } from "../builder.js";
import { ReadContext } from "../fields/context.js";
import { foldCase, ROLES } from "../fields/names.js";
import type { Measurement } from "../measurements/measurement.js";
import type { CsvRow, Sheet } from "../text/csv-rows.js";
import { readColumns, remarkOnColumns } from "./columns.js";
import { bareEdges, readEdgeList, readMatrix } from "./edges.js";
import { headed, headerless } from "./header.js";
import { readLinks, statesEdges } from "./links.js";
import { readTaskRows } from "./task-rows.js";

/** A table of edges alone has fed its tasks to the builder. One of times leaves that to the caller, and then adds its edges. */
export interface TableContent {
  readonly measurements?: Measurement[];
  readonly timeAttribute?: string;
  addEdges?(): void;
}

/** `holds` is what the user has said that a table without a header holds. */
export function readTable(
  given: Sheet,
  builder: WorkflowBuilder,
  context: ReadContext,
  holds?: "times" | "edges",
): TableContent {
  const sheet = withoutEmptyColumns(given);
  if (sheet.rows.length === 0) throw new InputError("there are no tasks");
  const names = readMatrix(sheet, (from, to, place) => builder.addEdge(from, to, place));
  if (names) {
    for (const id of names) builder.addTask(id, "the matrix", { time: undefined });
    context.account.state({ source: "the rows", target: "the columns" });
    return {};
  }
  const found = headed(sheet.rows, context);
  if (!found && holds === "edges") {
    readEdgeList(bareEdges(sheet.rows, sheet.rows[0].cells.length), builder, context);
    return {};
  }
  const table = readColumns(found ?? headerless(sheet.rows, holds === "times", context.warn), sheet.separator, context);
  const { header, rows, roles, sized } = table;
  if (sized.length > 1) checkIsNoMatrix(header, rows);
  if (sized.length === 0 && !roles.time && !roles.speedup) {
    if (!statesEdges(roles)) {
      fail(
        "",
        `none of the columns ${listed(header, 12)} says that it holds times or edges; name them as in id,time,predecessors or source,target, or with --columns`,
      );
    }
    if (roles.source || !ROLES.some((role) => /^(kind|label|release|memory|min|max)$/.test(role) && roles[role])) {
      readEdgeList(table, builder, context);
      remarkOnColumns(table, context);
      return {};
    }
  }
  const measurements = readTaskRows(table, context);
  remarkOnColumns(table, context);
  return {
    measurements,
    timeAttribute: found && (roles.time?.name ?? header[sized[0]?.index]),
    addEdges: () =>
      readLinks(
        table,
        (id) => builder.has(id),
        true,
        (from, to, place) => builder.addEdge(from, to, place),
      ),
  };
}

/** Columns t1, t2, … are sizes, unless the rows have those names too. */
function checkIsNoMatrix(header: readonly string[], rows: readonly CsvRow[]): void {
  const names = new Set(header.slice(1).map((name) => foldCase(name)));
  const shared = rows.filter(({ cells }) => names.has(foldCase(cells[0])));
  const hasZeros = shared.every(({ cells }) => cells.length < header.length || cells.some((cell) => /^0?$/.test(cell)));
  if (shared.length < 2 || 2 * shared.length < names.size || !hasZeros) return;
  fail(
    "",
    "this could be times or a matrix of edges; a matrix needs the same names, and no others, on its rows and columns",
  );
}

function withoutEmptyColumns({ rows, separator }: Sheet): Sheet {
  const isFilled: boolean[] = [];
  for (const { cells } of rows) cells.forEach((cell, column) => (isFilled[column] ||= cell !== ""));
  if (!isFilled.includes(false)) return { rows, separator };
  return { rows: rows.map((row) => ({ ...row, cells: row.cells.filter((_, column) => isFilled[column]) })), separator };
}
