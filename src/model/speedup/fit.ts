// The speedup law that fits some measurements best, by least squares of the relative error.
import { sum } from "../../base/arrays.js";
import { LIMITS } from "../../base/limits.js";
import { log } from "../../base/math/exp-log.js";
import { ROUNDING } from "../../base/tolerance.js";
import { AmdahlLaw, CommunicationLaw, GeneralLaw, PowerLaw, RooflineLaw, type Law } from "./laws.js";
import type { Measurements } from "./measured.js";

export interface Fit {
  readonly law: Law;
  /** p(1). */
  readonly time: number;
  /** The root mean square of the relative errors. */
  readonly error: number;
}

type Term = (l: number) => number;

/** Errors that are closer than this are a tie, which goes to the earlier law. */
const TIE = 1e-7;

/** Undefined with a single size, or a time of zero. */
export function fitLaw(data: Measurements): Fit | undefined {
  const { sizes, times } = data;
  if (sizes.length < 2 || times.includes(0)) return undefined;
  const overhead: Term = (l) => l - 1;
  const roof =
    (limit: number): Term =>
    (l) =>
      1 / Math.min(l, limit);
  const plateau = Math.max(1, Math.round((times[0] * sizes[0]) / times[times.length - 1]));
  const limits = [...new Set([...sizes.slice(0, 32), plateau, plateau + 1])].filter(
    (limit) => limit < sizes[sizes.length - 1],
  );
  const best = (laws: Law[]): Fit =>
    laws.map((law) => scaled(law, data)).reduce((a, b) => (b.error < a.error - TIE ? b : a));

  const amdahl = weights(data, [roof(Infinity), () => 1]);
  const communication = weights(data, [roof(Infinity), overhead]);
  const simple = best([
    new AmdahlLaw(amdahl[1] / (amdahl[0] + amdahl[1])),
    new PowerLaw(exponent(data)),
    ...limits.map((limit) => new RooflineLaw(limit)),
    ...(communication[0] > 0 ? [new CommunicationLaw(Math.min(1e6, communication[1] / communication[0]))] : []),
  ]);
  // More parameters always fit better, so they must have points to spare and halve the error.
  if (sizes.length < 5) return simple;
  const general = best(
    [LIMITS.processors, ...limits].map((limit) => {
      const [parallel, serial, c] = weights(data, [roof(limit), () => 1, overhead]);
      const total = parallel + serial;
      return total > 0 ? new GeneralLaw(serial / total, limit, Math.min(1e6, c / total)) : simple.law;
    }),
  );
  return general.error < simple.error / 2 - TIE ? general : simple;
}

function scaled(law: Law, { sizes, times }: Measurements): Fit {
  const shares = sizes.map((l, i) => law.at(l) / times[i]);
  const time = sum(shares) / dot(shares, shares);
  const errors = shares.map((share) => time * share - 1);
  return { law, time, error: Math.sqrt(dot(errors, errors) / sizes.length) };
}

/** The slope of log time against log size. */
function exponent({ sizes, times }: Measurements): number {
  const logs = sizes.map((l) => log(l));
  const centred = logs.map((value) => value - sum(logs) / logs.length);
  const slope =
    dot(
      centred,
      times.map((time) => log(time / times[0])),
    ) / dot(centred, centred);
  return slope < -1 + ROUNDING ? 1 : slope > -ROUNDING ? 0 : -slope;
}

/** The weights, none negative, of the sum of terms that fits best. There are few terms, so every subset is tried. */
function weights({ sizes, times }: Measurements, terms: readonly Term[]): number[] {
  const columns = terms.map((term) => sizes.map((l, i) => (term(l) * times[0]) / times[i]));
  let best = { residual: Infinity, weights: terms.map(() => 0) };
  for (let subset = 1; subset < 1 << terms.length; subset++) {
    const used = columns.filter((_, term) => subset & (1 << term));
    const found = solveSymmetric(used.map((a) => [...used.map((b) => dot(a, b)), sum(a)]));
    const residual = sizes.length - dot(found, used.map(sum));
    if (!found.every((weight) => weight > 0 && weight < Infinity) || !(residual < best.residual - ROUNDING)) continue;
    best = { residual, weights: columns.map((column) => found[used.indexOf(column)] ?? 0) };
  }
  return best.weights;
}

/** Gauss–Jordan elimination on rows that end with their right-hand side. */
function solveSymmetric(rows: number[][]): number[] {
  for (const [pivot] of rows.entries()) {
    const lead = rows[pivot];
    rows = rows.map((row, i) =>
      row.map((value, j) => (i === pivot ? value / lead[pivot] : value - (row[pivot] * lead[j]) / lead[pivot])),
    );
  }
  return rows.map((row) => row[row.length - 1]);
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((total, value, i) => total + value * b[i], 0);
}
