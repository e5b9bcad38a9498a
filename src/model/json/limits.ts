// A task's limits and a machine's options, as our JSON has them.
import { quote } from "../../base/errors.js";
import {
  asChoice,
  asFilledList,
  asNumber,
  asObject,
  asProcessors,
  asTime,
  child,
  expected,
  fail,
  isObject,
  optional,
  type Fields,
  type Range,
} from "../../base/fields.js";
import { LIMITS } from "../../base/limits.js";
import type { Demand } from "../resources.js";
import { listRule, SIZE_FAMILIES, SizeSet, type SizeRule } from "../size-rule.js";
import {
  byResource,
  LIMIT_KEYS,
  MEMORY,
  type ByResource,
  type MachineOptions,
  type OwnLimits,
} from "./stated-limits.js";

/** The processor counts that a task may run on: a list of them, or a rule. */
export type SizesJson = readonly number[] | Omit<SizeRule, "list">;
/** MiB, or text with a unit such as "64G". */
export type MemoryAmount = number | string;

/** What a task holds of a resource: an amount, or base + perProcessor·l on l processors. */
export type DemandJson<Amount = number> =
  | Amount
  | {
      /** What it holds on any number of processors. Default 0. */
      base?: Amount;
      /** What it holds besides for each processor. Default 0. */
      perProcessor?: Amount;
    };

/** The limits of a task. */
export interface LimitsJson {
  /** The processor counts that it may run on. Default: all. */
  sizes?: SizesJson;
  /** Its earliest start. Default 0. */
  release?: number;
  /** The memory that it holds while it runs. */
  memory?: DemandJson<MemoryAmount>;
  /** By name. Only memory may be text. */
  resources?: ByResource<DemandJson<MemoryAmount>>;
  /** How many of its attempts fail. */
  failures?: number;
}

export const SIZE_NUMBERS = ["min", "max", "multipleOf"] as const;
export const AMOUNT_RANGE: Range = { min: 0, max: 1e30 };

export const RATE_RANGE: Range = { min: 0 };
export const FAILURES_RANGE: Range = { min: 0, max: LIMITS.tasks - 1, integer: true };

const MIB_IN = { b: 1 / 1048576, k: 1 / 1024, m: 1, g: 1024, t: 1048576, p: 1073741824 };

/** In MiB, or NaN. Units are powers of 1,024, as Slurm and Nextflow have them. A plain number is so many MiB. */
export function memoryOf(text: string, plain = 1): number {
  const found = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*\.?(?:([kmgtp])(?:i?b)?|(b))?$/i.exec(text.trim());
  const unit = (found?.[3] ?? found?.[4])?.toLowerCase() as keyof typeof MIB_IN | undefined;
  return found ? Number(found[1] + (found[2] ?? "")) * (unit ? MIB_IN[unit] : plain) : NaN;
}

/** For a person, such as 1.5G. */
export function memoryText(mib: number): string {
  const [unit, size] = Object.entries(MIB_IN).findLast(([, each]) => each <= mib) ?? ["m", 1];
  return `${Number((mib / size).toPrecision(4))}${unit.toUpperCase()}`;
}

export function asMemory(value: unknown, place: string): number {
  const amount = typeof value === "string" ? memoryOf(value) : value;
  return Number.isNaN(amount)
    ? expected(place, 'an amount of memory, in MiB or such as "64G"', value)
    : asNumber(amount, place, AMOUNT_RANGE);
}

/** A resource's name goes into columns and flags, and so has no comma, space or equals sign. */
export function isResourceName(name: string): boolean {
  return name !== "processors" && /^\p{L}[\p{L}\p{N}_./:-]*$/u.test(name);
}

export function asResourceName(name: string, place: string): string {
  if (name === "processors") return fail(place, '"processors" cannot name a resource, since they are counted already');
  if (isResourceName(name)) return name;
  return fail(
    place,
    `${quote(name)} cannot name a resource; begin with a letter, and go on with letters, digits or _-./:`,
  );
}

/** Memory has units, and any other resource is a plain number. */
export function asAmount(value: unknown, place: string, name: string): number {
  return name === MEMORY ? asMemory(value, place) : asNumber(value, place, AMOUNT_RANGE);
}

/** Reads the keys `memory` and `resources`. Memory may stand in either, and comes out under its own. */
export function parseByResource<Value>(
  fields: { memory?: unknown; resources?: unknown },
  place: string,
  parse: (value: unknown, place: string, name: string) => Value,
): { memory?: Value; resources?: ByResource<Value> } {
  const own = optional(fields.memory, child(place, MEMORY), (value, at) => parse(value, at, MEMORY));
  if (fields.resources === undefined) return { memory: own };
  const at = child(place, "resources");
  const named = new Map<string, Value>();
  for (const [name, value] of Object.entries(asObject(fields.resources, at))) {
    if (value !== undefined) named.set(asResourceName(name, at), parse(value, child(at, name), name));
  }
  if (own !== undefined && named.has(MEMORY)) fail(at, 'memory is given here and as "memory"; keep one of the two');
  const memory = own ?? named.get(MEMORY);
  named.delete(MEMORY);
  return { memory, resources: byResource(named) };
}

export function parseMachine(fields: { [Key in keyof MachineOptions]?: unknown }): MachineOptions {
  return {
    ...parseByResource(fields, "", asAmount),
    resizeCost: optional(fields.resizeCost, "resizeCost", asTime),
    failureRate: optional(fields.failureRate, "failureRate", (rate, at) => asNumber(rate, at, RATE_RANGE)),
  };
}

export function parseSizes(json: unknown, place: string): SizeRule {
  if (typeof json === "number") return listRule([asProcessors(json, place)]);
  if (Array.isArray(json)) {
    return listRule(asFilledList(json, place).map((size, i) => asProcessors(size, `${place}[${i}]`)));
  }
  const fields = asObject(json, place, [...SIZE_NUMBERS, "only"]);
  const [min, max, multipleOf] = SIZE_NUMBERS.map((key) => optional(fields[key], child(place, key), asProcessors));
  const only = optional(fields.only, child(place, "only"), (value, at) =>
    asChoice(value, at, "family of sizes", SIZE_FAMILIES),
  );
  const rule = { min, max, multipleOf, only };
  return new SizeSet(rule, LIMITS.processors).count > 0
    ? rule
    : fail(place, `no size meets all of ${JSON.stringify(rule)}`);
}

function parseDemand(json: unknown, place: string, name: string): Demand {
  if (!isObject(json)) return { base: asAmount(json, place, name), perProcessor: 0 };
  const { base = 0, perProcessor = 0 } = asObject(json, place, ["base", "perProcessor"]);
  return {
    base: asAmount(base, child(place, "base"), name),
    perProcessor: asAmount(perProcessor, child(place, "perProcessor"), name),
  };
}

export function parseLimits(fields: Fields, place: string): OwnLimits | undefined {
  if (LIMIT_KEYS.every((key) => fields[key] === undefined)) return undefined;
  const { sizes, release, failures } = fields;
  return {
    sizes: optional(sizes, child(place, "sizes"), parseSizes),
    release: optional(release, child(place, "release"), asTime),
    ...parseByResource(fields, place, parseDemand),
    failures: optional(failures, child(place, "failures"), (count, at) => asNumber(count, at, FAILURES_RANGE)),
  };
}

function demandJson(demand: Demand): DemandJson {
  return demand.perProcessor > 0 ? demand : demand.base;
}

export function limitsJson({ sizes, release, memory, resources, failures }: OwnLimits): LimitsJson {
  const named = Object.entries(resources ?? {}).map(([name, demand]) => [name, demandJson(demand)] as const);
  return {
    ...(sizes && { sizes: sizes.list ? new SizeSet(sizes, Infinity).toArray() : sizes }),
    ...(release !== undefined && { release }),
    ...(memory && { memory: demandJson(memory) }),
    ...(resources && { resources: Object.fromEntries(named) }),
    ...(failures !== undefined && { failures }),
  };
}
