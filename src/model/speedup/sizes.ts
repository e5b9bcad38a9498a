import { isAtMost, isBelow, ROUNDING } from "../../base/tolerance.js";
import type { Instance } from "../instance.js";
import { FormulaLaw, ScannedLaw, type Law } from "./laws.js";

/** The sizes up to `limit` that are faster than every smaller one, in rising order. */
export function usefulSizes(law: Law, limit: number): number[] {
  const sizes = [1];
  const last = law.fastest(limit);
  for (let l = 2, best = law.at(1); l <= last; l++) {
    const time = law.at(l);
    if (!isBelow(time, best)) continue;
    sizes.push(l);
    best = time;
  }
  return sizes;
}

/** Remembers an answer for each formula, which many tasks share and which takes m steps to look through. */
export function perFormula<T>(compute: (law: Law, limit: number) => T): (law: Law, limit: number) => T {
  const known = new WeakMap<Law, { limit: number; answer: T }>();
  return (law, limit) => {
    if (!(law instanceof FormulaLaw)) return compute(law, limit);
    if (known.get(law)?.limit !== limit) known.set(law, { limit, answer: compute(law, limit) });
    return known.get(law)!.answer;
  };
}

/** The useful sizes that no faster one beats on work. Along them time falls and work does not. */
export const efficientSizes = perFormula((law, limit): readonly number[] => {
  const kept: number[] = [];
  let least = Infinity;
  for (const l of usefulSizes(law, limit).reverse()) {
    const work = l * law.at(l);
    if (isAtMost(work, least)) kept.push(l);
    least = Math.min(least, work);
  }
  return kept.reverse();
});

/** The fewest processors on which `task` does its least work. */
export function cheapestSize(instance: Instance, task: number): number {
  const law = instance.laws[task];
  return law instanceof ScannedLaw ? efficientSizes(law, instance.processors)[0] : 1;
}

/** The fewest processors on which `task` takes at most `limit` up to rounding, or its fastest size if none does. */
export function fewestWithin(instance: Instance, task: number, limit: number, tolerance = ROUNDING): number {
  const time = limit * (1 + tolerance);
  if (instance.time(task, 1) <= time) return 1;
  let [tooFew, enough] = [1, instance.fastestSize(task)];
  while (enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    if (instance.time(task, instance.fastestSize(task, middle)) <= time) enough = middle;
    else tooFew = middle;
  }
  return enough;
}
