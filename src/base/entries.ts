// Objects in a parsed JSON or YAML document, each with its place.
import { parseDecimal } from "./decimal.js";
import { asList, asObject, asText, expected, type Fields } from "./fields.js";
import { checkLimit } from "./limits.js";

export interface Entry {
  readonly fields: Fields;
  readonly place: string;
}

/** The first of these keys that the object has, in any letter case. They are given in lower case. */
export function keyAmong(fields: Fields, ...names: string[]): string | undefined {
  const exact = names.find((name) => Object.hasOwn(fields, name));
  const keys = exact === undefined ? Object.keys(fields) : [];
  return exact ?? names.map((name) => keys.find((key) => key.toLowerCase() === name)).find(Boolean);
}

export function valueAt(fields: Fields, ...names: string[]): unknown {
  const key = keyAmong(fields, ...names);
  return key === undefined ? undefined : (fields[key] ?? undefined);
}

export function entriesOf(list: unknown, place: string): Entry[] {
  checkLimit("edges", asList(list, place).length);
  return asList(list, place).map((value, index) => ({
    fields: asObject(value, `${place}[${index}]`),
    place: `${place}[${index}]`,
  }));
}

export function textAt({ fields, place }: Entry, key: string): string {
  return asText(valueAt(fields, key.toLowerCase()), `${place}.${key}`);
}

export function numberAt({ fields, place }: Entry, key: string): number | undefined {
  const value = fields[key] ?? valueAt(fields, key.toLowerCase());
  if (value === undefined || typeof value === "number") return value;
  return typeof value === "string" ? parseDecimal(value, place, key) : expected(`${place}.${key}`, "a number", value);
}
