import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";

const SECONDS: Record<string, number> = {
  ns: 1e-9,
  us: 1e-6,
  µs: 1e-6,
  μs: 1e-6,
  ms: 1e-3,
  s: 1,
  sec: 1,
  m: 60,
  min: 60,
  h: 3600,
  d: 86400,
};
const CLOCK = /^(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;
const PART = /(\d+(?:\.\d+)?)\s*(ns|[uµμ]s|ms|min|sec|[smhd])\s*/iy;

/** Such as `184ms`, `1m 57s` or `1:02:03`, in seconds. NaN for anything else. */
export function parseDuration(text: string): number {
  const clock = text.includes(":") && CLOCK.exec(text);
  if (clock) return 3600 * Number(clock[1]) + 60 * Number(clock[2]) + Number(clock[3]);
  let total = text === "" ? NaN : 0;
  for (PART.lastIndex = 0; PART.lastIndex < text.length;) {
    const part = PART.exec(text);
    if (!part) return NaN;
    total += Number(part[1]) * SECONDS[part[2].toLowerCase()];
  }
  return total;
}

/** `what` names the value in an error. */
export type ReadTime = (text: string, place: string, what: string) => number;

/**
 * Reads one column of times. `unit` is the seconds in a bare number, if the column's name says. If it does not, a bare
 * number among times with units could be in any of them, so that is refused.
 */
export function timeReader(toNumber: (text: string) => number, unit?: number): ReadTime {
  let bare: string | undefined;
  let withUnit: string | undefined;
  return (text, place, what) => {
    const plain = toNumber(text);
    const isBare = !Number.isNaN(plain);
    const value = isBare ? inSeconds(plain, unit ?? 1) : parseDuration(text);
    if (Number.isNaN(value)) {
      const remedy = text.includes(",") ? "; write it with a decimal point" : "";
      fail(place, `${what}: ${quote(text)} is not a number${remedy}`);
    }
    if (value === 0 || unit !== undefined) return value;
    if (isBare) bare ??= text;
    else withUnit ??= text;
    if (bare && withUnit) {
      fail(place, `${quote(withUnit)} has a unit and ${quote(bare)} has none; give all times alike`);
    }
    return value;
  };
}

/** As many digits as a double is sure to hold. */
const DIGITS = 15;

/** As on paper. In doubles, 1.1 hours are 3960.0000000000005 seconds. */
export function inSeconds(amount: number, unit: number): number {
  if (unit === 1) return amount;
  const product = amount * unit;
  // A time stamp in nanoseconds needs every digit.
  if (Number(amount.toPrecision(DIGITS)) !== amount) return product;
  return Number(product.toPrecision(DIGITS));
}
