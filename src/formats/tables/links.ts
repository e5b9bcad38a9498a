// The edges that the rows of a table state.
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { knownId } from "../../base/known-id.js";
import type { Roles } from "../fields/assignment.js";
import type { Table } from "./columns.js";
import type { Column } from "./header.js";

const NONE_AT_ALL = /^([-–—_]+|n\/?a|none|null|nan|nil|\[\s*\])?$/i;

export type AddEdge = (from: string, to: string, place: string) => void;

/** The tasks that one cell names. An id may hold a comma or a space, so the cell is cut only where it is none. */
function namesIn(cell: string, isKnown: (id: string) => boolean, isClosed: boolean, place: string): string[] {
  const whole = knownId(isKnown, cell);
  if (whole !== undefined) {
    const parts = cell.split(/\s*[,;]\s*/);
    if (parts.length > 1 && parts.every(isKnown)) fail(place, `${quote(cell)} could be one task or ${parts.length}`);
    return [whole];
  }
  if (NONE_AT_ALL.test(cell)) return [];
  const pieces = cell.replace(/^[[({](.*)[\])}]$/, "$1").split(/[,;|]/);
  return pieces.flatMap((given) => {
    const piece = given.trim().replace(/^(['"])(.*)\1$/, "$2");
    const words = piece.split(/\s+/).filter(Boolean);
    const isList = knownId(isKnown, piece) === undefined && (isClosed ? words.some(isKnown) : words.every(isKnown));
    return (isList || piece === "" ? words : [piece]).map((name) => knownId(isKnown, name) ?? name);
  });
}

export type Linked = Pick<Table, "rows" | "roles" | "header">;

export function statesEdges({ source, links }: Roles<Column>): boolean {
  return source !== undefined || links.length > 0;
}

/** `isClosed` says that every task is known already. */
export function readLinks(
  { rows, roles, header }: Linked,
  isKnown: (id: string) => boolean,
  isClosed: boolean,
  add: AddEdge,
): void {
  if (!statesEdges(roles)) return;
  const [width, id] = [header.length, (roles.id ?? roles.kind)?.index ?? 0];
  const ends = roles.source && [roles.source.index, roles.target!.index];
  const [before, after] = ["predecessors", "successors"].map((wanted) =>
    roles.links.filter(({ side }) => side === wanted).map(({ field }) => field.index),
  );
  const own = (name: string): string => knownId(isKnown, name) ?? name;
  for (const { line, cells } of rows) {
    const place = `line ${line}`;
    if (ends) {
      const [from, to] = ends.map((column) => cells[column] ?? "");
      if (cells.length > width) fail(place, "expected a predecessor and a successor");
      if (from && to) add(own(from), own(to), place);
      else if (isClosed && !isKnown(from || to)) fail(place, "expected a predecessor and a successor");
      continue;
    }
    const named = (columns: readonly number[]): string[] => {
      // The last column may run on into further cells.
      const texts = columns.flatMap((column) => (column === width - 1 ? cells.slice(column) : [cells[column] ?? ""]));
      return texts.flatMap((text) => namesIn(text, isKnown, isClosed, place));
    };
    for (const other of named(before)) add(other, own(cells[id] ?? ""), place);
    for (const other of named(after)) add(own(cells[id] ?? ""), other, place);
  }
}
