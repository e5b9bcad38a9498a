import type { Comparison, Terms } from "../../analysis/compare.js";
import { LEVEL } from "../../analysis/inference.js";
import { twoSided } from "../../analysis/paired-tests.js";
import { expm1 } from "../../base/math/exp-log.js";
import type { CsvCell } from "../../formats/text/csv-output.js";
import { MOST_EXACT } from "../../theory/rank-tests.js";
import { ANY_SAMPLE } from "../text/study-notes.js";
import { inOneNotation } from "./notation.js";
import { brief, type Table } from "./table.js";

/** Even if all of so many ranks have one sign, a two-sided p stays above the level. */
const TOO_FEW_RANKS = 5;
const DIFFERENCE_DIGITS = 4;

/** The logarithm of a ratio becomes a fraction, and a difference stays as it is. */
function plain(change: number | null | undefined, { isDifference }: Terms): number | null {
  if (change === null || change === undefined) return null;
  return isDifference ? change : expm1(change);
}

function sizeText(size: number, { isDifference }: Terms): string {
  return isDifference ? String(Number(size.toPrecision(DIFFERENCE_DIGITS))) : (100 * size).toFixed(2);
}

/** A change with its sign: in percent, or as a difference in the value's own unit. */
export function changeText(change: number | null | undefined, terms: Terms): string {
  const size = plain(change, terms);
  return size === null ? "-" : `${size > 0 ? "+" : ""}${sizeText(size, terms)}${terms.isDifference ? "" : "%"}`;
}

type Changes = Record<"change" | "difference" | "ciLow" | "ciHigh", number | null>;

/** Either the change, as a fraction, or the difference; and its interval. */
export function changesOf({ estimate, terms }: Comparison): Changes {
  const mean = plain(estimate?.mean, terms);
  return {
    change: terms.isDifference ? null : mean,
    difference: terms.isDifference ? mean : null,
    ciLow: plain(estimate?.low, terms),
    ciHigh: plain(estimate?.high, terms),
  };
}

/** What the figures mean. Only a comparison of two studies has a `tolerance`. */
export function comparisonNotes(comparisons: readonly Comparison[], tolerance?: number): string[] {
  const [{ terms }] = comparisons;
  const values = terms.value === "makespan" ? "makespans" : `values of ${terms.value}`;
  const meaning = terms.isDifference
    ? `Some ${values} are 0 or negative, so the table has their mean difference instead of a change in percent`
    : `The change is the geometric mean over paired ${values}`;
  const notes = [`${meaning}; ${ANY_SAMPLE} is one sample.`];
  if (terms.value !== "makespan" || terms.measure.higherIsBetter) {
    notes.push(`${terms.measure.higherIsBetter ? "Higher" : "Lower"} values count as better.`);
  }
  notes.push(testNote(terms, values, tolerance));
  notes.push(...untestedNotes(comparisons), ...rankNotes(comparisons));
  if (terms.held.length > 0) {
    notes.push(`Held at the scenario's point: ${terms.held.map((setting) => setting.join(" = ")).join(", ")}.`);
  }
  return notes;
}

function testNote({ test, measure, isDifference }: Terms, values: string, tolerance?: number): string {
  const method = `${test === "t" ? "paired t" : "Wilcoxon signed-rank"}, Holm's correction`;
  if (tolerance === undefined) return `p tests any change (two-sided ${method}).`;
  const limit = `${brief(100 * tolerance)}%${isDifference ? " of the base's mean" : ""}`;
  const question = measure.higherIsBetter
    ? `a fall of more than ${limit}, or the growth where ${values} grew`
    : `a growth above ${limit}, or the fall where ${values} fell`;
  return `p tests ${question} (${method}); false alarms have a chance of at most ${100 * LEVEL}%.`;
}

/** For the rows that have pairs, but no p. */
function untestedNotes(comparisons: readonly Comparison[]): string[] {
  const untested = comparisons.flatMap(({ estimate, p }) => (estimate && p === null ? [estimate] : []));
  const notes: string[] = [];
  if (untested.some(({ isSampled }) => !isSampled)) {
    notes.push("Where nothing was drawn and p is missing, no test was made: the mean on these files decides.");
  }
  if (untested.some(({ isSampled, low }) => !isSampled && low !== null)) {
    notes.push("The interval is then for other files like them.");
  }
  if (untested.some(({ isSampled }) => isSampled)) notes.push("A single sample allows no test.");
  return notes;
}

function rankNotes(comparisons: readonly Comparison[]): string[] {
  const tests = comparisons.flatMap(({ finding }) => finding.ranks ?? []);
  if (tests.length === 0) return [];
  const [{ terms }] = comparisons;
  const ranked = terms.isDifference ? "difference" : "logarithm of the ratio";
  const notes = [
    `The test ranks each sample's mean ${ranked}, and drops zeros.`,
    `The verdict is that of the ranks. The ${changeHeading(terms)} and its interval are those of the mean, and can disagree with it.`,
    tests.every(({ isExact }) => isExact)
      ? "p is exact, also with ties."
      : `p is exact up to ${MOST_EXACT} ranks, and beyond that from the normal approximation with the correction for ties.`,
  ];
  if (comparisons.some(({ estimate, finding }) => finding.ranks && !estimate!.isSampled)) {
    notes.push("Where nothing was drawn, each file is one sample.");
  }
  if (tests.some(({ ranked }) => ranked > 0 && ranked <= TOO_FEW_RANKS)) {
    notes.push(`With ${TOO_FEW_RANKS} ranks or fewer, a two-sided p cannot fall below ${100 * LEVEL}%.`);
  }
  return notes;
}

/** A heading, and what each comparison has under it. */
type Column<T> = readonly [heading: string, of: (comparison: Comparison) => T];

export function pText({ p, pBetter }: Comparison): string {
  const shown = pBetter ?? p;
  return shown === null ? "-" : shown < 0.0001 ? "<0.0001" : shown.toFixed(4);
}

const SIZES: Column<number>[] = [
  ["pairs", ({ pairs }) => pairs.length],
  ["graphs", ({ estimate }) => estimate?.graphs ?? 0],
];
const OUTCOMES: Column<number>[] = [
  ["wins", ({ wins }) => wins],
  ["ties", ({ ties }) => ties],
  ["losses", ({ losses }) => losses],
];
const VERDICT: Column<string> = ["verdict", ({ verdict }) => verdict];
const RANK_SUMS: Column<string | number>[] = [
  ["W+", ({ finding }) => finding.ranks?.positive ?? "-"],
  ["W-", ({ finding }) => finding.ranks?.negative ?? "-"],
];
/** All that it takes to check the test with another program. */
const RANK_DATA: Column<CsvCell>[] = [
  ["ranked", ({ finding }) => finding.ranks?.ranked],
  ["w_plus", ({ finding }) => finding.ranks?.positive],
  ["w_minus", ({ finding }) => finding.ranks?.negative],
  ["method", ({ finding }) => finding.ranks && (finding.ranks.isExact ? "exact" : "normal")],
  ["p_two_sided_uncorrected", ({ finding }) => twoSided(finding)],
];

function changeHeading({ isDifference }: Terms): "difference" | "change" {
  return isDifference ? "difference" : "change";
}

function fullColumns(terms: Terms): Column<string | number>[] {
  const interval = ({ estimate }: Comparison): string =>
    estimate && estimate.low !== null
      ? `${changeText(estimate.low, terms)} to ${changeText(estimate.high, terms)}`
      : "-";
  return [
    ...SIZES,
    [changeHeading(terms), ({ estimate }) => changeText(estimate?.mean, terms)],
    ["95% interval", interval],
    ...OUTCOMES,
    ...(terms.test === "wilcoxon" ? RANK_SUMS : []),
    ["p", pText],
    VERDICT,
  ];
}

/** Ranks can lean the other way than the mean, so under Wilcoxon's test the change does not give the verdict away. */
function briefColumns(terms: Terms): Column<string>[] {
  const withMargin = (comparison: Comparison): string => {
    const { ciLow, ciHigh } = changesOf(comparison);
    const margin = ciLow === null || ciHigh === null ? "" : ` ± ${sizeText((ciHigh - ciLow) / 2, terms)}`;
    return changeText(comparison.estimate?.mean, terms) + margin;
  };
  return [[changeHeading(terms), withMargin], ["p", pText], ...(terms.test === "wilcoxon" ? [VERDICT] : [])];
}

function dataColumns(terms: Terms, isGate: boolean): Column<CsvCell>[] {
  const columns: Column<CsvCell>[] = [
    ...SIZES,
    [changeHeading(terms), (comparison) => changesOf(comparison)[changeHeading(terms)]],
    ["ci_low", (comparison) => changesOf(comparison).ciLow],
    ["ci_high", (comparison) => changesOf(comparison).ciHigh],
    ...OUTCOMES,
    ["p", ({ p }) => p],
    VERDICT,
  ];
  if (isGate) columns.push(["p_better", ({ pBetter }) => pBetter]);
  if (terms.test === "wilcoxon") columns.push(...RANK_DATA);
  return columns;
}

function partialNote({ labels, pairs, leftOut, terms }: Comparison): string[] {
  if (leftOut === 0) return [];
  const reason = terms.value === "makespan" ? "failed or was not applicable" : "has no such value";
  return [
    `${labels.join(", ")}: only ${pairs.length} of ${pairs.length + leftOut} cases; in the others a run ${reason}.`,
  ];
}

export function comparisonTable(
  comparisons: readonly Comparison[],
  labelNames: readonly string[],
  notes: string[],
  /** For a paper's column: only the change, its margin and p. */
  isBrief = false,
): Table {
  const [{ terms }] = comparisons;
  const isGate = comparisons.some(({ pBetter }) => pBetter !== undefined);
  const spread = <T>(columns: readonly Column<T>[]): (string | T)[][] => [
    [...labelNames, ...columns.map(([heading]) => heading)],
    ...comparisons.map((comparison) => [...comparison.labels, ...columns.map(([, of]) => of(comparison))]),
  ];
  const [header, ...rows] = spread(isBrief ? briefColumns(terms) : fullColumns(terms)).map((row) => row.map(String));
  const legend: string[] = [];
  if (isBrief) legend.push("± is half the width of the 95% interval.");
  else if (terms.test === "wilcoxon") legend.push("W+ and W- are the sums of the ranks of the rises and of the falls.");
  return {
    header,
    rows: inOneNotation(labelNames, rows),
    labelColumns: labelNames.length,
    notes: [...notes, ...legend, ...comparisons.flatMap(partialNote)],
    data: spread(dataColumns(terms, isGate)),
  };
}
