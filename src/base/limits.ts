import { countText, InputError } from "./errors.js";

/** Set well above real use. They turn a typing slip into a message instead of an exhausted machine. */
export const LIMITS = {
  /** Just under the longest string that Node can hold. */
  "bytes in a file": 500_000_000,
  "characters of YAML": 100_000_000,
  tasks: 5_000_000,
  edges: 50_000_000,
  processors: 1_048_576,
  "demands (tasks × resources)": 50_000_000,
  "levels of nesting": 100,
  /** It leaves room for the levels of a file around the data, so that what we write can be read back. */
  "levels of nesting in data": 64,
  "characters in a formula": 500,
  "values of formulas": 12_000_000,
  "attributes in a graph": 1_000,
  "workload settings in a study": 100_000,
  "policies in a study": 1_000,
  "runs in a study": 50_000_000,
} as const;

/** Sums of times multiplied by processors and flows must stay finite, and times must keep full precision. */
export const TIME_RANGE = { least: 1e-100, most: 1e100 } as const;

export function checkLimit(what: keyof typeof LIMITS, count: number, advice = ""): void {
  if (count > LIMITS[what]) {
    const [found, limit] = [Math.ceil(count), LIMITS[what]].map(countText);
    throw new InputError(`${found} ${what} is past the limit of ${limit}${advice && `; ${advice}`}`);
  }
}
