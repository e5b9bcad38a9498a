// The user's choice of range and scale for the axis of values. Marks are cut here, so that all formats agree.
import { fail } from "../../base/fields.js";
import { fractionOn, valueAxis, valueOn, type Axis } from "./axis.js";
import type { Chart, Mark, Point } from "./chart.js";

export interface RangeOptions {
  readonly logY?: boolean;
  readonly yRange?: readonly [number, number];
}

export function withRange(chart: Chart, { logY, yRange }: RangeOptions): Chart {
  if (!logY && !yRange) return chart;
  // Where categories go down the page, the values lie along x.
  const side = chart.y.isCategorical ? 0 : 1;
  const old = side ? chart.y : chart.panels[0].x;
  const marks = chart.panels.flatMap((panel) => panel.marks);
  const values = marks.flatMap(({ points }) => points.map((point) => point[side]));
  const positive = values.filter((value) => value > 0);
  if (logY && (yRange ? yRange[0] <= 0 : positive.length === 0)) {
    fail("--log-y", "a logarithmic axis needs values above 0");
  }
  const axis: Axis = {
    ...old,
    ticks: undefined,
    isLog: Boolean(logY),
    domain: yRange ?? valueAxis("", positive, true).domain,
  };
  const [least, most] = axis.domain;
  const isInside = (value: number): boolean => value >= least && value <= most;

  const cut = (mark: Mark, other: Axis): Mark[] => {
    const { kind, points } = mark;
    if (kind === "markers" || kind === "rings") {
      return [{ ...mark, points: points.filter((point) => isInside(point[side])) }];
    }
    const isClosed = kind === "band" || kind === "box";
    const along = (value: number): number =>
      Math.max(-1e3, fractionOn(axis, axis.isLog ? Math.max(1e-300, value) : value));
    const path = (isClosed ? [...points, points[0]] : points).flatMap((to, index, all): Point[] => {
      const from = all[index - 1] ?? to;
      const edges = (from[side] < to[side] ? [least, most] : [most, least]).filter(
        (edge) => (from[side] - edge) * (to[side] - edge) < 0,
      );
      const crossings = edges.map((edge): Point => {
        const share = (along(edge) - along(from[side])) / (along(to[side]) - along(from[side]));
        const at = valueOn(
          other,
          (1 - share) * fractionOn(other, from[1 - side]) + share * fractionOn(other, to[1 - side]),
        );
        return side ? [at, edge] : [edge, at];
      });
      return [...crossings, to];
    });
    if (isClosed) return [{ ...mark, points: path.filter((point) => isInside(point[side])) }];
    const pieces: Point[][] = [[]];
    for (const point of path) {
      if (isInside(point[side])) pieces.at(-1)!.push(point);
      else pieces.push([]);
    }
    return pieces.map((piece) => ({ ...mark, points: piece }));
  };
  return {
    ...chart,
    y: side ? axis : chart.y,
    panels: chart.panels.map((panel) => ({
      ...panel,
      x: side ? panel.x : axis,
      marks: panel.marks
        .flatMap((mark) => cut(mark, side ? panel.x : chart.y))
        .filter(({ points }) => points.length > 0),
    })),
    notes: [...chart.notes, ...(values.every(isInside) ? [] : ["Some values lie outside the range that is shown."])],
  };
}
