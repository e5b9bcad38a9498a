// What a chart of many lines needs so that each can be followed.

import { extentOf } from "./axis.js";

/** Up to so many lines can be told apart by a legend, and their bands from each other. */
export const MOST_UNCROWDED = 5;

/** Lines are strays if the others can be drawn this many times as large without them. */
const LEAST_GAIN = 2.5;
/** At most this share of the lines can be strays. */
const STRAY_SHARE = 1 / 3;

/**
 * The few series that lie so far out that they squeeze all the others together, or none.
 * `places` has each series' values as fractions of the axis.
 */
export function straysAmong(places: ReadonlyMap<number, readonly number[]>): number[] {
  const all = Float64Array.from([...places.values()].flat()).sort();
  const middle = all[Math.floor(all.length / 2)];
  const extents = Array.from(places, ([series, own]) => ({ series, ends: extentOf(own) }));
  const reachOf = ({ ends: [least, most] }: (typeof extents)[number]): number =>
    Math.max(middle - least, most - middle);
  extents.sort((a, b) => reachOf(b) - reachOf(a));
  const spanWithout = (count: number): number => {
    const [least, most] = extentOf(extents.slice(count).flatMap(({ ends }) => ends));
    return most - least;
  };

  let strays = 0;
  for (let count = 1; count <= STRAY_SHARE * extents.length; count++) {
    const span = spanWithout(count);
    if (span > 0 && span * LEAST_GAIN <= spanWithout(strays)) strays = count;
  }
  return extents.slice(0, strays).map(({ series }) => series);
}
