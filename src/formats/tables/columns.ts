// A table's columns with their roles. Where names leave a role open, the values may allow just one reading; position never decides.
import { listed, plural, quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import { refuseAmbiguous } from "../fields/account.js";
import { ReadContext } from "../fields/context.js";
import {
  DECORATION,
  hasRole,
  isTimeName,
  LIMITING,
  mayLimit,
  plainName,
  ROLES,
  sideOf,
  type Role,
} from "../fields/names.js";
import { accountFor, announceTime, assignRoles, every, isNumeric, withDemands, type Roles } from "../fields/roles.js";
import { NUMBER_READERS } from "../text/csv-numbers.js";
import type { CsvRow } from "../text/csv-rows.js";
import type { Column, Layout } from "./header.js";
import { endsInTotals } from "./totals.js";

export interface Table extends Layout {
  readonly roles: Roles<Column>;
  readonly separator: string;
  /** The columns of sizes hold speedups. */
  readonly holdsSpeedups: boolean;
}

export function readColumns(layout: Layout, separator: string, context: ReadContext, mayHaveTimes = true): Table {
  const { header, rows } = layout;
  const all = header.map((name, index) => columnOf(name, index, rows));
  checkLimit("attributes in a graph", all.length);
  const choosesOne = layout.sized.length > 0 && context.columns.time !== "sizes" && context.chosen("time", all);
  const sized = choosesOne ? [] : layout.sized;
  const isEmpty = (column: Column): boolean => [...column.values()].length === 0;
  const fields = all.filter(
    (column) =>
      !sized.some(({ index }) => index === column.index) &&
      (sideOf(column.name) || !rows.length || rows[0].cells[column.index] || !isEmpty(column)),
  );
  // A file of edges that goes with a table of tasks says nothing else of them.
  const open = mayHaveTimes ? ROLES : ROLES.filter((role) => role !== "gpu" && role !== "failures");
  const named = completed(
    assignRoles(fields, context, { open, hasTimes: sized.length > 0 || !mayHaveTimes }),
    { ...layout, sized },
    context,
  );
  const rowsAreTasks = mayHaveTimes && !named.source;
  const roles = rowsAreTasks ? withDemandColumns(named, layout, context) : named;
  accountFor(fields, roles, context);
  const holdsSpeedups = sized.length > 0 && areSpeedups({ ...layout, sized }, roles, context);
  if (sized.length > 0) {
    context.account.state({
      [holdsSpeedups ? "speedup" : "time"]: sized.map(({ index }) => header[index] || `column ${index + 1}`).join(", "),
    });
  }
  const unknown = roles.rest.filter(({ name }) => name !== "" && !DECORATION.test(plainName(name)) && !mayLimit(name));
  if (unknown.length > 0) {
    context.warn(`ignored ${plural(unknown.length, "column")}: ${listed(unknown.map(({ name }) => name))}`);
  }
  if (roles.time && (!isTimeName(roles.time.name) || roles.rest.length > 0)) announceTime(roles.time.name, context);
  return { ...layout, sized, roles, separator, holdsSpeedups };
}

function columnOf(name: string, index: number, rows: readonly CsvRow[]): Column {
  return {
    name,
    index,
    *values() {
      for (const { cells } of rows) if (cells[index]) yield cells[index];
    },
  };
}

/** A sum need not be an amount that a task could have, so a row of totals has no say. */
function withDemandColumns(roles: Roles<Column>, layout: Layout, context: ReadContext): Roles<Column> {
  const hasTotals = NUMBER_READERS.some((toNumber) => endsInTotals(layout, roles.id ?? roles.kind, toNumber));
  const rows = hasTotals ? layout.rows.slice(0, -1) : layout.rows;
  return withDemands(roles, context, ({ name, index }) => columnOf(name, index, rows));
}

function completed(given: Roles<Column>, { line, sized, rows }: Layout, context: ReadContext): Roles<Column> {
  const roles = { ...given, links: [...given.links], rest: [...given.rest] };
  const take = (role: Role, column: Column): void => {
    roles[role] = column;
    roles.rest = roles.rest.filter((other) => other !== column);
  };
  const named = (pattern: RegExp): Column | undefined => roles.rest.find(({ name }) => pattern.test(plainName(name)));
  const [place, hasTimes] = [`line ${line}`, sized.length > 0 || Boolean(roles.time ?? roles.speedup)];
  if (hasTimes && !roles.processors && sized.length === 0 && named(/^([plm]|processor)$/)) {
    take("processors", named(/^([plm]|processor)$/)!);
  }
  const after = named(/^after$/);
  if (after && roles.id && hasTimes) {
    take("predecessors", after);
    roles.links.push({ field: after, side: "predecessors" });
  }
  if (!roles.id && !hasTimes) {
    // Such as parent,child: a row is one edge.
    const end = (role: "source" | "target", side: Role): Column | undefined =>
      roles[role] ?? roles[side] ?? roles.rest.find(({ name }) => hasRole(role, name));
    const [source, target] = [end("source", "predecessors"), end("target", "successors") ?? after];
    if (source && target) {
      const rest = [...roles.rest, ...roles.demands].filter((other) => other !== source && other !== target);
      return { source, target, links: [], demands: [], rest };
    }
  }
  if (roles.source && roles.target) {
    const { source, target, time } = roles;
    if (time && roles.id && !context.columns.source) {
      refuseAmbiguous(place, "a row could be an edge or a task", [{ source: source.name, target: target.name }]);
    }
    return {
      source,
      target,
      links: [],
      demands: [],
      rest: [
        ...roles.rest,
        ...roles.demands,
        ...ROLES.flatMap((role) => (role === "source" || role === "target" ? [] : (roles[role] ?? []))),
      ],
    };
  }
  if (!roles.id && !roles.kind) {
    // Beside the sizes of one program, further numbers are further figures.
    const candidates = roles.rest.filter(
      (column) =>
        !(roles.processors && isNumeric(column)) &&
        !/^(comments?|notes?|description)$/.test(plainName(column.name)) &&
        !LIMITING.test(plainName(column.name)),
    );
    const words = candidates.filter((column) => !isNumeric(column));
    const [id, ...others] = words.length > 0 ? words : candidates;
    if (others.length > 0) {
      refuseAmbiguous(
        place,
        `the id could be any of ${listed([id, ...others].map(({ name }) => name))}`,
        [id, ...others].map(({ name }) => ({ id: name })),
      );
    }
    if (
      id?.name &&
      plainName(id.name) &&
      sized.length === 0 &&
      roles.links.length === 0 &&
      every(id, (value) => /^[1-9]\d*$/.test(value))
    ) {
      refuseAmbiguous(place, `${quote(id.name)} could number tasks, or count processors`, [
        { id: id.name },
        { processors: id.name },
      ]);
    }
    if (id) take("id", id);
    else if (!roles.processors && (rows.length > 1 || sized.length === 0)) fail(place, "there is no column of ids");
  }
  const id = roles.id ?? roles.kind;
  const ids = new Set(id && roles.rest.length > 0 ? id.values() : []);
  const namesTasks = (column: Column): boolean =>
    !DECORATION.test(plainName(column.name)) &&
    every(column, (value) => ids.has(value) || value.split(/[\s,;|]+/).every((word) => ids.has(word))) &&
    rows.some(({ cells }) => cells[column.index] && cells[column.index] !== cells[id!.index]);
  const linking =
    ids.size > 0 &&
    roles.links.length === 0 &&
    !context.columns.id &&
    roles.rest.find((column) => namesTasks(column) || !hasTimes);
  if (linking && (!hasTimes || !isNumeric(linking) || rows.some(({ cells }) => !cells[linking.index]))) {
    const readings = hasTimes
      ? [{ predecessors: linking.name }, { successors: linking.name }, { id: id!.name }]
      : [
          { source: id!.name, target: linking.name },
          { source: linking.name, target: id!.name },
        ];
    refuseAmbiguous(place, `${quote(linking.name)} could name the tasks before or those after`, readings);
  }
  return roles;
}

/** Times that are all exactly 1 on one processor, and then rise, are more likely speedups. */
function areSpeedups({ line, rows, sized, header }: Layout, { id }: Roles<Column>, context: ReadContext): boolean {
  const options = [{ name: "sizes" }, ...sized.map(({ index }) => ({ name: header[index] }))];
  if (context.chosen("speedup", options) || /speed\W?up/i.test(id?.name ?? "")) return true;
  if (context.chosen("time", options)) return false;
  const valueOf = (cell = ""): number => Number(cell.replace(",", "."));
  const startsAtOne = sized[0].size === 1 && rows.every(({ cells }) => valueOf(cells[sized[0].index]) === 1);
  if (!startsAtOne || !rows.some(({ cells }) => sized.some(({ index }) => valueOf(cells[index]) > 1))) return false;
  refuseAmbiguous(`line ${line}`, "every row is 1 on one processor, so these could be speedups or times", [
    { speedup: "sizes" },
    { time: "sizes" },
  ]);
}
