// WfCommons' WfFormat. The stated version can be wrong, so the layout is told by its shape.
import { entriesOf, numberAt, textAt, type Entry } from "../../base/entries.js";
import { quote } from "../../base/errors.js";
import { asList, asObject, asText, fail, type Fields } from "../../base/fields.js";
import { memoryOf, parseLimits } from "../../model/json/limits.js";
import type { Workflow } from "../../model/workflow.js";
import { WorkflowBuilder, type TaskRecord } from "../builder.js";
import type { ReadContext } from "../fields/context.js";
import { secondsFrom, type ToSeconds } from "../time-field.js";

export function readWfFormat(json: unknown, context: ReadContext): Workflow {
  const { warn, account } = context;
  const workflow = asObject(asObject(json, "").workflow, "workflow");
  const builder = new WorkflowBuilder("trace");
  let timeAttribute: string | undefined;
  let toSeconds: ToSeconds | undefined;
  const record: Recorder = (task, run) => {
    for (const { fields } of [task, run]) account.see(Object.keys(fields));
    if (context.columns.time) timeAttribute ??= context.nameFor("time", Object.keys(run.fields), "") || undefined;
    if (timeAttribute !== undefined) toSeconds ??= secondsFrom(timeAttribute, context);
    // Before 1.4, memory is in kilobytes.
    const bytes = numberAt(run, "memoryInBytes") ?? 1024 * (numberAt(run, "memory") ?? 0);
    const limits = bytes > 0 ? parseLimits({ memory: bytes * memoryOf("1B") }, run.place) : undefined;
    return {
      time:
        timeAttribute === undefined
          ? (numberAt(run, "runtimeInSeconds") ?? numberAt(run, "runtime"))
          : toSeconds!(numberAt(run, timeAttribute)),
      cores: numberAt(run, "coreCount") ?? numberAt(run, "cores"),
      kind: [task.fields.category, task.fields.name]
        .find((name) => typeof name === "string")
        ?.replace(/_(ID)?\d{5,}$/, ""),
      limits: context.demands.addFrom(limits, [run.fields, task.fields], run.place),
    };
  };
  if (workflow.specification !== undefined) readSplitLayout(workflow, builder, record);
  else readFlatLayout(entries(workflow, "workflow", workflow.jobs === undefined ? "tasks" : "jobs"), builder, record);
  account.use({
    id: "id",
    kind: ["category", "name"],
    time: timeAttribute ?? ["runtimeInSeconds", "runtime"],
    processors: ["coreCount", "cores"],
  });
  account.use({ memory: ["memoryInBytes", "memory"], predecessors: "parents", successors: "children" });
  return builder.finish(warn, { timeAttribute });
}

type Recorder = (task: Entry, run: Entry) => TaskRecord;

/** From 1.5: the specification has the graph, and the execution has the times. */
function readSplitLayout(workflow: Fields, builder: WorkflowBuilder, record: Recorder): void {
  const executed = new Map<string, Entry>();
  const hasRuns = workflow.execution !== undefined && workflow.execution !== null;
  for (const entry of hasRuns ? entries(workflow.execution, "workflow.execution", "tasks") : []) {
    const id = textAt(entry, "id");
    if (executed.has(id)) fail(entry.place, `repeated id ${quote(id)}`);
    executed.set(id, entry);
  }
  for (const entry of entries(workflow.specification, "workflow.specification", "tasks")) {
    const id = textAt(entry, "id");
    builder.addTask(id, entry.place, record(entry, executed.get(id) ?? entry));
    addEdges(builder, id, entry, (reference) => reference);
  }
  for (const [id, { place }] of executed) if (!builder.has(id)) fail(place, `unknown task ${quote(id)}`);
}

/** Before 1.5, edges refer to names, or to ids where names repeat. */
function readFlatLayout(tasks: Entry[], builder: WorkflowBuilder, record: Recorder): void {
  const names = tasks.map(({ fields }) => fields.name);
  const byName = !names.includes(undefined) && new Set(names).size === names.length;
  const [key, otherKey] =
    byName || tasks.every(({ fields }) => fields.id === undefined) ? ["name", "id"] : ["id", "name"];
  const ids = tasks.map((entry) => textAt(entry, key));
  // Some files refer to the other field all the same, which is clear wherever its value occurs once.
  const aliases = new Map<string, string | undefined>();
  tasks.forEach((entry, task) => {
    builder.addTask(ids[task], entry.place, record(entry, entry));
    const alias = entry.fields[otherKey];
    if (typeof alias === "string" || typeof alias === "number") {
      aliases.set(`${alias}`, aliases.has(`${alias}`) ? undefined : ids[task]);
    }
  });
  tasks.forEach((entry, task) => {
    addEdges(builder, ids[task], entry, (reference) => {
      if (builder.has(reference) || !aliases.has(reference)) return reference;
      return (
        aliases.get(reference) ??
        fail(entry.place, `an edge names ${quote(reference)}, which is the ${otherKey} of several tasks`)
      );
    });
  });
}

function entries(parent: unknown, place: string, key: string): Entry[] {
  return entriesOf(asObject(parent, place)[key], `${place}.${key}`);
}

function addEdges(
  builder: WorkflowBuilder,
  id: string,
  { fields, place }: Entry,
  resolve: (reference: string) => string,
): void {
  for (const side of ["parents", "children"]) {
    const at = `${place}.${side}`;
    for (const reference of asList(fields[side] ?? [], at)) {
      const other = resolve(asText(reference, at));
      if (side === "parents") builder.addEdge(other, id, at);
      else builder.addEdge(id, other, at);
    }
  }
}
