// Draws task times and laws. The graph, the times, the laws and the noise each have a stream of their own.
import { asText, type Range } from "../model/fields.js";
import type { TaskSet } from "../model/instance.js";
import { NUMERIC_LAWS, parseLaw, splitLaw, type Law } from "../model/laws.js";
import { TIME_RANGE } from "../model/limits.js";
import { exp } from "../model/math/exp-log.js";
import { normal, randomStream } from "../model/random.js";
import { parseDistribution, sampler, type Distribution } from "./distribution.js";
import { generateGraph, type GraphSpec } from "./graphs.js";

/** A law whose parameter may be drawn for each task. */
export type LawSpec =
  | { readonly type: keyof typeof NUMERIC_LAWS; readonly value: Distribution }
  | { readonly type: "formula"; readonly value: string };

export interface GeneratedSpec {
  readonly graph: GraphSpec;
  readonly time: Distribution;
  readonly law: LawSpec;
}

export const DEFAULT_TIME: Distribution = { uniform: [1, 100] };
export const DEFAULT_DRAWN_LAW = { type: "power", d: { uniform: [0.1, 0.95] } };

const TIMES: Range = { min: 0, max: TIME_RANGE.most };

export function parseTimeSpec(json: unknown, place: string): Distribution {
  return parseDistribution(json, place, TIMES);
}

export function parseLawSpec(json: unknown, place: string): LawSpec {
  const { type, value, valuePlace } = splitLaw(json, place);
  if (type !== "formula") return { type, value: parseDistribution(value, valuePlace, NUMERIC_LAWS[type].range) };
  parseLaw(json, place);
  return { type, value: asText(value, valuePlace) };
}

export function isDrawn(law: LawSpec): boolean {
  return typeof law.value === "object";
}

export function lawSampler(spec: LawSpec, seed: string): () => Law {
  const constant = (law: Law) => () => law;
  if (spec.type === "formula") return constant(parseLaw({ type: "formula", expression: spec.value }, "law"));
  const { create, range } = NUMERIC_LAWS[spec.type];
  const draw = sampler(spec.value, range, randomStream(`${seed}/law`));
  return isDrawn(spec) ? () => create(draw()) : constant(create(draw()));
}

export function generateTasks(spec: GeneratedSpec, seed: string): TaskSet {
  const graph = generateGraph(spec.graph, randomStream(`${seed}/graph`));
  const nextTime = sampler(spec.time, TIMES, randomStream(`${seed}/time`));
  const nextLaw = lawSampler(spec.law, seed);
  const tasks = { ids: [] as string[], graph, scales: new Float64Array(graph.size), laws: [] as Law[] };
  for (let task = 0; task < graph.size; task++) {
    tasks.ids.push(`t${task}`);
    tasks.scales[task] = nextTime();
    tasks.laws.push(nextLaw());
  }
  return tasks;
}

/** The real times: each task's estimates multiplied by exp(σ·Z), with Z standard normal. */
export function addNoise({ ids, graph, scales, laws }: TaskSet, sigma: number, seed: string): TaskSet {
  const random = randomStream(`${seed}/noise`);
  return { ids, graph, laws, scales: scales.map((scale) => scale * exp(sigma * normal(random))) };
}
