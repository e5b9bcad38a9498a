import { exp, log } from "../base/math/exp-log.js";
import { isAtMost, SOLVER_ROUNDING } from "../base/tolerance.js";
import { allot, type Allotment, type Instance } from "../model/instance.js";
import { isConvex } from "../model/speedup/assumptions.js";
import { PowerLaw } from "../model/speedup/laws.js";
import { cheapestSize, fewestWithin } from "../model/speedup/sizes.js";
import { vertexWithin } from "./curve.js";
import { allowedCurve } from "./hull.js";

/** Section 3.1: a time between p(l + 1) and p(l) goes to l from the critical point ρ·p(l) + (1 − ρ)·p(l + 1) up. */
export function roundAtCriticalPoint(instance: Instance, durations: ArrayLike<number>, rho: number): Int32Array {
  const sizesAround = isConvex(instance) ? adjacentSizes : hullSizes;
  return allot(instance, (task) => {
    const x = durations[task];
    const { fewer, more } = sizesAround(instance, task, x);
    const slow = instance.time(task, fewer);
    // With ρ = 0, the solver's last digits would otherwise change the allotment.
    if (isAtMost(slow, x, SOLVER_ROUNDING)) return fewer;
    const fast = instance.time(task, more);
    if (isAtMost(x, fast, SOLVER_ROUNDING)) return more;
    return isAtMost(rho * slow + (1 - rho) * fast, x, SOLVER_ROUNDING) ? fewer : more;
  });
}

/** The two sizes between whose times a fractional time lies. */
interface SizePair {
  readonly fewer: number;
  readonly more: number;
}

function adjacentSizes(instance: Instance, task: number, x: number): SizePair {
  const more = fewestFor(instance, task, x);
  return { fewer: instance.sizeBelow(task, more), more };
}

/** Far more than the relative error of a time that comes from pow, or from exp and log. */
const POWER_ERROR = 1e-12;

/** The fewest processors on which `task` takes at most a solver's time `x`, or else its fastest size. */
function fewestFor(instance: Instance, task: number, x: number): number {
  const law = instance.laws[task];
  if (law instanceof PowerLaw && law.d > 0 && !instance.allowed?.[task]) {
    // A power law can be inverted. The search is needed only where rounding could decide between two sizes.
    const exact = exp(log(instance.scales[task] / (x * (1 + SOLVER_ROUNDING))) / law.d);
    const size = Math.ceil(exact);
    const doubt = (POWER_ERROR * exact) / law.d;
    if (size - exact > doubt && exact - (size - 1) > doubt) return Math.min(size, instance.processors);
  }
  return fewestWithin(instance, task, x, SOLVER_ROUNDING);
}

/** Where a table is not convex, the LP mixes two sizes of its hull, which need not be neighbours. */
function hullSizes(instance: Instance, task: number, x: number): SizePair {
  const scale = instance.scales[task];
  if (scale === 0) return { fewer: instance.smallestSize(task), more: instance.smallestSize(task) };
  const law = instance.laws[task];
  const curve = allowedCurve(law, instance.processors, instance.allowed?.[task]);
  const vertex = vertexWithin(curve, (x / scale) * (1 + SOLVER_ROUNDING), 0);
  const fewer = curve.size(Math.max(0, vertex - 1));
  const more = curve.size(vertex);
  // Sizes on a straight stretch of the hull are no vertices, but are as good.
  const adjacent = adjacentSizes(instance, task, x);
  const isOnHull = (l: number): boolean =>
    l >= fewer &&
    l <= more &&
    l * law.at(l) <=
      (fewer * law.at(fewer) + curve.breakpoint(vertex - 1) * (law.at(fewer) - law.at(l))) * (1 + SOLVER_ROUNDING);
  return vertex > 0 && isOnHull(adjacent.fewer) && isOnHull(adjacent.more) ? adjacent : { fewer, more };
}

/** Skutella's rounding: the fewest processors with p(l) ≤ x/ρ. No task goes below its cheapest size. */
export function roundWithinStretch(instance: Instance, durations: ArrayLike<number>, rho: number): Int32Array {
  return allot(instance, (task) =>
    Math.max(cheapestSize(instance, task), fewestFor(instance, task, durations[task] / rho)),
  );
}

/**
 * Phase 2: no task gets more than μ, nor a processor that it cannot use. The proof counts a capped task as holding
 * all μ. It still holds: the task takes no longer on fewer, and all other tasks then have more room.
 */
export function capAt(instance: Instance, mu: number, allotment: Allotment): Int32Array {
  return allot(instance, (task) => instance.fastestSize(task, Math.min(mu, allotment[task])));
}
