// A figure as data, before it has a size or a format.

import type { Axis } from "./axis.js";
import type { SeriesStyle } from "./style.js";

export type Point = readonly [x: number, y: number];

export interface Mark {
  /** A band and a box are outlines to fill. A stroke is a thin solid line, and so is the bar of an interval. A ring is a small circle. */
  readonly kind: "band" | "bar" | "box" | "stroke" | "line" | "markers" | "rings";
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

export interface View {
  readonly panels: readonly Panel[];
  /** All panels share it, so that they can be compared. */
  readonly y: Axis;
}

export interface Chart extends View {
  readonly series: readonly Series[];
  /** With `ends`, each line has its name at its end. Where there is no room for that, it is the same as `lines`. */
  readonly legend: "lines" | "ends" | "markers" | "none";
  /** The series as a legend lists them. Default: in their own order. */
  readonly legendOrder?: readonly number[];
  /** The same panels again, enlarged. It is drawn below them if there is room. */
  readonly closeUp?: View & { readonly heading: string };
  /** The points that a panel would like in either direction, where that depends on what it holds. */
  readonly panelHeight?: number;
  readonly panelWidth?: number;
  /** Panels in a row, where two facets make a grid. */
  readonly columns?: number;
  /** What a caption has to say. */
  readonly notes: readonly string[];
}

/** A line to read the others against. */
export function guide(colour: string, dash: readonly number[]): Series {
  return { name: "", style: { colour, dash, shape: "circle", isHollow: false } };
}

export function marksIn(panels: readonly Pick<Panel, "marks">[]): Mark[] {
  return panels.flatMap(({ marks }) => marks);
}

/** From the back to the front. */
export const MARK_ORDER: readonly Mark["kind"][] = ["band", "bar", "stroke", "box", "line", "rings", "markers"];

/** Sizes in points, and the opacity of bands. */
export const INK = { font: 8, line: 0.9, thin: 0.5, marker: 2, ring: 1, band: 0.16, boxTint: 0.3 };

/** A line of text, in points from the top left of the page. */
export interface Caption {
  readonly text: string;
  /** Of its middle, or of the end that it is aligned by. */
  readonly x: number;
  readonly y: number;
  readonly align?: "left" | "right";
  readonly isUpright?: boolean;
}

/** One unit of the drawing is one point. */
export interface Drawing {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
}

export function svgFile({ svg }: Drawing): string {
  return `${svg}\n`;
}
