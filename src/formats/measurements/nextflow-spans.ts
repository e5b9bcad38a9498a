// When Nextflow's attempts ran. A report has every moment, and the default trace only `submit` and a rounded `duration`.
import { firstWhere } from "../../base/arrays.js";
import { isDecimal } from "../../base/decimal.js";
import { parseDuration } from "../text/duration.js";
import type { Span } from "./measurement.js";
import type { Rec } from "./records.js";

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
  const inOrder = new Float64Array(submissions.filter((moment) => moment !== undefined)).sort();
  return rows.map((row, index) => {
    const start = momentOf(row.text("start"));
    const submitted = submissions[index] ?? start;
    if (submitted === undefined) return undefined;
    const ended =
      momentOf(row.text("complete")) ?? endByDuration(submissions[index], row.text("duration"), inOrder, index);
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
  const digitAt = (at: number): number => date.charCodeAt(at) - ZERO;
  const pairAt = (at: number): number => 10 * digitAt(at) + digitAt(at + 1);
  const minute = Date.UTC(100 * pairAt(0) + pairAt(2), pairAt(5) - 1, pairAt(8), pairAt(11), pairAt(14));
  return minute + Math.round(1000 * Number(date.slice(17)));
}

/** `submissions` are sorted, and the search among them begins at `near`. */
function endByDuration(
  submitted: number | undefined,
  text: string | undefined,
  submissions: Float64Array,
  near: number,
): number | undefined {
  if (submitted === undefined || text === undefined) return undefined;
  if (isDecimal(text)) return submitted + Number(text) / 1000;
  const duration = parseDuration(text);
  if (Number.isNaN(duration)) return undefined;
  // Rounded up, it would seem to outlast the submission of a task that waited for it, or for its cores.
  const ended = submitted + duration;
  const earliest = ended - roundingOf(duration);
  const next = firstWhere(submissions.length, near, (index) => submissions[index] >= earliest);
  return Math.min(ended, submissions[next] ?? Infinity);
}

/** Nextflow rounds a duration to a second from a minute on, and to a tenth from a second on. */
function roundingOf(seconds: number): number {
  if (seconds >= 60) return 0.5;
  return seconds >= 1 ? 0.05 : 0;
}
