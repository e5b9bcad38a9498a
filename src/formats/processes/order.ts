// A stand-in for the graph of a run that left none.
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import type { Measurement } from "../measurements/measurement.js";

/** Every process may wait for all that began before it. Its expansion keeps only the edges that the times allow. */
export function graphOfTimes(measurements: readonly Measurement[]): Workflow {
  const builder = new WorkflowBuilder("trace");
  const processes = inOrderOfSubmission(measurements);
  for (const [position, process] of processes.entries()) {
    builder.addTask(process, process, { time: undefined, kind: process });
    for (const earlier of processes.slice(0, position)) builder.addEdge(earlier, process, process);
  }
  return { ...builder.finish(() => {}), mayHaveFalseEdges: true };
}

/** The kinds, by the first submission of each. Without times they stay in the file's order. */
export function inOrderOfSubmission(measurements: readonly Measurement[]): string[] {
  const first = new Map<string, number>();
  for (const { kind, span } of measurements) {
    if (kind !== undefined) first.set(kind, Math.min(first.get(kind) ?? Infinity, span?.submitted ?? Infinity));
  }
  return [...first.keys()].sort((a, b) => first.get(a)! - first.get(b)! || 0);
}
