import type { Comparison } from "../../analysis/compare.js";
import { expm1 } from "../../base/math/exp-log.js";
import { ANY_SAMPLE } from "../text/study-notes.js";
import { inOneNotation } from "./notation.js";
import type { Table } from "./table.js";

export const CHANGE_NOTE = `The change is the geometric mean over paired makespans; ${ANY_SAMPLE} is one sample.`;
export const DUEL_NOTE = "p tests any change (two-sided paired t, Holm's correction).";

/** A logarithm of a ratio, as a change in percent. */
export function percent(change: number | null | undefined): string {
  if (change === null || change === undefined) return "-";
  return `${change > 0 ? "+" : ""}${(100 * expm1(change)).toFixed(2)}%`;
}

export function toFraction(change?: number | null): number | null {
  return typeof change === "number" ? expm1(change) : null;
}

export function comparisonTable(
  comparisons: readonly Comparison[],
  labelNames: readonly string[],
  notes: string[],
  /** For a paper's column: only the change, its margin and p. */
  isBrief = false,
): Table {
  const isGate = comparisons.some(({ pBetter }) => pBetter !== undefined);
  const shown = (p: number | null): string => (p === null ? "-" : p < 0.0001 ? "<0.0001" : p.toFixed(4));
  const rows = comparisons.map(({ labels, pairs, estimate, wins, ties, losses, p, pBetter, verdict }) => [
    ...labels,
    ...[pairs.length, estimate?.graphs ?? 0].map(String),
    percent(estimate?.mean),
    estimate && estimate.low !== null ? `${percent(estimate.low)} to ${percent(estimate.high)}` : "-",
    ...[wins, ties, losses].map(String),
    shown(pBetter ?? p),
    verdict,
  ]);

  const data = comparisons.map(({ labels, pairs, estimate, wins, ties, losses, p, pBetter, verdict }) => [
    ...[...labels, pairs.length, estimate?.graphs ?? 0],
    ...[estimate?.mean, estimate?.low, estimate?.high].map(toFraction),
    ...[wins, ties, losses, p, verdict, ...(isGate ? [pBetter] : [])],
  ]);
  const partial = comparisons.flatMap(({ labels, pairs, leftOut }) =>
    leftOut > 0
      ? [
          `${labels.join(", ")}: only ${pairs.length} of ${pairs.length + leftOut} cases; in the others a run failed or was not applicable.`,
        ]
      : [],
  );
  if (isBrief) {
    const cells = comparisons.map(({ labels, estimate, p, pBetter }) => [
      ...labels,
      percent(estimate?.mean) +
        (estimate && estimate.high !== null
          ? ` ± ${(50 * (expm1(estimate.high) - expm1(estimate.low!))).toFixed(2)}`
          : ""),
      shown(pBetter ?? p),
    ]);
    return {
      header: [...labelNames, "change", "p"],
      rows: inOneNotation(labelNames, cells),
      labelColumns: labelNames.length,
      notes: [...notes, "± is half the width of the 95% interval.", ...partial],
    };
  }
  const header = (...interval: string[]): string[] => [
    ...labelNames,
    "pairs",
    "graphs",
    "change",
    ...interval,
    "wins",
    "ties",
    "losses",
    "p",
    "verdict",
  ];
  return {
    header: header("95% interval"),
    rows: inOneNotation(labelNames, rows),
    labelColumns: labelNames.length,
    notes: [...notes, ...partial],
    data: [[...header("ci_low", "ci_high"), ...(isGate ? ["p_better"] : [])], ...data],
  };
}
