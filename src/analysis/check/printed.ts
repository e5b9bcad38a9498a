// How far the times of a schedule may have been rounded, judging by the digits with which they are printed.
import { sum } from "../../base/arrays.js";
import { decimalDifference, digitsOf } from "../../base/decimal.js";
import { isSame } from "../../base/tolerance.js";
import type { Instance } from "../../model/instance.js";
import type { Entry, Rounding } from "../../scheduling/timetable/timetable.js";

/** However few digits were printed, no more than this share of the schedule's length passes for rounding. */
const MOST_ROUNDING = 0.005;

/** Round numbers have few digits by themselves. Nobody prints fewer than these on purpose. */
const LEAST_SIGNIFICANT = 4;

/** It takes so many different times to show that their last zeros are not there by chance. */
const LEAST_WITNESSES = 8;

/** The limit of `toFixed`. */
const MOST_DECIMALS = 100;

/** A rounded schedule has about three in four of its starts at a rounded finish, and an exact one next to none. */
const LEAST_ROUNDED_SHARE = 1 / 3;

/** The decimals that a file shows of a time. They tell more than the number does, as in 1.500 and 1.23457e+06. */
export type Shown = ReadonlyMap<number, number>;

/** The times of a file have either so many decimals, or so many significant digits. */
class Precision {
  readonly decimals: number = 0;
  private readonly significant: number = 0;
  /** Whether a whole number may stand for more than itself, as 12340 does for 12342. */
  private readonly mayRoundTens: boolean;
  /** Whether the file says so itself, as 1.234e+04 does. */
  readonly showsTens: boolean;

  /**
   * `base` is taken off each time, since the leading digits of Unix time say nothing of how many were printed.
   * A time among the `releases` owes its zeros to the instance.
   */
  constructor(
    readings: ReadonlySet<number>,
    shown: Shown,
    releases: ReadonlySet<number>,
    private readonly base: number,
  ) {
    for (const reading of readings) {
      const time = this.withoutBase(reading);
      const digits = digitsOf(time);
      const decimals = Math.max(digits.decimals, shown.get(reading) ?? -Infinity);
      this.decimals = Math.max(this.decimals, decimals);
      if (time > 0) this.significant = Math.max(this.significant, digits.exponent + 1 + decimals);
    }
    this.showsTens = [...shown.values()].some((decimals) => decimals < 0);
    const witnesses = [...readings].filter((reading) => !releases.has(reading));
    this.mayRoundTens = this.showsTens || witnesses.length >= LEAST_WITNESSES;
  }

  /** The power of ten of a time's last digit. */
  lastDigit(reading: number): number {
    const time = this.withoutBase(reading);
    if (time === 0 || this.significant < LEAST_SIGNIFICANT) return -this.decimals;
    const power = Math.max(-this.decimals, digitsOf(time).exponent + 1 - this.significant);
    return this.mayRoundTens ? power : Math.min(0, power);
  }

  /** The time as this file would print it. */
  print(time: number): number {
    const unit = Number(`1e${this.lastDigit(time)}`);
    const rounded = this.base + Math.round((time - this.base) / unit) * unit;
    return Number(rounded.toFixed(Math.min(this.decimals, MOST_DECIMALS)));
  }

  private withoutBase(reading: number): number {
    return this.base === 0 ? reading : Math.max(0, decimalDifference(reading, this.base));
  }
}

/** Half a unit of the last digit, unless nothing can have been rounded. */
export function printedRounding(instance: Instance, entries: readonly Entry[], shown: Shown = new Map()): Rounding {
  const { clock } = instance;
  const length = lengthOf(instance, entries);
  const readings = new Set(entries.flatMap(({ start, finish = start }) => [start, finish]));
  const releases = new Set(Array.from(instance.releases ?? [], (release) => clock.reading(release)));
  const base = clock.isDistant(length) ? Math.floor(clock.origin) : 0;
  const precision = new Precision(readings, shown, releases, base);
  const timeOfTask = new Map(entries.map(({ task, processors }) => [task, instance.time(task, processors)]));
  const isResized = timeOfTask.size < entries.length;

  function marginAt(power: number): number {
    const unit = Number(`1e${power}`);
    // A change of size can fall anywhere, so a resized schedule is exact only in whole numbers.
    if ((!isResized || precision.decimals === 0) && areMultiples(instance, entries, unit)) return 0;
    const margin = Math.min(unit / 2, MOST_ROUNDING * length);
    if (power <= 0) return margin;
    const isSurelyRounded = precision.showsTens || startsAtRoundedFinishes(instance, entries, releases, precision);
    return Math.min(margin, mostForZeros([...timeOfTask.values()], isSurelyRounded));
  }

  const margins = new Map<number, number>();
  return (reading) => {
    const power = precision.lastDigit(reading);
    if (!margins.has(power)) margins.set(power, marginAt(power));
    return margins.get(power)!;
  };
}

/** The most that the last zeros of a whole number may cover. Waiting for a late release earns them nothing. */
function mostForZeros(times: readonly number[], isSurelyRounded: boolean): number {
  const most = MOST_ROUNDING * sum(times);
  if (isSurelyRounded) return most;
  // The zeros may be there by chance, so two times that move apart must not make room for a whole task.
  return times.reduce((least, time) => (time > 0 ? Math.min(least, time / 4) : least), most);
}

/** Whether many starts are what rounding makes of an earlier task's finish, as 12340 is of 12342. */
function startsAtRoundedFinishes(
  instance: Instance,
  entries: readonly Entry[],
  releases: ReadonlySet<number>,
  precision: Precision,
): boolean {
  const roundedFinishes = new Set<number>();
  for (const { task, start, processors } of entries) {
    const finish = start + instance.time(task, processors);
    const printed = precision.print(finish);
    if (printed > start && printed !== finish && !releases.has(printed)) roundedFinishes.add(printed);
  }
  const starts = [...new Set(entries.map(({ start }) => start))];
  return starts.filter((start) => roundedFinishes.has(start)).length >= LEAST_ROUNDED_SHARE * starts.length;
}

/** From the origin to the last finish. */
function lengthOf(instance: Instance, entries: readonly Entry[]): number {
  const { clock } = instance;
  let length = 0;
  for (const { task, start, finish, processors } of entries) {
    const end = finish === undefined ? clock.elapsed(start) + instance.time(task, processors) : clock.elapsed(finish);
    if (end > length) length = end;
  }
  return length;
}

/** Where every time of the instance is a multiple of the last digit, so is every sum of them, and nothing was rounded. */
function areMultiples(instance: Instance, entries: readonly Entry[], unit: number): boolean {
  const { clock, releases, resizeCost } = instance;
  const isMultiple = (time: number): boolean => isSame(Math.round(time / unit), time / unit);
  // Unix time is too large for that test, so the origin is judged by its decimals.
  const isOriginExact = digitsOf(clock.origin).decimals <= Math.max(0, digitsOf(unit).decimals);
  return (
    isOriginExact &&
    isMultiple(resizeCost) &&
    (releases?.every(isMultiple) ?? true) &&
    entries.every(({ task, processors }) => isMultiple(instance.time(task, processors)))
  );
}
