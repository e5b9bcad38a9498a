// When Nextflow's attempts ran. A report has every moment, and the default trace only `submit` and a rounded `duration`.
import { firstWhere } from "../../base/arrays.js";
import { isDecimal } from "../../base/decimal.js";
import { parseDuration } from "../text/duration.js";
import type { Span } from "./measurement.js";
import { onceForEachText, type Rec } from "./records.js";

/** Linux gives no process a larger id. */
const LARGEST_PID = 4_194_304;
const ZERO = "0".charCodeAt(0);
const DATE = /^\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(\.\d+)?$/;

/** Whether `native_id` is a cluster's or a cloud's. Where it is a small number, it may be either that or a process's. */
export function hasForeignId(row: Rec): boolean {
  const id = row.text("native_id");
  return id !== undefined && !(Number(id) <= LARGEST_PID);
}

/** One for each row, which took the time of the same index. Moments that cannot be read give no span. */
export function spansOf(rows: readonly Rec[], times: readonly (number | undefined)[]): (Span | undefined)[] {
  const submissions = rows.map((row) => momentOf(row.text("submit")));
  const endByDuration = endGiver(submissions);
  return rows.map((row, index) => {
    const start = momentOf(row.text("start"));
    const submitted = submissions[index] ?? start;
    if (submitted === undefined) return undefined;
    const ended = momentOf(row.text("complete")) ?? endByDuration(row, index);
    if (ended === undefined || ended < submitted) return undefined;
    // Without a start, what it did not spend on its command is taken for a cluster's queue, or else for setting up.
    const started = start ?? (hasForeignId(row) ? ended - (times[index] ?? 0) : submitted);
    return { submitted, started: Math.min(Math.max(started, submitted), ended), ended };
  });
}

/** A raw trace has milliseconds since 1970, or 0 for what has not happened. Any other has the local date. */
function momentOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const milliseconds = DATE.test(text) ? millisecondsAt(text) : Number(text);
  return milliseconds > 0 && Number.isFinite(milliseconds) ? milliseconds / 1000 : undefined;
}

/** Read as UTC, since only differences count. Date.parse is slower, which shows in a large trace. */
function millisecondsAt(date: string): number {
  const pairAt = (at: number): number => digitsIn(date, at, at + 2);
  const minute = Date.UTC(digitsIn(date, 0, 4), pairAt(5) - 1, pairAt(8), pairAt(11), pairAt(14));
  const thousandths = digitsIn(date, 20, 23);
  return minute + 1000 * pairAt(17) + thousandths;
}

/** Places past the end of the text count as zeros. */
function digitsIn(text: string, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = 10 * value + (at < text.length ? text.charCodeAt(at) - ZERO : 0);
  return value;
}

/** Returns what gives the end of a row from its `duration`. `submissions` has the moment of each row. */
function endGiver(submissions: readonly (number | undefined)[]): (row: Rec, index: number) => number | undefined {
  const inOrder = new Float64Array(submissions.filter((moment) => moment !== undefined)).sort();
  const durationOf = onceForEachText("duration", (row) => durationIn(row.text("duration")!));
  return (row, index) => {
    const submitted = submissions[index];
    const duration = durationOf(row);
    if (submitted === undefined || duration === undefined) return undefined;
    const ended = submitted + duration.seconds;
    if (duration.isRaw) return ended;
    // Rounded up, it would seem to outlast the submission of a task that waited for it, or for its cores.
    const earliest = ended - roundingOf(duration.seconds);
    const next = firstWhere(inOrder.length, index, (other) => inOrder[other] >= earliest);
    return next < inOrder.length ? Math.min(ended, inOrder[next]) : ended;
  };
}

function durationIn(text: string): { seconds: number; isRaw: boolean } | undefined {
  const isRaw = isDecimal(text);
  const seconds = isRaw ? Number(text) / 1000 : parseDuration(text);
  return Number.isNaN(seconds) ? undefined : { seconds, isRaw };
}

/** Nextflow rounds a duration to a second from a minute on, and to a tenth from a second on. */
function roundingOf(seconds: number): number {
  if (seconds >= 60) return 0.5;
  return seconds >= 1 ? 0.05 : 0;
}
