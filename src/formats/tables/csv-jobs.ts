// The first file of a CSV pair: an id, then the times on 1, 2, … processors.
import { InputError, plural, quote, type Warn } from "../../model/errors.js";
import { asTime, fail } from "../../model/fields.js";
import { TableLaw } from "../../model/laws.js";
import { sum } from "../../model/paths.js";
import type { WorkflowBuilder } from "../builder.js";
import { looksNumeric, numberReader, type Cell } from "../text/csv-numbers.js";
import { readCsvRows, type CsvRow } from "../text/csv-rows.js";

interface Layout {
  readonly id: number;
  /** The columns of p(1), p(2), … */
  readonly times: number[];
  readonly width: number;
}

const ID_HEADING = /^#?\s*(id|name|(job|task)s?([ _-]?(id|name))?)$/i;
const TIME_HEADING = /^(?:p|t|m|l|time|proc)[ _(-]?(\d+)\)?$/i;
/** Such as "2 cores". Tried only if no heading has the usual form. */
const LOOSE_TIME_HEADING = /^[a-z _(-]*(\d+)[a-z _()[\]-]*$/i;
const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;

/** Adds the tasks, and returns the number of time columns. */
export function readCsvJobs(text: string, builder: WorkflowBuilder, warn: Warn): number {
  const { rows: all, separator } = readCsvRows(text);
  const { layout, rows } = splitHeader(all, warn);
  function* timeCells(): Generator<Cell> {
    for (const { line, cells } of rows) for (const column of layout.times) yield { line, text: cells[column] ?? "" };
  }
  const toNumber = numberReader(timeCells(), separator, warn);

  const firstTimes = rows.map(({ cells }) => toNumber(cells[layout.times[0]] ?? ""));
  if (isTotal(rows.at(-1)?.cells[layout.id], firstTimes)) warn(`line ${rows.pop()!.line}: left out a row of totals`);

  let short = 0;
  for (const { line, cells } of rows) {
    const [place, id] = [`line ${line}`, cells[layout.id] ?? ""];
    if (cells.length > layout.width) {
      fail(
        place,
        `${cells.length} cells under a header of ${layout.width}; decimal commas need semicolons between cells`,
      );
    }
    if (cells.length === 1 && layout.width > 1) {
      fail(place, `${quote(cells[0])} stands alone, where an id and its times belong`);
    }
    const texts = layout.times.map((column) => cells[column] ?? "");
    while (texts.at(-1) === "") texts.pop();
    const times = texts.map((cell, index) => {
      const [at, time] = [`${place}: task ${quote(id)} at l = ${index + 1}`, toNumber(cell)];
      return Number.isNaN(time)
        ? fail(at, cell ? `${quote(cell)} is not a number` : "the cell is empty")
        : asTime(time, at);
    });
    if (times.length > 0 && times.length < layout.times.length) short++;
    builder.addTask(id, place, { time: times.at(0), law: new TableLaw(times.length > 0 ? times : [0]) });
  }
  if (short > 0) {
    warn(`${plural(short, "row")} with fewer times than columns; each one's last time holds from there on`);
  }
  return layout.times.length;
}

/** It takes both the name and the sum to tell a row of totals from a task. */
function isTotal(id: string | undefined, times: readonly number[]): boolean {
  const last = times[times.length - 1];
  return TOTAL.test(id ?? "") && times.length > 2 && Math.abs(sum(times) - 2 * last) <= 1e-3 * last;
}

/** Whatever stands above the header is a title. Without a header, the data begins at once. */
function splitHeader(rows: CsvRow[], warn: Warn): { layout: Layout; rows: CsvRow[] } {
  if (rows.length === 0) throw new InputError("there are no tasks");
  for (const [index, row] of rows.slice(0, 50).entries()) {
    const layout = headerLayout(row, warn);
    if (layout) return { layout, rows: rows.slice(index + 1) };
  }
  const { line, cells } = rows[0];
  if (cells.length < 2 || !cells.slice(1).every(looksNumeric)) {
    fail(`line ${line}`, "expected a header such as id,p1,p2,p3");
  }
  return { layout: { id: 0, times: [...cells.keys()].slice(1), width: cells.length }, rows };
}

function headerLayout({ line, cells }: CsvRow, warn: Warn): Layout | undefined {
  const named = cells.findIndex((cell) => ID_HEADING.test(cell));
  const isCounting = named === 0 && cells.slice(1).every((cell, i) => cell === String(i + Number(cells[1] !== "0")));
  const heading = cells.some((cell) => TIME_HEADING.test(cell)) ? TIME_HEADING : LOOSE_TIME_HEADING;
  const sized = cells.flatMap((cell, column) => {
    const size = isCounting && column > 0 ? cell : heading.exec(cell)?.[1];
    return size === undefined ? [] : [{ column, size: Number(size) }];
  });
  // A task may well be called t1, but then numbers follow it.
  if (sized.length === 0 || cells.length < 2 || (!isCounting && cells.some(looksNumeric))) return undefined;
  sized.sort((a, b) => a.size - b.size);
  // A title, too, may hold a number.
  if (named < 0 && sized.length === 1 && (sized[0].size > 1 || heading === LOOSE_TIME_HEADING)) return undefined;
  if (sized[0].size > 1 || sized.some(({ size }, i) => size !== sized[0].size + i)) {
    fail(`line ${line}`, "the time columns must count up by one from p0 or p1, since every size needs a time");
  }
  const times = sized.map(({ column }) => column);
  const isTime = new Set(times);
  const others = [...cells.keys()].filter((column) => !isTime.has(column));
  const id = named >= 0 ? named : (others[0] ?? fail(`line ${line}`, "there is no column of ids"));
  const ignored = others.filter((column) => column !== id && cells[column] !== "");
  if (ignored.length > 0) warn(`ignored ${plural(ignored.length, "column")}, first ${quote(cells[ignored[0]])}`);
  return { id, times, width: cells.length };
}
