// Reads the fields that hold times, each in the unit that its name or its cell states. What comes out is in seconds.
import { quote, type Warn } from "../../base/errors.js";
import type { ToNumber } from "../text/csv-numbers.js";
import { timeReader, type ReadTime } from "../text/duration.js";
import type { Account } from "./account.js";
import { timeUnitOf, type Unit } from "./units.js";

interface Named {
  readonly name: string;
}

/** The fields of a file that hold times. */
export interface TimeFields {
  /** The tasks' own: one field, or one for each size. */
  readonly times: readonly Named[];
  readonly release?: Named;
  readonly cpu?: Named;
}

/** Returns what gives the reader for each of these fields. */
export function timeReaders(
  { times, release, cpu }: TimeFields,
  toNumber: ToNumber,
  { account, warn }: { readonly account: Account; readonly warn: Warn },
): (field: Named | undefined) => ReadTime {
  const all = [...times, release, cpu].filter((field) => field !== undefined);
  const names = account.fields;
  const unitOf = new Map(all.map((field) => [field, timeUnitOf(field.name, names)]));
  const converted = all.find((field) => (unitOf.get(field)?.size ?? 1) !== 1);
  // Whoever names the unit of the tasks' times most likely has that one throughout.
  const usual = times.map((field) => unitOf.get(field)).find((unit) => unit !== undefined);

  const inUnit = (name: string, unit: Unit): ReadTime => {
    const read = timeReader(toNumber, unit.size);
    if (unit.size === 1) return read;
    return remarking(read, toNumber, () => warn(`converted ${quote(name)} from ${unit.name} to seconds`));
  };
  const withoutUnit = (name: string): ReadTime => {
    const read = timeReader(toNumber, usual?.size === 1 ? undefined : usual?.size);
    if (!converted) return read;
    const doubt = `${quote(name)} names no unit, though ${quote(converted.name)} does`;
    return remarking(read, toNumber, () => warn(`${doubt}; it is read in ${usual?.name ?? "seconds"}`));
  };

  // The columns of a wide table share a reader, and so one remark and one check.
  const readers = new Map<Unit | undefined, ReadTime>();
  return (field) => {
    const unit = field && unitOf.get(field);
    const create = (): ReadTime => (unit ? inUnit(field.name, unit) : withoutUnit(field?.name ?? ""));
    if (!field || !times.includes(field)) return create();
    if (!readers.has(unit)) readers.set(unit, create());
    return readers.get(unit)!;
  };
}

/** Remarks once, at the first number to which the unit matters. */
function remarking(read: ReadTime, toNumber: ToNumber, remark: () => void): ReadTime {
  let hasRemarked = false;
  return (text, place, what) => {
    if (!hasRemarked && toNumber(text) > 0) {
      hasRemarked = true;
      remark();
    }
    return read(text, place, what);
  };
}
