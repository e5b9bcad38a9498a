// Allot's own instance format, in both directions.
import { processWarning, quote, type Warn } from "./errors.js";
import {
  asFilledList,
  asList,
  asObject,
  asProcessors,
  asText,
  asTime,
  checkVersion,
  expected,
  fail,
} from "./fields.js";
import { EdgeList, Graph } from "./graph.js";
import { Instance, type TaskSet } from "./instance.js";
import { parseLaw, TableLaw, type Law, type LawJson } from "./laws.js";
import { checkLimit } from "./limits.js";
import { completeTasks, remarkOnLaws, type Workflow } from "./workflow.js";

export type TaskJson = { id: string; time: number; law?: LawJson } | { id: string; times: readonly number[] };

export interface InstanceJson {
  version?: 1;
  processors?: number;
  tasks: readonly TaskJson[];
  edges?: readonly (readonly [string, string])[];
}

export interface CreateOptions {
  /** Overrides the instance's own `processors`. */
  processors?: number;
  /** Default: Node's process warnings. */
  onWarning?: Warn;
}

/** Validates an instance in Allot's JSON format. Throws an InputError that names the place and the cause. */
export function createInstance(json: unknown, options: CreateOptions = {}): Instance {
  const workflow = parseInstanceJson(json);
  const processors = asProcessors(options.processors ?? workflow.processors, "processors");
  remarkOnLaws(workflow, false, options.onWarning ?? processWarning);
  return Instance.on(completeTasks(workflow), processors);
}

const TASK_KEYS = ["id", "time", "law", "times"];

export function parseInstanceJson(json: unknown): Workflow {
  const fields = asObject(json, "", ["version", "processors", "tasks", "edges"]);
  checkVersion(fields.version);
  const processors = fields.processors === undefined ? undefined : asProcessors(fields.processors, "processors");
  const tasks = asFilledList(fields.tasks, "tasks");
  checkLimit("tasks", tasks.length);

  const indexOf = new Map<string, number>();
  const recorded = new Float64Array(tasks.length);
  const laws = Array.from(tasks, (entry, index): Law | undefined => {
    const task = asObject(entry, `tasks[${index}]`, TASK_KEYS);
    const id = asText(task.id, `tasks[${index}].id`);
    if (indexOf.has(id)) fail(`tasks[${index}]`, `repeated id ${quote(id)}, first at tasks[${indexOf.get(id)}]`);
    indexOf.set(id, index);
    const place = `tasks[${index}] (${quote(id)})`;
    if (task.times === undefined) {
      recorded[index] = asTime(task.time, `${place}.time`);
      return task.law === undefined ? undefined : parseLaw(task.law, `${place}.law`);
    }
    if (task.time !== undefined || task.law !== undefined) fail(place, 'give either "times", or "time" and "law"');
    const times = Array.from(asFilledList(task.times, `${place}.times`), (time, i) =>
      asTime(time, `${place}.times[${i}]`),
    );
    recorded[index] = times[0];
    return new TableLaw(times);
  });

  const ids = [...indexOf.keys()];
  const graph = Graph.from(ids.length, parseEdges(fields.edges ?? [], indexOf), (task) => ids[task]);
  return { ids, graph, recorded, laws, processors };
}

function parseEdges(json: unknown, indexOf: ReadonlyMap<string, number>): EdgeList {
  const pairs = asList(json, "edges");
  checkLimit("edges", pairs.length);
  const edges = new EdgeList();
  const taskAt = (id: unknown, index: number): number =>
    indexOf.get(id as string) ??
    indexOf.get(asText(id, `edges[${index}]`)) ??
    fail(`edges[${index}]`, `unknown task ${quote(String(id))}`);
  for (let index = 0; index < pairs.length; index++) {
    const pair = pairs[index];
    if (!Array.isArray(pair) || pair.length !== 2) expected(`edges[${index}]`, "a pair of task ids", pair);
    edges.add(taskAt(pair[0], index), taskAt(pair[1], index));
  }
  return edges;
}

export function taskJson({ ids, scales, laws }: TaskSet, task: number): TaskJson {
  const { json } = laws[task];
  if (json.type === "table") return { id: ids[task], times: json.times.map((time) => scales[task] * time) };
  return { id: ids[task], time: scales[task], law: json };
}
