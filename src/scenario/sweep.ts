// A list in place of a value is an axis to sweep.
import { within } from "../model/errors.js";
import { asFilledList, child, fail, isObject, type Fields } from "../model/fields.js";
import { checkLimit } from "../model/limits.js";

export function axisValues<T>(json: unknown, place: string, parse: (value: unknown, place: string) => T): T[] {
  if (!Array.isArray(json)) return [parse(json, place)];
  const seen = new Set<string>();
  return asFilledList(json, place).map((value, index) => {
    const text = JSON.stringify(value);
    if (seen.has(text)) fail(`${place}[${index}]`, `${text} is in the list twice`);
    seen.add(text);
    return parse(value, `${place}[${index}]`);
  });
}

export function countCombinations(fields: Fields): number {
  return Object.values(fields).reduce<number>((count, value) => count * (Array.isArray(value) ? value.length : 1), 1);
}

/** Every combination of the fields that are lists. The last field varies fastest. */
export function combinations(fields: Fields, place: string): Fields[] {
  within(place, () => checkLimit("workload settings in a study", countCombinations(fields)));
  let all: Fields[] = [{}];
  for (const [key, json] of Object.entries(fields)) {
    const values = axisValues(json, child(place, key), (value) => value);
    all = all.flatMap((partial) => values.map((value) => ({ ...partial, [key]: value })));
  }
  return all;
}

/** A parameter's value for a CSV cell: a number, a word, or a draw such as `uniform(1 100)`. */
export function parameterValue(value: unknown): number | string {
  if (!isObject(value)) return value as number | string;
  const [[kind, pair]] = Object.entries(value);
  return `${kind}(${(pair as number[]).join(" ")})`;
}
