// The gamma function, and the χ² distribution that is made of it.
import { exp, log } from "../base/math/exp-log.js";

const PRECISION = 1e-15;
const MOST_STEPS = 100_000;

/** Stirling's series, after stepping up to where it has converged. */
export function logGamma(x: number): number {
  let product = 1;
  for (; x < 15; x++) product *= x;
  const z = 1 / (x * x);
  const series = (1 / 12 - z * (1 / 360 - z * (1 / 1260 - z * (1 / 1680 - z / 1188)))) / x;
  return (x - 0.5) * log(x) - x + log(2 * Math.PI) / 2 + series - log(product);
}

/** The lower incomplete gamma function over xᵃ·e⁻ˣ. It converges quickly for x < a + 1. */
function lowerSeries(a: number, x: number): number {
  let term = 1 / a;
  let total = term;
  for (let step = 1; step < MOST_STEPS && term > PRECISION * total; step++) {
    term *= x / (a + step);
    total += term;
  }
  return total;
}

/** The upper one over the same, by Legendre's continued fraction. It keeps its digits far out in the tail. */
function upperFraction(a: number, x: number): number {
  let denominator = x + 1 - a;
  let upper = denominator;
  let lower = 0;
  for (let step = 1; step < MOST_STEPS; step++) {
    const numerator = step * (a - step);
    const term = x + 2 * step + 1 - a;
    lower = 1 / (term + numerator * lower);
    upper = term + numerator / upper;
    denominator *= upper * lower;
    if (Math.abs(upper * lower - 1) < PRECISION) break;
  }
  return 1 / denominator;
}

/** P(χ² > value). */
export function chiSquareTail(value: number, degrees: number): number {
  if (value <= 0) return 1;
  const a = degrees / 2;
  const x = value / 2;
  const factor = exp(a * log(x) - x - logGamma(a));
  return x < a + 1 ? 1 - factor * lowerSeries(a, x) : factor * upperFraction(a, x);
}
