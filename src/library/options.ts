import type { SolveOptions } from "../allotment/solve.js";
import { quote } from "../base/errors.js";
import { isObject, nearestName } from "../base/fields.js";
import { processWarning } from "../base/warning.js";

export const SOLVE_KEYS = ["solver", "gap", "onProgress", "onWarning"];
export const NOISE_KEYS = ["noise", "seed"];

/** Warns of what is no option. A misspelt one would otherwise give a plausible result for another question. */
export function optionsOf<T extends object>(caller: string, options: T | undefined, known: readonly string[]): T {
  if (options === undefined) return {} as T;
  if (!isObject(options)) {
    processWarning(`${caller}() takes its options as an object, and ignores ${quote(String(options))}`);
    return {} as T;
  }
  for (const key in options) {
    if (known.includes(key)) continue;
    const warn = (options as SolveOptions).onWarning ?? processWarning;
    const nearest = nearestName(key, known);
    const lead = nearest === undefined ? "its" : `did you mean ${quote(nearest)}? Its`;
    warn(`${caller}() has no option ${quote(key)}, and ignores it; ${lead} options are ${known.join(", ")}`);
  }
  return options;
}
