import { isAtMost, SOLVER_ROUNDING } from "../base/tolerance.js";
import { allot, type Allotment, type Instance } from "../model/instance.js";
import { isConvex } from "../model/speedup/assumptions.js";
import { cheapestSize, fewestWithin } from "../model/speedup/sizes.js";
import { vertexWithin } from "./curve.js";
import { allowedCurve } from "./hull.js";

/** Section 3.1: a time between p(l + 1) and p(l) goes to l from the critical point ρ·p(l) + (1 − ρ)·p(l + 1) up. */
export function roundAtCriticalPoint(instance: Instance, durations: ArrayLike<number>, rho: number): Int32Array {
  const convex = isConvex(instance);
  return allot(instance, (task) => {
    const x = durations[task];
    const [fewer, more] = convex ? adjacentSizes(instance, task, x) : hullSizes(instance, task, x);
    const [slow, fast] = [instance.time(task, fewer), instance.time(task, more)];
    // With ρ = 0, the solver's last digits would otherwise change the allotment.
    if (isAtMost(slow, x, SOLVER_ROUNDING)) return fewer;
    if (isAtMost(x, fast, SOLVER_ROUNDING)) return more;
    return isAtMost(rho * slow + (1 - rho) * fast, x, SOLVER_ROUNDING) ? fewer : more;
  });
}

function adjacentSizes(instance: Instance, task: number, x: number): [number, number] {
  const more = fewestWithin(instance, task, x, SOLVER_ROUNDING);
  return [instance.sizeBelow(task, more), more];
}

/** Where a table is not convex, the LP mixes two sizes of its hull, which need not be neighbours. */
function hullSizes(instance: Instance, task: number, x: number): [number, number] {
  const scale = instance.scales[task];
  if (scale === 0) return [instance.smallestSize(task), instance.smallestSize(task)];
  const law = instance.laws[task];
  const curve = allowedCurve(law, instance.processors, instance.allowed?.[task]);
  const vertex = vertexWithin(curve, (x / scale) * (1 + SOLVER_ROUNDING), 0);
  const [fewer, more] = [curve.size(Math.max(0, vertex - 1)), curve.size(vertex)];
  // Sizes on a straight stretch of the hull are no vertices, but are as good.
  const [near, far] = adjacentSizes(instance, task, x);
  const isOnHull = (l: number): boolean =>
    l >= fewer &&
    l <= more &&
    l * law.at(l) <=
      (fewer * law.at(fewer) + curve.breakpoint(vertex - 1) * (law.at(fewer) - law.at(l))) * (1 + SOLVER_ROUNDING);
  return vertex > 0 && isOnHull(near) && isOnHull(far) ? [near, far] : [fewer, more];
}

/** Skutella's rounding: the fewest processors with p(l) ≤ x/ρ. No task goes below its cheapest size. */
export function roundWithinStretch(instance: Instance, durations: ArrayLike<number>, rho: number): Int32Array {
  return allot(instance, (task) =>
    Math.max(cheapestSize(instance, task), fewestWithin(instance, task, durations[task] / rho, SOLVER_ROUNDING)),
  );
}

/**
 * Phase 2: no task gets more than μ, nor a processor that it cannot use. The proof counts a capped task as holding
 * all μ. It still holds: the task takes no longer on fewer, and all other tasks then have more room.
 */
export function capAt(instance: Instance, mu: number, allotment: Allotment): Int32Array {
  return allot(instance, (task) => instance.fastestSize(task, Math.min(mu, allotment[task])));
}
