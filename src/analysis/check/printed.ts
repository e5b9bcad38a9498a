// How far the times of a schedule may have been rounded, judging by the digits with which they are printed.
import { decimalDifference, digitsOf } from "../../base/decimal.js";
import { isSame } from "../../base/tolerance.js";
import type { Instance } from "../../model/instance.js";
import type { Entry, Rounding } from "../../scheduling/timetable/timetable.js";

/** However few digits were printed, no more than this share of the schedule's length passes for rounding. */
const MOST_ROUNDING = 0.005;

/** Round numbers have few digits by themselves. Nobody prints fewer than these on purpose. */
const LEAST_SIGNIFICANT = 4;

/** Half a unit of the last digit. `shown` has the decimals of those times that a file prints with trailing zeros. */
export function printedRounding(
  instance: Instance,
  entries: readonly Entry[],
  shown: ReadonlyMap<number, number> = new Map(),
): Rounding {
  const { clock } = instance;
  const length = lengthOf(instance, entries);
  // The leading digits of Unix time say nothing of how many digits were printed.
  const base = clock.isDistant(length) ? Math.floor(clock.origin) : 0;
  const ownPart = (reading: number): number => (base === 0 ? reading : Math.max(0, decimalDifference(reading, base)));

  let decimals = 0;
  let significant = 0;
  for (const reading of entries.flatMap(({ start, finish = start }) => [start, finish])) {
    const digits = digitsOf(ownPart(reading));
    const ownDecimals = Math.max(digits.decimals, shown.get(reading) ?? -Infinity);
    decimals = Math.max(decimals, ownDecimals);
    if (ownPart(reading) > 0) significant = Math.max(significant, digits.exponent + 1 + ownDecimals);
  }

  const isResized = new Set(entries.map(({ task }) => task)).size < entries.length;
  const margins = new Map<number, number>();
  function marginAt(power: number): number {
    const unit = Number(`1e${power}`);
    // A change of size can fall anywhere, so a resized schedule is exact only in whole numbers.
    const isExact = (!isResized || decimals === 0) && areMultiples(instance, entries, unit);
    return isExact ? 0 : Math.min(unit / 2, MOST_ROUNDING * length);
  }

  // The times have either so many decimals, or so many significant digits.
  return (reading) => {
    const own = ownPart(reading);
    const bySignificant = own > 0 && significant >= LEAST_SIGNIFICANT;
    const power = Math.max(-decimals, bySignificant ? digitsOf(own).exponent + 1 - significant : -Infinity);
    if (!margins.has(power)) margins.set(power, marginAt(power));
    return margins.get(power)!;
  };
}

/** From the origin to the last finish. */
function lengthOf(instance: Instance, entries: readonly Entry[]): number {
  let length = 0;
  for (const { task, start, finish, processors } of entries) {
    const end =
      finish === undefined
        ? instance.clock.elapsed(start) + instance.time(task, processors)
        : instance.clock.elapsed(finish);
    if (end > length) length = end;
  }
  return length;
}

/** Where every time of the instance is a multiple of the last digit, so is every sum of them, and nothing was rounded. */
function areMultiples(instance: Instance, entries: readonly Entry[], unit: number): boolean {
  const { clock, releases, resizeCost } = instance;
  const isMultiple = (time: number): boolean => isSame(Math.round(time / unit), time / unit);
  const isWritten = (reading: number): boolean =>
    reading === 0 || digitsOf(reading).decimals <= -digitsOf(unit).exponent;
  return (
    isMultiple(resizeCost) &&
    (unit >= 1 ? Number.isInteger(clock.origin) : isWritten(clock.origin)) &&
    (releases?.every(isMultiple) ?? true) &&
    entries.every(({ task, processors }) => isMultiple(instance.time(task, processors)))
  );
}
