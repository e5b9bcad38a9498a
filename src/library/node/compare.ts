import {
  comparePolicies,
  compareStudies,
  duelsOf,
  isRegression,
  type Comparison,
  type GateOptions,
  type Verdict,
} from "../../analysis/compare.js";
import { InputError, type Warn } from "../../base/errors.js";
import { asNumber, asText, isObject, optional } from "../../base/fields.js";
import { processWarning } from "../../base/warning.js";
import { changesOf, comparisonNotes } from "../../report/tables/comparison-table.js";
import { readStudy } from "../../store/stored-study.js";
import { optionsOf } from "../options.js";
import type { CheckedOptions } from "../types/checked.js";
import { Wording } from "../wording.js";
import { withLists } from "./lists.js";

/** The options of compare(). They are the flags of `allot compare`. */
export interface CompareOptions extends Partial<GateOptions> {
  /** Within one study: compares only this policy with the others. */
  readonly policy?: string;
  /** Within one study: compares policies only with this one. */
  readonly against?: string;
  /** Receives warnings. Default: Node's process warnings. */
  readonly onWarning?: Warn;
}

/** One policy against another, or against its own rows in an earlier study. */
export interface ComparisonRow {
  /** The name of the policy. */
  readonly policy: string;
  /** Within one study: the policy that it is compared with. */
  readonly against?: string;
  /** The values of the columns named in `by`. */
  readonly by: Record<string, string>;
  /** The number of pairs of runs. */
  readonly pairs: number;
  /** The geometric mean change of the value, as a fraction: 0.02 is 2% more. */
  readonly change: number | null;
  /** Where some value is 0 or negative: the mean difference, in place of `change`. The interval is then of this. */
  readonly difference: number | null;
  /** The lower end of the 95% interval. */
  readonly ciLow: number | null;
  /** The upper end of the 95% interval. */
  readonly ciHigh: number | null;
  /** The pairs in which the policy is better. */
  readonly wins: number;
  /** The pairs in which the two are equal. */
  readonly ties: number;
  /** The pairs in which the policy is worse. */
  readonly losses: number;
  /** The p-value, with Holm's correction. It is null where there is no sample to test. */
  readonly p: number | null;
  /** The outcome in a word. */
  readonly verdict: Verdict;
}

/** What compare() has found. */
export interface CompareResult {
  /** The rows of the table that `allot compare` prints. */
  rows: ComparisonRow[];
  /** Between two studies: whether a policy has become worse, fails or is missing. Within one study it is false. */
  isRegression: boolean;
  /** What the command prints under its table: the test, the scale, and what is held fixed. */
  notes: string[];
}

const KEYS = ["policy", "against", "by", "value", "test", "better", "tolerance", "common", "onWarning"];
const WORDING = Wording.ofOptions(KEYS);

/** Holds the study in the folder `next` against that in `base`. Without `next`, it compares the policies of `base`. */
export function compare<const Given>(
  base: string,
  next?: string,
  options?: CheckedOptions<Given, CompareOptions>,
): CompareResult {
  if (isObject(next)) throw new InputError("compare() takes its options third, as in compare(dir, undefined, options)");
  const known = optionsOf("compare", options as CompareOptions | undefined, KEYS);
  try {
    return compareFolders(asText(base, "base"), optional(next, "next", asText), withLists(known, ["by"]));
  } catch (error) {
    throw WORDING.error(error);
  }
}

function compareFolders(base: string, next: string | undefined, options: CompareOptions): CompareResult {
  const { by = [], onWarning = processWarning } = options;
  const tolerance = asNumber(options.tolerance ?? 0, "tolerance", { min: 0 });
  const study = readStudy(base, onWarning);
  const isGate = next !== undefined;
  if (isGate && (options.policy ?? options.against) !== undefined) {
    onWarning('compare() ignores "policy" and "against" between two studies, and compares each policy with itself');
  }
  const comparisons = isGate
    ? compareStudies(study, readStudy(next, onWarning), { ...options, tolerance })
    : comparePolicies(study, duelsOf(study, options), by, options);
  return {
    rows: comparisons.map((comparison) => rowOf(comparison, by, isGate)),
    isRegression: isGate && comparisons.some(isRegression),
    notes: comparisonNotes(comparisons, isGate ? tolerance : undefined).map((note) => WORDING.text(note)),
  };
}

function rowOf(comparison: Comparison, by: readonly string[], isGate: boolean): ComparisonRow {
  const { labels, pairs, wins, ties, losses, p, verdict } = comparison;
  return {
    policy: labels[0],
    ...(!isGate && { against: labels[1] }),
    by: Object.fromEntries(by.map((name, index) => [name, labels[labels.length - by.length + index]])),
    pairs: pairs.length,
    ...changesOf(comparison),
    wins,
    ties,
    losses,
    p,
    verdict,
  };
}
