// The marks of the release times. Those that would touch become one, with their number beside it.
import { INK, SOFT } from "./colours.js";
import type { Pen, Plot } from "./plot.js";

/** In pixels: half the width of a triangle, and the least room between two marks. */
const SIZE = 4;
const GAP = 3;

interface Mark {
  readonly x: number;
  tasks: number;
}

export function drawRelease(pen: Pen, x: number, size: number): void {
  pen.fill(new Path2D(`M${x - size},${12 - 1.6 * size}h${2 * size}L${x},12z`));
}

/** `releases` are in rising order. A number counts the tasks that are released from its mark up to the next. */
export function drawReleases(pen: Pen, plot: Plot, releases: readonly number[]): void {
  const shown = releases.filter((time) => plot.shows(time));
  const numberWidth = pen.measureText(String(shown.length)).width + GAP;
  const marks = gather(shown, plot, numberWidth);
  pen.textAlign = "left";
  for (const { x, tasks } of marks) {
    pen.fillStyle = INK;
    drawRelease(pen, x, SIZE);
    if (tasks === 1) continue;
    const hasRoom = x + SIZE + numberWidth <= plot.width + GAP;
    pen.fillStyle = SOFT;
    pen.fillText(String(tasks), hasRoom ? x + SIZE + 1 : x - SIZE - numberWidth + GAP, 10);
  }
}

function gather(times: readonly number[], plot: Plot, numberWidth: number): Mark[] {
  const marks: Mark[] = [];
  const pitch = 2 * SIZE + GAP;
  /** A mark that begins after this has its number on its left, so it needs that room there too. */
  const lastRoomy = plot.width - SIZE - numberWidth + GAP;
  for (const time of times) {
    const x = plot.xOf(time);
    const mark = marks.at(-1);
    const ownRoom = mark && mark.tasks > 1 ? numberWidth : 0;
    const room = pitch + ownRoom + (x > lastRoomy ? numberWidth : 0);
    if (mark && x - mark.x < room) {
      mark.tasks++;
    } else {
      marks.push({ x, tasks: 1 });
    }
  }
  return marks;
}
