// Tables with times: a row for each task with one time or several, or a row for each measurement.
import { plural, quote } from "../../base/errors.js";
import { asProcessors, asTime, fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import { columnsFlag, refuseAmbiguous } from "../fields/account.js";
import { every } from "../fields/assignment.js";
import { ReadContext } from "../fields/context.js";
import { limitsReader, type ReadLimits } from "../fields/limits.js";
import { NOT_MEASURED } from "../fields/names.js";
import { timeReaders } from "../fields/times.js";
import { isMeasured, mayExplainRows, numbersRows } from "../fields/variation.js";
import type { Measurement } from "../measurements/measurement.js";
import { readingsOf, tellApart } from "../measurements/tell-apart.js";
import { askingIfUnclear, cellsOf, numberReader, type ToNumber } from "../text/csv-numbers.js";
import type { CsvRow } from "../text/csv-rows.js";
import type { ReadTime } from "../text/duration.js";
import type { Table } from "./columns.js";
import type { Column } from "./header.js";
import { statesEdges } from "./links.js";
import { endsInTotals } from "./totals.js";

/** A column of times or of speedups. In a wide table it has a size. */
interface TimeColumn {
  readonly name: string;
  readonly index: number;
  readonly size?: number;
}

/** How the cells of one table are read. */
interface CellReaders {
  readonly times: readonly (TimeColumn & { readonly read: ReadTime })[];
  readonly cpu: ReadTime;
  readonly limits: ReadLimits<Column>;
  /** Only what a further row of a task may add: demands and failures. */
  readonly laterLimits: ReadLimits<Column>;
}

export function readTaskRows(table: Table, context: ReadContext): Measurement[] {
  const { rows, roles } = table;
  const toNumber = settleDecimalMark(table, [], context);
  if (endsInTotals(table, roles.id ?? roles.kind, toNumber)) {
    context.account.leaveOut(1, "row", `of totals, on line ${rows.pop()!.line}`);
  }
  const readers = cellReaders(table, toNumber, context);
  const spare = spareColumns(table);
  const firstOf = new Map<string, CsvRow>();
  const measurements: Measurement[] = [];
  const rowOf: CsvRow[] = [];
  for (const row of rows) {
    checkWidth(row, table);
    const key = keyOf(row, table);
    const first = firstOf.get(key);
    if (!first) checkLimit("tasks", firstOf.set(key, row).size);
    const isFurtherEdge = first && onlyAddsEdge(row, first, table, readers);
    if (first && !isFurtherEdge) checkRepeatedId(row, first, table, spare, context);
    for (const each of isFurtherEdge ? laterLimitsIn(row, table, readers) : measurementsIn(row, table, readers)) {
      measurements.push(each);
      rowOf.push(row);
    }
  }
  remarkOnShortRows(rows, readers.times, context);
  const fields = spare.map((column) => ({
    name: column.name,
    textAt: (index: number) => valueIn(rowOf[index], column) ?? "",
  }));
  return tellApart(measurements, fields, context, { id: (roles.id ?? roles.kind)?.name, isFixed: statesEdges(roles) });
}

function timeColumns({ header, roles, sized }: Table): TimeColumn[] {
  const single = roles.time ?? roles.speedup;
  return single ? [single] : sized.map(({ index, size }) => ({ name: header[index], index, size }));
}

/** Only the columns that are read as numbers have a say, and any `more`. */
function settleDecimalMark(table: Table, more: readonly Column[], { warn }: ReadContext): ToNumber {
  const { cpu, release, memory, failures } = table.roles;
  const columns = [...timeColumns(table), cpu, release, memory, failures, ...more];
  const indices = columns.flatMap((column) => column?.index ?? []);
  return numberReader(cellsOf(table.rows, indices), table.separator, warn);
}

function cellReaders(table: Table, toNumber: ToNumber, context: ReadContext): CellReaders {
  const { roles } = table;
  const { demands, failures, rest } = roles;
  const columns = timeColumns(table);
  const fields = { times: columns, release: roles.release, cpu: roles.cpu };
  const readerFor = timeReaders(fields, toNumber, context);
  // Demands have no say in the decimal mark of the times.
  const toAmount = askingIfUnclear(() => settleDecimalMark(table, demands, context));
  return {
    times: columns.map((column) => ({ ...column, read: readerFor(column) })),
    cpu: readerFor(roles.cpu),
    limits: limitsReader(roles, toNumber, context, { toAmount, readRelease: readerFor(roles.release) }),
    laterLimits: limitsReader({ demands, failures, rest, links: [] }, toNumber, context, { toAmount }),
  };
}

function valueIn({ cells }: CsvRow, column: { readonly index: number } | undefined): string | undefined {
  const text = column && cells[column.index];
  return text === undefined || NOT_MEASURED.test(text) ? undefined : text;
}

/** A row with an empty id speaks of its kind. */
function keyOf({ cells }: CsvRow, { roles }: Table): string {
  if (!roles.id && !roles.kind) return "task";
  const cellOf = (column?: Column): string => (column && cells[column.index]) ?? "";
  return cellOf(roles.id) || cellOf(roles.kind);
}

function checkWidth({ line, cells, isAlone }: CsvRow, { header, roles }: Table): void {
  const mayRunOn = (): boolean => roles.links.some(({ field }) => field.index === header.length - 1);
  if (cells.length > header.length && !mayRunOn()) {
    const found = `${cells.length} cells under a header of ${header.length}`;
    fail(`line ${line}`, `${found}; decimal commas need semicolons between cells`);
  }
  if (isAlone && header.length > 1) {
    fail(`line ${line}`, `${quote(cells[0])} stands alone, where an id and its times belong`);
  }
}

/** A table with a row for each predecessor repeats the task as it was. */
function onlyAddsEdge(row: CsvRow, first: CsvRow, { roles }: Table, { times }: CellReaders): boolean {
  if (roles.processors || !roles.id || !statesEdges(roles)) return false;
  return times.every(({ index }) => row.cells[index] === first.cells[index]);
}

/** Without a column of sizes, an id that comes again is a slip, unless a column says why it does. */
function checkRepeatedId(
  row: CsvRow,
  first: CsvRow,
  table: Table,
  spare: readonly Column[],
  context: ReadContext,
): void {
  const { id, processors } = table.roles;
  if (processors || !id) return;
  const chosen = [...context.allChosen("repeat", spare), ...context.allChosen("id", spare)];
  const differing = spare.filter((column) => valueIn(row, column) !== valueIn(first, column));
  if (chosen.length > 0 || differing.some(({ name }) => mayExplainRows(name))) return;
  const place = `line ${row.line}`;
  const found = `repeated id ${quote(keyOf(row, table))}, first at line ${first.line}`;
  const setting = differing.find(({ name }) => !numbersRows(name) && !isMeasured(name));
  if (!setting) {
    const remedy = id.name ? `give ${columnsFlag({ kind: id.name })}` : "add a header such as task,cores,time";
    fail(place, `${found}. If the rows are repeated measurements, ${remedy}`);
  }
  const readings = readingsOf(setting.name, context, { id: id.name, isFixed: statesEdges(table.roles) });
  const mayBeSize = table.sized.length === 0 && every(setting, (text) => WHOLE.test(text) && parseInt(text) > 0);
  if (mayBeSize && id.name) readings.unshift({ ...context.columns, kind: id.name, processors: setting.name });
  refuseAmbiguous(place, `${found}; the rows differ in ${quote(setting.name)}`, readings);
}

function laterLimitsIn(row: CsvRow, table: Table, readers: CellReaders): Measurement[] {
  const place = `line ${row.line}`;
  const limits = readers.laterLimits((column) => valueIn(row, column), place);
  return limits ? [{ place, key: keyOf(row, table), naming: "own", kind: valueIn(row, table.roles.kind), limits }] : [];
}

/** One for each time in the row, or else one without a time. */
function measurementsIn(row: CsvRow, table: Table, readers: CellReaders): Measurement[] {
  const { roles } = table;
  const place = `line ${row.line}`;
  const key = keyOf(row, table);
  const naming = (roles.id ?? roles.kind) ? "own" : "unnamed";
  const kind = valueIn(row, roles.kind);
  const label = valueIn(row, roles.label);
  const isRelative = table.holdsSpeedups || roles.speedup !== undefined;
  const stated = readers.limits((column) => valueIn(row, column), place);
  const measured = readers.times.filter((column) => valueIn(row, column) !== undefined);
  if (measured.length === 0) return [{ place, key, naming, kind, label, isRelative, limits: stated }];

  // Beside sizes, memory is a measurement that may grow with them.
  const memory = roles.processors && stated?.memory?.base;
  const limits = memory === undefined ? stated : { ...stated, memory: undefined };
  const cpuText = valueIn(row, roles.cpu);
  const task = `task ${quote(key)}`;
  return measured.map(({ index, size, read }) => {
    const value = asTime(read(row.cells[index], place, task), `${place}: ${task}`);
    if (isRelative && value === 0) fail(place, `${task} has a speedup of 0`);
    const time = isRelative ? 1 / value : value;
    const processors = size ?? (roles.processors && sizeIn(row, roles.processors));
    const cpu = cpuText === undefined ? undefined : readers.cpu(cpuText, place, "the CPU time");
    const isTabled = size !== undefined;
    return { place, key, naming, kind, label, isRelative, memory, limits, processors, time, isTabled, cpu };
  });
}

/** A spreadsheet may have given a size decimals. */
const WHOLE = /^\d+([.,]0+)?$/;

function sizeIn({ line, cells }: CsvRow, { name, index }: Column): number {
  const cell = cells[index] ?? "";
  return asProcessors(WHOLE.test(cell) ? parseInt(cell) : cell, `line ${line}: ${name}`);
}

function remarkOnShortRows(rows: readonly CsvRow[], times: readonly TimeColumn[], { warn }: ReadContext): void {
  const isShort = (row: CsvRow): boolean =>
    valueIn(row, times.at(-1)) === undefined && times.some((column) => valueIn(row, column) !== undefined);
  const count = rows.filter(isShort).length;
  if (count > 0) {
    warn(`${plural(count, "row")} with fewer times than columns; each one's last time holds from there on`);
  }
}

/** The columns that are neither the key nor a measurement, from left to right. */
function spareColumns({ roles, repeats }: Table): Column[] {
  const { id, kind, label, release, min, max } = roles;
  const described = [id && kind, label, release, min, max].filter((column) => column !== undefined);
  return [...roles.rest, ...roles.demands, ...repeats, ...described].sort((a, b) => a.index - b.index);
}
