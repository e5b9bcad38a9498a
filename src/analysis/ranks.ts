// Mean ranks, and the groups of policies that Friedman's and Nemenyi's tests cannot separate.
import { groupBy, sum } from "../base/arrays.js";
import { plural } from "../base/errors.js";
import type { RunRow, StoredStudy } from "../store/stored-study.js";
import {
  criticalDifference,
  effectiveCount,
  friedmanTest,
  ranksOf,
  type Block,
  type Friedman,
} from "../theory/rank-tests.js";
import { LEVEL } from "./inference.js";
import { isTie, sortKey, type Measure } from "./measure.js";

/** With fewer graphs than this, the distributions that the tests assume are poor approximations. */
const FEW_GRAPHS = 10;

export interface RankTest extends Friedman {
  /** Mean ranks that are further apart than this differ, provided that Friedman's test finds any difference. */
  readonly criticalDifference: number;
  /** The number of graphs in its formula. It is less than their count if they are in unlike numbers of cases. */
  readonly effectiveGraphs: number;
}

export interface Ranks {
  /** Best first. */
  readonly policies: readonly { readonly name: string; readonly rank: number }[];
  /** First and last places of each longest run of policies in which no two differ. */
  readonly groups: readonly (readonly [number, number])[];
  readonly cases: number;
  /** The independent samples. */
  readonly graphs: number;
  /** Cases in which some policy has no value. */
  readonly leftOut: number;
  /** Undefined with a single graph or a single policy. */
  readonly test?: RankTest;
  /** What a caption has to say. */
  readonly notes: readonly string[];
}

export function meanRanks({ runs, policies }: StoredStudy, measure: Measure): Ranks {
  const all = [...groupBy(runs, (run) => run.case).values()];
  const cases = all.filter(
    (own) =>
      own.every((run) => measure.of(run) !== null) && new Set(own.map(({ policy }) => policy)).size === policies.length,
  );
  const blocks = [...groupBy(cases, ([run]) => run.seed).values()].map((ofGraph) =>
    ofGraph.map((own) => ranksInCase(own, policies, measure)),
  );
  const rankings = blocks.flat();
  const ranked = policies
    .map((name, policy) => ({ name, rank: sum(rankings.map((ranks) => ranks[policy])) / cases.length }))
    .sort((a, b) => a.rank - b.rank);
  const test = rankTest(blocks, policies.length);
  const reach = test && test.p < LEVEL ? test.criticalDifference : Infinity;
  const ends = ranked.map((from) => ranked.findLastIndex(({ rank }) => rank - from.rank <= reach));
  const groups = ends.flatMap((end, from) => (end > from && end !== ends[from - 1] ? [[from, end] as const] : []));
  const counts = { cases: cases.length, graphs: blocks.length, leftOut: all.length - cases.length };
  return { policies: ranked, groups, ...counts, test, notes: caption(counts, test) };
}

/** A policy that drew several times is ranked by its mean. */
function ranksInCase(runs: readonly RunRow[], policies: readonly string[], measure: Measure): number[] {
  const byPolicy = groupBy(runs, ({ policy }) => policy);
  const values = policies.map((name) => {
    const own = byPolicy.get(name)!;
    const mean = sum(own.map((run) => sortKey(measure, run))) / own.length;
    return measure.higherIsBetter ? -mean : mean;
  });
  return ranksOf(values, isTie);
}

function rankTest(blocks: readonly Block[], policies: number): RankTest | undefined {
  if (blocks.length < 2 || policies < 2) return undefined;
  return {
    ...friedmanTest(blocks, policies),
    criticalDifference: criticalDifference(blocks, policies, LEVEL),
    effectiveGraphs: effectiveCount(blocks),
  };
}

function caption({ cases, graphs, leftOut }: Pick<Ranks, "cases" | "graphs" | "leftOut">, test?: RankTest): string[] {
  const notes = [`Mean ranks over ${plural(cases, "case")}; 1 is best.`];
  if (test) {
    const p = test.p < 0.0001 ? "p < 0.0001" : `p = ${test.p.toFixed(4)}`;
    notes.push(
      `Friedman's test, with each of ${graphs} graphs as one sample, gives ${p}.`,
      test.p < LEVEL
        ? `A bar joins policies that Nemenyi's test at ${100 * LEVEL}% cannot tell apart: their ranks are within the critical difference of ${test.criticalDifference.toFixed(2)}.`
        : `That is no significant difference at ${100 * LEVEL}%, so one bar joins all policies.`,
    );
    const effective = Number(test.effectiveGraphs.toFixed(1));
    if (effective < graphs) notes.push(`The graphs are in unlike numbers of cases, so they count as ${effective}.`);
    if (effective < FEW_GRAPHS) notes.push(`With fewer than ${FEW_GRAPHS} graphs the test is only a rough guide.`);
  } else {
    notes.push("One graph allows no test of ranks, so one bar joins all policies.");
  }
  if (leftOut > 0) notes.push(`Left out: ${plural(leftOut, "case")} in which some policy has no value.`);
  return notes;
}
