// The laws' names and parameters, as files spell them.
import { quote, within } from "../../base/errors.js";
import { asChoice, asNumber, asObject, asText, child, fail, type Fields, type Range } from "../../base/fields.js";
import { compileFormula, RESERVED_NAMES, type Formula } from "../speedup/formula.js";
import {
  AmdahlLaw,
  CommunicationLaw,
  FormulaLaw,
  GeneralLaw,
  PowerLaw,
  RooflineLaw,
  type Law,
  type LawType,
} from "../speedup/laws.js";

const SHARE: Range = { min: 0, max: 1 };
const LIMIT: Range = { min: 1, integer: true };
const OVERHEAD: Range = { min: 0, max: 1e6 };
export const ANY_NUMBER: Range = { min: -Infinity };

interface NumericLaw {
  readonly ranges: Record<string, Range>;
  /** Takes the parameters in the order of `ranges`. */
  create(...values: number[]): Law;
}

export const NUMERIC_LAWS: Record<Exclude<LawType, "formula">, NumericLaw> = {
  power: { ranges: { d: SHARE }, create: (d) => new PowerLaw(d) },
  amdahl: { ranges: { s: SHARE }, create: (s) => new AmdahlLaw(s) },
  roofline: { ranges: { limit: LIMIT }, create: (limit) => new RooflineLaw(limit) },
  communication: { ranges: { c: OVERHEAD }, create: (c) => new CommunicationLaw(c) },
  general: { ranges: { s: SHARE, limit: LIMIT, c: OVERHEAD }, create: (s, limit, c) => new GeneralLaw(s, limit, c) },
};

export const LAW_KEYS: Record<LawType, string[]> = {
  ...(Object.fromEntries(
    Object.entries(NUMERIC_LAWS).map(([type, { ranges }]) => [type, Object.keys(ranges)]),
  ) as Record<LawType, string[]>),
  formula: ["expression", "parameters"],
};

/** For tasks that are given no law. */
export const DEFAULT_LAW = { type: "power", d: 0.5 } as const;

/** Checks the type and the keys, and leaves their values to the caller. */
export function lawTypeOf<T extends string>(json: unknown, place: string, keys: Record<T, string[]>): T {
  const { type } = asObject(json, place);
  if (type === undefined) asObject(json, place, ["type", ...Object.values<string[]>(keys).flat()]);
  const known = asChoice(type, child(place, "type"), "law", Object.keys(keys) as T[]);
  asObject(json, place, ["type", ...keys[known]]);
  return known;
}

/** A formula's parameters, in a fixed order. */
export function parseParameters<T>(
  json: unknown,
  place: string,
  parse: (value: unknown, place: string) => T,
): Record<string, T> {
  const names = Object.keys(asObject(json ?? {}, place)).sort();
  const bad = names.find((name) => RESERVED_NAMES.includes(name) || !/^\p{L}[\p{L}\d_]*$/u.test(name));
  if (bad !== undefined) fail(place, `${quote(bad)} cannot be a parameter's name`);
  return Object.fromEntries(names.map((name) => [name, parse((json as Fields)[name], child(place, name))]));
}

/** Remembers the last values made, since tasks mostly repeat a few formulas, and a process may meet any number. */
function remembering<T>(): (key: string, make: () => T) => T {
  const known = new Map<string, T>();
  return (key, make) => {
    if (!known.has(key) && known.size >= 1000) known.clear();
    if (!known.has(key)) known.set(key, make());
    return known.get(key)!;
  };
}

const [compiled, formulaLaws] = [remembering<Formula>(), remembering<Law>()];

export function formulaLaw(expression: string, parameters: Record<string, number>): Law {
  const names = Object.keys(parameters);
  return formulaLaws(JSON.stringify([expression, parameters]), () => {
    const formula = compiled(JSON.stringify([expression, names]), () => compileFormula(expression, names));
    return new FormulaLaw(expression, formula, parameters);
  });
}

/** What lawTypeOf checks, but quickly enough for a million tasks. */
function isWellKeyed(fields: Fields): boolean {
  if (typeof fields.type !== "string" || !Object.hasOwn(LAW_KEYS, fields.type)) return false;
  const keys = LAW_KEYS[fields.type as LawType];
  for (const key in fields) if (key !== "type" && !keys.includes(key)) return false;
  return true;
}

export function parseLaw(json: unknown, place: string): Law {
  const fields = asObject(json, place);
  const type = isWellKeyed(fields) ? (fields.type as LawType) : lawTypeOf(json, place, LAW_KEYS);
  if (type !== "formula") {
    const { create, ranges } = NUMERIC_LAWS[type];
    return create(...LAW_KEYS[type].map((key) => asNumber(fields[key], child(place, key), ranges[key])));
  }
  const at = child(place, "expression");
  const parameters = parseParameters(fields.parameters, child(place, "parameters"), (value, where) =>
    asNumber(value, where, ANY_NUMBER),
  );
  const expression = asText(fields.expression, at);
  return within(at, () => formulaLaw(expression, parameters));
}
