// Nextflow's execution report: a page with a heading on the run, and the rows of a raw trace in a script.
import { messageOf } from "../../base/errors.js";
import { asObject, fail, isObject } from "../../base/fields.js";
import { jsonRecords, type Records } from "./records.js";

/** What the page says of the run as a whole. Any of it may be absent. */
export interface ReportHeading {
  readonly endedWell?: boolean;
  /** The line that started the run. */
  readonly command?: string;
}

const TITLE = /<title>[^<]*Nextflow:? Workflow Report<\/title>/i;
/** The timeline's page also sets `window.data`, but has no "trace". */
const BEFORE_TASKS = /window\.data\s*=\s*\{\s*"trace"\s*:\s*/;
const BEFORE_SUMMARY = /"trace"\s*:\s*null\s*,\s*"summary"\s*:\s*(?=\[)/;
const OUTCOME = /Workflow execution completed (un)?successfully/;
const COMMAND = /<pre class="nfcommand"><code>([^]*?)<\/code>/;
/** The summary's figures are rounded. */
const RATIO_MARGIN = 0.02;

export function isNextflowReport(text: string): boolean {
  return /^\s*</.test(text) && (TITLE.test(text) || BEFORE_TASKS.test(text));
}

export function reportHeading(text: string): ReportHeading {
  const outcome = OUTCOME.exec(text);
  return { endedWell: outcome ? outcome[1] === undefined : undefined, command: COMMAND.exec(text)?.[1] };
}

/** Whether Nextflow left the tasks out, as it does when they are more than `report.maxTasks`. */
export function omitsTasks(text: string): boolean {
  return text.startsWith("null", startOfTasks(text));
}

/** The tasks, with the fields of a raw trace. */
export function reportRecords(text: string): Records {
  if (omitsTasks(text)) {
    fail("", "this report lists no tasks, since Nextflow leaves them out past 10,000; give the run's trace instead");
  }
  const start = startOfTasks(text);
  if (text[start] !== "[") fail("", 'expected a list of tasks after "trace"');
  const tasks = parseList(text.slice(start, endOfList(text, start)));
  return jsonRecords(
    tasks.map((task, index) => {
      const place = `task ${index + 1}`;
      return { place, fields: asObject(task, place) };
    }),
  );
}

/**
 * For a report that omits its tasks: the usual cpus of each process, by the last part of its name. The summary has the
 * quartiles of %cpu, and the same divided by the cpus.
 */
export function cpusInSummary(text: string): Map<string, number> {
  const found = BEFORE_SUMMARY.exec(text);
  if (!found) return new Map();
  const start = found.index + found[0].length;
  const counts = new Map<string, number>();
  for (const { process, cpu, cpuUsage } of parseList(text.slice(start, endOfList(text, start))).filter(isObject)) {
    if (!isObject(cpu) || !isObject(cpuUsage)) continue;
    const ratios = ["q1", "q2", "q3"].map((quartile) => Number(cpu[quartile]) / Number(cpuUsage[quartile]));
    const count = Math.round(ratios[1]);
    if (ratios.every((ratio) => Math.abs(ratio / count - 1) < RATIO_MARGIN)) counts.set(String(process), count);
  }
  return counts;
}

function startOfTasks(text: string): number {
  const found = BEFORE_TASKS.exec(text);
  if (!found) fail("", "expected the tasks of a Nextflow report, in window.data; the file may be cut short");
  return found.index + found[0].length;
}

/** The offset after the bracket that closes the list. A task's script may hold any bracket, but within quotes. */
function endOfList(text: string, start: number): number {
  let depth = 0;
  let isQuoted = false;
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") at++;
    else if (character === '"') isQuoted = !isQuoted;
    else if (isQuoted) continue;
    else if (character === "[") depth++;
    else if (character === "]") depth--;
    if (depth === 0) return at + 1;
  }
  return fail("", "the report's list of tasks does not end; the file may be cut short");
}

/** The list is JavaScript, and is never run. It differs from JSON only by a backslash before each apostrophe. */
function parseList(source: string): unknown[] {
  const json = source.replace(/\\[\\']/g, (escape) => (escape === "\\'" ? "'" : escape));
  try {
    return JSON.parse(json) as unknown[];
  } catch (error) {
    return fail("", `the report's list of tasks is broken: ${messageOf(error)}`);
  }
}
