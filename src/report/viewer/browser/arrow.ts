// Where a schedule has the picked task out of view, an arrow at the edge says which way it lies.
import { PICKED } from "./colours.js";
import type { Pen, Plot } from "./plot.js";

/** In pixels, from its middle to its tip. */
const SIZE = 7;

type Direction = readonly [right: number, down: number];

interface Arrow {
  readonly x: number;
  readonly y: number;
  readonly direction: Direction;
}

function arrowTo(plot: Plot, attempt: number): Arrow | undefined {
  const boxes = plot.schedule.boxes[attempt];
  let isInView = false;
  plot.eachBox([attempt], () => (isInView = true));
  if (isInView || boxes.length === 0) return undefined;
  const [start, , from, to] = boxes;
  return {
    x: Math.max(SIZE, Math.min(plot.width - SIZE, plot.xOf(start))),
    y: Math.max(plot.top + SIZE, Math.min(plot.floor - SIZE, plot.yOf((from + to) / 2))),
    direction: directionOf(plot, boxes),
  };
}

function directionOf({ state }: Plot, [start, finish, from]: readonly number[]): Direction {
  if (finish < state.time.from) return [-1, 0];
  if (start > state.time.to) return [1, 0];
  return from < state.lanes.from ? [0, 1] : [0, -1];
}

export function isAtArrow(plot: Plot, x: number, y: number, reach: number): boolean {
  const { selected } = plot.state;
  const arrow = selected === undefined ? undefined : arrowTo(plot, selected);
  return arrow !== undefined && Math.max(Math.abs(x - arrow.x), Math.abs(y - arrow.y)) <= SIZE + reach;
}

export function drawArrow(pen: Pen, plot: Plot, attempt: number): void {
  const arrow = arrowTo(plot, attempt);
  if (!arrow) return;
  const [right, down] = arrow.direction;
  const shape = new Path2D(`M${SIZE},0L${-SIZE},${SIZE}V${-SIZE}z`);
  pen.save();
  pen.transform(right, down, -down, right, arrow.x, arrow.y);
  pen.fillStyle = PICKED;
  pen.strokeStyle = "white";
  pen.fill(shape);
  pen.stroke(shape);
  pen.restore();
}
