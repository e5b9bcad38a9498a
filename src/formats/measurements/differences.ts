// What it means that two rows of one job differ in a field. Its name gives a hint, which its values must bear out.
import { groupBy } from "../../base/arrays.js";
import {
  countsRepeats,
  isMeasured,
  labelsRuns,
  mayCountRepeats,
  namesSubject,
  numbersRows,
  type SpareField,
} from "../fields/variation.js";
import { withEitherMark } from "../text/csv-numbers.js";
import type { Measurement } from "./measurement.js";

/** A counter numbers the repeats, and a result tells how one went. Any other field may be a setting of the run. */
export type Meaning = "counter" | "result" | "setting";

/** A cell of the field that is not empty. */
interface Entry {
  readonly text: string;
  /** NaN for words. */
  readonly value: number;
  readonly job: string;
  readonly size?: number;
}

/** Counts that were measured, such as operations, lie within this factor of each other. Settings are chosen wider. */
const NOISE = 1.1;
/** Smaller whole numbers, such as 20 and 21, may be close because they number the parts of some work. */
const LEAST_COUNT = 1000;

/** Such as 3, run_3, #3 or C; but not SRR3 or "baseline". */
const RUN_LABEL = /^((r|t|run|rep|repeat|try|trial|attempt|#)[ _-]?)?\d|^[a-z]$/i;
/** Such as 0.5, 12 GB, 1:02:03 or Jan 6. */
const FIGURE = /^[<>~+-]?[.,]?\d|^[a-z]{3},? .*\d/i;
const MOMENT = /^\d{4}-\d\d-\d\d[T _]\d\d?[:-]\d\d/;

export function meaningOf(field: SpareField, measurements: readonly Measurement[]): Meaning {
  if (namesSubject(field.name)) return "setting";
  const entries = entriesOf(field, measurements);
  if (isCounter(field.name, entries)) return "counter";
  return isResult(field.name, entries) ? "result" : "setting";
}

function entriesOf(field: SpareField, measurements: readonly Measurement[]): Entry[] {
  return measurements.flatMap(({ key, processors }, index) => {
    const text = field.textAt(index);
    return text === "" ? [] : [{ text, value: withEitherMark(text), job: key, size: processors }];
  });
}

function isCounter(name: string, entries: readonly Entry[]): boolean {
  if (labelsRuns(name)) return true;
  if (countsRepeats(name)) return entries.every(({ text }) => RUN_LABEL.test(text));
  return mayCountRepeats(name) && countUp(entries);
}

/** As 1, 2, 3 do, even if a run is missing. Iterations of 100 and 1000 are amounts of work. */
function countUp(entries: readonly Entry[]): boolean {
  const values = new Set(entries.map(({ value }) => value));
  return [...values].every((value) => Number.isInteger(value) && value < 2 * values.size);
}

function isResult(name: string, entries: readonly Entry[]): boolean {
  if (numbersRows(name)) return entries.every(({ value }) => Number.isInteger(value));
  if (isMeasured(name)) return mostly(entries, ({ text }) => FIGURE.test(text)) && !lookChosen(entries);
  return entries.every(({ text }) => MOMENT.test(text)) || lookMeasured(entries);
}

/** Such as bandwidths of 10 and 100, with each of which a job was run on several sizes. */
function lookChosen(entries: readonly Entry[]): boolean {
  const areWhole = entries.every(({ value }) => Number.isInteger(value) && value > 0);
  return areWhole && !areClose(entries) && sizesOfValues(entries).every((sizes) => sizes > 1);
}

/** A setting would come back on another size, unless it grows with the size. Then it is whole, and its values far apart. */
function lookMeasured(entries: readonly Entry[]): boolean {
  if (entries.some(({ value }) => Number.isNaN(value))) return false;
  const hasCurves = sizesBy(entries, ({ job }) => job).some((sizes) => sizes > 1);
  if (!hasCurves || sizesOfValues(entries).some((sizes) => sizes > 1)) return false;
  if (mostly(entries, ({ value }) => !Number.isInteger(value))) return true;
  return entries.every(({ value }) => value >= LEAST_COUNT) && areClose(entries);
}

function sizesOfValues(entries: readonly Entry[]): number[] {
  return sizesBy(entries, ({ job, value }) => `${value} ${job}`);
}

/** For each group of entries, the number of sizes in it. */
function sizesBy(entries: readonly Entry[], keyOf: (entry: Entry) => string): number[] {
  return Array.from(groupBy(entries, keyOf).values(), (group) => new Set(group.map(({ size }) => size)).size);
}

/** Among the rows of each job on each size. */
function areClose(entries: readonly Entry[]): boolean {
  const groups = groupBy(entries, ({ job, size }) => `${size} ${job}`).values();
  return [...groups].every((group) => {
    const values = group.map(({ value }) => value).sort((a, b) => a - b);
    return values.at(-1)! <= NOISE * values[0];
  });
}

function mostly(entries: readonly Entry[], holds: (entry: Entry) => boolean): boolean {
  return 2 * entries.filter(holds).length > entries.length;
}
