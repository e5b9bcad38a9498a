// A list in place of a value is an axis to sweep.
import { within } from "../base/errors.js";
import { asFilledList, child, fail, isObject, type Fields } from "../base/fields.js";
import { checkLimit } from "../base/limits.js";
import { isDrawInData } from "./data-spec.js";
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

/** The keys that lead to a value within a workload. With dots between them, they are its column's name. */
type Path = readonly string[];

const nameOf = (path: Path): string => path.join(".");

/** How far below a workload's or a kind's `data` this lies: 0 at the key itself, and less than 0 outside of it. */
function depthInData(path: Path): number {
  const position = path[0] === "kinds" ? 2 : 0;
  return path[position] === "data" ? path.length - 1 - position : -1;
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

/** A list within data is the user's own. Only one in place of the whole data is an axis. */
function isAxis(json: unknown, path: Path): json is unknown[] {
  if (!Array.isArray(json)) return false;
  const depth = depthInData(path);
  return depth >= 0 ? depth === 0 : !isWeights(nameOf(path), json) && !isSizes(nameOf(path), json);
}

/** The keys under these are the user's own words, and one of them may happen to be that of a draw. */
const NAMED_BY_USER = /^(graph|kinds)$|(^|\.)(parameters|resources)$/;

/** Whether the value has further columns in it. A generator's own parameters never do. */
function isBranch(json: unknown, path: Path): json is Fields {
  if (typeof json !== "object" || json === null) return false;
  if (depthInData(path) >= 0) return isObject(json) && Object.keys(json).length > 0 && !isDrawInData(json);
  const name = nameOf(path);
  if (Array.isArray(json)) return isParts(name);
  if (name.startsWith("graph.")) return false;
  return NAMED_BY_USER.test(name) || (!isDraw(json) && !/(^|\.)time$/.test(name));
}

/** A test of some values, under their paths. What fails it must go on failing when more values are added. */
export type LeafTest = (leaves: [name: string, value: unknown][]) => boolean;

/** Every way to fix the axes of a workload, at any depth. `name` is the path within it, such as `law.d`. */
export function expandAxes(json: unknown, name: string, place: string, isWanted?: LeafTest): unknown[] {
  return expandAt(json, name === "" ? [] : name.split("."), place, isWanted);
}

function expandAt(json: unknown, path: Path, place: string, isWanted?: LeafTest): unknown[] {
  if (isBranch(json, path)) {
    const axes = Object.entries(json).map(([key, value]): [string, unknown[]] => [
      key,
      expandAt(value, [...path, key], child(place, key), isWanted),
    ]);
    const shaped = (chosen: Fields): unknown => (Array.isArray(json) ? Object.values(chosen) : chosen);
    return product(axes, place, isWanted && ((partial) => isWanted(leavesOf(shaped(partial), path)))).map(shaped);
  }
  if (!isAxis(json, path)) return [json];
  const expand = (value: unknown, at: string): unknown[] =>
    isObject(value) ? expandAt(value, path, at, isWanted) : [value];
  return axisValues(json, place, expand).flat();
}

/** Every value that each path takes, without forming the combinations. */
export function valuesOfAxes(json: unknown, path: Path = []): [string, unknown][] {
  return pathsToLeaves(json, path).flatMap(([at, leaf]): [string, unknown][] => {
    if (!isAxis(leaf, at)) return [[nameOf(at), leaf]];
    return leaf.flatMap((value) => (isObject(value) ? valuesOfAxes(value, at) : [[nameOf(at), value]]));
  });
}

function pathsToLeaves(json: unknown, path: Path): [Path, unknown][] {
  if (!isBranch(json, path)) return json === undefined ? [] : [[path, json]];
  return Object.entries(json).flatMap(([key, value]) => pathsToLeaves(value, [...path, key]));
}

/** The values under the names of their columns. */
export function leavesOf(json: unknown, path: Path = []): [string, unknown][] {
  return pathsToLeaves(json, path).map(([at, value]) => [nameOf(at), value]);
}

export function sweptNames(json: unknown): string[] {
  return pathsToLeaves(json, [])
    .filter(([path, value]) => isAxis(value, path) && !value.some((each) => isBranch(each, path)))
    .map(([path]) => nameOf(path));
}

/** A parameter's value for a CSV cell: a number, a word, or a draw such as `uniform(1 100)`. */
export function parameterValue(value: unknown): number | string {
  if (typeof value === "number" || typeof value === "string") return value;
  if (!isDraw(value)) return JSON.stringify(value);
  const [[kind, numbers]] = Object.entries(value as Fields);
  if (kind === "exponential") return `${kind}(${parameterValue(numbers)})`;
  return `${kind}(${Array.isArray(numbers) ? numbers.map(parameterValue).join(" ") : ""})`;
}

/** The same for what only the user's code reads. Stored studies have `{ "exponential": 5 }` there as JSON, so it stays so. */
export function usersValue(value: unknown): number | string {
  return isObject(value) && "exponential" in value ? JSON.stringify(value) : parameterValue(value);
}

/** The cell of a workload's parameter, such as `law.d`. */
export function cellOf(name: string, value: unknown): number | string {
  return name.startsWith("graph.") ? usersValue(value) : parameterValue(value);
}
