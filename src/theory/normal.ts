// The standard normal distribution, and the range of several samples from it.
import { exp } from "../base/math/exp-log.js";
import { pow } from "../base/math/pow.js";
import { chiSquareTail } from "./gamma.js";

/** The density is below 1e-17 further out than this. */
const REACH = 9;
/** For a smooth function that vanishes at both ends, a plain sum with this step is right to the last digits. */
const STEP = 1 / 8;
const HALVINGS = 45;

/** P(Z > z). */
export function normalTail(z: number): number {
  const half = chiSquareTail(z * z, 1) / 2;
  return z > 0 ? half : 1 - half;
}

/** The chance that `count` samples lie within `width` of each other: one is the least, and the rest are close above it. */
function chanceOfRange(width: number, count: number): number {
  let total = 0;
  for (let least = -REACH; least <= REACH; least += STEP) {
    const chanceOfOne = Math.max(0, normalTail(least) - normalTail(least + width));
    total += exp((-least * least) / 2) * pow(chanceOfOne, count - 1);
  }
  return (count * total * STEP) / Math.sqrt(2 * Math.PI);
}

/** A quantile of the studentized range with infinitely many degrees of freedom. */
export function rangeQuantile(p: number, count: number): number {
  let low = 0;
  let high = 2 * REACH;
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (low + high) / 2;
    if (chanceOfRange(middle, count) < p) low = middle;
    else high = middle;
  }
  return low;
}
