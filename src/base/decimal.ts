// Numbers as they are written: by the shortest decimal that stands for each.
import { quote } from "./errors.js";
import { fail } from "./fields.js";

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

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Stricter than Number(), which takes "" as 0 and "0x10" as 16. */
export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

/** NaN for what is no number. One too small for a double becomes the least there is, which no limit mistakes for 0. */
export function decimalOf(text: string): number {
  if (!isDecimal(text)) return NaN;
  return Number(text) || (/^[^e]*[1-9]/i.test(text) ? Number.MIN_VALUE : 0);
}

export function parseDecimal(text: string, place: string, what: string): number {
  const trimmed = text.trim();
  if (isDecimal(trimmed)) return decimalOf(trimmed);
  fail(
    place,
    `${what} is ${quote(text)}, which is not a number${text.includes(",") ? "; write it with a decimal point" : ""}`,
  );
}
