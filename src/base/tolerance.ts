// What "equal up to rounding" means. It is always relative, so that no decision depends on the unit of time.
import { scaleByTwo } from "./math/words.js";

/** Sums and products of times that differ by less than this fraction are equal: 0.2 + 0.4 is 0.6. */
export const ROUNDING = 1e-11;

/** The same for values that have been through an LP solver. */
export const SOLVER_ROUNDING = 1e-9;

/** Whether a is below b by more than rounding. Neither is negative. */
export function isBelow(a: number, b: number, tolerance = ROUNDING): boolean {
  return a < b * (1 - tolerance);
}

export function isAtMost(a: number, b: number, tolerance = ROUNDING): boolean {
  return !isBelow(b, a, tolerance);
}

export function isSame(a: number, b: number, tolerance = ROUNDING): boolean {
  return isAtMost(a, b, tolerance) && isAtMost(b, a, tolerance);
}

/** The first of the items with the least value, up to rounding. */
export function firstLeast<T>(items: readonly T[], valueOf: (item: T) => number): T {
  return items.reduce((best, item) => (isBelow(valueOf(item), valueOf(best)) ? item : best));
}

/** Rounds to `bits` significant bits, by Veltkamp's splitting. */
export function rounderTo(bits: number): (x: number) => number {
  const factor = scaleByTwo(1, 53 - bits) + 1;
  return (x) => factor * x - (factor * x - x);
}

/** The share of an instant that is lost on its way to another clock and back. */
export const LAST_BITS = 2 * Number.EPSILON;

/** The share of an instant by which its last digits may be off. */
export const LAST_DIGITS = 2e-15;
