// Which of a folder's runs the advice is about, and why.
import { basename } from "node:path";
import { sum } from "../../../base/arrays.js";
import { countText, plural } from "../../../base/errors.js";
import { statusOf } from "../../../formats/measurements/nextflow.js";
import { hasTestProfile, isStub, isTrial } from "./command.js";
import { endOf, executedIn, type Run } from "./run.js";

/** Another run is pointed out if its tasks took this many times as long in all. */
const FAR_HEAVIER = 3;

export function statesCpus({ tasks }: Run): boolean {
  return tasks.some(({ processors }) => processors !== undefined);
}

/**
 * A run that left only a default trace can be resumed to get a report. If that takes all of its tasks from the cache,
 * the report is one of the first run, and can be replayed.
 */
export function asFirstExecuted(run: Run, runs: readonly Run[]): Run {
  if (run.tasks.length === 0 || executedIn(run).length > 0) return run;
  const hashes = new Set(run.tasks.map(({ row }) => row.text("hash")));
  const first = runs.find((other) => {
    const same = executedIn(other).filter(({ row }) => hashes.has(row.text("hash") ?? ""));
    return !statesCpus(other) && same.length === run.tasks.length && same.length === other.tasks.length;
  });
  if (!first) return run;
  return { ...run, tasks: run.tasks.map((task) => ({ ...task, isCached: false })), failures: first.failures };
}

interface Merit {
  /** More is better. */
  readonly of: (run: Run) => number;
  /** What is said of a run that loses by it. */
  readonly flaw: string;
}

/** Each counts only between runs that are equal in all before it. */
const MERITS: readonly Merit[] = [
  { of: (run) => Number(!isStub(run.command)), flaw: "ran only stubs" },
  { of: (run) => Number(statesCpus(run)), flaw: "does not state its cpus" },
  { of: (run) => Number(!isTrial(run.command)), flaw: "only tried other cpus" },
  { of: (run) => run.tasks.length, flaw: "has fewer" },
  { of: (run) => Number(!hasTestProfile(run.command)), flaw: "had the profile test" },
  { of: (run) => Number(run.endedWell ?? run.failures.length === 0), flaw: "did not end well" },
  { of: (run) => executedIn(run).length, flaw: "took more of them from the cache" },
  { of: endOf, flaw: "is older" },
];

function decidingMerit(a: Run, b: Run): Merit | undefined {
  return MERITS.find((merit) => merit.of(a) !== merit.of(b));
}

/** Of runs that have tasks. Between equals it is the last. */
export function fullest(runs: readonly Run[]): Run {
  return runs.reduce((best, run) => {
    const merit = decidingMerit(best, run);
    return merit && merit.of(best) > merit.of(run) ? best : run;
  });
}

/** `rivals` are the runs that it was chosen among, itself included. */
export function remarkOn(run: Run, rivals: readonly Run[]): string | undefined {
  const sentences = [whyChosen(run, rivals), howResumed(run), howEnded(run), heavierRival(run, rivals)];
  return sentences.filter((sentence) => sentence !== undefined).join(" ") || undefined;
}

function whyChosen(run: Run, rivals: readonly Run[]): string | undefined {
  if (rivals.length < 2) return undefined;
  const opening = `Of the folder's ${countText(rivals.length)} runs`;
  const tasks = plural(run.tasks.length, "task");
  const asFull = rivals.filter((other) => other !== run && other.tasks.length >= run.tasks.length);
  if (asFull.length === 0) return `${opening} it is the fullest, with ${tasks} that succeeded.`;
  const runnerUp = fullest(asFull);
  const flaw = decidingMerit(run, runnerUp)?.flaw ?? "is no better";
  const amount = runnerUp.tasks.length > run.tasks.length ? "more" : "as many";
  return `${opening} it is the best, with ${tasks} that succeeded; ${basename(runnerUp.file)} has ${amount}, but ${flaw}.`;
}

function howResumed(run: Run): string | undefined {
  const executed = executedIn(run).length;
  const cached = run.tasks.length - executed;
  if (cached === 0) return undefined;
  if (executed === 0) {
    return "It took every task from the cache, so they have their times, but there is nothing to replay.";
  }
  return `It was resumed, so the replay leaves out ${plural(cached, "cached task")}; the advice is for a whole run.`;
}

function howEnded({ endedWell, failures }: Run): string | undefined {
  if (endedWell === false) return "It failed, so the pipeline may have more steps than these.";
  if (endedWell === true) return undefined;
  const wasAborted = failures.some((row) => statusOf(row) === "ABORTED");
  if (wasAborted) return "It was cut short, so the pipeline may have more steps than these.";
  return "Nothing says that it reached its end; if it did not, the pipeline has more steps than these.";
}

function heavierRival(run: Run, rivals: readonly Run[]): string | undefined {
  const timeOf = ({ tasks }: Run): number => sum(tasks.map(({ time }) => time));
  const least = FAR_HEAVIER * timeOf(run);
  const heavier = rivals.findLast((other) => statesCpus(other) && timeOf(other) > least);
  return heavier && `The tasks of ${basename(heavier.file)} took far longer; to use that run, give that file's path.`;
}
