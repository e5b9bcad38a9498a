// The values of options of figures and tables, which are spelt alike on the command line and in a scenario.
import { expected, type Range } from "../../base/fields.js";
import { decimalOf } from "../../base/decimal.js";

export const DIGITS: Range = { min: 0, max: 15, integer: true };

/** Names with commas between them. */
export function parseNames(text: string): string[] {
  return text
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean);
}

export function parseRange(text: string, place: string): [number, number] {
  const ends = text.split(",").map((end) => decimalOf(end.trim()));
  const isRising = ends.length === 2 && ends[0] < ends[1] && ends.every(Number.isFinite);
  return isRising ? [ends[0], ends[1]] : expected(place, "two rising numbers, as in 1,1.5", text);
}

/** Each condition is NAME=VALUE. The values of one name are alternatives. */
export function parseConditions(conditions: readonly string[], place: string): Record<string, string[]> {
  const where = new Map<string, string[]>();
  for (const condition of conditions) {
    const [, name, value] = /^(.+?)=(.*)$/s.exec(condition) ?? expected(place, "NAME=VALUE", condition);
    where.set(name, [...(where.get(name) ?? []), value]);
  }
  return Object.fromEntries(where);
}
