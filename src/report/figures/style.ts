// How a policy looks. Its usual look depends on its name alone, and it keeps that unless a rival looks too much like it.

import { sha256 } from "../../base/hash.js";
import { channelsOf, toHex } from "./colour.js";
import { Palette } from "./palette.js";

/** From Okabe and Ito's palette and from Tol's, both made for colour-blind readers. Never reorder: add at the end. */
const COLOURS = new Map(
  Object.entries({
    "jansen-zhang": "#0072b2",
    lepere: "#d55e00",
    greedy: "#009e73",
    refined: "#000000",
    adaptive: "#cc79a7",
    stretch: "#e69f00",
    cpa: "#56b4e9",
    mcpa: "#882255",
    online: "#999933",
    "min-time": "#332288",
    "min-area": "#888888",
    optimal: "#663300",
    "jansen-zhang-tuned": "#44aa99",
    "jansen-zhang-2006": "#aa4499",
    "series-parallel": "#117733",
    "ludwig-tiwari": "#cc6677",
    "two-shelves": "#6699cc",
    bicpa: "#997700",
    cpr: "#ee3377",
    "online-area": "#004488",
    fair: "#cc3311",
    "lp-filling": "#0099bb",
    equipartition: "#ee7733",
    "greedy-filling": "#225522",
    snakemake: "#039475",
    nextflow: "#994455",
    lpa: "#ccbb44",
  }),
);

/** So many of those are Okabe and Ito's. They are the first choice of a policy that has to change. */
const OKABE_ITO = 7;

export const SHAPES = ["circle", "square", "triangle", "diamond", "nabla", "pentagon"] as const;
/** Lengths on and off, in points. */
const DASHES = [[], [4, 1.5], [1, 1.2], [4, 1.2, 1, 1.2], [7, 2]];
const MARKERS = 2 * SHAPES.length;

export interface SeriesStyle {
  readonly colour: string;
  readonly shape: (typeof SHAPES)[number];
  readonly isHollow: boolean;
  readonly dash: readonly number[];
}

const hashOf = (name: string): number => parseInt(sha256(name).slice(0, 8), 16);

/** A policy's usual colour. A name that is not built in gets a hue and a depth from its hash, always dark enough for white paper. */
export function colourOf(policy: string): string {
  const known = COLOURS.get(policy);
  if (known) return known;
  const hash = hashOf(policy);
  const [hue, top] = [(hash % 360) / 60, 125 + ((hash >>> 12) % 80)];
  return toHex(
    [5, 3, 1].map((offset) => {
      const turn = (offset + hue) % 6;
      return top * (1 - 0.8 * Math.max(0, Math.min(1, turn, 4 - turn)));
    }),
  );
}

/** The colour mixed with white. */
export function tint(colour: string, strength: number): string {
  return toHex(channelsOf(colour).map((channel) => 255 - strength * (255 - channel)));
}

/** Light enough for black text. The golden ratio spreads the strengths so that neighbours seldom match. */
export function taskTint(colour: string, task: number): string {
  return tint(colour, 0.2 + 0.04 * Math.floor(8 * ((task * 0.618034) % 1)));
}

/** For series that are no policies. */
export function plainStyles(count: number): SeriesStyle[] {
  return stylesOf([...COLOURS.keys()].slice(0, count));
}

/** The looks of policies that are drawn together. Markers and dashes keep them apart in grey. */
export function stylesOf(policies: readonly string[]): SeriesStyle[] {
  const styles = withColoursApart(usualStyles(policies));
  return policies.map((name) => styles.get(name)!);
}

/** By name, with the best claim to a colour first. A policy leaves its marker and dash only if another here has them. */
export function usualStyles(policies: readonly string[]): Map<string, SeriesStyle> {
  const known = [...COLOURS.keys()];
  const rankOf = (name: string): number => (COLOURS.has(name) ? known.indexOf(name) : known.length + hashOf(name));
  const taken = new Set<number>();
  const usual = new Map<string, SeriesStyle>();
  for (const name of policies.toSorted((a, b) => rankOf(a) - rankOf(b))) {
    const round = MARKERS * Math.floor(taken.size / MARKERS);
    let slot = round + (rankOf(name) % MARKERS);
    while (taken.has(slot)) slot = round + ((slot + 1) % MARKERS);
    taken.add(slot);
    usual.set(name, {
      colour: colourOf(name),
      shape: SHAPES[slot % SHAPES.length],
      isHollow: slot % MARKERS >= SHAPES.length,
      dash: DASHES[slot % DASHES.length],
    });
  }
  return usual;
}

/**
 * Each keeps its colour unless that is close to an earlier one, or to one that is `reserved`. The others get new ones and
 * come last, so that a second call changes nothing.
 */
export function withColoursApart(
  styles: ReadonlyMap<string, SeriesStyle>,
  reserved: readonly string[] = [],
): Map<string, SeriesStyle> {
  const palette = new Palette(reserved);
  const result = new Map<string, SeriesStyle>();
  for (const [name, style] of styles) {
    if (!palette.isFree(style.colour)) continue;
    palette.take(style.colour);
    result.set(name, style);
  }
  for (const [name, style] of styles) {
    if (result.has(name)) continue;
    const colour = [...COLOURS.values()].slice(0, OKABE_ITO).find((each) => palette.isFree(each)) ?? palette.farthest();
    palette.take(colour);
    result.set(name, { ...style, colour });
  }
  return result;
}
