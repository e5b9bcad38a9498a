import { sum } from "../base/arrays.js";
import { quote } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { countRuns, policiesOf, unitAt, type Plan } from "./plan.js";

/** Part `index` of `count`, counting from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const MOST_SHARDS = 100_000;

export function parseShard(text: string, place: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count || count > MOST_SHARDS) {
    fail(place, `expected K/N with 1 ≤ K ≤ N ≤ ${MOST_SHARDS}, found ${quote(text)}`);
  }
  return { index, count };
}

/** Units are dealt like cards, with each round begun one shard on, so that no shard keeps getting the large machines. */
export function shardOf(unit: number, count: number): number {
  return ((unit + Math.floor(unit / count)) % count) + 1;
}

/** Without a shard, the whole study is meant. */
export function isInShard(unit: number, shard?: Shard): boolean {
  return !shard || shardOf(unit, shard.count) === shard.index;
}

export function unitsOfShard(plan: Plan, shard: Shard): number[] {
  return [...Array(plan.units).keys()].filter((unit) => isInShard(unit, shard));
}

export function countOwnRuns(plan: Plan, shard?: Shard): number {
  if (!shard) return countRuns(plan);
  return sum(unitsOfShard(plan, shard).map((unit) => policiesOf(plan, unitAt(plan, unit)).length));
}

/** The shards that hold any of these units, in order. */
export function shardsOf(units: Iterable<number>, count: number): number[] {
  const shards = new Set<number>();
  for (const unit of units) shards.add(shardOf(unit, count));
  return [...shards].sort((a, b) => a - b);
}

/** Rising numbers as Slurm writes them: 1-3,7. */
export function formatRanges(numbers: readonly number[]): string {
  const parts = numbers.map((number, i) => {
    const [follows, leads] = [numbers[i - 1] === number - 1, numbers[i + 1] === number + 1];
    return follows ? (leads ? "" : `-${number}`) : `,${number}`;
  });
  return parts.join("").slice(1);
}
