import { isSame } from "../model/tolerance.js";
import type { RunRow } from "../store/stored-study.js";
import { caseOf, groupBy } from "./factors.js";
import { TIE } from "./paired.js";

export interface ProfileStep {
  readonly factor: number;
  readonly share: number;
}

/**
 * Dolan and Moré's profile of each policy: the share of cases in which it is within a factor of the best.
 * There is a step at the factor 1 and wherever the share rises. A run without a schedule is never within.
 */
export function performanceProfile(runs: readonly RunRow[], policies: readonly string[]): ProfileStep[][] {
  const best = new Map<string, number>();
  for (const run of runs) best.set(caseOf(run), Math.min(best.get(caseOf(run)) ?? Infinity, run.makespan ?? Infinity));
  const runsOf = groupBy(runs, ({ policy }) => policy);
  return policies.map((policy) => {
    const scheduled = (runsOf.get(policy) ?? []).filter(({ makespan }) => makespan !== null);
    const factors = Float64Array.from(scheduled, (run) => run.makespan! / best.get(caseOf(run))! || 1).sort();
    const steps = [{ factor: 1, share: 0 }];
    factors.forEach((factor, index) => {
      if (!isSame(factor, steps.at(-1)!.factor, TIE)) steps.push({ factor, share: 0 });
      steps.at(-1)!.share = (index + 1) / best.size;
    });
    return steps;
  });
}
