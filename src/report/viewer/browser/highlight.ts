// The upper canvas: the picked task, and the marked instant.
import { drawArrow } from "./arrow.js";
import { BEFORE_PICKED, INK, PICKED } from "./colours.js";
import { drawLabel } from "./labels.js";
import { STRIPE } from "./pixels.js";
import type { Pen, Place, Plot } from "./plot.js";
import { drawRelease } from "./releases.js";

const VEIL = "#ffffffb8";
/** In pixels. */
const RELEASE_SIZE = 7;

export function drawInstant(pen: Pen, plot: Plot): void {
  const { instant, time } = plot.state;
  if (instant === undefined || instant > time.to) return;
  const x = plot.xOf(instant);
  pen.fillStyle = VEIL;
  pen.fillRect(x, 0, plot.width - x, plot.axis);
  if (instant < time.from) return;
  pen.fillStyle = INK;
  pen.fillRect(Math.max(0, Math.round(x) - 1), 0, 2, plot.axis);
}

/** All attempts of the picked task and of its predecessors. Among several, the picked one has a thick frame. */
export function drawPicked(pen: Pen, plot: Plot): void {
  const { current, data, attempts } = plot.state;
  if (current === undefined) return;
  const task = attempts.taskOf(current);
  const own = attempts.allOf(task);
  const before = data.predecessors[task].flatMap((other) => attempts.allOf(other));
  highlight(pen, plot, before, BEFORE_PICKED);
  highlight(pen, plot, own, PICKED);
  if (own.length > 1) {
    pen.lineWidth = 3;
    plot.eachBox([current], (_, ...place) => pen.strokeRect(...visible(place)));
    pen.lineWidth = 1;
  }
  drawArrow(pen, plot, current);
  const release = data.releases?.[task] ?? 0;
  pen.fillStyle = PICKED;
  if (release > 0 && plot.shows(release)) drawRelease(pen, plot.xOf(release), RELEASE_SIZE);
}

function highlight(pen: Pen, plot: Plot, attempts: readonly number[], colour: string): void {
  let stripes: CanvasPattern | undefined;
  plot.eachBox(attempts, (attempt, ...place) => {
    const box = visible(place);
    pen.fillStyle = plot.state.attempts.hasFailed(attempt) ? (stripes ??= stripesOn(pen, colour)) : colour;
    pen.fillRect(...box);
    pen.strokeRect(...box);
    drawLabel(pen, plot, attempt, box, { ink: "white", ground: colour });
  });
}

/** Even the smallest attempt has to be seen when it is picked. */
function visible([left, top, wide, tall]: Place): Place {
  return [left, top, Math.max(4, wide), Math.max(4, tall)];
}

/** White stripes on a colour, like those of Pixels. */
function stripesOn(pen: Pen, colour: string): CanvasPattern {
  const { spacing, thickness } = STRIPE;
  const tile = new OffscreenCanvas(spacing, spacing);
  const tilePen = tile.getContext("2d")!;
  for (let y = 0; y < spacing; y++) {
    for (let x = 0; x < spacing; x++) {
      tilePen.fillStyle = (x + y) % spacing < thickness ? "white" : colour;
      tilePen.fillRect(x, y, 1, 1);
    }
  }
  return pen.createPattern(tile, "repeat")!;
}
