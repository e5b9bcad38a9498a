// What allot table and allot compare do, for the library.
import {
  comparePolicies,
  compareStudies,
  duelsOf,
  isRegression,
  type GateOptions,
  type Verdict,
} from "../analysis/compare.js";
import type { Warn } from "../base/errors.js";
import { asChoice, asNumber } from "../base/fields.js";
import { processWarning } from "../base/warning.js";
import { readStudy } from "../store/stored-study.js";
import { renderTable } from "./outputs/table.js";
import { toFraction } from "./tables/comparison-table.js";
import { TABLE_FORMATS, type TableFormat } from "./tables/format.js";
import type { TableOptions } from "./tables/study-table.js";
import { parseLength } from "./text/length.js";

/** A paper-style table of the study in `dir`, as text in `format` (default `text`). */
export function table(
  dir: string,
  options: TableOptions & { readonly format?: TableFormat; readonly width?: string; readonly onWarning?: Warn } = {},
): string {
  const format = asChoice(options.format ?? "text", "format", "format", TABLE_FORMATS);
  const width = options.width === undefined ? undefined : parseLength(options.width, "width");
  return renderTable(dir, { ...options, format, width, texLabels: undefined }, options.onWarning ?? processWarning);
}

export interface CompareOptions extends Partial<GateOptions> {
  /** Within one study: only this policy, and only against that one. */
  readonly policy?: string;
  readonly against?: string;
  readonly onWarning?: Warn;
}

export interface ComparisonRow {
  readonly policy: string;
  /** Within one study. */
  readonly against?: string;
  /** The values of the columns named in `by`. */
  readonly by: Record<string, string>;
  readonly pairs: number;
  /** The geometric mean change of makespans, as a fraction, with its 95% interval. */
  readonly change: number | null;
  readonly ciLow: number | null;
  readonly ciHigh: number | null;
  readonly wins: number;
  readonly ties: number;
  readonly losses: number;
  readonly p: number | null;
  readonly verdict: Verdict;
}

/** Holds the study in `next` against that in `base`. Without `next`, it compares the policies of `base`. */
export function compare(
  base: string,
  next?: string,
  options: CompareOptions = {},
): { rows: ComparisonRow[]; isRegression: boolean } {
  const { by = [], onWarning = processWarning } = options;
  const tolerance = asNumber(options.tolerance ?? 0, "tolerance", { min: 0 });
  const study = readStudy(base, onWarning);
  const isGate = next !== undefined;
  const comparisons = isGate
    ? compareStudies(study, readStudy(next, onWarning), { ...options, tolerance })
    : comparePolicies(study, duelsOf(study, options), by);
  const rows = comparisons.map(({ labels, pairs, estimate, wins, ties, losses, p, verdict }) => {
    const [change, ciLow, ciHigh] = [estimate?.mean, estimate?.low, estimate?.high].map(toFraction);
    return {
      policy: labels[0],
      ...(!isGate && { against: labels[1] }),
      by: Object.fromEntries(by.map((name, index) => [name, labels[labels.length - by.length + index]])),
      ...{ pairs: pairs.length, change, ciLow, ciHigh, wins, ties, losses, p, verdict },
    };
  });
  return { rows, isRegression: isGate && comparisons.some(isRegression) };
}
