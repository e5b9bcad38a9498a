// A task's limits and a machine's options, as our JSON has them.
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
import { listRule, SIZE_FAMILIES, SizeSet, type SizeRule } from "../size-rule.js";
import type { MachineOptions, Memory, OwnLimits } from "./stated-limits.js";

export type SizesJson = readonly number[] | Omit<SizeRule, "list">;
/** MiB, or text with a unit such as "64G". */
export type MemoryAmount = number | string;

export interface LimitsJson {
  sizes?: SizesJson;
  release?: number;
  memory?: MemoryAmount | { base?: MemoryAmount; perProcessor?: MemoryAmount };
}

export const SIZE_NUMBERS = ["min", "max", "multipleOf"] as const;
export const MEMORY_RANGE: Range = { min: 0, max: 1e30 };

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
    : asNumber(amount, place, MEMORY_RANGE);
}

export function parseMachine({ memory, resizeCost }: { memory?: unknown; resizeCost?: unknown }): MachineOptions {
  return { memory: optional(memory, "memory", asMemory), resizeCost: optional(resizeCost, "resizeCost", asTime) };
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

function parseMemory(json: unknown, place: string): Memory {
  if (!isObject(json)) return { base: asMemory(json, place), perProcessor: 0 };
  const { base = 0, perProcessor = 0 } = asObject(json, place, ["base", "perProcessor"]);
  return {
    base: asMemory(base, child(place, "base")),
    perProcessor: asMemory(perProcessor, child(place, "perProcessor")),
  };
}

export function parseLimits({ sizes, release, memory }: Fields, place: string): OwnLimits | undefined {
  if (sizes === undefined && release === undefined && memory === undefined) return undefined;
  return {
    sizes: optional(sizes, child(place, "sizes"), parseSizes),
    release: optional(release, child(place, "release"), asTime),
    memory: optional(memory, child(place, "memory"), parseMemory),
  };
}

export function limitsJson({ sizes, release, memory }: OwnLimits): LimitsJson {
  return {
    ...(sizes && { sizes: sizes.list ? new SizeSet(sizes, Infinity).toArray() : sizes }),
    ...(release !== undefined && { release }),
    ...(memory && { memory: memory.perProcessor > 0 ? memory : memory.base }),
  };
}
