// Draws task times and laws. The graph, the times, the laws and the noise each have a stream of their own.
import { asObject, child, optional, type Fields, type Range } from "../base/fields.js";
import { TIME_RANGE } from "../base/limits.js";
import { exp } from "../base/math/exp-log.js";
import { normal, randomStream } from "../base/random.js";
import type { TaskSet } from "../model/instance.js";
import { completeTasks, type Workflow } from "../model/workflow.js";
import { drawData, parseDataSpec, type DataSpec } from "./data-spec.js";
import { parseDistribution, sampler, type Distribution } from "./distribution.js";
import { generateGraph, kindsOf, type GraphSpec } from "./graphs.js";
import { hasLawOfType, lawSampler, parseLawSpec, type LawSpec } from "./law-spec.js";
import { drawLimits, LIMIT_SPEC_KEYS, parseLimitSpec, type LimitSpec } from "./limit-spec.js";
import { settleOverheads } from "./overhead.js";

export interface TimeAndLaw extends LimitSpec, DataSpec {
  readonly time?: Distribution;
  readonly law?: LawSpec;
}

/** `time` and `law` are for the tasks that have none. What is given for a kind overrides all else. */
export interface TaskSpec extends TimeAndLaw {
  readonly kinds?: Record<string, TimeAndLaw>;
}

export interface GeneratedSpec extends TaskSpec {
  readonly graph: GraphSpec;
}

export const DEFAULT_TIME: Distribution = { uniform: [1, 100] };
export const DEFAULT_DRAWN_LAW = { type: "power", d: { uniform: [0.1, 0.95] } };

const TIMES: Range = { min: 0, max: TIME_RANGE.most };

export function parseTaskSpec(fields: Fields, place: string): TaskSpec {
  const { time, law, kinds } = fields;
  const at = child(place, "kinds");
  const parseKind = (name: string): [string, TimeAndLaw] => [
    name,
    parseTaskSpec(
      asObject((kinds as Fields)[name], child(at, name), ["time", "law", "data", ...LIMIT_SPEC_KEYS]),
      child(at, name),
    ),
  ];
  return {
    time: optional(time, child(place, "time"), parseTimeSpec),
    law: optional(law, child(place, "law"), parseLawSpec),
    kinds: optional(kinds, at, () => Object.fromEntries(Object.keys(asObject(kinds, at)).sort().map(parseKind))),
    ...parseLimitSpec(fields, place),
    data: optional(fields.data, child(place, "data"), parseDataSpec),
  };
}

export function parseTimeSpec(json: unknown, place: string): Distribution {
  return parseDistribution(json, place, TIMES);
}

export function usesLaw({ law, kinds = {} }: TaskSpec, type: LawSpec["type"]): boolean {
  return hasLawOfType([law, ...Object.values(kinds).map((own) => own.law)], type);
}

/** Gives a file's tasks what they lack. */
export function drawTasks(workflow: Workflow, spec: TaskSpec, seed: string): TaskSet {
  const { time, law, kinds } = spec;
  const recorded = workflow.recorded.slice();
  if (time !== undefined) {
    const nextTime = timeSampler(time, seed);
    for (const task of workflow.missing) recorded[task] = nextTime();
  }
  const limits = drawLimits(workflow, spec, seed);
  const taskData = drawData(workflow, spec, seed);
  // A spread that adds a key is slow, and most workflows have neither limits nor data.
  const timed = limits || taskData ? { ...workflow, recorded, limits, taskData } : { ...workflow, recorded };
  const nextLaw = law && lawSampler(law, seed);
  const byKind = kinds && drawByKind(workflow, kinds, seed);
  const tasks = completeTasks(byKind ? { ...timed, laws: byKind.laws, fits: byKind.fits } : timed, nextLaw);
  for (const [task, own] of byKind?.ownTimes ?? []) tasks.scales[task] = own / (tasks.laws[task].at(1) || 1);
  if (!usesLaw(spec, "overhead")) return tasks;
  return settleOverheads(tasks, (task) => (byKind?.ownTimes.has(task) ? 1 : recordedOn(workflow, task)));
}

/** The processors that completeTasks() takes a task's recorded time to be for. */
function recordedOn({ cores, relative }: Workflow, task: number): number {
  const count = Math.max(1, cores?.[task] ?? 1);
  return relative?.[task] ? Math.round(count) : count;
}

function timeSampler(time: Distribution, seed: string): () => number {
  return sampler(time, TIMES, randomStream(`${seed}/time`));
}

/** The workflow's laws with those of the kinds in their place, and the times that the kinds give. */
function drawByKind(
  workflow: Workflow,
  kinds: Record<string, TimeAndLaw>,
  seed: string,
): Pick<Workflow, "laws" | "fits"> & { ownTimes: Map<number, number> } {
  const laws = [...workflow.laws];
  const fits = new Map(workflow.fits);
  const ownTimes = new Map<number, number>();
  for (const [name, own] of Object.entries(kinds)) {
    const stream = `${seed}/kind/${name}`;
    const nextTime = own.time === undefined ? undefined : timeSampler(own.time, stream);
    const nextLaw = own.law && lawSampler(own.law, stream);
    workflow.kinds?.forEach((kind, task) => {
      if (kind !== name) return;
      if (nextTime) ownTimes.set(task, nextTime());
      if (!nextLaw) return;
      laws[task] = nextLaw();
      fits.delete(task);
    });
  }
  return { laws, fits, ownTimes };
}

export function generateTasks(spec: GeneratedSpec, seed: string): TaskSet {
  return drawTasks(generateWorkflow(spec.graph, seed), spec, seed);
}

export function generateWorkflow(spec: GraphSpec, seed: string): Workflow {
  const graph = generateGraph(spec, randomStream(`${seed}/graph`));
  const [ids, missing]: [string[], number[]] = [[], []];
  for (let task = 0; task < graph.size; task++) {
    ids.push(`t${task}`);
    missing.push(task);
  }
  const [recorded, laws] = [new Float64Array(graph.size), ids.map(() => undefined)];
  return { ids, graph, recorded, missing, isUntimed: true, laws, kinds: kindsOf(spec) };
}

export const NOISE_RANGE: Range = { min: 0, max: 10 };

/** The real times: each task's estimates multiplied by exp(σ·Z), with Z standard normal. */
export function addNoise(tasks: TaskSet, sigma: number, seed: string): TaskSet {
  const random = randomStream(`${seed}/noise`);
  return { ...tasks, scales: tasks.scales.map((scale) => scale * exp(sigma * normal(random))) };
}
