import { createHash } from "node:crypto";
import type { TaskSet } from "./instance.js";
import { limitsJson } from "./json/limits.js";
import { ownLimits, type MachineOptions } from "./task-limits.js";

/** Identifies the times, edges and limits of some tasks. The prefix keeps spreadsheets from reading it as a number. */
export function hashTasks({ graph, scales, laws, limits, machine }: TaskSet & { machine?: MachineOptions }): string {
  const hash = createHash("sha256").update(graph.incoming.start).update(graph.incoming.tasks).update(scales);
  const numbers: number[] = [];
  let words = "";
  for (const law of laws) {
    const { json } = law;
    const [type, first, ...more] = Object.values(json) as [string, number | string | number[]];
    const value = (more as unknown[]).length > 0 ? JSON.stringify(json) : first;
    words += type[0];
    if (typeof value === "string") words += JSON.stringify(value);
    else if (typeof value === "number") numbers.push(value);
    else numbers.push(value.length);
    if (Array.isArray(value)) for (const time of value) numbers.push(time);
  }
  if (limits) for (const task of laws.keys()) hash.update(JSON.stringify(limitsJson(ownLimits(limits, task))));
  if (machine?.memory !== undefined || machine?.resizeCost) hash.update(`${machine.memory} ${machine.resizeCost ?? 0}`);
  return `h${hash.update(words).update(Float64Array.from(numbers)).digest("hex").slice(0, 12)}`;
}
