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

/** Those of some useful sizes that no faster one beats on work. Along them time falls and work does not. */
export function efficientAmong(law: Law, useful: readonly number[]): number[] {
  const kept: number[] = [];
  let least = Infinity;
  for (const l of useful.toReversed()) {
    const work = l * law.at(l);
    if (isAtMost(work, least)) kept.push(l);
    least = Math.min(least, work);
  }
  return kept.reverse();
}

export const efficientSizes = perFormula((law, limit): readonly number[] =>
  efficientAmong(law, usefulSizes(law, limit)),
);

/** The allowed sizes of a task that are faster than every smaller one. */
export function usefulSizesOf(instance: Instance, task: number): readonly number[] {
  return instance.allowed?.[task]?.useful(instance.laws[task]) ?? usefulSizes(instance.laws[task], instance.processors);
}

export function efficientSizesOf(instance: Instance, task: number): readonly number[] {
  const [law, set] = [instance.laws[task], instance.allowed?.[task]];
  return set ? efficientAmong(law, set.useful(law)) : efficientSizes(law, instance.processors);
}

/** Whether time falls and work rises over all sizes up to the task's fastest, so that a search can bisect. */
export function isRegular(instance: Instance, task: number): boolean {
  return !(instance.laws[task] instanceof ScannedLaw) && !instance.allowed?.[task];
}

/** The fewest processors on which `task` does its least work. */
export function cheapestSize(instance: Instance, task: number): number {
  return instance.laws[task] instanceof ScannedLaw ? efficientSizesOf(instance, task)[0] : instance.smallestSize(task);
}

/** The fewest processors on which `task` takes at most `limit` up to rounding, or its fastest size if none does. */
export function fewestWithin(instance: Instance, task: number, limit: number, tolerance = ROUNDING): number {
  const time = limit * (1 + tolerance);
  let tooFew = instance.smallestSize(task);
  if (instance.time(task, tooFew) <= time) return tooFew;
  let enough = instance.fastestSize(task);
  while (enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    if (instance.time(task, instance.fastestSize(task, middle)) <= time) enough = middle;
    else tooFew = middle;
  }
  return enough;
}
