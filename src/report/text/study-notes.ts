// What the reader of a table has to know of how its runs came about.
import type { Measure } from "../../analysis/measure.js";
import { isSampled } from "../../scenario/plan.js";
import type { RunRow } from "../../store/stored-study.js";

export const READY_NOTE = "Policies learnt of each task only when it became ready.";

/** Why a figure of these runs can have a dagger. A run that went well may still lack a flow time, a metric or a baseline. */
export function partialCause(runs: readonly RunRow[], measure: Measure): string {
  const hasFaults = runs.some(({ status }) => status !== "ok");
  if (!hasFaults) return "since some runs have no such value";
  const lacksValues = runs.some((run) => run.status === "ok" && measure.of(run) === null);
  const faults = lacksValues ? "failed, were not applicable or have no such value" : "failed or were not applicable";
  return `since runs ${faults}, or with an optimum that is not proven`;
}

export function partialNote(runs: readonly RunRow[], measure: Measure): string {
  return `† Over fewer instances, ${partialCause(runs, measure)}.`;
}

export const ANY_SAMPLE = "each graph, or each random draw on a fixed file,";

/** What an interval counts. Fixed files have no graphs to draw, but noise, failures or a policy's choices. */
export function sampleText(runs: readonly RunRow[]): string {
  const hasGraphs = runs.some(({ drawn }) => drawn.graph);
  const hasDraws = runs.some(({ drawn }) => !drawn.graph && (isSampled(drawn) || (drawn.policy && !hasGraphs)));
  if (!hasDraws) return "with each graph as one sample";
  return `with ${hasGraphs ? ANY_SAMPLE : "each random draw"} as one sample`;
}
