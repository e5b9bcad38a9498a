// A list in place of a value is an axis to sweep.
import { within } from "../base/errors.js";
import { asFilledList, child, fail, isObject, type Fields } from "../base/fields.js";
import { checkLimit } from "../base/limits.js";
import { isDraw } from "./distribution.js";

export type Parameters = Record<string, number | string>;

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
  return product(
    Object.entries(fields).map(([key, json]) => [key, axisValues(json, child(place, key), (value) => value)]),
    place,
  );
}

/** A combination that is not wanted is dropped as soon as it shows, so that the others need not fit the limit. */
function product(axes: [string, unknown[]][], place: string, isWanted?: (partial: Fields) => boolean): Fields[] {
  const checkCount = (count: number): void => within(place, () => checkLimit("workload settings in a study", count));
  if (!isWanted) checkCount(axes.reduce((count, [, values]) => count * values.length, 1));
  let all: Fields[] = [{}];
  for (const [key, values] of axes) {
    checkCount(all.length * values.length);
    all = all.flatMap((partial) => values.map((value) => ({ ...partial, [key]: value })));
    if (isWanted) all = all.filter(isWanted);
  }
  return all;
}

/** The lists of a mix are its own, and no axes. */
const isParts = (name: string): boolean => /(^|\.)law(\.of\.\d+)*\.of$/.test(name);
const isWeights = (name: string, json: unknown[]): boolean =>
  /(^|\.)law(\.of\.\d+)*\.weights$/.test(name) && !json.some(Array.isArray);

/** A plain list of sizes is one value. A list of lists or of rules is an axis. */
const isSizes = (name: string, json: unknown[]): boolean =>
  /(^|\.)sizes$/.test(name) &&
  !name.startsWith("graph.") &&
  json.every((size) => typeof size === "number" || isDraw(size));
const isOneValue = (name: string, json: unknown[]): boolean => isWeights(name, json) || isSizes(name, json);

/** The keys under these are the user's own words, and one of them may happen to be that of a draw. */
const NAMED_BY_USER = /^(graph|kinds)$|(^|\.)(parameters|resources)$/;

/** Whether the value under this column's name has further columns in it. A generator's own parameters never do. */
function isBranch(json: unknown, name: string): json is Fields {
  if (Array.isArray(json)) return isParts(name);
  if (!isObject(json) || name.startsWith("graph.")) return false;
  return NAMED_BY_USER.test(name) || (!isDraw(json) && !/(^|\.)time$/.test(name));
}

/** A test of some values, under their paths. What fails it must go on failing when more values are added. */
export type LeafTest = (leaves: [name: string, value: unknown][]) => boolean;

/** Every way to fix the axes of a workload, at any depth. `name` is the path within it, such as `law.d`. */
export function expandAxes(json: unknown, name: string, place: string, isWanted?: LeafTest): unknown[] {
  if (isBranch(json, name)) {
    const axes = Object.entries(json).map(([key, value]): [string, unknown[]] => [
      key,
      expandAxes(value, child(name, key), child(place, key), isWanted),
    ]);
    const shaped = (chosen: Fields): unknown => (Array.isArray(json) ? Object.values(chosen) : chosen);
    return product(axes, place, isWanted && ((partial) => isWanted(leavesOf(shaped(partial), name)))).map(shaped);
  }
  if (!Array.isArray(json) || isOneValue(name, json)) return [json];
  const expand = (value: unknown, at: string): unknown[] =>
    isObject(value) ? expandAxes(value, name, at, isWanted) : [value];
  return axisValues(json, place, expand).flat();
}

/** Every value that each path takes, without forming the combinations. */
export function valuesOfAxes(json: unknown, name = ""): [string, unknown][] {
  if (isBranch(json, name)) {
    return Object.entries(json).flatMap(([key, value]) => valuesOfAxes(value, child(name, key)));
  }
  if (!Array.isArray(json) || isOneValue(name, json)) return json === undefined ? [] : [[name, json]];
  return json.flatMap((value) => (isObject(value) ? valuesOfAxes(value, name) : [[name, value] as [string, unknown]]));
}

/** The values under the names of their columns. */
export function leavesOf(json: unknown, name = ""): [string, unknown][] {
  if (!isBranch(json, name)) return json === undefined ? [] : [[name, json]];
  return Object.entries(json).flatMap(([key, value]) => leavesOf(value, child(name, key)));
}

export function sweptNames(json: unknown): string[] {
  const isAxis = ([name, value]: [string, unknown]): boolean =>
    Array.isArray(value) && !isOneValue(name, value) && !value.some((each) => isBranch(each, name));
  return leavesOf(json)
    .filter(isAxis)
    .map(([name]) => name);
}

/** A parameter's value for a CSV cell: a number, a word, or a draw such as `uniform(1 100)`. */
export function parameterValue(value: unknown): number | string {
  if (typeof value === "number" || typeof value === "string") return value;
  if (!isDraw(value)) return JSON.stringify(value);
  const [[kind, numbers]] = Object.entries(value as Fields);
  return `${kind}(${Array.isArray(numbers) ? numbers.map(parameterValue).join(" ") : ""})`;
}
