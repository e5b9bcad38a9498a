// Allot's own instance format, in both directions.
import { processWarning, quote, type Warn } from "./errors.js";
import {
  asChoice,
  asFilledList,
  asList,
  asObject,
  asProcessors,
  asText,
  asTime,
  checkVersion,
  expected,
  fail,
  isObject,
  optional,
} from "./fields.js";
import { EdgeList, Graph } from "./graph.js";
import { Instance, type TaskSet } from "./instance.js";
import { parseLaw } from "./law-json.js";
import { TableLaw, type Law, type LawJson, type TableJson } from "./laws.js";
import { checkLimit } from "./limits.js";
import { BETWEEN, measuredLaw, type Between } from "./measured.js";
import { completeTasks, fillSizes, remarkOnLaws, type Workflow } from "./workflow.js";

export type TaskJson = { id: string; kind?: string } & (
  { time: number; law?: LawJson } | { times: readonly number[] | Readonly<Record<number, number>>; between?: Between }
);

export interface InstanceJson {
  between?: Between;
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
  const warn = options.onWarning ?? processWarning;
  const workflow = fillSizes(parseInstanceJson(json), undefined, warn);
  if (workflow.isUntimed) asTime(undefined, "tasks[0].time");
  const processors = asProcessors(options.processors ?? workflow.processors, "processors");
  remarkOnLaws(workflow.laws.filter((law) => !law).length, false, warn);
  return Instance.on(completeTasks(workflow), processors);
}

const TASK_KEYS = ["id", "kind", "time", "law", "times", "between"];

const asBetween = (value: unknown, place: string): Between => asChoice(value, place, "rule", BETWEEN);

/** Either all tasks have times or none has, unless `allowsGaps`. */
export function parseInstanceJson(json: unknown, allowsGaps = false): Workflow {
  const fields = asObject(json, "", ["version", "processors", "tasks", "edges", "between"]);
  checkVersion(fields.version);
  const processors = optional(fields.processors, "processors", asProcessors);
  const usual = optional(fields.between, "between", asBetween);
  const tasks = asFilledList(fields.tasks, "tasks");
  checkLimit("tasks", tasks.length);
  const isUntimed = tasks.every((task) => isObject(task) && task.time === undefined && task.times === undefined);

  const indexOf = new Map<string, number>();
  const recorded = new Float64Array(tasks.length);
  const [missing, kinds, between]: [number[], string[], (Between | undefined)[]] = [[], [], []];
  const laws = Array.from(tasks, (entry, index): Law | undefined => {
    const task = asObject(entry, `tasks[${index}]`, TASK_KEYS);
    const id = asText(task.id, `tasks[${index}].id`);
    if (indexOf.has(id)) fail(`tasks[${index}]`, `repeated id ${quote(id)}, first at tasks[${indexOf.get(id)}]`);
    indexOf.set(id, index);
    const place = `tasks[${index}] (${quote(id)})`;
    if (task.kind !== undefined) kinds[index] = asText(task.kind, `${place}.kind`);
    if (task.times === undefined) {
      if (task.between !== undefined) fail(place, '"between" goes with "times"');
      if (task.time === undefined && (isUntimed || allowsGaps)) missing.push(index);
      else recorded[index] = asTime(task.time, `${place}.time`);
      return optional(task.law, `${place}.law`, parseLaw);
    }
    if (task.time !== undefined || task.law !== undefined) fail(place, 'give either "times", or "time" and "law"');
    between[index] = optional(task.between, `${place}.between`, asBetween) ?? usual;
    const law = parseTimes(task.times, `${place}.times`);
    recorded[index] = (law.json as TableJson).times[0];
    return law;
  });

  const ids = [...indexOf.keys()];
  const graph = Graph.from(ids.length, parseEdges(fields.edges ?? [], indexOf), (task) => ids[task]);
  return {
    ids,
    graph,
    recorded,
    missing,
    isUntimed,
    laws,
    kinds: kinds.length > 0 ? ids.map((_, task) => kinds[task]) : undefined,
    between,
    processors,
  };
}

/** A list from one processor on, or an object by size. */
export function parseTimes(json: unknown, place: string): Law {
  if (!isObject(json)) {
    return new TableLaw(Array.from(asFilledList(json, place), (time, i) => asTime(time, `${place}[${i}]`)));
  }
  const entries = Object.entries(json).map(([size, time]): [number, number] => [
    asProcessors(/^[1-9]\d*$/.test(size) ? Number(size) : size, place),
    asTime(time, `${place}.${size}`),
  ]);
  return entries.length > 0 ? measuredLaw(new Map(entries)) : fail(place, "there is no time");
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

export function taskJson({ ids, scales, laws, kinds }: TaskSet, task: number): TaskJson {
  const [{ json }, id, kind] = [laws[task], ids[task], kinds?.[task]];
  const name = kind === undefined ? { id } : { id, kind };
  if (json.type !== "table" && json.type !== "measured") return { ...name, time: scales[task], law: json };
  const times = json.times.map((time) => scales[task] * time);
  if (json.type === "table") return { ...name, times };
  return { ...name, times: Object.fromEntries(json.sizes.map((size, i) => [size, times[i]])), between: json.between };
}
