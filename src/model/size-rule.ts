// The processor counts that a task can run on, as files say it, and as one machine has them.
import { LIMITS } from "../base/limits.js";
import { isBelow } from "../base/tolerance.js";
import { ScannedLaw, type Law } from "./speedup/laws.js";

export const SIZE_FAMILIES = ["powers-of-two", "squares"] as const;

/** All of its parts hold at once. */
export interface SizeRule {
  /** The fewest processors. */
  readonly min?: number;
  /** The most processors. */
  readonly max?: number;
  /** The count is a multiple of this. */
  readonly multipleOf?: number;
  /** The count is of this family. */
  readonly only?: (typeof SIZE_FAMILIES)[number];
  /** Rising. */
  readonly list?: readonly number[];
}

const MEMBERS = {
  "powers-of-two": Array.from({ length: 21 }, (_, k) => 1 << k),
  squares: Array.from({ length: 1024 }, (_, k) => (k + 1) * (k + 1)),
};

export function listRule(sizes: Iterable<number>): SizeRule {
  return { list: [...new Set(sizes)].sort((a, b) => a - b) };
}

/** The sizes that both rules allow. */
export function bothRules(a: SizeRule | undefined, b: SizeRule | undefined): SizeRule | undefined {
  if (!a || !b) return a ?? b;
  const [p, q] = [a.multipleOf ?? 1, b.multipleOf ?? 1];
  const divisor = (x: number, y: number): number => (y === 0 ? x : divisor(y, x % y));
  const range = {
    min: Math.max(a.min ?? 1, b.min ?? 1),
    max: Math.min(a.max ?? LIMITS.processors, b.max ?? LIMITS.processors),
    multipleOf: (p * q) / divisor(p, q),
  };
  const lists = [a.list, b.list, a.only && MEMBERS[a.only], b.only && MEMBERS[b.only]].filter(
    (list) => list !== undefined,
  );
  if (lists.length === 0) return range;
  return { ...range, list: lists.reduce((common, list) => common.filter((size) => list.includes(size))) };
}

/** The sizes of a rule up to a limit, by rising index. A range is not listed, since m can be a million. */
export class SizeSet {
  readonly count: number;
  readonly smallest: number;
  private readonly first: number;
  private readonly step: number;
  readonly #list?: readonly number[];
  readonly #useful = new WeakMap<Law, readonly number[]>();

  constructor({ min = 1, max = Infinity, multipleOf = 1, only, list }: SizeRule, limit: number) {
    const last = Math.min(max, limit);
    this.step = multipleOf;
    this.first = Math.ceil(min / multipleOf) * multipleOf;
    this.#list = (list ?? (only && MEMBERS[only]))?.filter(
      (size) => size >= min && size <= last && size % multipleOf === 0,
    );
    this.count = this.#list?.length ?? Math.max(0, Math.floor((last - this.first) / multipleOf) + 1);
    this.smallest = this.at(0);
    Object.freeze(this);
  }

  get largest(): number {
    return this.at(this.count - 1);
  }

  /** It leaves out no size between its ends. */
  get isRange(): boolean {
    return this.largest - this.smallest === this.count - 1;
  }

  at(index: number): number {
    return this.#list ? this.#list[index] : this.first + index * this.step;
  }

  /** That of the largest size up to `limit`, or −1. */
  indexUpTo(limit: number): number {
    if (this.#list) return countUpTo(this.#list, limit) - 1;
    return Math.max(-1, Math.min(this.count - 1, Math.floor((limit - this.first) / this.step)));
  }

  has(size: number): boolean {
    return size >= this.smallest && this.at(this.indexUpTo(size)) === size;
  }

  toArray(): number[] {
    return Array.from({ length: this.count }, (_, index) => this.at(index));
  }

  /** The sizes that are faster than every smaller one. */
  useful(law: Law): readonly number[] {
    const known = law instanceof ScannedLaw && this.#useful.get(law);
    if (known) return known;
    const [sizes, end] = [[this.smallest], law instanceof ScannedLaw ? law.lastSize : law.fastest(this.largest)];
    for (let index = 1, best = law.at(this.smallest); index < this.count && this.at(index - 1) < end; index++) {
      const time = law.at(this.at(index));
      if (!isBelow(time, best)) continue;
      sizes.push(this.at(index));
      best = time;
    }
    if (law instanceof ScannedLaw) this.#useful.set(law, sizes);
    return sizes;
  }

  /** The fastest size up to `limit`, or else the smallest. */
  fastest(law: Law, limit: number): number {
    if (limit <= this.smallest) return this.smallest;
    if (law instanceof ScannedLaw) {
      const sizes = this.useful(law);
      return sizes[countUpTo(sizes, limit) - 1];
    }
    // Under the other laws a time falls and then rises or stays, so the best is next to the turn.
    const turn = law.fastest(Math.min(limit, this.largest));
    const index = Math.max(0, this.indexUpTo(turn));
    const [below, above] = [this.at(index), index + 1 < this.count ? this.at(index + 1) : Infinity];
    return below < turn && above <= limit && isBelow(law.at(above), law.at(below)) ? above : below;
  }
}

function countUpTo(sizes: readonly number[], limit: number): number {
  let [low, high] = [0, sizes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sizes[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function describeSizes(set: SizeSet): string {
  if (set.isRange && set.largest === LIMITS.processors) return `${set.smallest} or more`;
  if (set.isRange && set.count > 2) return `${set.smallest} to ${set.largest}`;
  return set.count > 8 ? `${set.at(0)}, ${set.at(1)}, ${set.at(2)}, …, ${set.largest}` : set.toArray().join(", ");
}
