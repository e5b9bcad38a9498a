// One run of Nextflow, read from its report or else from its trace.
import { InputError, type Warn } from "../../../base/errors.js";
import { fail } from "../../../base/fields.js";
import { parseColumns } from "../../../formats/fields/account.js";
import { ReadContext } from "../../../formats/fields/context.js";
import { countsBySource, withCounts, type ThreadCounts } from "../../../formats/measurements/measured-on.js";
import type { Measurement } from "../../../formats/measurements/measurement.js";
import {
  cpusInSummary,
  omitsTasks,
  reportHeading,
  reportRecords,
} from "../../../formats/measurements/nextflow-report.js";
import { hasSucceeded, mebibytesIn, NEXTFLOW, readNextflow } from "../../../formats/measurements/nextflow.js";
import { sheetRecords, type Rec, type Records } from "../../../formats/measurements/records.js";
import { hasNamesOf } from "../../../formats/measurements/signature.js";
import { withText } from "../../../formats/read-file.js";
import { DEFAULT_SPEED, type FileOptions } from "../../../formats/file-options.js";
import { readCsvRows } from "../../../formats/text/csv-rows.js";
import { wordsOf } from "./command.js";
import type { RunFiles } from "./files.js";

/** A task that succeeded. */
export interface Task extends Measurement {
  readonly kind: string;
  readonly time: number;
  /** In MiB. */
  readonly dataRead?: number;
  /** For the fields that a measurement lacks. */
  readonly row: Rec;
}

interface Attempts {
  /** The fields that each has. */
  readonly fields: readonly string[];
  readonly tasks: readonly Task[];
  /** Those that failed or were aborted. */
  readonly failures: readonly Rec[];
}

export interface Run extends Attempts {
  readonly files: RunFiles;
  /** The one of them that lists the tasks. */
  readonly file: string;
  /** Only a report has these two. */
  readonly endedWell?: boolean;
  readonly command?: readonly string[];
  /** Its report leaves the tasks out, so they are the trace's. */
  readonly isAbridged: boolean;
}

interface Report extends Pick<Run, "endedWell" | "command"> {
  /** Absent where it omits its tasks. */
  readonly attempts?: Attempts;
  /** By the last part of a process's name, in place of the tasks. */
  readonly cpus?: ThreadCounts;
}

export function readRun(files: RunFiles, options: FileOptions, warn: Warn): Run {
  const report = readReport(files, options, warn);
  const heading = { files, endedWell: report?.endedWell, command: report?.command };
  if (report?.attempts) return { ...heading, ...report.attempts, file: files.report!, isAbridged: false };
  if (files.trace === undefined) {
    fail(files.report!, "Nextflow lists no tasks in a report of more than 10,000, and there is no trace beside it");
  }
  const trace = withText(files.trace, options.encoding, warn, (text, warnOfFile) => {
    const records = sheetRecords(readCsvRows(text), (cells) => hasNamesOf(cells, NEXTFLOW), warnOfFile);
    return attemptsOf(records ?? fail("line 1", "expected the header that Nextflow writes"), options, report?.cpus);
  });
  return { ...heading, ...trace, file: files.trace, isAbridged: report !== undefined };
}

/** Undefined if there is none, or if it is damaged and a trace can stand in. */
function readReport({ report, trace }: RunFiles, options: FileOptions, warn: Warn): Report | undefined {
  if (report === undefined) return undefined;
  try {
    return withText(report, options.encoding, warn, (text) => {
      const { endedWell, command } = reportHeading(text);
      const heading = { endedWell, command: command === undefined ? undefined : wordsOf(command) };
      if (omitsTasks(text)) return { ...heading, cpus: cpusInSummary(text) };
      return { ...heading, attempts: attemptsOf(reportRecords(text), options) };
    });
  } catch (error) {
    if (!(error instanceof InputError) || trace === undefined) throw error;
    warn(`${error.message}; its trace is read instead`);
    return undefined;
  }
}

function attemptsOf(records: Records, options: FileOptions, cpus?: ThreadCounts): Attempts {
  const rowAt = new Map(records.rows.map((row) => [row.place, row]));
  const tasks = new Map<string, Task>();
  // What the user states goes before what a summary suggests.
  const stated = withCounts(readNextflow(records, contextOf(options)), statedCounts(options));
  for (const measurement of withCounts(stated, cpus ?? new Map())) {
    const { key, kind, time, place } = measurement;
    if (kind === undefined) fail("", 'there is no column "name" or "process"; add one to Nextflow\'s trace.fields');
    if (time === undefined || tasks.has(key)) continue;
    const row = rowAt.get(place)!;
    tasks.set(key, { ...measurement, kind, time, dataRead: mebibytesIn(row, "rchar"), row });
  }
  const failures = records.rows.filter((row) => !hasSucceeded(row));
  return { fields: records.fields, tasks: [...tasks.values()], failures };
}

export function statedCounts({ measuredOn }: FileOptions): ThreadCounts {
  return countsBySource(measuredOn, 1, "measuredOn")[0];
}

/** The reader's one notice is of failed attempts, and the answer says more of those. */
function contextOf({ columns = {}, timeAttribute }: FileOptions): ReadContext {
  const chosen = { time: timeAttribute, ...parseColumns(columns, "columns") };
  return new ReadContext({ speed: DEFAULT_SPEED, columns: chosen, hasOtherTimes: false }, () => {}, new Set());
}

/** The tasks that this run did not take from the cache. */
export function executedIn({ tasks }: Run): Task[] {
  return tasks.filter(({ isCached }) => !isCached);
}

/** When its last task ended. A run that executed none, or does not say when, comes before all others. */
export function endOf(run: Run): number {
  return executedIn(run).reduce((last, { span }) => Math.max(last, span?.ended ?? 0), 0);
}

export function isRetry({ row }: Task): boolean {
  return Number(row.text("attempt")) > 1;
}
