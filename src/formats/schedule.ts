// A schedule made elsewhere: what `allot solve --json` prints, or a CSV of id, start and processors.
import { listed, quote, type Warn } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { knownId } from "../base/known-id.js";
import type { Workflow } from "../model/workflow.js";
import { parseSchedule, type GivenRow, type GivenSchedule } from "../scheduling/timetable/given.js";
import { exactly, plainName } from "./fields/names.js";
import { TIME_UNIT, timeUnitOf } from "./fields/units.js";
import { withText } from "./read-file.js";
import { withoutLeadingComments } from "./text/comments.js";
import { findHeader } from "./text/csv-header.js";
import { cellsOf, looksNumeric, numberReader } from "./text/csv-numbers.js";
import { readCsvRows, type CsvRow, type Sheet } from "./text/csv-rows.js";
import { inSeconds } from "./text/duration.js";
import { parseJson } from "./text/json.js";

export function readSchedule(path: string, encoding: string | undefined, warn: Warn): GivenSchedule {
  return withText(path, encoding, warn, (text, remark) =>
    isJson(text) ? parseSchedule(parseJson(text)) : readRows(readCsvRows(text), remark),
  );
}

/** A schedule may list the entry and exit markers that were dropped from its instance, as long as they take no time. */
export function withoutMarkers(schedule: GivenSchedule, { markers = [] }: Workflow, warn: Warn): GivenSchedule {
  const isMarker = ({ id, start, finish = start }: GivenRow): boolean =>
    finish === start && knownId((each) => markers.includes(each), id) !== undefined;
  const dropped = markers.length > 0 ? schedule.tasks.filter(isMarker) : [];
  if (dropped.length === 0) return schedule;
  warn(
    `did not check the rows of ${listed(dropped.map(({ id }) => id))}, which only mark where the graph begins or ends`,
  );
  return { ...schedule, tasks: schedule.tasks.filter((row) => !isMarker(row)) };
}

/** JSON under a comment is an error, but it must be reported as JSON's. */
function isJson(text: string): boolean {
  return /^\s*(\{|\[\s*[{\]])/.test(text) || /^(\[\s*)?\{\s*"/.test(withoutLeadingComments(text));
}

const COLUMNS = {
  id: /^((task|job|node)(id|name)?|id|name)$/,
  start: exactly(`(start|begin)(time)?(${TIME_UNIT})?`),
  processors: /^(n|nb|num)?(processors|procs|cores|cpus|threads)$|^(size|allotment|width)$/,
  finish: exactly(`(finish|end|completion)(time)?(${TIME_UNIT})?`),
  attempt: /^(attempt|try)(id|index|no|nr|number)?$/,
};

function readRows({ rows, separator }: Sheet, warn: Warn): GivenSchedule {
  const columnsOf = ({ cells }: CsvRow): number[] =>
    Object.values(COLUMNS).map((pattern) => cells.findIndex((cell) => pattern.test(plainName(cell))));
  const found = findHeader(rows, (row) => (columnsOf(row)[1] >= 0 && row.cells.length > 1 ? "header" : "title"));
  const [id, start, processors, finish, attempt] = found ? columnsOf(found.header) : [0, 1, 2, -1, -1];
  const body = found?.body ?? rows;
  const isBare = body[0]?.cells.length === 3 && body[0].cells.slice(1).every(looksNumeric);
  if (id < 0 || processors < 0 || (!found && !isBare)) {
    fail(`line ${(found?.header ?? rows[0])?.line ?? 1}`, "expected the header id,start,processors");
  }
  const width = found?.header.cells.length ?? 3;
  const toNumber = numberReader(cellsOf(body, [start, finish]), separator, warn);
  const units = unitsOfTimes(found?.header.cells ?? [], [start, finish], warn);
  const unitOf = (column: number): number => units.get(column) ?? 1;
  const decimals = new Map<number, number>();
  const tasks = body.map(({ line, cells }) => {
    if (cells.length > width) {
      fail(
        `line ${line}`,
        `${cells.length} cells under a header of ${width}; decimal commas need semicolons between cells`,
      );
    }
    const figure = (column: number, name: string): number => {
      const value = toNumber(cells[column] ?? "");
      return Number.isFinite(value)
        ? value
        : fail(`line ${line}`, `${name} is ${quote(cells[column] ?? "")}, which is not a number`);
    };
    const time = (column: number, name: string): number => {
      const value = figure(column, name);
      if (unitOf(column) !== 1) return inSeconds(value, unitOf(column));
      const shown = decimalsShown(cells[column], value);
      if (shown !== 0 && shown > (decimals.get(value) ?? -Infinity)) decimals.set(value, shown);
      return value;
    };
    return {
      id: cells[id] ?? "",
      start: time(start, "start"),
      processors: figure(processors, "processors"),
      finish: cells[finish] ? time(finish, "finish") : undefined,
      // Another program's column of this name may hold anything.
      attempt: Number.isFinite(toNumber(cells[attempt] ?? "")) ? figure(attempt, "attempt") : undefined,
    };
  });
  return { tasks, decimals };
}

/** The seconds in one unit of each of these columns. One that names no unit has that of the other. */
function unitsOfTimes(header: readonly string[], columns: readonly number[], warn: Warn): Map<number, number> {
  const stated = columns.map((column) => timeUnitOf(header[column] ?? ""));
  const usual = stated.find((unit) => unit !== undefined);
  const sizes = new Map<number, number>();
  for (const [index, column] of columns.entries()) {
    const unit = stated[index] ?? usual;
    if (!unit || unit.size === 1 || column < 0) continue;
    warn(`converted ${quote(header[column])} from ${unit.name} to seconds`);
    sizes.set(column, unit.size);
  }
  return sizes;
}

/** The digits after the last point or comma are decimals, unless that mark groups thousands. */
function decimalsShown(cell: string, value: number): number {
  const [, whole, fraction = "", exponent = "0"] = /^(.*)[.,](\d*)(?:e([+-]?\d+))?$/i.exec(cell.trim()) ?? [];
  const groupsThousands = value !== 0 && exponent === "0" && Number(`${whole}${fraction}`.replace(/\D/g, "")) === value;
  return groupsThousands || value === 0 ? 0 : fraction.length - Number(exponent);
}
