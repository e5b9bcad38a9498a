// Student's t distribution. Libraries ask the host for exp and pow, and the intervals are stored to the last digit.
import { exp, log } from "../base/math/exp-log.js";
import { logGamma } from "./gamma.js";

/** The regularised incomplete beta function, by its continued fraction. y is 1 − x. */
function incompleteBeta(x: number, y: number, a: number, b: number): number {
  if (x === 0) return 0;
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(y, x, b, a);
  let [fraction, upper, lower] = [1, 1, 0];
  for (let step = 1; step < 100_000; step++) {
    const k = step >> 1;
    const term = (step % 2 === 1 ? -(a + k) * (a + b + k) : k * (b - k)) * (x / ((a + step - 1) * (a + step)));
    lower = 1 / (1 + term * lower);
    upper = 1 + term / upper;
    fraction *= upper * lower;
    if (Math.abs(upper * lower - 1) < 1e-15) break;
  }
  return exp(a * log(x) + b * log(y) + logGamma(a + b) - logGamma(a) - logGamma(b)) / (a * fraction);
}

/** P(T > t). */
export function studentTail(t: number, degrees: number): number {
  const total = degrees + t * t;
  const half = incompleteBeta(degrees / total, (t * t) / total, degrees / 2, 0.5) / 2;
  return t > 0 ? half : 1 - half;
}

const quantiles = new Map<string, number>();

export function studentQuantile(p: number, degrees: number): number {
  if (p < 0.5) return -studentQuantile(1 - p, degrees);
  const key = `${p} ${degrees}`;
  if (!quantiles.has(key)) {
    let [low, high] = [0, 1];
    while (studentTail(high, degrees) > 1 - p) high *= 2;
    for (let step = 0; step < 55; step++) {
      if (studentTail((low + high) / 2, degrees) > 1 - p) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    quantiles.set(key, low);
  }
  return quantiles.get(key)!;
}
