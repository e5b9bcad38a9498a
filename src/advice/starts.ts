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

/** The most promising come first. */
export function startsFor(model: PipelineModel, options: Options, baseline: Counts): Counts[] {
  const harmless = harmlessAlone(model, options, baseline, 0);
  const alone = [harmless, harmlessAlone(model, options, baseline, CLEAR_MARGIN)].map((all) =>
    all.map((own, rule) => cheapest(own, (count) => timeAlone(model, rule, count, "estimate"))),
  );
  const balanced = PRICES.flatMap((price) =>
    [harmless, options].map((all) =>
      all.map((own, rule) => cheapest(own, (count) => priced(model, rule, count, price))),
    ),
  );
  const levels = [...new Set(options.flat())].sort((a, b) => a - b);
  const uniform = levels.map((level) => options.map((own) => own.findLast((count) => count <= level) ?? own[0]));
  const onlyDown = balanced.map((counts) => counts.map((count, rule) => Math.min(count, baseline[rule])));
  return [...alone, ...balanced, ...uniform, ...onlyDown];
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
