// What unlike weights do to the t interval of a weighted mean. The idea is Bell and McCaffrey's (2002): make the variance
// unbiased, and give it Satterthwaite's degrees of freedom. As in Imbens and Kolesár (2016), the values of one cluster
// may be correlated. We take them to be wholly so, which leaves the fewest degrees of freedom.
import { sum } from "../base/arrays.js";

export interface Unevenness {
  /** The factor by which the usual cluster-robust variance falls short. */
  readonly shortfall: number;
  readonly degrees: number;
}

/** For two clusters or more. With G of equal size, the results are exactly 1 and G − 1. */
export function unevenness(sizes: readonly number[]): Unevenness {
  const count = sizes.length;
  const total = sum(sizes);
  const weights = sizes.map((size) => (size * count) / total);
  const second = meanPower(weights, 2);
  const third = meanPower(weights, 3);
  const fourth = meanPower(weights, 4);
  const fifth = meanPower(weights, 5);

  // The mean of the weighted residuals' sum of squares, and half its variance, if each cluster's mean has variance 1.
  const expected = count * second - 2 * third + second * second;
  const ofEach = count * fourth + 2 * second * fourth - 4 * fifth;
  const ofPairs = second * second * (second * second - 4 * third) + 2 * second * fourth + 2 * third * third;
  // Where one cluster has nearly all the weight, these sums cancel down to their rounding.
  const degrees = Math.min(count - 1, Math.max(1, (expected * expected) / (ofEach + ofPairs)));
  return { shortfall: (second * (count - 1)) / expected, degrees };
}

function meanPower(values: readonly number[], exponent: number): number {
  let total = 0;
  for (const value of values) {
    let power = 1;
    for (let factors = 0; factors < exponent; factors++) power *= value;
    total += power;
  }
  return total / values.length;
}
