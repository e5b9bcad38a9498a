import { sha256OfAll } from "../base/hash.js";
import type { HashPart } from "../base/platform.js";
import type { TaskSet } from "./instance.js";
import { limitsJson } from "./json/limits.js";
import type { Law } from "./speedup/laws.js";
import {
  byResource,
  gatherLimits,
  machineText,
  ownLimits,
  type MachineOptions,
  type TaskLimits,
} from "./json/stated-limits.js";

type Tasks = TaskSet & { machine?: MachineOptions };

/**
 * Identifies the times, edges and limits of some tasks, whatever their names and data. The prefix keeps spreadsheets
 * from reading it as a number.
 */
export function hashTasks(tasks: Tasks): string {
  return `h${sha256OfAll(partsOf(tasks)).slice(0, 12)}`;
}

/** Studies store the hash, so these and their order must stay as they are. */
function* partsOf(tasks: Tasks): Generator<HashPart> {
  const { graph, scales, laws, machine } = tasks;
  const limits = limitsThatCount(tasks);
  yield graph.incoming.start;
  yield graph.incoming.tasks;
  yield scales;
  if (limits) for (const task of laws.keys()) yield JSON.stringify(limitsJson(ownLimits(limits, task)));
  if (machine) yield machineText(machine);
  const { words, numbers } = spellLaws(laws);
  yield words;
  yield new Float64Array(numbers);
}

/** A demand for a named resource counts only where the machine has a limit on it. Many files state GPUs in passing. */
function limitsThatCount({ ids, limits, machine }: Tasks): TaskLimits | undefined {
  if (!limits?.resources) return limits;
  const capacities = machine?.resources ?? {};
  return gatherLimits(ids.length, (task) => {
    const own = ownLimits(limits, task);
    const limited = Object.entries(own.resources ?? {}).filter(([name]) => Object.hasOwn(capacities, name));
    return { ...own, resources: byResource(limited) };
  });
}

function spellLaws(laws: readonly Law[]): { words: string; numbers: number[] } {
  const numbers: number[] = [];
  let words = "";
  for (const { json } of laws) {
    const value = valueOf(json);
    words += json.type[0];
    if (typeof value === "string") words += JSON.stringify(value);
    else if (typeof value === "number") numbers.push(value);
    else {
      numbers.push(value.length);
      for (const time of value) numbers.push(time);
    }
  }
  return { words, numbers };
}

/** A law's only parameter, or all of it as text if it has several. */
function valueOf(json: Law["json"]): number | string | readonly number[] {
  switch (json.type) {
    case "power":
      return json.d;
    case "amdahl":
      return json.s;
    case "roofline":
      return json.limit;
    case "communication":
      return json.c;
    case "table":
      return json.times;
    case "formula":
      return "parameters" in json ? JSON.stringify(json) : json.expression;
    case "general":
    case "measured":
      return JSON.stringify(json);
  }
}
