// Mounié, Rapine and Trystram, A 3/2-approximation algorithm for scheduling independent monotonic malleable tasks,
// SIAM J. Comput. 37(2), 2007. A reconstruction.
import { NotApplicable } from "../../../base/errors.js";
import { logTo } from "../../../base/math/pow.js";
import { isBelow } from "../../../base/tolerance.js";
import { valueOf, type Instance } from "../../../model/instance.js";
import { isMonotone, unprovenLimits } from "../../../model/speedup/assumptions.js";
import {
  DEFAULT_EPSILON,
  EPSILON_OPTION,
  withLimit,
  type PlanningTools,
  type PolicyType,
} from "../../../scheduling/policy.js";
import { SequenceScheduler } from "../../../scheduling/sequence.js";
import { leastValueAllotment, requireIndependent } from "../ludwig-tiwari.js";
import { partition } from "./partition.js";
import { Shelves } from "./shelves.js";

/** Bisects from D to 2·D. `lo` is at most the optimum, and `hi` is accepted. */
export function searchDeadline(
  instance: Instance,
  epsilon: number,
  onProgress?: PlanningTools["progress"],
): { lo: number; hi: number } {
  let lo = valueOf(instance, leastValueAllotment(instance));
  let hi = partition(instance, lo) ? lo : 2 * lo;
  for (let step = 0; isBelow((1 + epsilon) * lo, hi); step++) {
    onProgress?.(step, 1 - logTo(2, epsilon));
    const middle = (lo + hi) / 2;
    if (partition(instance, middle)) hi = middle;
    else lo = middle;
  }
  return { lo, hi };
}

export const twoShelves: PolicyType<{ epsilon?: number }> = {
  source: import.meta.url,
  summary: "for independent, monotone tasks: a knapsack between two shelves, within a search for the deadline",
  guarantee: "(3/2)·(1 + epsilon) times the optimum, reported over the LP bound",
  options: { epsilon: EPSILON_OPTION },
  create: ({ epsilon = DEFAULT_EPSILON }) => ({
    plan(instance, tools) {
      requireIndependent(instance);
      const [limit] = unprovenLimits(instance);
      if (limit) throw new NotApplicable(`its shelves leave no room for ${limit}`);
      if (!isMonotone(instance)) throw new NotApplicable("it needs times that do not rise and work that does not fall");
      const { hi } = searchDeadline(instance, epsilon, tools.progress);
      return withLimit(new SequenceScheduler(new Shelves(instance, hi, partition(instance, hi)!).build()), 1.5 * hi);
    },
  }),
};
