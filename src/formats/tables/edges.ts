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
import { hasRole, ROLES } from "../fields/names.js";
import { limitsOfRows } from "../fields/repeats.js";
import { limitsReader } from "../fields/roles.js";
import { looksNumeric, withEitherMark } from "../text/csv-numbers.js";
import { MOST_TITLE_ROWS, type CsvRow, type Sheet } from "../text/csv-rows.js";
import { readColumns } from "./columns.js";
import type { Column } from "./header.js";
import { readLinks, statesEdges, type AddEdge, type Linked } from "./links.js";

/** Reads the edges of a matrix, if the sheet is one. Returns its tasks. */
export function readMatrix({ rows }: Sheet, add: AddEdge): string[] | undefined {
  for (let first = 0; first < Math.min(MOST_TITLE_ROWS, rows.length - 2); first++) {
    const count = rows.length - first - 1;
    const header = rows[first].cells;
    // Only a title may stand above it: the last rows of another table can look like a matrix by chance.
    const above = rows[first - 1]?.cells ?? [];
    if (above.length > 1 && (above.length >= header.length || above.some(looksNumeric))) return undefined;
    if (header.length !== count + 1 && header.length !== count) continue;
    const [names, body] = [header.slice(-count), rows.slice(first + 1)];
    // R leaves out the corner, but no other cell.
    if (header.length === count && body.some(({ cells }) => cells.length <= count)) continue;
    const rowNamed = new Map(body.flatMap(({ cells: [id] }) => [[id.toLowerCase(), id]]));
    for (const { cells } of body) rowNamed.set(cells[0], cells[0]);
    names.forEach((name, index) => (names[index] = rowNamed.get(name) ?? rowNamed.get(name.toLowerCase()) ?? name));
    const columnOf = new Map(names.map((name, index) => [name, index + 1]));
    if (columnOf.size < count || !body.every(({ cells }) => columnOf.has(cells[0]))) continue;
    const isEdge = (cell = ""): boolean => !/^(-|false|no|nan|[+-]?0*([.,]0*)?(e[+-]?\d+)?)$/i.test(cell);
    // Tasks 1, 2, 3 with times on 1, 2, 3 processors look the same, but for the diagonal.
    if (body.every(({ cells }) => isEdge(cells[columnOf.get(cells[0])!]))) return undefined;
    if (new Set(body.map(({ cells }) => cells[0])).size < count) {
      fail(`line ${rows[first].line}`, "a task has two rows in the matrix");
    }
    for (const { line, cells } of body) {
      if (cells.length > count + 1) fail(`line ${line}`, `${cells.length} cells in a matrix of ${count} tasks`);
      names.forEach((to, index) => {
        const cell = cells[index + 1];
        if (!isEdge(cell)) return;
        if (!/^(x|true|yes)$/i.test(cell) && (!looksNumeric(cell) || cell.startsWith("-"))) {
          fail(`line ${line}`, `${quote(cell)} could mean an edge or none; write 0 for none`);
        }
        add(cells[0], to, `line ${line}`);
      });
    }
    return body.map(({ cells }) => cells[0]);
  }
  return undefined;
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
  const top = sheet.rows.slice(0, MOST_TITLE_ROWS);
  const data = top.findIndex(isData);
  const above = data < 0 ? top : top.slice(0, data);
  const isNamed = ({ cells }: CsvRow): boolean => cells.some((cell) => ROLES.some((role) => hasRole(role, cell)));
  const candidates = top
    .slice(0, above.length + 1)
    .filter((row) => row.cells.length > 1 && (!isData(row) || (isNamed(row) && !row.cells.every(isKnown))));
  const first = candidates.find(isNamed) ?? candidates[0];
  if (!first) return readLinks(bareEdges(sheet.rows.slice(Math.max(0, data)), 2), isKnown, true, add);
  const layout = {
    header: first.cells,
    line: first.line,
    rows: sheet.rows.slice(sheet.rows.indexOf(first) + 1),
    sized: [],
  };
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
