// Allot's own instance format, in both directions.
import type { Warn } from "../../base/errors.js";
import { asFilledList, asList, asProcessors, asTime, FORMAT_VERSION, type Fields } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import { processWarning } from "../../base/warning.js";
import { Instance, type TaskSet } from "../instance.js";
import type { LawJson } from "../speedup/laws.js";
import type { Between } from "../speedup/measured.js";
import { ownLimits, remarkOnResources, type ByResource } from "./stated-limits.js";
import { completeTasks, fillSizes, machineOf, remarkOnLaws, type Workflow } from "../workflow.js";
import type { JsonValue } from "./data.js";
import { limitsJson, parseMachine, type LimitsJson, type MemoryAmount } from "./limits.js";
import { InstanceReader } from "./reader.js";

/** A task in Allot's JSON format. It has either `time` and `law`, or `times`. */
export type TaskJson = {
  /** Its name, which no other task has. */
  id: string;
  /** What it has in common with other tasks, such as `gemm`. */
  kind?: string;
  /** What a person would call it, where that is not its id. */
  label?: string;
  /** Your own JSON. Allot gives it no meaning. */
  data?: JsonValue;
} & LimitsJson &
  (
    | {
        /** Its time on one processor. */
        time: number;
        /** How its time depends on its processor count. */
        law?: LawJson;
      }
    | {
        /** Its times on 1, 2, 3, … processors, or by processor count. */
        times: readonly number[] | Readonly<Record<number, number>>;
        /** How long it takes on processor counts that `times` leaves out. */
        between?: Between;
      }
  );

/** An instance in Allot's JSON format. */
export interface InstanceJson {
  /** Where an editor finds the JSON Schema. Allot does not read it. */
  $schema?: string;
  /** How long tasks take on processor counts that their `times` leave out. Default "hold". */
  between?: Between;
  /** The version of the format. */
  version?: 1;
  /** The machine's number of processors. */
  processors?: number;
  /** The machine's memory. Default: no limit. */
  memory?: MemoryAmount;
  /** The machine's capacity of each named resource. */
  resources?: ByResource<MemoryAmount>;
  /** The time that a task loses whenever it is given another processor count. */
  resizeCost?: number;
  /** λ: each attempt of a task fails with the probability 1 − exp(−λ·p(1)). */
  failureRate?: number;
  /** The tasks. A policy knows each by its position here. */
  tasks: readonly TaskJson[];
  /** Pairs of ids. The first task of a pair must finish before the second starts. */
  edges?: readonly (readonly [string, string])[];
}

export interface CreateOptions {
  /** These override the instance's own. */
  processors?: number;
  /** The machine's memory, and not a task's. It is also called `memoryLimit`. */
  memory?: MemoryAmount;
  /** The machine's capacities, such as `{ gpu: 2 }`. */
  resources?: ByResource<MemoryAmount>;
  /** The time that a task loses whenever it is given another processor count. */
  resizeCost?: number;
  /** λ: each attempt of a task fails with the probability 1 − exp(−λ·p(1)). */
  failureRate?: number;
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
  const machine = machineOf(workflow, parseMachine(options));
  remarkOnResources(workflow.limits, machine, warn);
  return Instance.on(completeTasks(workflow), processors, machine);
}

/** Either all tasks have times or none has, unless `allowsGaps`. */
export function parseInstanceJson(json: unknown, allowsGaps = false): Workflow {
  const reader = new InstanceReader();
  reader.setHeading(json);
  const fields = json as Fields;
  const tasks = asFilledList(fields.tasks, "tasks");
  checkLimit("tasks", tasks.length);
  for (const task of tasks) reader.addTask(task);
  if (!allowsGaps) reader.refuseGaps();
  const pairs = asList(fields.edges ?? [], "edges");
  checkLimit("edges", pairs.length);
  for (const pair of pairs) reader.addEdge(pair);
  return reader.finish();
}

/** What createInstance() reads back. It is plain JSON, and shares nothing with the instance. */
export function instanceJson(instance: Instance): InstanceJson {
  const { ids, graph, processors, machine } = instance;
  const plain = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));
  return {
    version: FORMAT_VERSION,
    processors,
    ...plain(machine),
    tasks: ids.map((_, task) => plain(taskJson(instance, task))),
    edges: Array.from(graph.edges(), ([from, to]) => [ids[from], ids[to]]),
  };
}

export function taskJson({ ids, scales, laws, kinds, labels, limits, taskData }: TaskSet, task: number): TaskJson {
  const [{ json }, id, kind, label] = [laws[task], ids[task], kinds?.[task], labels?.[task]];
  const name = { id, ...(kind !== undefined && { kind }), ...(label !== undefined && { label }) };
  const data = taskData?.[task];
  const own = { ...(limits && limitsJson(ownLimits(limits, task))), ...(data !== undefined && { data }) };
  if (json.type !== "table" && json.type !== "measured") return { ...name, time: scales[task], law: json, ...own };
  const times = json.times.map((time) => scales[task] * time);
  if (json.type === "table") return { ...name, times, ...own };
  return {
    ...name,
    times: Object.fromEntries(json.sizes.map((size, i) => [size, times[i]])),
    between: json.between,
    ...own,
  };
}
