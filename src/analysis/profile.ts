import { groupBy, sum } from "../base/arrays.js";
import type { RunRow } from "../store/stored-study.js";
import { isTie, sortKey, type Measure } from "./measure.js";
import { MEASURES } from "./measures.js";

export interface ProfileStep {
  readonly factor: number;
  readonly share: number;
}

/**
 * Dolan and Moré's profile of each policy: the share of cases in which it is within a factor of the best.
 * Makespans count from the origin, and no value may be negative.
 * There is a step at the factor 1 and wherever the share rises. A run without a value is never within.
 */
export function performanceProfile(
  runs: readonly RunRow[],
  policies: readonly string[],
  measure: Measure = MEASURES.makespan,
): ProfileStep[][] {
  const cases = [...groupBy(runs, (run) => run.case).values()].map((own) => factorsIn(own, measure));
  return policies.map((policy) => {
    const factors = Float64Array.from(cases, (factorOf) => factorOf.get(policy) ?? Infinity);
    const steps = [{ factor: 1, share: 0 }];
    for (const [index, factor] of factors.filter(Number.isFinite).sort().entries()) {
      if (!isTie(factor, steps.at(-1)!.factor)) steps.push({ factor, share: 0 });
      steps.at(-1)!.share = (index + 1) / cases.length;
    }
    return steps;
  });
}

/** How much worse than the best each policy is on one case. A policy that drew several times has its mean. */
function factorsIn(runs: readonly RunRow[], measure: Measure): Map<string, number> {
  const complete = [...groupBy(runs, ({ policy }) => policy)].filter(([, draws]) =>
    draws.every((run) => measure.of(run) !== null),
  );
  const means = complete.map(([, draws]) => sum(draws.map((run) => sortKey(measure, run))) / draws.length);
  const best = measure.higherIsBetter ? Math.max(...means) : Math.min(...means);
  const factorOf = (mean: number): number => (mean === best ? 1 : Math.max(mean, best) / Math.min(mean, best));
  return new Map(complete.map(([policy], index) => [policy, factorOf(means[index])]));
}
