// DSLab's DAGs: tasks in Gflop, joined by the data that they write and read.
import { entriesOf, numberAt, textAt, valueAt, type Entry } from "../../base/entries.js";
import { listed, quote } from "../../base/errors.js";
import { asList, asObject, asText, child, fail, isObject, type Fields } from "../../base/fields.js";
import { parseLaw } from "../../model/json/law.js";
import { parseLimits } from "../../model/json/limits.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder } from "../builder.js";
import type { ReadContext } from "../fields/context.js";

export function readDslab(json: unknown, { warn, speed, account, demands }: ReadContext): Workflow {
  const builder = new WorkflowBuilder("model");
  const tasks = entriesOf(valueAt(asObject(json, ""), "tasks"), "tasks");
  const writerOf = new Map<string, string>();
  for (const task of tasks) {
    const [id, flops] = [textAt(task, "name"), numberAt(task, "flops")];
    account.see(Object.keys(task.fields));
    const [min, max = 1] = [numberAt(task, "min_cores"), numberAt(task, "max_cores")];
    // A number is the serial share, and the word Linear means none.
    const s = /^linear$/i.test(String(valueAt(task.fields, "cores_dependency")))
      ? 0
      : (numberAt(task, "cores_dependency") ?? 0);
    const law = { type: "general", s, limit: Math.max(min ?? 1, max), c: 0 };
    const limits = parseLimits({ sizes: { min, max: law.limit }, memory: valueAt(task.fields, "memory") }, task.place);
    builder.addTask(id, task.place, {
      time: flops && flops * (1e9 / speed),
      law: parseLaw(law, `${task.place}: its cores`),
      limits: demands.addFrom(limits, [task.fields], task.place),
    });
    for (const item of dataOf(task, "outputs")) {
      if (writerOf.has(item)) fail(task.place, `${quote(item)} is also an output of ${quote(writerOf.get(item)!)}`);
      writerOf.set(item, id);
    }
  }
  const given = new Set(dataOf({ fields: json as Fields, place: "" }, "inputs"));
  const unknown = new Set<string>();
  for (const task of tasks) {
    for (const item of dataOf(task, "inputs")) {
      if (writerOf.has(item)) builder.addEdge(writerOf.get(item)!, textAt(task, "name"), task.place);
      else if (!given.has(item)) unknown.add(item);
    }
  }
  if (unknown.size > 0) warn(`no task writes ${listed([...unknown])}, so that is taken to be there from the start`);
  account.use({
    id: "name",
    time: "flops",
    memory: "memory",
    min: "min_cores",
    max: "max_cores",
    law: "cores_dependency",
    predecessors: ["inputs", "outputs"],
  });
  return builder.finish(warn, { timeAttribute: "flops" });
}

function dataOf({ fields, place }: Entry, key: string): string[] {
  const at = child(place, key);
  return asList(valueAt(fields, key) ?? [], at).map((item) =>
    asText(isObject(item) ? valueAt(item, "name") : item, at),
  );
}
