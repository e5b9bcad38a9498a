import { createHash } from "node:crypto";
import type { TaskSet } from "./instance.js";

/** Identifies the times and edges of some tasks. The prefix keeps spreadsheets from reading it as a number. */
export function hashTasks({ graph, scales, laws }: TaskSet): string {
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
  return `h${hash.update(words).update(Float64Array.from(numbers)).digest("hex").slice(0, 12)}`;
}
