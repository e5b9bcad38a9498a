// Limits whose numbers may be drawn for each task. Each has a stream of its own, so adding one changes no other draw.
import { asFilledList, asObject, child, isObject, optional, type Fields, type Range } from "../base/fields.js";
import { LIMITS, TIME_RANGE } from "../base/limits.js";
import { randomStream } from "../base/random.js";
import { asMemory, MEMORY_RANGE, parseSizes, SIZE_NUMBERS } from "../model/json/limits.js";
import { bothRules, listRule, type SizeRule } from "../model/size-rule.js";
import { gatherLimits, LIMIT_KEYS, ownLimits, type OwnLimits, type TaskLimits } from "../model/json/stated-limits.js";
import type { Workflow } from "../model/workflow.js";
import { isDraw, parseDistribution, sampler, type Distribution } from "./distribution.js";

type SizesSpec =
  | readonly Distribution[]
  | ({ readonly [Key in (typeof SIZE_NUMBERS)[number]]?: Distribution } & Pick<SizeRule, "only">);

export interface LimitSpec {
  readonly sizes?: SizesSpec;
  readonly release?: Distribution;
  readonly memory?: { readonly base: Distribution; readonly perProcessor: Distribution };
}

interface LimitsByKind extends LimitSpec {
  readonly kinds?: Record<string, LimitSpec>;
}

const SIZES: Range = { min: 1, max: LIMITS.processors, integer: true };
const TIMES: Range = { min: 0, max: TIME_RANGE.most };

export function parseLimitSpec({ sizes, release, memory }: Fields, place: string): LimitSpec {
  return {
    sizes: optional(sizes, child(place, "sizes"), parseSizesSpec),
    release: optional(release, child(place, "release"), (json, at) => parseDistribution(json, at, TIMES)),
    memory: optional(memory, child(place, "memory"), (json, at) => {
      const isPlain = !isObject(json) || isDraw(json);
      const { base = 0, perProcessor = 0 } = isPlain ? { base: json } : asObject(json, at, ["base", "perProcessor"]);
      return {
        base: parseAmount(base, isPlain ? at : child(at, "base")),
        perProcessor: parseAmount(perProcessor, child(at, "perProcessor")),
      };
    }),
  };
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

/** Any number in it may have a unit. */
function parseAmount(json: unknown, place: string): Distribution {
  const inMib = (value: unknown): unknown =>
    typeof value === "string" ? asMemory(value, place) : Array.isArray(value) ? value.map(inMib) : value;
  const plain = isObject(json)
    ? Object.fromEntries(Object.entries(json).map(([kind, value]) => [kind, inMib(value)]))
    : inMib(json);
  return parseDistribution(plain, place, MEMORY_RANGE);
}

export function hasLimits(spec: LimitSpec): boolean {
  return LIMIT_KEYS.some((key) => spec[key] !== undefined);
}

export function drawsLimits({ sizes = [], release, memory }: LimitSpec): boolean {
  return [...Object.values(sizes), release, memory?.base, memory?.perProcessor].some(isObject);
}

function limitSampler({ sizes, release, memory }: LimitSpec, seed: string): () => OwnLimits {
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
  const [base, perProcessor] = (["base", "perProcessor"] as const).map((key) =>
    draw(memory?.[key], MEMORY_RANGE, `memory/${key}`),
  );
  return () => ({
    sizes: sizes && (shared ?? nextRule()),
    release: nextRelease(),
    memory: memory && { base: base()!, perProcessor: perProcessor()! },
  });
}

/** A kind's limits replace the workload's. They narrow a task's own sizes; its release and memory yield only to its kind's. */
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
    return {
      sizes: bothRules(own.sizes, ofKind?.sizes ?? usual.sizes),
      release: ofKind?.release ?? own.release ?? usual.release,
      memory: ofKind?.memory ?? own.memory ?? usual.memory,
    };
  });
}
