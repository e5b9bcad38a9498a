// The axis of values, as the marks need it or as the user chooses. Marks are cut to it here, so that all formats agree.

import { fail } from "../../base/fields.js";
import { extentOf, fractionOn, spansMuch, valueAxis, valueOn, type Axis } from "./axis.js";
import type { Chart, Mark, Point, View } from "./chart.js";

export interface RangeOptions {
  /** Makes the axis of values logarithmic. */
  readonly logY?: boolean;
  /** The ends of the axis of values. */
  readonly yRange?: readonly [number, number];
}

export interface Scale extends RangeOptions {
  /** A value that the axis includes, and marks with a line. */
  readonly reference?: number;
}

/** A coordinate of a point: 0 is x, and 1 is y. */
export type Side = 0 | 1;

/** An interval may stretch a logarithmic axis by this factor beyond the values. Near 0 it would have no end. */
const INTERVAL_REACH = 3;
/** The fraction of an axis by which rounding may put a point outside it. */
const SLACK = 1e-9;
/** As a fraction of a logarithmic axis, 0 lies so far below it. */
const FAR_BELOW = -1e3;

const isInterval = ({ kind }: Mark): boolean => kind === "band" || kind === "bar";

function valuesOf(marks: readonly Mark[], side: Side): number[] {
  return marks.flatMap(({ points }) => points.map((point) => point[side]));
}

/** For the marks' coordinates on one side. */
export function axisOfValues(title: string, marks: readonly Mark[], side: Side, scale: Scale): Axis {
  const { logY = false, yRange, reference } = scale;
  const estimates = marks.filter((mark) => !isInterval(mark));
  const values = [...valuesOf(estimates, side), ...(reference === undefined ? [] : [reference])];
  const ends = valuesOf(marks.filter(isInterval), side);
  const positive = values.filter((value) => value > 0);
  if (logY && (yRange ? yRange[0] <= 0 : positive.length === 0)) {
    fail("--log-y", "a logarithmic axis needs values above 0");
  }
  if (yRange) return { title, reference, isLog: logY, domain: yRange };
  if (!logY && !spansMuch(values)) return { ...valueAxis(title, [...values, ...ends], false), reference };

  const [least, most] = extentOf(positive);
  const reached = ends.map((end) => Math.max(least / INTERVAL_REACH, Math.min(most * INTERVAL_REACH, end)));
  return { ...valueAxis(title, [...positive, ...reached], true), reference };
}

/** For a chart whose axis has a range of its own, unless the user chooses one. */
export function chosenAxis(usual: Axis, marks: readonly Mark[], side: Side, scale: Scale): Axis {
  if (!scale.logY && !scale.yRange) return usual;
  return { ...axisOfValues(usual.title, marks, side, scale), isShare: usual.isShare };
}

export function isOn(axis: Axis, value: number): boolean {
  return Math.abs(placeOn(axis, value) - 0.5) <= 0.5 + SLACK;
}

function placeOn(axis: Axis, value: number): number {
  return axis.isLog && value <= 0 ? FAR_BELOW : fractionOn(axis, value);
}

/** Without what lies outside its axes, and with notes that say so. */
export function clipped(chart: Chart): Chart {
  const closeUp = chart.closeUp && { ...chart.closeUp, ...clippedView(chart.closeUp) };
  return { ...chart, ...clippedView(chart), closeUp, notes: [...chart.notes, ...lossNotes(chart)] };
}

function clippedView({ panels, y }: View): View {
  const inside = panels.map((panel) => {
    const axes = [panel.x, y];
    const marks = panel.marks.flatMap((mark) => cut(mark, 0, axes)).flatMap((mark) => cut(mark, 1, axes));
    return { ...panel, marks: marks.filter(({ points }) => points.length > 0) };
  });
  return { panels: inside, y };
}

function lossNotes({ panels, y }: View): string[] {
  const losses = panels.flatMap((panel) =>
    panel.marks.flatMap((mark) =>
      ([0, 1] as const).flatMap((side) => {
        const axis = side === 0 ? panel.x : y;
        const outside = valuesOf([mark], side).filter((value) => !isOn(axis, value));
        return outside.map((value) => lossOf(mark, axis, value));
      }),
    ),
  );
  return [...new Set(losses)];
}

function lossOf(mark: Mark, axis: Axis, value: number): string {
  if (isInterval(mark)) return "Some intervals reach outside the range that is shown.";
  if (axis.isLog && value <= 0) return "Values of 0 or less have no place on a logarithmic axis, and are left out.";
  return "Some values lie outside the range that is shown.";
}

/** The pieces of a mark that lie on the axis of one side. */
function cut(mark: Mark, side: Side, axes: readonly Axis[]): Mark[] {
  const { kind, points } = mark;
  const isInside = (point: Point): boolean => isOn(axes[side], point[side]);
  if (points.every(isInside)) return [mark];
  if (kind === "markers" || kind === "rings") return [{ ...mark, points: points.filter(isInside) }];

  const isClosed = kind === "band" || kind === "box";
  // A line that dived towards a value without a place would show a fall that the data do not have.
  const hasPlace = (point: Point): boolean => kind !== "line" || !axes[side].isLog || point[side] > 0;
  const corners = isClosed ? [...points, points[0]] : points;
  const path = corners.flatMap((to, index) => {
    const from = corners[index - 1] ?? to;
    return hasPlace(from) && hasPlace(to) ? [...crossings(from, to, side, axes), to] : [to];
  });
  if (isClosed) return [{ ...mark, points: path.filter(isInside) }];

  const pieces: Point[][] = [[]];
  for (const point of path) {
    if (isInside(point)) pieces.at(-1)!.push(point);
    else pieces.push([]);
  }
  return pieces.map((piece) => ({ ...mark, points: piece }));
}

/** Where the straight way between two points on the page passes the ends of one side's axis, in that order. */
function crossings(from: Point, to: Point, side: Side, axes: readonly Axis[]): Point[] {
  const axis = axes[side];
  const other = axes[1 - side];
  const [start, end] = [from, to].map((point) => placeOn(axis, point[side]));
  const passed = (start < end ? [0, 1] : [1, 0]).filter((edge) => (start - edge) * (end - edge) < 0);
  return passed.map((edge): Point => {
    const share = (edge - start) / (end - start);
    const at = valueOn(other, (1 - share) * placeOn(other, from[1 - side]) + share * placeOn(other, to[1 - side]));
    return side === 0 ? [axis.domain[edge], at] : [at, axis.domain[edge]];
  });
}
