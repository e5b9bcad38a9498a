// What a run's tasks show beyond their times: where they ran, and what a model would miss.
import { sum } from "../../../base/arrays.js";
import { listed, plural } from "../../../base/errors.js";
import { hasForeignId } from "../../../formats/measurements/nextflow-spans.js";
import { processOf, secondsIn } from "../../../formats/measurements/nextflow.js";
import { hasTestProfile, isStub } from "./command.js";
import { executedIn, isRetry, type Run } from "./run.js";

/** In seconds. The local executor looks at its tasks ten times a second, and the others every few seconds. */
const LONGEST_LOCAL_WAIT = 1;
/** A cluster's pipeline may run its small steps where it was launched. */
const CLUSTER_SHARE = 0.25;
/** A smaller share of the whole time is not worth a sentence. */
const NOTABLE_SHARE = 0.1;

export function isOnCluster({ tasks }: Run): boolean {
  const queued = tasks.filter(({ row, span }) => {
    const wait = span ? span.started - span.submitted : 0;
    return hasForeignId(row) || wait > LONGEST_LOCAL_WAIT;
  });
  return queued.length > CLUSTER_SHARE * tasks.length;
}

/** Sentences for the answer. */
export function unseenIn(run: Run): string[] {
  const remarks = [pretence, abridgement, failedAttempts, widerRetries, idleTime, unknownWaits, timeLimits];
  return remarks.flatMap((remark) => remark(run) ?? []);
}

function pretence({ command }: Run): string | undefined {
  if (isStub(command)) return "The run had -stub, so its times are not those of the real programs.";
  if (!hasTestProfile(command)) return undefined;
  return "The run had the profile test, whose data are tiny. Do not use this advice for real data.";
}

function abridgement({ isAbridged, fields }: Run): string | undefined {
  if (!isAbridged) return undefined;
  const lost = ["cpus", "memory", "start", "script"].filter((field) => !fields.includes(field));
  const opening = "The report lists no tasks, as happens past 10,000, so they come from the trace";
  if (lost.length === 0) return `${opening}.`;
  const standIn = lost.includes("cpus") ? " Each process has the usual cpus that the report's summary shows." : "";
  return `${opening}, which lacks ${listed(lost)}.${standIn} A larger report.maxTasks keeps them in the report.`;
}

function failedAttempts({ failures }: Run): string | undefined {
  if (failures.length === 0) return undefined;
  const seconds = sum(failures.map((row) => secondsIn(row, "realtime") ?? 0));
  const processes = [...new Set(failures.flatMap((row) => processOf(row) ?? []))];
  const held = seconds >= 1 ? `, and held cores for ${timeText(seconds)} in all` : "";
  return `${plural(failures.length, "attempt")} of ${listed(processes, 3)} failed or did not end${held}. The times leave that out.`;
}

function widerRetries({ tasks, failures }: Run): string | undefined {
  const failedOn = new Map(failures.toReversed().map((row) => [row.text("name"), Number(row.text("cpus"))]));
  const wider = tasks.filter((task) => {
    const mayBeRetry = isRetry(task) || task.row.text("attempt") === undefined;
    return mayBeRetry && task.processors! > failedOn.get(task.row.text("name"))!;
  });
  if (wider.length === 0) return undefined;
  const processes = [...new Set(wider.map(({ kind }) => kind))];
  return `A retry of ${listed(processes, 3)} got more cpus, which shows no speedup. A count set here holds for every attempt.`;
}

function idleTime(run: Run): string | undefined {
  const spans = executedIn(run).flatMap(({ span }) => span ?? []);
  // The gaps may be those of attempts that failed.
  if (spans.length === 0 || run.failures.length > 0) return undefined;
  spans.sort((a, b) => a.submitted - b.submitted);
  let idle = 0;
  let lastEnd = spans[0].submitted;
  for (const { submitted, ended } of spans) {
    idle += Math.max(0, submitted - lastEnd);
    lastEnd = Math.max(lastEnd, ended);
  }
  if (idle < 1 || idle <= NOTABLE_SHARE * (lastEnd - spans[0].submitted)) return undefined;
  return `For ${timeText(idle)} of the run no task was under way, as when Nextflow fetches images or inputs. The times leave that out.`;
}

function unknownWaits({ tasks }: Run): string | undefined {
  const unsure = tasks.filter(({ row }) => row.text("start") === undefined);
  const overhead = sum(unsure.map((task) => task.overhead ?? 0));
  if (overhead <= NOTABLE_SHARE * sum(tasks.map(({ time }) => time))) return undefined;
  return `The trace has no "start", so the ${timeText(overhead)} that tasks took beyond their commands count as holding cores. On a cluster, that was its queue.`;
}

/** Nextflow stops a task at its `time`. */
function timeLimits({ tasks }: Run): string | undefined {
  const near = tasks.filter(({ row, time, processors = 1 }) => {
    return processors > 1 && 2 * time > (secondsIn(row, "time") || Infinity);
  });
  if (near.length === 0) return undefined;
  const processes = [...new Set(near.map(({ kind }) => kind))];
  return `A task of ${listed(processes, 3)} used over half of its limit of time. Raise that before you give it fewer cpus.`;
}

function timeText(seconds: number): string {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
