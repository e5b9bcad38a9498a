// Where names leave a column's role open, the values may allow just one reading. Position never decides.
import { listed, quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { refuseAmbiguous, type Columns } from "../fields/account.js";
import { Assignment, every, isNumeric, type Roles } from "../fields/assignment.js";
import type { ReadContext } from "../fields/context.js";
import { DECORATION, hasRole, LIMITING, plainName, ROLES, type Role } from "../fields/names.js";
import type { CsvRow } from "../text/csv-rows.js";
import type { Column, Layout } from "./header.js";

const MOST_IDS_OFFERED = 6;
/** A refusal must be quick, so only these rows shape its advice. */
const ROWS_SAMPLED = 500;

/** The roles that the names gave, with those that follow from the shape of the table. */
export function completed(given: Roles<Column>, layout: Layout, context: ReadContext): Roles<Column> {
  const assignment = new Assignment(given);
  const hasTimes = layout.sized.length > 0 || Boolean(given.time ?? given.speedup);
  if (hasTimes) takeShortNames(assignment, layout);
  const ofEdges = (hasTimes ? undefined : edgesWithoutIds(assignment)) ?? edgesByName(assignment, layout, context);
  if (ofEdges) return ofEdges;
  if (!given.id && !given.kind) takeId(assignment, layout, hasTimes);
  if (!context.columns.id) refuseUnnamedLinks(assignment, layout, hasTimes);
  return assignment.roles;
}

/** Beside times, `p` counts processors and `after` lists predecessors. */
function takeShortNames(assignment: Assignment<Column>, { sized }: Layout): void {
  const [size] = assignment.named(/^([plm]|processor)$/);
  if (size && !assignment.found.processors && sized.length === 0) assignment.take("processors", size);
  const [after] = assignment.named(/^after$/);
  if (after && assignment.found.id) assignment.take("predecessors", after);
}

/** Such as parent,child: a row is one edge. */
function edgesWithoutIds(assignment: Assignment<Column>): Roles<Column> | undefined {
  const { found, rest, demands } = assignment;
  if (found.id) return undefined;
  const end = (role: "source" | "target", side: Role): Column | undefined =>
    found[role] ?? found[side] ?? rest.find(({ name }) => hasRole(role, name));
  const source = end("source", "predecessors");
  const target = end("target", "successors") ?? assignment.named(/^after$/)[0];
  return source && target && edgeRoles(source, target, [...rest, ...demands]);
}

function edgesByName(
  { found, rest, demands }: Assignment<Column>,
  { line }: Layout,
  context: ReadContext,
): Roles<Column> | undefined {
  const { source, target } = found;
  if (!source || !target) return undefined;
  if (found.time && found.id && !context.columns.source) {
    refuseAmbiguous(`line ${line}`, "a row could be an edge or a task", [{ source: source.name, target: target.name }]);
  }
  return edgeRoles(source, target, [...rest, ...demands, ...ROLES.flatMap((role) => found[role] ?? [])]);
}

/** In a list of edges, no other column has a role. */
function edgeRoles(source: Column, target: Column, columns: readonly Column[]): Roles<Column> {
  const rest = columns.filter((column) => column !== source && column !== target);
  return { source, target, links: [], demands: [], rest };
}

/** The one column that could hold the ids does. A program that was timed on several sizes needs none. */
function takeId(assignment: Assignment<Column>, { line, sized, rows }: Layout, hasTimes: boolean): void {
  const place = `line ${line}`;
  const candidates = idCandidates(assignment);
  if (candidates.length > 1) {
    const names = candidates.map(({ name }) => name);
    const readings = readingsOfIds(candidates, assignment, rows.slice(0, ROWS_SAMPLED));
    refuseAmbiguous(place, `the id could be any of ${listed(names)}`, readings);
  }
  const [id] = candidates;
  if (!id) {
    const isOneProgram = assignment.found.processors || (rows.length <= 1 && sized.length > 0);
    if (!isOneProgram || (assignment.links.length > 0 && !hasTimes)) fail(place, "there is no column of ids");
    return;
  }
  const mayBeSize = plainName(id.name) !== "" && sized.length === 0 && assignment.links.length === 0;
  if (mayBeSize && every(id, (value) => /^[1-9]\d*$/.test(value))) {
    const readings = [{ id: id.name }, { processors: id.name }];
    refuseAmbiguous(place, `${quote(id.name)} could number tasks, or count processors`, readings);
  }
  assignment.take("id", id);
}

/** Each settles the table at once: where rows with one id differ in the other candidates, it says what those are. */
function readingsOfIds(
  candidates: readonly Column[],
  { found, links }: Assignment<Column>,
  rows: readonly CsvRow[],
): Columns[] {
  const countOf = (columns: readonly Column[]): number => {
    const indices = [...columns, found.processors].flatMap((column) => column?.index ?? []);
    return new Set(rows.map(({ cells }) => JSON.stringify(indices.map((index) => cells[index])))).size;
  };
  const listOf = (columns: readonly Column[]): string => columns.map(({ name }) => name).join(",");
  const alone = candidates.slice(0, MOST_IDS_OFFERED).map((id): Columns => {
    const count = countOf([id]);
    const differing = candidates.filter((other) => countOf([id, other]) > count);
    return links.length > 0 || differing.length === 0 ? { id: id.name } : { id: id.name, repeat: listOf(differing) };
  });
  return alone.every(({ repeat }) => repeat) ? [{ id: listOf(candidates) }, ...alone] : alone;
}

/** Words go before numbers. Beside the sizes of one program, further numbers are further figures. */
function idCandidates({ found, rest }: Assignment<Column>): Column[] {
  const mayBeId = (name: string): boolean => !/^(comments?|notes?|description)$/.test(name) && !LIMITING.test(name);
  const columns = rest.filter(({ name }) => mayBeId(plainName(name)));
  const words = columns.filter((column) => !isNumeric(column));
  return words.length > 0 || found.processors ? words : columns;
}

/** A column of the tasks' own ids states edges, but its name does not say in which direction. */
function refuseUnnamedLinks(
  { found, rest, links }: Assignment<Column>,
  { line, rows }: Layout,
  hasTimes: boolean,
): void {
  const id = found.id ?? found.kind;
  if (!id || links.length > 0 || rest.length === 0) return;
  const ids = new Set(id.values());
  const namesTasks = (column: Column): boolean =>
    !DECORATION.test(plainName(column.name)) &&
    every(column, (value) => ids.has(value) || value.split(/[\s,;|]+/).every((word) => ids.has(word))) &&
    rows.some(({ cells }) => cells[column.index] && cells[column.index] !== cells[id.index]);
  const linking = hasTimes ? rest.find(namesTasks) : rest[0];
  if (!linking || ids.size === 0) return;
  // Some task comes first, so a column of numbers without a gap holds figures.
  if (hasTimes && isNumeric(linking) && rows.every(({ cells }) => cells[linking.index])) return;
  const readings = hasTimes
    ? [{ predecessors: linking.name }, { successors: linking.name }, { id: id.name }]
    : [
        { source: id.name, target: linking.name },
        { source: linking.name, target: id.name },
      ];
  refuseAmbiguous(`line ${line}`, `${quote(linking.name)} could name the tasks before or those after`, readings);
}
