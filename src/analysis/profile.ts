import { groupBy, sum } from "../base/arrays.js";
import { isSame } from "../base/tolerance.js";
import type { RunRow } from "../store/stored-study.js";
import { lengthOf } from "./measures.js";
import { TIE } from "./paired.js";

export interface ProfileStep {
  readonly factor: number;
  readonly share: number;
}

/**
 * Dolan and Moré's profile of each policy: the share of cases in which it is within a factor of the best.
 * Makespans count from the origin.
 * There is a step at the factor 1 and wherever the share rises. A run without a schedule is never within.
 */
export function performanceProfile(runs: readonly RunRow[], policies: readonly string[]): ProfileStep[][] {
  const makespans = new Map<string, Map<string, number>>();
  const best = new Map<string, number>();
  for (const [policy, own] of groupBy(runs, (run) => run.policy)) {
    const means = new Map<string, number>();
    for (const [key, draws] of groupBy(own, (run) => run.case)) {
      means.set(key, sum(draws.map((run) => lengthOf(run) ?? Infinity)) / draws.length);
      best.set(key, Math.min(best.get(key) ?? Infinity, means.get(key)!));
    }
    makespans.set(policy, means);
  }
  return policies.map((policy) => {
    const scheduled = [...(makespans.get(policy) ?? [])].filter(([, makespan]) => makespan < Infinity);
    const factors = Float64Array.from(scheduled, ([key, makespan]) => makespan / best.get(key)! || 1).sort();
    const steps = [{ factor: 1, share: 0 }];
    factors.forEach((factor, index) => {
      if (!isSame(factor, steps.at(-1)!.factor, TIE)) steps.push({ factor, share: 0 });
      steps.at(-1)!.share = (index + 1) / best.size;
    });
    return steps;
  });
}
