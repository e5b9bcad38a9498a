// Which of a folder's runs the advice is about, and why.
import { basename } from "node:path";
import { sum } from "../../../base/arrays.js";
import { countText, plural } from "../../../base/errors.js";
import { statusOf } from "../../../formats/measurements/nextflow.js";
import { isStub, isTrial } from "./command.js";
import { endOf, executedIn, type Run } from "./run.js";

/** Another run is pointed out if its tasks took this many times as long in all. */
const FAR_HEAVIER = 3;

export function statesCpus({ tasks }: Run): boolean {
  return tasks.some(({ processors }) => processors !== undefined);
}

/** More is better. Each counts only between runs that are equal in all before it. */
const MERITS: readonly ((run: Run) => number)[] = [
  (run) => Number(!isStub(run.command)),
  (run) => Number(statesCpus(run)),
  (run) => Number(!isTrial(run.command)),
  (run) => run.tasks.length,
  (run) => Number(run.endedWell ?? run.failures.length === 0),
  (run) => executedIn(run).length,
  endOf,
];

/** Of runs that have tasks. Between equals it is the last. */
export function fullest(runs: readonly Run[]): Run {
  return runs.reduce((best, run) => {
    const difference = MERITS.map((merit) => merit(run) - merit(best)).find((each) => each !== 0) ?? 0;
    return difference >= 0 ? run : best;
  });
}

/** `rivals` are the runs that it was chosen among, itself included. */
export function remarkOn(run: Run, rivals: readonly Run[]): string | undefined {
  const sentences = [whyChosen(run, rivals), howResumed(run), howEnded(run), heavierRival(run, rivals)];
  return sentences.filter((sentence) => sentence !== undefined).join(" ") || undefined;
}

function whyChosen(run: Run, rivals: readonly Run[]): string | undefined {
  if (rivals.length < 2) return undefined;
  const opening = `Of the folder's ${countText(rivals.length)} runs, it has the most tasks that succeeded (${countText(run.tasks.length)})`;
  const fuller = rivals.find(({ tasks }) => tasks.length > run.tasks.length);
  if (fuller) return `${opening}, but for ${basename(fuller.file)}, which ${flawOf(fuller)}.`;
  const equals = rivals.filter((other) => other !== run && other.tasks.length === run.tasks.length);
  if (equals.length === 0) return `${opening}.`;
  if (equals.every((other) => executedIn(other).length < executedIn(run).length)) {
    return `${opening}, and took the fewest of them from the cache.`;
  }
  const isNewest = equals.every((other) => endOf(other) <= endOf(run));
  return `${opening}, and is the ${isNewest ? "newest" : "most complete"} of those that have as many.`;
}

function flawOf(run: Run): string {
  if (isStub(run.command)) return "ran only stubs";
  return statesCpus(run) ? "was a trial of other cpus" : "does not state its cpus";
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
