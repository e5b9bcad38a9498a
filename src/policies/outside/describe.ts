// An instance as a program is told of it. docs/writing-policies.md has the format.
import { CheckError, plural } from "../../base/errors.js";
import type { Fields } from "../../base/fields.js";
import type { Graph } from "../../model/graph.js";
import type { Instance } from "../../model/instance.js";
import { demandOf, demandOn, MEMORY } from "../../model/json/stated-limits.js";
import type { SizeRule } from "../../model/size-rule.js";
import type { LawJson } from "../../model/speedup/laws.js";

export interface Spelling {
  /** Laws, ranges and rates stand in place of lists with an entry for each size. */
  readonly compact?: boolean;
}

/** Node cannot hold a line with many more. */
const MOST_TIMES = 20_000_000;

export function machineFields({ processors, machine, failureRate }: Instance): Fields {
  return { processors, ...machine, failureRate };
}

export function instanceFields(instance: Instance, spelling: Spelling): Fields {
  const { graph, ids } = instance;
  return {
    ...machineFields(instance),
    tasks: describeTasks(instance, Array.from(ids.keys()), spelling),
    edges: edgesOf(graph),
    order: Array.from(graph.order),
  };
}

/** What graph.edges() yields, in a seventh of the time. */
function edgesOf({ size, incoming: { start, tasks } }: Graph): [number, number][] {
  const edges: [number, number][] = [];
  for (let task = 0; task < size; task++) {
    for (let edge = start[task]; edge < start[task + 1]; edge++) edges.push([tasks[edge], task]);
  }
  return edges;
}

/** For one message. */
export function describeTasks(instance: Instance, tasks: readonly number[], spelling: Spelling): Fields[] {
  checkLength(instance, tasks, spelling);
  return tasks.map((task) => describeTask(instance, task, spelling));
}

function checkLength(instance: Instance, tasks: readonly number[], { compact }: Spelling): void {
  if (tasks.length * instance.processors <= MOST_TIMES) return;
  const timesIfCompact = tasks.filter((task) => !lawOf(instance, task)).length * instance.processors;
  const times = compact ? timesIfCompact : tasks.length * instance.processors;
  if (times <= MOST_TIMES) return;
  const excess = `${plural(times, "time")} (tasks × processors) is past a program's limit of ${plural(MOST_TIMES, "time")}`;
  const remedy = '; with "compact": true, or --compact, it is sent their laws instead';
  throw new CheckError(timesIfCompact <= MOST_TIMES ? excess + remedy : excess);
}

function describeTask(instance: Instance, task: number, { compact }: Spelling): Fields {
  const { ids, kinds, labels, allowed, limits, scales } = instance;
  const law = lawOf(instance, task);
  const isByLaw = compact && law !== undefined;
  const demand = (name: string): unknown =>
    compact ? demandOf(limits, task, name) : bySize(instance, (size) => demandOn(limits, task, size, name));
  const named = limits?.resources?.[task];
  return {
    id: ids[task],
    time: isByLaw ? scales[task] : undefined,
    times: isByLaw ? undefined : bySize(instance, (size) => instance.timeAfresh(task, size)),
    law,
    kind: kinds?.[task],
    label: labels?.[task],
    data: instance.data(task),
    sizes: compact ? compactSizes(instance, task) : allowed?.[task]?.toArray(),
    release: limits?.release?.[task],
    memory: limits?.memory?.[task] && demand(MEMORY),
    resources: named && Object.fromEntries(Object.keys(named).map((name) => [name, demand(name)])),
    // The instance that a policy plans on has none.
    failures: limits?.failures?.[task],
  };
}

/** Undefined for a task whose times were given or measured. */
function lawOf({ laws }: Instance, task: number): LawJson | undefined {
  const { json } = laws[task];
  return json.type === "table" || json.type === "measured" ? undefined : json;
}

function bySize({ processors }: Instance, valueOn: (size: number) => number): number[] {
  const values: number[] = [];
  for (let size = 1; size <= processors; size++) values.push(valueOn(size));
  return values;
}

/** A list only where the task's own rule is one, or a family such as the squares. Those are short. */
function compactSizes({ allowed, limits }: Instance, task: number): SizeRule | number[] | undefined {
  const set = allowed?.[task];
  if (!set) return undefined;
  const { list, only, multipleOf = 1 } = limits?.sizes?.[task] ?? {};
  return list || only ? set.toArray() : { min: set.smallest, max: set.largest, multipleOf };
}
