// Tests that use only the order of values: Wilcoxon's, Friedman's and Nemenyi's.
import { sum } from "../base/arrays.js";
import { chiSquareTail } from "./gamma.js";
import { normalTail, rangeQuantile } from "./normal.js";

/** Up to this many ranks the signed-rank test is exact, as in SciPy. The counts of 2⁵⁰ outcomes still fit a double. */
export const MOST_EXACT = 50;

type IsTie = (a: number, b: number) => boolean;

/** The least value has rank 1. Values that tie share the mean of their ranks. */
export function ranksOf(values: readonly number[], isTie: IsTie): number[] {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const ranks = values.map(() => 0);
  let first = 0;
  while (first < order.length) {
    let end = first + 1;
    while (end < order.length && isTie(values[order[first]], values[order[end]])) end++;
    for (const index of order.slice(first, end)) ranks[index] = (first + 1 + end) / 2;
    first = end;
  }
  return ranks;
}

export interface SignedRanks {
  /** How many differences are not 0. Only those are ranked. */
  readonly ranked: number;
  /** The sums of the ranks of the positive and of the negative differences. */
  readonly positive: number;
  readonly negative: number;
  readonly isExact: boolean;
  /** One-sided: that the differences tend to be positive. */
  readonly pPositive: number;
  /** One-sided: that they tend to be negative. */
  readonly pNegative: number;
}

/** Wilcoxon's signed-rank test (1945). The differences must be independent. */
export function signedRankTest(differences: readonly number[], isTie: IsTie): SignedRanks {
  const nonzero = differences.filter((difference) => difference !== 0);
  const ranks = ranksOf(nonzero.map(Math.abs), isTie);
  const positive = sum(ranks.filter((_, index) => nonzero[index] > 0));
  const negative = sum(ranks) - positive;
  const isExact = ranks.length <= MOST_EXACT;
  const tail = isExact ? exactTail(ranks) : approximateTail(ranks);
  return { ranked: ranks.length, positive, negative, isExact, pPositive: tail(positive), pNegative: tail(negative) };
}

/** The chance that the ranks with a plus add up to a total or more, if each sign is the toss of a coin. */
type Tail = (total: number) => number;

function exactTail(ranks: readonly number[]): Tail {
  // Shared ranks can end in a half, so the totals are counted in halves.
  const ways = Array<number>(2 * sum(ranks) + 1).fill(0);
  ways[0] = 1;
  for (const rank of ranks) {
    for (let halves = ways.length - 1; halves >= 2 * rank; halves--) ways[halves] += ways[halves - 2 * rank];
  }
  return (total) => sum(ways.slice(2 * total)) / sum(ways);
}

/** The variance comes from the ranks as they are, which is the usual correction for ties. */
function approximateTail(ranks: readonly number[]): Tail {
  const deviation = Math.sqrt(sum(ranks.map((rank) => rank * rank))) / 2;
  return (total) => normalTail((total - sum(ranks) / 2) / deviation);
}

/** The rankings of one block, each with a rank for every treatment. Blocks are independent, but one's rankings need not be. */
export type Block = readonly (readonly number[])[];

export interface Friedman {
  readonly chiSquare: number;
  readonly degrees: number;
  readonly p: number;
}

/**
 * Friedman's test (1937) that no treatment tends to rank better than another. The variance comes from each block's own
 * sums of ranks. With one ranking to a block, that is the usual statistic with its correction for ties.
 */
export function friedmanTest(blocks: readonly Block[], treatments: number): Friedman {
  const middle = (treatments + 1) / 2;
  const totals = Array<number>(treatments).fill(0);
  let spread = 0;
  for (const block of blocks) {
    for (let treatment = 0; treatment < treatments; treatment++) {
      const excess = sum(block.map((ranks) => ranks[treatment] - middle));
      totals[treatment] += excess;
      spread += excess * excess;
    }
  }
  const degrees = treatments - 1;
  const chiSquare = spread === 0 ? 0 : (degrees * sum(totals.map((total) => total * total))) / spread;
  return { chiSquare, degrees, p: chiSquareTail(chiSquare, degrees) };
}

/** Blocks of unlike sizes count as fewer of equal size. */
export function effectiveCount(blocks: readonly Block[]): number {
  const rankings = sum(blocks.map(({ length }) => length));
  return (rankings * rankings) / sum(blocks.map(({ length }) => length * length));
}

/**
 * Nemenyi's critical difference: two mean ranks differ at `level` if they are further apart than this. A block counts
 * once, as if all its rankings agreed.
 */
export function criticalDifference(blocks: readonly Block[], treatments: number, level: number): number {
  const samples = effectiveCount(blocks);
  return rangeQuantile(1 - level, treatments) * Math.sqrt((treatments * (treatments + 1)) / (12 * samples));
}
