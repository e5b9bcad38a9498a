// A table's columns with their roles.
import { listed, plural } from "../../base/errors.js";
import { checkLimit } from "../../base/limits.js";
import { refuseAmbiguous } from "../fields/account.js";
import type { Roles } from "../fields/assignment.js";
import { ReadContext } from "../fields/context.js";
import { DECORATION, isTimeName, mayLimit, plainName, ROLES, sideOf } from "../fields/names.js";
import { accountFor, announceTime, assignRoles, withDemands } from "../fields/roles.js";
import { NUMBER_READERS } from "../text/csv-numbers.js";
import type { CsvRow } from "../text/csv-rows.js";
import { completed } from "./by-values.js";
import type { Column, Layout } from "./header.js";
import { endsInTotals } from "./totals.js";

export interface Table extends Layout {
  readonly roles: Roles<Column>;
  /** What --columns names as repeats. These get no other role. */
  readonly repeats: readonly Column[];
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
  const repeats = context.allChosen("repeat", fields);
  const candidates = fields.filter((column) => !repeats.includes(column));
  const named = completed(
    assignRoles(candidates, context, { open, hasTimes: sized.length > 0 || !mayHaveTimes }),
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
  return { ...layout, sized, roles, repeats, separator, holdsSpeedups };
}

/** Once the rows are read, since a column may turn out to tell them apart. */
export function remarkOnColumns({ roles }: Table, context: ReadContext): void {
  const ignored = new Set(context.account.ignored);
  const isUnknown = (name: string): boolean => !DECORATION.test(plainName(name)) && !mayLimit(name);
  const unknown = roles.rest.map(({ name }) => name).filter((name) => ignored.has(name) && isUnknown(name));
  if (unknown.length > 0) context.warn(`ignored ${plural(unknown.length, "column")}: ${listed(unknown)}`);
  if (roles.time && (!isTimeName(roles.time.name) || roles.rest.length > 0)) announceTime(roles.time.name, context);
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
