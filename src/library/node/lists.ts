// The lists among the options of table() and compare() take the same short forms as in a scenario's outputs.
import type { Selection } from "../../analysis/selection.js";
import { asText, isObject } from "../../base/fields.js";
import { parseConditions } from "../../report/outputs/values.js";

/** One value, a list of them, or an object, which stands for a list of KEY=VALUE. */
function asTexts(given: unknown, place: string): string[] {
  if (isObject(given)) return Object.entries(given).map(([key, value]) => `${key}=${value}`);
  return [given].flat().map((value) => (value === "" ? value : asText(value, place)));
}

/** The options, with a list under each of these keys that they have. */
export function withLists<Options extends object>(
  options: Options,
  keys: readonly (keyof Options & string)[],
): Options {
  const given = keys.filter((key) => options[key] !== undefined && options[key] !== null);
  return { ...options, ...Object.fromEntries(given.map((key) => [key, asTexts(options[key], key)])) };
}

/** The option `where`, with a list for each column. */
export function conditionsOf(where: unknown): Selection["where"] {
  if (!isObject(where)) return parseConditions(asTexts(where ?? [], "where"), "where");
  const valuesOf = (column: string): string[] => [where[column]].flat().map(String);
  return Object.fromEntries(Object.keys(where).map((column) => [column, valuesOf(column)]));
}
