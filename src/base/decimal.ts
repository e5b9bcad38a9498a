// Numbers as they are written: by the shortest decimal that stands for each.

export interface Digits {
  /** Without leading or trailing zeros. */
  readonly significant: number;
  /** The power of ten of the first digit. */
  readonly exponent: number;
  /** Places after the point. Negative for a whole number that ends in zeros. */
  readonly decimals: number;
}

export function digitsOf(value: number): Digits {
  const [mantissa, power] = Math.abs(value).toExponential().split("e");
  const significant = mantissa.replace(".", "").length;
  const exponent = Number(power);
  return { significant, exponent, decimals: significant - 1 - exponent };
}

/** The most that toFixed() takes. */
const MOST_DECIMALS = 100;

/** a − b as on paper. In doubles, 1700000000.1 − 1700000000 is 0.0999999046. */
export function decimalDifference(a: number, b: number): number {
  if (!Number.isFinite(a) || (Number.isInteger(a) && Number.isInteger(b))) return a - b;
  const decimals = Math.max(digitsOf(a).decimals, digitsOf(b).decimals);
  return decimals <= MOST_DECIMALS ? Number((a - b).toFixed(decimals)) : a - b;
}
