// What the paper's model leaves out: allowed sizes, release times and memory. All of it is optional.
import { InputError, quote } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { ROUNDING } from "../base/tolerance.js";
import { EdgeList, Graph } from "./graph.js";
import { Instance } from "./instance.js";
import { SizeSet, type SizeRule } from "./size-rule.js";

/** In MiB. On l processors a task holds base + perProcessor·l. */
export interface Memory {
  readonly base: number;
  readonly perProcessor: number;
}

export interface OwnLimits {
  readonly sizes?: SizeRule;
  readonly release?: number;
  readonly memory?: Memory;
}

/** By task. A list is absent where no task has that limit. */
export type TaskLimits = { readonly [Key in keyof OwnLimits]: readonly OwnLimits[Key][] };

export const LIMIT_KEYS = ["sizes", "release", "memory"] as const;

/** What a machine has apart from its processors. */
export interface MachineOptions {
  /** In MiB. Default: no limit. */
  readonly memory?: number;
  /** The time that a task loses whenever it is given another size. Default 0. */
  readonly resizeCost?: number;
}

/** Undefined if no task has a limit. */
export function gatherLimits(count: number, limitsOf: (task: number) => OwnLimits | undefined): TaskLimits | undefined {
  let lists: Record<string, unknown[]> | undefined;
  for (let task = 0; task < count; task++) {
    const own = limitsOf(task);
    if (!own) continue;
    for (const key of LIMIT_KEYS) {
      if (own[key] !== undefined) ((lists ??= {})[key] ??= new Array(count).fill(undefined))[task] = own[key];
    }
  }
  return lists as TaskLimits | undefined;
}

export function ownLimits(limits: TaskLimits | undefined, task: number): OwnLimits {
  return { sizes: limits?.sizes?.[task], release: limits?.release?.[task], memory: limits?.memory?.[task] };
}

/** The most processors on which so much memory is enough; below 1 if there are none. */
export function widestWithin({ base, perProcessor }: Memory, room: number): number {
  return base > room ? 0 : perProcessor > 0 ? Math.floor((room - base) / perProcessor) : Infinity;
}

/** A task fits on no size of this machine. In a study that is the status of the case's rows. */
export class NoRoom extends InputError {}

/** Each task's sizes on a machine: undefined where all are allowed, and for all tasks if that holds of each. */
export function allowedSizes(
  names: readonly string[],
  limits: TaskLimits,
  processors: number,
  memory: number,
): (SizeSet | undefined)[] | undefined {
  const ANY: SizeRule = {};
  const known = new Map<SizeRule, Map<number, SizeSet>>();
  const sets = names.map((name, task) => {
    const [rule, need] = [limits.sizes?.[task] ?? ANY, limits.memory?.[task]];
    const limit = Math.min(processors, need ? widestWithin(need, memory * (1 + ROUNDING / 2)) : Infinity);
    if (rule === ANY && limit === processors) return undefined;
    const byLimit = known.get(rule) ?? known.set(rule, new Map()).get(rule)!;
    const set = byLimit.get(limit) ?? byLimit.set(limit, new SizeSet(rule, limit)).get(limit)!;
    if (set.count === 0) throw new NoRoom(`task ${quote(name)} ${whyNoSize(rule, need, processors, memory)}`);
    return set.count === processors ? undefined : set;
  });
  return sets.some(Boolean) ? sets : undefined;
}

function whyNoSize(rule: SizeRule, need: Memory | undefined, processors: number, memory: number): string {
  const { count, smallest } = new SizeSet(rule, LIMITS.processors);
  if (count === 0) return "has no allowed size: its limits on sizes exclude each other";
  if (smallest > processors) return `needs at least ${smallest} processors, and the machine has ${processors}`;
  return `needs ${need!.base + need!.perProcessor * smallest} MiB of memory on its smallest size, ${smallest}, and the machine has ${memory}`;
}

/** The graph in which each release time is a predecessor of that length. Those come after the tasks. */
export interface ReleaseTasks {
  readonly graph: Graph;
  readonly lengths: readonly number[];
}

export function withReleaseTasks({ graph, releases }: Instance): ReleaseTasks {
  if (!releases) return { graph, lengths: [] };
  const [edges, lengths] = [new EdgeList(), [] as number[]];
  const { start, tasks } = graph.incoming;
  for (let task = 0; task < graph.size; task++) {
    let implied = 0;
    for (let edge = start[task]; edge < start[task + 1]; edge++) {
      edges.add(tasks[edge], task);
      implied = Math.max(implied, releases[tasks[edge]]);
    }
    if (releases[task] > implied) edges.add(graph.size + lengths.push(releases[task]) - 1, task);
  }
  return { graph: Graph.from(graph.size + lengths.length, edges), lengths };
}
