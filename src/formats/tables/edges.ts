// Tables that hold edges and no times: lists in either direction, and matrices.
import { groupBy } from "../../base/arrays.js";
import { isDecimal } from "../../base/decimal.js";
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { knownId } from "../../base/known-id.js";
import type { OwnLimits } from "../../model/json/stated-limits.js";
import type { WorkflowBuilder } from "../builder.js";
import { refuseAmbiguous } from "../fields/account.js";
import { ReadContext } from "../fields/context.js";
import { foldCase, hasRole, ROLES } from "../fields/names.js";
import { limitsOfRows } from "../fields/repeats.js";
import { limitsReader } from "../fields/limits.js";
import { findHeader, type Verdict } from "../text/csv-header.js";
import { looksNumeric, withEitherMark } from "../text/csv-numbers.js";
import type { CsvRow, Sheet } from "../text/csv-rows.js";
import { readColumns, remarkOnColumns } from "./columns.js";
import type { Column } from "./header.js";
import { readLinks, statesEdges, type AddEdge, type Linked } from "./links.js";

const NO_EDGE = /^(-|false|no|nan|[+-]?0*([.,]0*)?(e[+-]?\d+)?)$/i;

function isEdge(cell = ""): boolean {
  return !NO_EDGE.test(cell);
}

/** Reads the edges of a matrix, if the sheet is one. Returns its tasks. */
export function readMatrix({ rows }: Sheet, add: AddEdge): string[] | undefined {
  const found = findHeader(rows, (_, index) => judgeMatrixRow(rows, index));
  if (!found) return undefined;
  const { header, body } = found;
  const names = matrixNames(header.cells, body)!;
  const ids = body.map(({ cells }) => cells[0]);
  // Tasks 1, 2, 3 with times on 1, 2, 3 processors look the same, but for the diagonal.
  if (body.every(({ cells }) => isEdge(cells[names.indexOf(cells[0]) + 1]))) return undefined;
  if (new Set(ids).size < ids.length) fail(`line ${header.line}`, "a task has two rows in the matrix");
  for (const { line, cells } of body) {
    if (cells.length > ids.length + 1) fail(`line ${line}`, `${cells.length} cells in a matrix of ${ids.length} tasks`);
    names.forEach((to, index) => {
      const cell = cells[index + 1];
      if (!isEdge(cell)) return;
      if (!/^(x|true|yes)$/i.test(cell) && (!looksNumeric(cell) || cell.startsWith("-"))) {
        fail(`line ${line}`, `${quote(cell)} could mean an edge or none; write 0 for none`);
      }
      add(cells[0], to, `line ${line}`);
    });
  }
  return ids;
}

function judgeMatrixRow(rows: readonly CsvRow[], index: number): Verdict {
  const { cells } = rows[index];
  const count = rows.length - index - 1;
  // Only a title may stand above it: the last rows of another table can look like a matrix by chance.
  const above = rows[index - 1]?.cells ?? [];
  const isUnderTable = above.length > 1 && (above.length >= cells.length || above.some(looksNumeric));
  if (count < 2 || isUnderTable) return "data";
  const isSquare = cells.length === count || cells.length === count + 1;
  return isSquare && matrixNames(cells, rows.slice(index + 1)) ? "header" : "title";
}

/** The tasks of the columns, as the rows spell them. Undefined unless the rows are those of the same tasks. */
function matrixNames(header: readonly string[], body: readonly CsvRow[]): string[] | undefined {
  const count = body.length;
  // R leaves out the corner, but no other cell.
  if (header.length === count && body.some(({ cells }) => cells.length <= count)) return undefined;
  const ids = body.map(({ cells }) => cells[0]);
  const idOf = new Map(ids.map((id) => [foldCase(id), id]));
  for (const id of ids) idOf.set(id, id);
  const names = header.slice(-count).map((name) => idOf.get(name) ?? idOf.get(foldCase(name)) ?? name);
  const distinct = new Set(names);
  return distinct.size === count && ids.every((id) => distinct.has(id)) ? names : undefined;
}

/** The edges file that goes with a table of tasks. */
export function readEdgesFile(sheet: Sheet, builder: WorkflowBuilder, context: ReadContext): void {
  const isKnown = (id: string): boolean => builder.has(id);
  const add: AddEdge = (from, to, place) => {
    for (const id of [from, to]) if (!isKnown(id)) fail(place, `an edge names the unknown task ${quote(id)}`);
    builder.addEdge(from, to, place);
  };
  if (readMatrix(sheet, add)) return;
  const isData = ({ cells }: CsvRow): boolean =>
    cells.length > 1 && (cells.some((cell) => knownId(isKnown, cell)) || cells.every(isDecimal));
  const isNamed = ({ cells }: CsvRow): boolean => cells.some((cell) => ROLES.some((role) => hasRole(role, cell)));
  const found = findHeader(sheet.rows, (row) => {
    if (row.cells.length < 2) return "title";
    if (isData(row)) return isNamed(row) && !row.cells.every(isKnown) ? "header" : "data";
    return isNamed(row) ? "header" : "possible";
  });
  if (!found) {
    const start = Math.max(0, sheet.rows.findIndex(isData));
    return readLinks(bareEdges(sheet.rows.slice(start), 2), isKnown, true, add);
  }
  const first = found.header;
  const layout = { header: first.cells, line: first.line, rows: found.body, sized: [] };
  const [a, b] = first.cells;
  const table =
    isNamed(first) || context.columns.source ? readColumns(layout, sheet.separator, context, false) : undefined;
  if (!table || !statesEdges(table.roles)) {
    refuseAmbiguous(
      `line ${first.line}`,
      `the header ${quote(first.cells.join())} does not say which task comes first`,
      [
        { source: a, target: b },
        { source: b, target: a },
      ],
    );
  }
  readLinks(table, isKnown, true, add);
  remarkOnColumns(table, context);
}

/** Without a header, the predecessor is first. */
export function bareEdges(rows: CsvRow[], width: number): Linked {
  const [source, target] = [0, 1].map((index): Column => ({ name: "", index, values: () => [] }));
  return { rows, header: Array<string>(width).fill(""), roles: { source, target, links: [], demands: [], rest: [] } };
}

/** A file of edges alone. Its tasks are those that it names, in that order. */
export function readEdgeList(table: Linked, builder: WorkflowBuilder, context: ReadContext): void {
  const { rows, roles } = table;
  const readLimits = limitsReader(roles, withEitherMark, context);
  const declare = (id: string | undefined, place: string, limits?: OwnLimits): void => {
    if (id && !builder.has(id)) builder.addTask(id, place, { time: undefined, limits });
  };
  if (roles.source) {
    for (const { line, cells } of rows) {
      for (const { index } of [roles.source, roles.target!]) declare(cells[index], `line ${line}`);
    }
  } else {
    const { index: idColumn } = roles.id ?? roles.kind!;
    for (const [id, own] of groupBy(rows, ({ cells }) => cells[idColumn] ?? "")) {
      const stated = own.map(({ line, cells }) => {
        const place = `line ${line}`;
        return { place, limits: readLimits(({ index }) => cells[index], place) };
      });
      declare(id, stated[0].place, limitsOfRows(stated));
    }
  }
  readLinks(
    table,
    (id) => builder.has(id),
    false,
    (from, to, place) => {
      for (const id of [from, to]) declare(id, place);
      builder.addEdge(from, to, place);
    },
  );
}
