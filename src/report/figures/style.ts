// How a policy looks. Its colour depends on its name alone, so it is the same in every study.

import { sha256 } from "../../base/hash.js";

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

/** Any other name gets a hue and a depth from its hash, always dark enough for white paper. */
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
  return toHex([1, 3, 5].map((at) => 255 - strength * (255 - parseInt(colour.slice(at, at + 2), 16))));
}

/** Light enough for black text. The golden ratio spreads the strengths so that neighbours seldom match. */
export function taskTint(colour: string, task: number): string {
  return tint(colour, 0.2 + 0.04 * Math.floor(8 * ((task * 0.618034) % 1)));
}

function toHex(channels: readonly number[]): string {
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, "0")).join("")}`;
}

/** For series that are no policies. */
export function plainStyles(count: number): SeriesStyle[] {
  return stylesOf([...COLOURS.keys()].slice(0, count));
}

/** Markers and dashes keep series apart in grey. A policy leaves its usual ones only if another here has them. */
export function stylesOf(policies: readonly string[]): SeriesStyle[] {
  const known = [...COLOURS.keys()];
  const ranks = policies.map((name) => (COLOURS.has(name) ? known.indexOf(name) : known.length + hashOf(name)));
  const taken = new Set<number>();
  const styles: SeriesStyle[] = [];
  for (const index of [...ranks.keys()].sort((a, b) => ranks[a] - ranks[b])) {
    const round = MARKERS * Math.floor(taken.size / MARKERS);
    let slot = round + (ranks[index] % MARKERS);
    while (taken.has(slot)) slot = round + ((slot + 1) % MARKERS);
    taken.add(slot);
    styles[index] = {
      colour: colourOf(policies[index]),
      shape: SHAPES[slot % SHAPES.length],
      isHollow: slot % MARKERS >= SHAPES.length,
      dash: DASHES[slot % DASHES.length],
    };
  }
  return styles;
}
