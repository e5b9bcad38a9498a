// How a failed attempt looks in a sketch. Hatching and darkness both survive printing in grey.
import { line, rectangle, type Shape } from "../figures/sketch.js";

/** Far darker than any task's tint. */
export const FAILED_INK = "#99000d";
export const FAILED_GROUND = "#ffffff";

/** In points. The spacing is measured along an edge. */
const HATCH = { spacing: 4, lineWidth: 0.55, leastSide: 2.5 };
const LEAST_VISIBLE = 0.6;

export interface Area {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** What marks the area as failed. One that is too thin for hatching is filled, and never too thin to be seen. */
export function failureMarks(area: Area): Shape[] {
  const { left, top, right, bottom } = area;
  if (Math.min(right - left, bottom - top) >= HATCH.leastSide) return hatching(area);
  const wider = Math.max(0, LEAST_VISIBLE - (right - left)) / 2;
  const taller = Math.max(0, LEAST_VISIBLE - (bottom - top)) / 2;
  return [rectangle(left - wider, top - taller, right + wider, bottom + taller, { fill: FAILED_INK })];
}

/** Lines on which x + y is constant. They are laid over the whole page, so they go on from one box into the next. */
function hatching({ left, top, right, bottom }: Area): Shape[] {
  const look = { stroke: FAILED_INK, lineWidth: HATCH.lineWidth };
  const lines: Shape[] = [];
  for (let index = Math.floor((left + top) / HATCH.spacing) + 1; index * HATCH.spacing < right + bottom; index++) {
    const total = index * HATCH.spacing;
    const from = Math.max(left, total - bottom);
    const to = Math.min(right, total - top);
    lines.push(line(from, total - from, to, total - to, look));
  }
  return lines;
}
