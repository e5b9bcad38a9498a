import { scale } from "vega";
import { log } from "../../base/math/exp-log.js";
import { pow } from "../../base/math/pow.js";

export interface Axis {
  readonly title: string;
  readonly domain: readonly [from: number, to: number];
  readonly isLog: boolean;
  /** Where there is data. Without them, ticks are at round numbers. */
  readonly ticks?: readonly Tick[];
  readonly isCategorical?: boolean;
  readonly isShare?: boolean;
  /** A value that a line across the panel marks. */
  readonly reference?: number;
}

export interface Tick {
  readonly at: number;
  readonly text: string;
}

const MOST_DATA_TICKS = 12;
/** Values that differ by more than this factor get a logarithmic axis. */
const WIDE_SPAN = 6;

function isExtreme(value: number): boolean {
  return value !== 0 && (Math.abs(value) >= 1e7 || Math.abs(value) < 1e-4);
}

/** One notation for a whole axis: if any of its numbers needs an exponent, all but 0 get one. */
function ticksAt(values: readonly number[], usualText: (value: number) => string = String): Tick[] {
  const exponentText = (value: number): string => (value === 0 ? "0" : value.toExponential().replace("e+", "e"));
  const textOf = values.some(isExtreme) ? exponentText : usualText;
  return values.map((at) => ({ at, text: textOf(at) }));
}

export function extentOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function padded([least, most]: readonly number[], isLog: boolean): [number, number] {
  if (isLog) return [least / Math.max(1.001, pow(most / least, 0.05)), most * Math.max(1.001, pow(most / least, 0.05))];
  // Differences of mere rounding must not be blown up to fill the figure.
  const margin = Math.max(
    0.05 * (most - least),
    (0.002 * Math.abs(most) || Number(least === most)) - (most - least) / 2,
  );
  return [least - margin, most + margin];
}

/** Whether, on a linear axis, one hopeless policy would squeeze all the others into a corner. */
export function spansMuch(values: readonly number[]): boolean {
  const [least, most] = extentOf(values);
  return least > 0 && most > WIDE_SPAN * least;
}

export function valueAxis(title: string, values: readonly number[], isLog = spansMuch(values)): Axis {
  return { title, isLog, domain: padded(extentOf(values), isLog) };
}

/** For a swept number. Logarithmic if that spreads its values more evenly. */
export function sweepAxis(title: string, values: readonly number[]): Axis {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const [least, most] = [sorted[0], sorted.at(-1)!];
  const tightest = (places: readonly number[]): number =>
    Math.min(...places.slice(1).map((place, index) => place - places[index])) / (places.at(-1)! - places[0]);
  const isLog = least > 0 && sorted.length > 2 && tightest(sorted.map((value) => log(value))) > 1.3 * tightest(sorted);
  const ticks = sorted.length <= MOST_DATA_TICKS ? ticksAt(sorted) : undefined;
  return { title, isLog, domain: padded([least, most], isLog), ticks };
}

/** The first name is at 0, the next at 1. */
export function categoryAxis(title: string, names: readonly string[]): Axis {
  return {
    title,
    isLog: false,
    isCategorical: true,
    domain: [-0.5, names.length - 0.5],
    ticks: names.map((text, at) => ({ at, text })),
  };
}

/** For a y axis whose first category is at the top. */
export function downwards(axis: Axis): Axis {
  return { ...axis, domain: [axis.domain[1], axis.domain[0]] };
}

/** Where a faint line crosses the axis: at its ticks, or between its categories. */
export function gridOn({ isCategorical }: Axis, ticks: readonly Tick[]): number[] {
  return isCategorical ? ticks.slice(1).map(({ at }) => at - 0.5) : ticks.map(({ at }) => at);
}

/** How far along the axis a value lies, from 0 to 1. */
export function fractionOn({ domain: [from, to], isLog }: Axis, value: number): number {
  return isLog ? log(value / from) / log(to / from) : (value - from) / (to - from);
}

export function valueOn({ domain: [from, to], isLog }: Axis, fraction: number): number {
  return isLog ? from * pow(to / from, fraction) : from + fraction * (to - from);
}

/** As many as `length` has room for, if each takes `roomOf` its text. */
export function ticksOn(axis: Axis, length: number, roomOf: (text: string) => number): Tick[] {
  const isClear = (a: Tick, b: Tick): boolean =>
    length * Math.abs(fractionOn(axis, b.at) - fractionOn(axis, a.at)) >= (roomOf(a.text) + roomOf(b.text)) / 2;
  const thinned = (ticks: readonly Tick[]): Tick[] =>
    ticks.reduce<Tick[]>(
      (kept, tick) => (kept.length === 0 || isClear(kept.at(-1)!, tick) ? [...kept, tick] : kept),
      [],
    );
  if (axis.ticks) return thinned(axis.ticks);
  for (let count = Math.max(2, Math.min(8, Math.round(length / 24))); ; count--) {
    const ticks = roundTicks(axis, count);
    if (count === 2 || thinned(ticks).length === ticks.length) return thinned(ticks);
  }
}

function roundTicks({ domain: [from, to], isLog, isShare }: Axis, count: number): Tick[] {
  // Within a factor of a few, the round numbers of a linear axis suit a logarithmic one too.
  if (isLog && to > 4 * from) {
    const [first, last] = [from, to].map((end) => Number(end.toExponential().split("e")[1]));
    const decades = Array.from({ length: last - first + 1 }, (_, index) => first + index);
    const choices = [[1, 2, 3, 5, 7], [1, 2, 5], [1]].map((digits) =>
      decades
        .flatMap((decade) => digits.map((digit) => Number(`${digit}e${decade}`)))
        .filter((at) => at >= from && at <= to),
    );
    const values =
      choices.find(({ length }, index) => length <= count + 1 || choices[index + 1]?.length < 2) ?? choices[2];
    return ticksAt(values);
  }
  const linear = scale("linear")().domain([from, to]);
  const values: number[] = linear.ticks(linear.ticks(count).length < 2 ? 2 * count : count);
  if (isShare) return values.map((at) => ({ at, text: `${Math.round(100 * at)}%` }));
  const decimals = Math.max(...values.map((at) => String(at).split(".")[1]?.length ?? 0));
  return ticksAt(values, (at) => at.toFixed(decimals));
}
