// Rows are repeats only if they are the same thing. Every reader whose rows may share a key hands them to this.
import { groupBy } from "../../base/arrays.js";
import { quote } from "../../base/errors.js";
import { columnsFlag, refuseAmbiguous, type Account, type Columns } from "../fields/account.js";
import type { ReadContext } from "../fields/context.js";
import { findField } from "../fields/names.js";
import {
  countsRepeats,
  isMeasured,
  namesSubject,
  numbersRows,
  type Keying,
  type SpareField,
} from "../fields/variation.js";
import { looksNumeric, withEitherMark } from "../text/csv-numbers.js";
import { labelOf, type Measurement } from "./measurement.js";

export type { SpareField };

/** What the user has said, and where to warn. */
type Wishes = Pick<ReadContext, "columns" | "warn">;

/**
 * Gives the same measurements, such that those with one key and one size are repeats. Those that differ in a field
 * which names tasks get keys of their own. If they differ in a field of unknown meaning, the file is refused.
 */
export function tellApart(
  measurements: Measurement[],
  spare: readonly SpareField[],
  context: ReadContext,
  keying: Keying = {},
): Measurement[] {
  const declared = context.allChosen("repeat", spare);
  const chosen = keying.isFixed ? [] : context.allChosen("id", spare);
  const open = spare.filter((field) => !declared.includes(field) && !chosen.includes(field));
  const settings = open.filter(({ name }) => !isMeasured(name) && !countsRepeats(name) && !numbersRows(name));

  const subjects = keying.isFixed ? [] : subjectsAmong(settings, measurements, context);
  const naming = spare.filter((field) => chosen.includes(field) || subjects.includes(field));
  const parted = withKeysFrom(naming, measurements);
  const repeats = spare.length > 0 ? repeatsAmong(parted) : [];
  refuseIfDifferent(parted, repeats, settings, context, keying);

  const counters = open.filter((field) => countsRepeats(field.name) && firstDifference(field, repeats));
  context.account.add("repeat", namesOf([...declared, ...counters]));
  context.account.add("id", namesOf(naming));
  context.account.settings = { ...keying, fields: settings.filter((field) => !subjects.includes(field)) };
  return parted;
}

interface ReadFile {
  readonly content: { readonly account: Account };
  readonly measurements: readonly Measurement[];
}

/** The same for files that are read as one, in the fields that they have in common. Each may hold one sample. */
export function tellFilesApart<File extends ReadFile>(files: File[], wishes: Wishes): File[] {
  const settingsOf = ({ content }: File): readonly SpareField[] => content.account.settings?.fields ?? [];
  const stating = files.filter((file) => settingsOf(file).length > 0);
  if (stating.length < 2) return files;
  const rows = stating.flatMap((file, at) => file.measurements.map((_, index) => ({ at, index })));
  const common = settingsOf(stating[0]).flatMap(({ name }): SpareField[] => {
    const own = stating.map((file) => findField(settingsOf(file), name));
    return own.includes(undefined) ? [] : [{ name, textAt: (row) => own[rows[row].at]!.textAt(rows[row].index) }];
  });
  if (common.length === 0) return files;

  const keyings = stating.map(({ content }) => content.account.settings!);
  const keying = keyings.find(({ isFixed }) => isFixed) ?? keyings[0];
  const all = stating.flatMap(({ measurements }) => measurements);
  const parted = withKeysFrom(keying.isFixed ? [] : subjectsAmong(common, all, wishes), all);
  refuseIfDifferent(parted, repeatsAmong(parted), common, wishes, keying);
  const replacing = new Map(all.map((each, index) => [each, parted[index]]));
  return files.map((file) => ({ ...file, measurements: file.measurements.map((each) => replacing.get(each) ?? each) }));
}

/** The user's own choices stay in the flag that is suggested. */
function adding(columns: Columns, role: "id" | "repeat", name: string): Columns {
  return { ...columns, [role]: columns[role] ? `${columns[role]},${name}` : name };
}

function namesOf(fields: readonly SpareField[]): string[] {
  return fields.map(({ name }) => name);
}

function repeatsAmong(measurements: readonly Measurement[]): number[][] {
  return sharing(measurements, ({ key, processors }) => `${processors} ${key}`);
}

/** The indices of the timed measurements that have something in common, in groups of two or more. */
function sharing(measurements: readonly Measurement[], common: (each: Measurement) => string): number[][] {
  const timed = [...measurements.keys()].filter((index) => measurements[index].time !== undefined);
  const groups = groupBy(timed, (index) => common(measurements[index]));
  return [...groups.values()].filter((group) => group.length > 1);
}

/** Two measurements of one group that differ in the field. */
function firstDifference(field: SpareField, groups: readonly number[][]): [number, number] | undefined {
  for (const group of groups) {
    const text = field.textAt(group[0]);
    const other = group.find((index) => !isSameValue(field.textAt(index), text));
    if (other !== undefined) return [group[0], other];
  }
  return undefined;
}

/** A spreadsheet may write 10 as 10.0. */
function isSameValue(a: string, b: string): boolean {
  const bare = (text: string): string => text.replace(/^(\d+)[.,]0{1,2}$/, "$1");
  return a === b || bare(a) === bare(b);
}

/** The fields that plainly name what a task works on, such as `sample`. Samples 1, 2, 3 could as well be repeats. */
function subjectsAmong(
  settings: readonly SpareField[],
  measurements: readonly Measurement[],
  { columns, warn }: Wishes,
): SpareField[] {
  const named = settings.filter(({ name }) => namesSubject(name));
  const jobs = named.length > 0 ? sharing(measurements, ({ key }) => key) : [];
  const subjects = named.filter((field) => {
    const pair = firstDifference(field, jobs);
    return pair?.some((index) => field.textAt(index) !== "" && !looksNumeric(field.textAt(index)));
  });
  for (const { name } of subjects) {
    const flag = columnsFlag(adding(columns, "repeat", name));
    warn(`rows that differ in ${quote(name)} are different tasks; if they are repeats, give ${flag}`);
  }
  return subjects;
}

function withKeysFrom(fields: readonly SpareField[], measurements: Measurement[]): Measurement[] {
  return fields.length > 0 ? measurements.map((each, index) => renamed(each, index, fields)) : measurements;
}

/** What was its name becomes its kind, and the fields become its wildcards. */
function renamed(measurement: Measurement, index: number, fields: readonly SpareField[]): Measurement {
  const stated = fields.map((field) => [field.name, field.textAt(index)]).filter(([, text]) => text !== "");
  if (stated.length === 0) return measurement;
  const own: Record<string, string> = Object.fromEntries(stated);
  const wildcards = { ...measurement.wildcards, ...own };
  if (measurement.naming === "unnamed") {
    // Once it has a path, its key says something.
    const parts = [...(measurement.file ? [measurement.key] : []), ...Object.values(own)];
    return { ...measurement, wildcards, key: parts.join(" ") };
  }
  const { key, kind = key, label } = measurement;
  return { ...measurement, wildcards, kind, key: labelOf(key, own), label: label && labelOf(label, own) };
}

/** A setting comes back on each size. Fractions that never do were measured, whatever their name. */
function looksMeasured(field: SpareField, measurements: readonly Measurement[]): boolean {
  const sizeOfValue = new Map<number, number | undefined>();
  for (const [index, { processors }] of measurements.entries()) {
    if (field.textAt(index) === "") continue;
    const value = withEitherMark(field.textAt(index));
    if (Number.isNaN(value) || (sizeOfValue.has(value) && sizeOfValue.get(value) !== processors)) return false;
    sizeOfValue.set(value, processors);
  }
  const fractions = [...sizeOfValue.keys()].filter((value) => !Number.isInteger(value));
  const jobs = sharing(measurements, ({ key }) => key);
  const hasCurves = jobs.some((job) => new Set(job.map((index) => measurements[index].processors)).size > 1);
  return hasCurves && 2 * fractions.length > sizeOfValue.size;
}

function refuseIfDifferent(
  measurements: readonly Measurement[],
  repeats: readonly number[][],
  settings: readonly SpareField[],
  wishes: Wishes,
  keying: Keying,
): void {
  const field = settings.find((each) => firstDifference(each, repeats) && !looksMeasured(each, measurements));
  if (!field) return;
  const [first, other] = firstDifference(field, repeats)!.map((index) => placeOf(measurements[index]));
  const doubt = `this could be a repeat of ${first} or another task, since they differ in ${quote(field.name)}`;
  refuseAmbiguous(other, doubt, readingsOf(field.name, wishes, keying));
}

function placeOf({ file, place }: Measurement): string {
  return file === undefined ? place : `${file}: ${place}`;
}

/** The --columns that make rows which differ in a field different tasks, and those that make them repeats. */
export function readingsOf(name: string, { columns }: Wishes, { id, isFixed }: Keying): Columns[] {
  const asTasks = adding({ ...columns, id: columns.id ?? id }, "id", name);
  const asRepeats = adding(columns, "repeat", name);
  return isFixed ? [asRepeats] : [asTasks, asRepeats];
}
