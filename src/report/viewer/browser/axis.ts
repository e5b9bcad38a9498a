// The time axis, and the lines of the bounds.
import { INK, SOFT } from "./colours.js";
import { timeText } from "./numbers.js";
import type { Pen, Plot } from "./plot.js";
import type { Stretch } from "./span.js";

/** In pixels: about how far apart ticks are, and how far below the strips the text stands. */
const TICK_SPACING = 120;
const BASELINE = 13;

export function drawAxis(pen: Pen, plot: Plot): void {
  const { bound, tightBound } = plot.state.data;
  pen.textAlign = "left";
  if (tightBound !== undefined && plot.shows(tightBound)) drawLine(pen, plot, tightBound, 2);
  if (plot.shows(bound)) drawLine(pen, plot, bound, 6);
  drawTicks(pen, plot, plot.shows(bound) ? nameBound(pen, plot) : undefined);
}

/** The white between the dashes keeps the line in sight on dark tasks. */
function drawLine(pen: Pen, plot: Plot, time: number, dash: number): void {
  const x = Math.round(plot.xOf(time)) - 1;
  pen.fillStyle = "white";
  pen.fillRect(x, plot.top, 2, plot.axis - plot.top);
  pen.fillStyle = INK;
  for (let y = plot.top; y < plot.axis; y += dash + 3) pen.fillRect(x, y, 2, Math.min(dash, plot.axis - y));
}

/** Returns the pixels that the name takes. */
function nameBound(pen: Pen, plot: Plot): Stretch {
  const { width } = pen.measureText("bound");
  const left = Math.max(0, Math.min(plot.width - width, plot.xOf(plot.state.data.bound) - width / 2));
  pen.fillStyle = INK;
  pen.fillText("bound", left, plot.axis + BASELINE);
  return [left, left + width];
}

function drawTicks(pen: Pen, plot: Plot, taken: Stretch | undefined): void {
  const { time, data } = plot.state;
  const { tickAtOrigin } = data;
  const spacing = Math.min(TICK_SPACING, plot.width / 3);
  const [digit, exponent] = ((spacing * time.length) / plot.width).toExponential(0).split("e");
  const step = Number(`${Number(digit) < 2 ? 1 : Number(digit) < 5 ? 2 : 5}e${exponent}`);
  let lastRight = -Infinity;
  pen.fillStyle = SOFT;
  for (let tick = Math.ceil((tickAtOrigin + time.from) / step); tick * step < tickAtOrigin + time.to; tick++) {
    const x = Math.round(plot.xOf(tick * step - tickAtOrigin));
    const text = timeText(tick * step, 12);
    const right = x + 3 + pen.measureText(text).width;
    const isCovered = x < lastRight + 4 || (taken !== undefined && right + 4 > taken[0] && x - 4 < taken[1]);
    // A number that is cut off reads as another.
    const hasText = !isCovered && right <= plot.width;
    pen.fillRect(x, plot.axis, 1, hasText ? BASELINE : 3);
    if (!hasText) continue;
    pen.fillText(text, x + 3, plot.axis + BASELINE);
    lastRight = right;
  }
}
