// Writers yield a line at a time, so that a million tasks need no single string.
import { FORMAT_VERSION } from "../base/fields.js";
import type { TaskSet } from "../model/instance.js";
import { taskJson, type TaskJson } from "../model/json/instance.js";
import { limitsJson } from "../model/json/limits.js";
import { ownLimits, type MachineOptions } from "../model/json/stated-limits.js";
import { DEFAULT_SPEED } from "./file-options.js";

export function* writeInstanceJson(
  tasks: TaskSet,
  processors?: number,
  machine: MachineOptions = {},
): Generator<string> {
  const { ids, graph } = tasks;
  const heading = Object.entries({ version: FORMAT_VERSION, processors, ...machine }).filter(
    ([, value]) => value !== undefined,
  );
  yield `{\n${heading.map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`).join("")}  "tasks": [`;
  for (let task = 0; task < ids.length; task++) {
    yield `${task > 0 ? "," : ""}\n    ${JSON.stringify(taskJson(tasks, task))}`;
  }
  yield '\n  ],\n  "edges": [';
  let comma = "";
  for (const [from, to] of graph.edges()) {
    yield `${comma}\n    ${JSON.stringify([ids[from], ids[to]])}`;
    comma = ",";
  }
  yield `${comma && "\n  "}]\n}\n`;
}

/** `size` and `alpha` serve SimGrid and its kin. The allot_ attributes let us read back exactly what was written. */
export function* writeDot(
  tasks: TaskSet,
  processors?: number,
  { memory, resources, resizeCost, failureRate }: MachineOptions = {},
): Generator<string> {
  const { ids, graph } = tasks;
  // DOT has no escape for a backslash or a control character.
  const isEncoded = ids.some((id) => /[\\\p{Cc}\p{Cs}]/u.test(id));
  const names = ids.map((id, task) => (isEncoded ? `n${task}` : `"${id.replaceAll('"', '\\"')}"`));
  yield `digraph G {\n${processors ? `  allot_processors=${processors};\n` : ""}`;
  if (memory !== undefined) yield `  allot_memory="${memory}";\n`;
  if (resources) yield `  allot_resources="${encoded(resources)}";\n`;
  if (resizeCost !== undefined) yield `  allot_resize_cost="${resizeCost}";\n`;
  if (failureRate !== undefined) yield `  allot_failure_rate="${failureRate}";\n`;
  for (let task = 0; task < ids.length; task++) {
    const attributes = timeAttributes(taskJson(tasks, task));
    if (isEncoded) attributes.allot_id = encoded(ids[task]);
    const limits = limitsJson(ownLimits(tasks.limits, task));
    if (Object.keys(limits).length > 0) attributes.allot_limits = encoded(limits);
    if (tasks.labels?.[task] !== undefined) attributes.allot_label = encoded(tasks.labels[task]);
    if (tasks.taskData?.[task] !== undefined) attributes.allot_data = encoded(tasks.taskData[task]);
    const kind = tasks.kinds?.[task];
    if (kind !== undefined) {
      Object.assign(attributes, /^[\w.-]+$/.test(kind) ? { kind } : { allot_kind: encoded(kind) });
    }
    yield `  ${names[task]} [${Object.entries(attributes)
      .map(([key, value]) => `${key}="${value}"`)
      .join(", ")}];\n`;
  }
  for (const [from, to] of graph.edges()) yield `  ${names[from]} -> ${names[to]};\n`;
  yield "}\n";
}

const encoded = (value: unknown): string => encodeURIComponent(JSON.stringify(value));

function timeAttributes(task: TaskJson): Record<string, number | string> {
  if ("times" in task) {
    const { times, between } = task;
    return {
      size: Object.values(times)[0] * DEFAULT_SPEED,
      allot_times: Array.isArray(times) ? times.join(",") : encoded({ times, between }),
    };
  }
  const law = task.law!;
  const parts = Object.values(law);
  const shape: Record<string, number | string> =
    law.type === "amdahl" ? { alpha: law.s } : { allot_law: parts.length > 2 ? encoded(law) : parts.join(":") };
  return { size: task.time * DEFAULT_SPEED, allot_time: task.time, ...shape };
}
