// Limits whose numbers may be drawn for each task. Each has a stream of its own, so adding one changes no other draw.
import { asFilledList, asObject, child, isObject, optional, type Fields, type Range } from "../base/fields.js";
import { LIMITS, TIME_RANGE } from "../base/limits.js";
import { randomStream } from "../base/random.js";
import { AMOUNT_RANGE, asMemory, parseByResource, parseSizes, SIZE_NUMBERS } from "../model/json/limits.js";
import type { Demand } from "../model/resources.js";
import { bothRules, listRule, type SizeRule } from "../model/size-rule.js";
import {
  byResource,
  gatherLimits,
  MEMORY,
  ownLimits,
  type ByResource,
  type OwnLimits,
  type TaskLimits,
} from "../model/json/stated-limits.js";
import type { Workflow } from "../model/workflow.js";
import { isDraw, parseDistribution, sampler, type Distribution } from "./distribution.js";

type SizesSpec =
  | readonly Distribution[]
  | ({ readonly [Key in (typeof SIZE_NUMBERS)[number]]?: Distribution } & Pick<SizeRule, "only">);

interface DemandSpec {
  readonly base: Distribution;
  readonly perProcessor: Distribution;
}

export interface LimitSpec {
  readonly sizes?: SizesSpec;
  readonly release?: Distribution;
  readonly memory?: DemandSpec;
  readonly resources?: ByResource<DemandSpec>;
}

export const LIMIT_SPEC_KEYS = ["sizes", "release", "memory", "resources"] as const;

interface LimitsByKind extends LimitSpec {
  readonly kinds?: Record<string, LimitSpec>;
}

const SIZES: Range = { min: 1, max: LIMITS.processors, integer: true };
const TIMES: Range = { min: 0, max: TIME_RANGE.most };

export function parseLimitSpec(fields: Fields, place: string): LimitSpec {
  return {
    sizes: optional(fields.sizes, child(place, "sizes"), parseSizesSpec),
    release: optional(fields.release, child(place, "release"), (json, at) => parseDistribution(json, at, TIMES)),
    ...parseByResource(fields, place, parseDemandSpec),
  };
}

function parseDemandSpec(json: unknown, place: string, name: string): DemandSpec {
  const parse = (value: unknown, at: string): Distribution =>
    parseDistribution(name === MEMORY ? inMib(value, at) : value, at, AMOUNT_RANGE);
  if (!isObject(json) || isDraw(json)) return { base: parse(json, place), perProcessor: 0 };
  const { base = 0, perProcessor = 0 } = asObject(json, place, ["base", "perProcessor"]);
  return { base: parse(base, child(place, "base")), perProcessor: parse(perProcessor, child(place, "perProcessor")) };
}

function parseSizesSpec(json: unknown, place: string): SizesSpec {
  if (!isObject(json) || isDraw(json)) {
    return asFilledList([json].flat(), place).map((size, i) => parseDistribution(size, `${place}[${i}]`, SIZES));
  }
  const fields = asObject(json, place, [...SIZE_NUMBERS, "only"]);
  const [min, max, multipleOf] = SIZE_NUMBERS.map((key) =>
    optional(fields[key], child(place, key), (value, at) => parseDistribution(value, at, SIZES)),
  );
  const { only } = parseSizes(Object.fromEntries(Object.entries(fields).filter(([, value]) => !isDraw(value))), place);
  return { min, max, multipleOf, only };
}

/** Any number in a draw of memory may have a unit. */
function inMib(json: unknown, place: string): unknown {
  if (typeof json === "string") return asMemory(json, place);
  if (Array.isArray(json)) return json.map((value) => inMib(value, place));
  if (!isObject(json)) return json;
  return Object.fromEntries(Object.entries(json).map(([kind, value]) => [kind, inMib(value, place)]));
}

export function hasLimits(spec: LimitSpec): boolean {
  return LIMIT_SPEC_KEYS.some((key) => spec[key] !== undefined);
}

export function drawsLimits({ sizes = [], release, memory, resources = {} }: LimitSpec): boolean {
  const amounts = [memory, ...Object.values(resources)].flatMap((demand) => [demand?.base, demand?.perProcessor]);
  return [...Object.values(sizes), release, ...amounts].some(isObject);
}

function demandSampler(spec: DemandSpec, stream: string): () => Demand {
  const nextBase = sampler(spec.base, AMOUNT_RANGE, randomStream(`${stream}/base`));
  const nextPerProcessor = sampler(spec.perProcessor, AMOUNT_RANGE, randomStream(`${stream}/perProcessor`));
  return () => ({ base: nextBase(), perProcessor: nextPerProcessor() });
}

function limitSampler({ sizes, release, memory, resources }: LimitSpec, seed: string): () => OwnLimits {
  const draw = (distribution: Distribution | undefined, range: Range, name: string): (() => number | undefined) =>
    distribution === undefined ? () => undefined : sampler(distribution, range, randomStream(`${seed}/${name}`));
  const parts = Object.entries(sizes ?? {}).flatMap(([key, value]) =>
    typeof value === "string" ? [] : [[key, draw(value as Distribution, SIZES, `sizes/${key}`)] as const],
  );
  const nextRule = (): SizeRule => {
    const values = parts.map(([key, next]) => [key, next()] as const);
    return Array.isArray(sizes)
      ? listRule(values.map(([, size]) => size!))
      : { only: (sizes as SizeRule).only, ...Object.fromEntries(values) };
  };
  const shared = sizes && !drawsLimits({ sizes }) ? nextRule() : undefined;
  const nextRelease = draw(release, TIMES, "release");
  const nextMemory = memory && demandSampler(memory, `${seed}/memory`);
  const named = Object.entries(resources ?? {}).map(([name, spec]) => ({
    name,
    next: demandSampler(spec, `${seed}/resources/${name}`),
  }));
  return () => ({
    sizes: sizes && (shared ?? nextRule()),
    release: nextRelease(),
    memory: nextMemory?.(),
    resources: resources && Object.fromEntries(named.map(({ name, next }) => [name, next()])),
  });
}

/** A kind's limits replace the workload's. They narrow a task's own sizes; its release and demands yield only to its kind's. */
export function drawLimits({ ids, kinds, limits }: Workflow, spec: LimitsByKind, seed: string): TaskLimits | undefined {
  const byKind = new Map(
    Object.entries(spec.kinds ?? {})
      .filter(([, own]) => hasLimits(own))
      .map(([name, own]) => [name, limitSampler(own, `${seed}/kind/${name}`)]),
  );
  if (byKind.size === 0 && !hasLimits(spec)) return limits;
  const next = limitSampler(spec, seed);
  return gatherLimits(ids.length, (task) => {
    const [usual, ofKind, own] = [next(), byKind.get(kinds?.[task] as string)?.(), ownLimits(limits, task)];
    const hasDemands = usual.resources ?? own.resources ?? ofKind?.resources;
    return {
      ...own,
      sizes: bothRules(own.sizes, ofKind?.sizes ?? usual.sizes),
      release: ofKind?.release ?? own.release ?? usual.release,
      memory: ofKind?.memory ?? own.memory ?? usual.memory,
      resources:
        hasDemands && byResource(Object.entries({ ...usual.resources, ...own.resources, ...ofKind?.resources })),
    };
  });
}
