// A figure as data, before it has a size or a format.

import type { Axis } from "./axis.js";
import type { SeriesStyle } from "./style.js";

export type Point = readonly [x: number, y: number];

export interface Mark {
  /** A band and a box are outlines to fill. A stroke is a thin solid line, and a ring a small circle. */
  readonly kind: "band" | "box" | "stroke" | "line" | "markers" | "rings";
  readonly series: number;
  readonly points: readonly Point[];
}

export interface Series {
  /** Empty for a guide line. Those come last, and are not in the legend. */
  readonly name: string;
  readonly style: SeriesStyle;
}

export interface Panel {
  readonly title?: string;
  readonly x: Axis;
  readonly marks: readonly Mark[];
}

export interface Chart {
  readonly panels: readonly Panel[];
  /** All panels share it, so that they can be compared. */
  readonly y: Axis;
  readonly series: readonly Series[];
  readonly legend: "lines" | "markers" | "none";
  /** The points that a panel would like in either direction, where that depends on what it holds. */
  readonly panelHeight?: number;
  readonly panelWidth?: number;
  /** Panels in a row, where two facets make a grid. */
  readonly columns?: number;
  /** What a caption has to say. */
  readonly notes: readonly string[];
}

/** From the back to the front. */
export const MARK_ORDER: readonly Mark["kind"][] = ["band", "stroke", "box", "line", "rings", "markers"];

/** Sizes in points, and the opacity of bands. */
export const INK = { font: 8, line: 0.9, thin: 0.5, marker: 2, ring: 1, band: 0.16, boxTint: 0.3 };

/** One unit of the drawing is one point. */
export interface Drawing {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
}
