// Counts from which a search may set out. They are worked out rule by rule, without any simulation.
import { largest, sum } from "../base/arrays.js";
import { firstLeast, isAtMost } from "../base/tolerance.js";
import type { Counts } from "./choices.js";
import type { End } from "./curve.js";
import type { PipelineModel } from "./model.js";

/** What a rule's time may weigh against its share of the machine. */
const PRICES = [0.1, 0.01, 0.4, 1, 0.03, 0.2, 0.7, 2, 4];
/** The time of a rule by itself is only rough, and a gain of this share is beyond its error. */
const CLEAR_MARGIN = 0.03;
/** Jobs form no waves once the longest exceeds the mean by this share. The last then starts so many means late. */
const UNLIKE = 0.5;
const TAIL = 0.3;

/** For each rule, the counts to try, rising. */
export type Options = readonly (readonly number[])[];

/** The most promising come first. Each is worked out only when it is asked for, since a large search tries few. */
export function* startsFor(model: PipelineModel, options: Options, baseline: Counts): Generator<Counts> {
  const harmless = harmlessAlone(model, options, baseline, 0);
  for (const all of [harmless, harmlessAlone(model, options, baseline, CLEAR_MARGIN)]) {
    yield all.map((own, rule) => cheapest(own, (count) => timeAlone(model, rule, count, "estimate")));
  }

  const balanced: Counts[] = [];
  for (const price of PRICES) {
    for (const all of [harmless, options]) {
      const counts = all.map((own, rule) => cheapest(own, (count) => priced(model, rule, count, price)));
      balanced.push(counts);
      yield counts;
    }
  }

  const levels = [...new Set(options.flat())].sort((a, b) => a - b);
  for (const level of levels) yield options.map((own) => own.findLast((count) => count <= level) ?? own[0]);
  for (const counts of balanced) yield counts.map((count, rule) => Math.min(count, baseline[rule]));
}

function cheapest(counts: readonly number[], costOf: (count: number) => number): number {
  const costs = counts.map((count) => ({ count, cost: costOf(count) }));
  return firstLeast(costs, ({ cost }) => cost).count;
}

/** As in the LP: a rule pays for its share of the machine, and for the time of its mean job. */
function priced(model: PipelineModel, rule: number, count: number, price: number): number {
  const times = model.on(rule, count).estimate;
  return sum(times) * (1 / model.sideBySide(rule, count) + price / times.length);
}

/** About how long the rule takes by itself: in full waves if its jobs are alike, and with a tail if they are not. */
function timeAlone(model: PipelineModel, rule: number, count: number, end: End): number {
  const times = model.on(rule, count)[end];
  const atOnce = Math.floor(model.sideBySide(rule, count));
  const mean = sum(times) / times.length;
  const longest = largest(times);
  const waves = times.length / atOnce;
  const unlikeness = mean > 0 ? Math.min(1, (longest / mean - 1) / UNLIKE) : 0;
  const before = (1 - unlikeness) * (Math.ceil(waves) - 1) + unlikeness * (waves - 1 + TAIL);
  return (waves > 1 ? before * mean : 0) + longest;
}

/** For each rule, its baseline and the counts that would beat that by the margin even at their worst. */
function harmlessAlone(model: PipelineModel, options: Options, baseline: Counts, margin: number): Options {
  return options.map((own, rule) => {
    const limit = (1 - margin) * timeAlone(model, rule, baseline[rule], "most");
    return own.filter((count) => count === baseline[rule] || isAtMost(timeAlone(model, rule, count, "most"), limit));
  });
}
