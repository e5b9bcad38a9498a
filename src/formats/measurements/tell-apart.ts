// Rows are repeats only if they are the same thing. Every reader whose rows may share a key hands them to this.
import { groupBy } from "../../base/arrays.js";
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { columnsFlag, refuseAmbiguous, type Account, type Columns } from "../fields/account.js";
import type { ReadContext } from "../fields/context.js";
import { findField, plainName } from "../fields/names.js";
import { namesMethod, namesSubject, type Keying, type SpareField } from "../fields/variation.js";
import { looksNumeric } from "../text/csv-numbers.js";
import { meaningOf } from "./differences.js";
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

  const subjects = keying.isFixed ? [] : subjectsAmong(open, measurements, context);
  const naming = spare.filter((field) => chosen.includes(field) || subjects.includes(field));
  const parted = withKeysFrom(naming, measurements);
  const others = open.filter((field) => !subjects.includes(field));
  const counters = checkRepeats(parted, others, context, keying);

  context.account.add("repeat", namesOf([...declared, ...counters]));
  context.account.add("id", namesOf(naming));
  context.account.settings = { ...keying, fields: others, subjects: namesOf(subjects) };
  return parted;
}

interface ReadFile {
  readonly content: { readonly account: Account };
  readonly measurements: readonly Measurement[];
}

/** The same for files that are read as one. Each may hold one sample. Files are compared in the fields that both have. */
export function tellFilesApart<File extends ReadFile>(files: File[], wishes: Wishes): File[] {
  const stating = files.filter(({ content }) => content.account.settings);
  const settings = stating.map(({ content }) => content.account.settings!);
  const fields = fieldsOfAll(stating);
  if (stating.length < 2 || fields.length === 0) return files;

  const keying = settings.find(({ isFixed }) => isFixed) ?? settings[0];
  const all = stating.flatMap(({ measurements }) => measurements);
  // What parts the rows of one file also names those of a file with just one of its values.
  const parting = new Set(settings.flatMap(({ subjects }) => subjects.map(plainName)));
  const known = keying.isFixed ? [] : fields.filter(({ name }) => parting.has(plainName(name)));
  const named = withKeysFrom(known, all);
  const parted = withKeysFrom(keying.isFixed ? [] : subjectsAmong(fields, named, wishes), named);
  checkRepeats(parted, fields, wishes, keying);
  const replacing = new Map(all.map((each, index) => [each, parted[index]]));
  return files.map((file) => ({ ...file, measurements: file.measurements.map((each) => replacing.get(each) ?? each) }));
}

/** Each field that any of the files has, over the rows of them all. */
function fieldsOfAll(files: readonly ReadFile[]): SpareField[] {
  const rows = files.flatMap((file, at) => file.measurements.map((_, index) => ({ at, index })));
  const fieldsByFile = files.map(({ content }) => content.account.settings!.fields);
  const alike = groupBy(fieldsByFile.flat(), ({ name }) => plainName(name));
  return Array.from(alike.values(), ([{ name }]) => {
    const own = fieldsByFile.map((fields) => findField(fields, name));
    return {
      name,
      textAt: (row) => own[rows[row].at]?.textAt(rows[row].index) ?? "",
      isAbsentAt: (row) => own[rows[row].at] === undefined,
    };
  });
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

function jobsAmong(measurements: readonly Measurement[]): number[][] {
  return sharing(measurements, ({ key }) => key);
}

/** The indices of the timed measurements that have something in common, in groups of two or more. */
function sharing(measurements: readonly Measurement[], common: (each: Measurement) => string): number[][] {
  const timed = [...measurements.keys()].filter((index) => measurements[index].time !== undefined);
  const groups = groupBy(timed, (index) => common(measurements[index]));
  return [...groups.values()].filter((group) => group.length > 1);
}

/** Two measurements of one group that differ in the field. */
function firstDifference(field: SpareField, groups: readonly number[][]): [number, number] | undefined {
  for (const rows of groups) {
    const group = rows.filter((index) => !field.isAbsentAt?.(index));
    if (group.length < 2) continue;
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

/** The fields that plainly name what was run, or on what. Samples 1, 2, 3 could as well be repeats. */
function subjectsAmong(
  fields: readonly SpareField[],
  measurements: readonly Measurement[],
  { columns, warn }: Wishes,
): SpareField[] {
  const subjects = fields.filter((field) => {
    if (!namesSubject(field.name) && !namesMethod(field.name)) return false;
    const groups = namesSubject(field.name) ? jobsAmong(measurements) : repeatsAmong(measurements);
    const pair = firstDifference(field, groups);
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

/** Refuses rows that would be taken for one thing, and differ in a setting. Returns the fields that number repeats. */
function checkRepeats(
  measurements: readonly Measurement[],
  fields: readonly SpareField[],
  wishes: Wishes,
  keying: Keying,
): SpareField[] {
  const repeats = fields.length > 0 ? repeatsAmong(measurements) : [];
  const counters: SpareField[] = [];
  for (const field of fields) {
    // Two samples on two sizes are no curve either.
    const pair = firstDifference(field, namesSubject(field.name) ? jobsAmong(measurements) : repeats);
    if (!pair) continue;
    const meaning = meaningOf(field, measurements);
    if (meaning === "counter") counters.push(field);
    if (meaning === "setting") refuseRows(measurements[pair[0]], measurements[pair[1]], field, wishes, keying);
  }
  return counters;
}

function refuseRows(first: Measurement, other: Measurement, field: SpareField, wishes: Wishes, keying: Keying): never {
  const same = first.processors === other.processors ? "a repeat of" : "the same task as";
  const doubt = `this could be ${same} ${placeOf(first)} or another task, since they differ in`;
  if (field.name === "") fail(placeOf(other), `${doubt} a column without a name; give it one, or drop it`);
  refuseAmbiguous(placeOf(other), `${doubt} ${quote(field.name)}`, readingsOf(field.name, wishes, keying));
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
