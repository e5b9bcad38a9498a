// When Nextflow's attempts ran. A report has every moment, and the default trace only `submit` and a rounded `duration`.
import { isDecimal } from "../../base/decimal.js";
import { parseDuration } from "../text/duration.js";
import type { Span } from "./measurement.js";
import type { Rec } from "./records.js";

/** Linux gives no process a larger id. */
const LARGEST_PID = 4_194_304;
const DATE = /^\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(\.\d+)?$/;

/** Whether `native_id` is a cluster's or a cloud's. Where it is a small number, it may be either that or a process's. */
export function hasForeignId(row: Rec): boolean {
  const id = row.text("native_id");
  return id !== undefined && !(Number(id) <= LARGEST_PID);
}

/** One for each row, which took the time of the same index. Moments that cannot be read give no span. */
export function spansOf(rows: readonly Rec[], times: readonly (number | undefined)[]): (Span | undefined)[] {
  const submissions = rows.map((row) => momentOf(row.text("submit")));
  const inOrder = Float64Array.from(submissions.filter((moment) => moment !== undefined)).sort();
  return rows.map((row, index) => {
    const start = momentOf(row.text("start"));
    const submitted = submissions[index] ?? start;
    if (submitted === undefined) return undefined;
    const ended = momentOf(row.text("complete")) ?? endByDuration(submissions[index], row.text("duration"), inOrder);
    if (ended === undefined || ended < submitted) return undefined;
    // Without a start, what it did not spend on its command is taken for a cluster's queue, or else for setting up.
    const started = start ?? (hasForeignId(row) ? ended - (times[index] ?? 0) : submitted);
    return { submitted, started: Math.min(Math.max(started, submitted), ended), ended };
  });
}

/** A raw trace has milliseconds since 1970, or 0 for what has not happened. Any other has the local date. */
function momentOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const milliseconds = DATE.test(text) ? Date.parse(`${text.replace(" ", "T")}Z`) : Number(text);
  return milliseconds > 0 && Number.isFinite(milliseconds) ? milliseconds / 1000 : undefined;
}

function endByDuration(
  submitted: number | undefined,
  text: string | undefined,
  submissions: Float64Array,
): number | undefined {
  if (submitted === undefined || text === undefined) return undefined;
  if (isDecimal(text)) return submitted + Number(text) / 1000;
  const duration = parseDuration(text);
  if (Number.isNaN(duration)) return undefined;
  // Rounded up, it would seem to outlast the submission of a task that waited for it, or for its cores.
  const ended = submitted + duration;
  return Math.min(ended, firstFrom(submissions, ended - roundingOf(duration)));
}

/** Nextflow rounds a duration to a second from a minute on, and to a tenth from a second on. */
function roundingOf(seconds: number): number {
  if (seconds >= 60) return 0.5;
  return seconds >= 1 ? 0.05 : 0;
}

/** The least of the sorted values that is not below `least`, or Infinity. */
function firstFrom(sorted: Float64Array, least: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < least) low = middle + 1;
    else high = middle;
  }
  return sorted[low] ?? Infinity;
}
