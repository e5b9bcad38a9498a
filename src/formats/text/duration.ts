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
const PART = /(\d+(?:\.\d+)?)\s*(ns|[uµμ]s|ms|min|sec|[smhd])\s*/iy;

/** Such as `184ms`, `1m 57s` or `1:02:03`, in seconds. NaN for anything else. */
export function parseDuration(text: string): number {
  const clock = /^(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/.exec(text);
  if (clock) return 3600 * Number(clock[1]) + 60 * Number(clock[2]) + Number(clock[3]);
  let total = text === "" ? NaN : 0;
  for (PART.lastIndex = 0; PART.lastIndex < text.length;) {
    const part = PART.exec(text);
    if (!part) return NaN;
    total += Number(part[1]) * SECONDS[part[2].toLowerCase()];
  }
  return total;
}

/** Reads one column of times. A bare number among times with units could be in any of them, so that is refused. */
export function timeReader(toNumber: (text: string) => number): (text: string, place: string, what: string) => number {
  const seen: [plain?: string, withUnit?: string] = [];
  return (text, place, what) => {
    const plain = toNumber(text);
    const value = Number.isNaN(plain) ? parseDuration(text) : plain;
    if (Number.isNaN(value)) {
      fail(
        place,
        `${what}: ${quote(text)} is not a number${text.includes(",") ? "; write it with a decimal point" : ""}`,
      );
    }
    if (value !== 0) seen[Number(Number.isNaN(plain))] ??= text;
    if (seen[0] && seen[1]) {
      fail(place, `${quote(seen[1])} has a unit and ${quote(seen[0])} has none; give all times alike`);
    }
    return value;
  };
}
