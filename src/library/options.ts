import type { SolveOptions } from "../allotment/solve.js";
import { quote } from "../base/errors.js";
import { isObject } from "../base/fields.js";
import { processWarning } from "../base/warning.js";

export const SOLVE_KEYS = ["solver", "gap", "onProgress", "onWarning"];
export const NOISE_KEYS = ["noise", "seed"];

/** Warns of what is no option. A misspelt one would otherwise give a plausible result for another question. */
export function optionsOf<T extends object>(caller: string, options: T, known: readonly string[]): Partial<T> {
  if (!isObject(options)) {
    processWarning(`${caller}() takes its options as an object, and ignores ${quote(String(options))}`);
    return {};
  }
  for (const key in options) {
    if (known.includes(key)) continue;
    const warn = (options as SolveOptions).onWarning ?? processWarning;
    warn(`${caller}() has no option ${quote(key)}, and ignores it; its options are ${known.join(", ")}`);
  }
  return options;
}
