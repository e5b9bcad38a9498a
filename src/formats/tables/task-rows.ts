// Tables with times: a row for each task with one time or several, or a row for each measurement.
import { groupBy } from "../../base/arrays.js";
import { plural, quote } from "../../base/errors.js";
import { asProcessors, asTime, fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import { columnsFlag } from "../fields/account.js";
import { ReadContext } from "../fields/context.js";
import { NOT_MEASURED, plainName } from "../fields/names.js";
import { limitsReader } from "../fields/roles.js";
import type { Measurement } from "../measurements/measurement.js";
import { askingIfUnclear, numberReader, type Cell, type ToNumber } from "../text/csv-numbers.js";
import type { CsvRow } from "../text/csv-rows.js";
import { timeReader } from "../text/duration.js";
import type { Table } from "./columns.js";
import type { Column } from "./header.js";
import { statesEdges } from "./links.js";
import { endsInTotals } from "./totals.js";

/** Columns that may differ between repeats of one measurement. */
const OF_A_REPEAT =
  /^$|run|rep|trial|iter|sample|attempt|seed|round|index|time|date|speedup|effic|mem|rss|^(id|no|nr)$/;

export function readTaskRows(table: Table, context: ReadContext): Measurement[] {
  const { header, rows, roles, sized } = table;
  const single = roles.time ?? roles.speedup;
  const times: readonly { index: number; size?: number }[] = single ? [single] : sized;
  const figures = [...times, roles.cpu, roles.release, roles.memory, roles.failures].filter(
    (column) => column !== undefined,
  );
  const readerOf = (columns: readonly { index: number }[]): ToNumber =>
    numberReader(cellsOf(rows, columns), table.separator, context.warn);
  const toNumber = readerOf(figures);
  const id = roles.id ?? roles.kind;
  const idOf = ({ cells }: CsvRow): string => (id ? (cells[id.index] ?? "") : "task");
  if (endsInTotals(table, id, toNumber)) context.account.leaveOut(1, "row", `of totals, on line ${rows.pop()!.line}`);
  const readTime = timeReader(toNumber);
  // Demands have no say in the decimal mark of the times.
  const toAmount = askingIfUnclear(() => readerOf([...figures, ...roles.demands]));
  const readLimits = limitsReader(roles, toNumber, context, toAmount);
  const { demands, failures, rest } = roles;
  const readRepeated = limitsReader({ demands, failures, rest, links: [] }, toNumber, context, toAmount);
  const runsOn = roles.links.some(({ field }) => field.index === header.length - 1);
  const isRelative = table.holdsSpeedups || roles.speedup !== undefined;
  const [firstOf, measurements] = [new Map<string, CsvRow>(), [] as Measurement[]];
  let [short, hasRepeats] = [0, false];
  for (const row of rows) {
    const [{ cells }, place, key] = [row, `line ${row.line}`, idOf(row)];
    if (cells.length > header.length && !runsOn) {
      fail(
        place,
        `${cells.length} cells under a header of ${header.length}; decimal commas need semicolons between cells`,
      );
    }
    if (row.isAlone && header.length > 1) {
      fail(place, `${quote(cells[0])} stands alone, where an id and its times belong`);
    }
    const first = firstOf.get(key) ?? firstOf.set(key, row).get(key)!;
    checkLimit("tasks", firstOf.size);
    hasRepeats ||= first !== row;
    const valueOf = (column?: { index: number }): string | undefined =>
      NOT_MEASURED.test(cells[column?.index ?? -1] ?? "") ? undefined : cells[column!.index];
    if (first !== row && !roles.processors && roles.id) {
      // One row for each predecessor repeats the task as it was.
      if (statesEdges(roles) && times.every(({ index }) => cells[index] === first.cells[index])) {
        const limits = readRepeated(valueOf, place);
        if (limits) measurements.push({ place, key, naming: "own", kind: valueOf(roles.kind), limits });
        continue;
      }
      fail(
        place,
        `repeated id ${quote(key)}, first at line ${first.line}. If the rows are measurements, name their columns, as in ${columnsFlag({ kind: roles.id.name || "NAME", processors: spareColumns(table)[0]?.name ?? "NAME" })}`,
      );
    }
    const [limits, cpu] = [readLimits(valueOf, place), valueOf(roles.cpu)];
    const job = {
      place,
      key,
      naming: id ? "own" : "unnamed",
      kind: valueOf(roles.kind),
      label: valueOf(roles.label),
      isRelative,
    } as const;
    const measured = times.filter((column) => valueOf(column) !== undefined);
    if (measured.length === 0) measurements.push({ ...job, limits });
    else if (measured.at(-1) !== times.at(-1)) short++;
    for (const { index, size } of measured) {
      const value = asTime(readTime(cells[index], place, `task ${quote(key)}`), `${place}: task ${quote(key)}`);
      if (isRelative && value === 0) fail(place, `task ${quote(key)} has a speedup of 0`);
      const processors =
        size ?? (roles.processors && sizeIn(cells[roles.processors.index] ?? "", `${place}: ${roles.processors.name}`));
      // Beside sizes, memory is a measurement that may grow with them.
      const memory = roles.processors && limits?.memory?.base;
      // Spreading `job` here would take most of the time of reading.
      measurements.push({
        place,
        key,
        naming: job.naming,
        kind: job.kind,
        label: job.label,
        isRelative,
        memory,
        limits: memory === undefined ? limits : { ...limits, memory: undefined },
        processors,
        time: isRelative ? 1 / value : value,
        isTabled: size !== undefined,
        cpu: cpu === undefined ? undefined : readTime(cpu, place, "the CPU time"),
      });
    }
  }
  if (hasRepeats && (roles.processors || !roles.id)) checkRepeats(table, idOf);
  if (short > 0) {
    context.warn(`${plural(short, "row")} with fewer times than columns; each one's last time holds from there on`);
  }
  return measurements;
}

function sizeIn(cell: string, place: string): number {
  return asProcessors(/^\d+([.,]0+)?$/.test(cell) ? parseInt(cell) : cell, place);
}

function* cellsOf(rows: readonly CsvRow[], columns: readonly { index: number }[]): Generator<Cell> {
  for (const { line, cells } of rows) for (const { index } of columns) yield { line, text: cells[index] ?? "" };
}

/** The columns that may hold a setting of a measurement, from left to right. */
function spareColumns({ roles }: Table): Column[] {
  return [...roles.rest, ...roles.demands].sort((a, b) => a.index - b.index);
}

/** Rows that differ in a setting, such as the size of the problem, are no repeats of one measurement. */
function checkRepeats(table: Table, idOf: (row: CsvRow) => string): void {
  const { rows, roles } = table;
  const others = [...spareColumns(table), ...[roles.kind, roles.label].filter((column) => column !== undefined)];
  const settings = others.filter(
    (column) => !OF_A_REPEAT.test(plainName(column.name)) && new Set(column.values()).size <= rows.length / 2,
  );
  for (const [first, ...repeats] of groupBy(
    rows,
    (row) => `${row.cells[roles.processors?.index ?? -1]} ${idOf(row)}`,
  ).values()) {
    for (const { line, cells } of repeats) {
      const column = settings.find(({ index }) => cells[index] !== first.cells[index]);
      if (column) {
        fail(
          `line ${line}`,
          `this could be a repeat of line ${first.line} or another task, since they differ in ${quote(column.name)}; put that into the names, or drop the column`,
        );
      }
    }
  }
}
