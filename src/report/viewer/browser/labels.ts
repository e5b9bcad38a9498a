import { shorten } from "../../text/escape.js";
import type { Pen, Place, Plot } from "./plot.js";

/** A smaller box has no room for a name, and a name that is cut shorter says nothing. */
const LEAST = { wide: 12, tall: 10, characters: 6 };
const MARGIN = 4;

export function mayHoldLabel(wide: number, tall: number): boolean {
  return wide >= LEAST.wide && tall >= LEAST.tall;
}

/** Names a box that has the room. Text cannot be read on stripes, so a failed attempt's has a patch of `ground`. */
export function drawLabel(
  pen: Pen,
  plot: Plot,
  attempt: number,
  place: Place,
  { ink, ground }: { readonly ink: string; readonly ground: string },
): void {
  const { state } = plot;
  const [left, top, wide, tall] = besideBounds(plot, place);
  if (!mayHoldLabel(wide, tall)) return;
  const name = state.data.ids[state.attempts.taskOf(attempt)].slice(state.prefix.length);
  const wholeWidth = pen.measureText(name).width;
  const isUpright = wholeWidth > wide - MARGIN && tall > wide;
  const room = (isUpright ? tall : wide) - MARGIN;
  const characters = Math.floor((name.length * room) / wholeWidth) - 1;
  if (wholeWidth > room && characters < LEAST.characters) return;
  const text = wholeWidth > room ? shorten(name, characters) : name;
  const { width } = pen.measureText(text);
  if (width > room) return;
  pen.save();
  pen.translate(left + wide / 2, top + tall / 2);
  if (isUpright) pen.rotate(-Math.PI / 2);
  if (state.attempts.hasFailed(attempt)) {
    pen.fillStyle = ground;
    pen.fillRect(-width / 2 - 2, -6, width + 4, 12);
  }
  pen.fillStyle = ink;
  pen.textAlign = "center";
  pen.fillText(text, 0, 3.5);
  pen.restore();
}

/** The widest part of a box that no bound's line crosses. With a character struck out, a name reads as another. */
function besideBounds(plot: Plot, [left, top, wide, tall]: Place): Place {
  const { bound, tightBound = bound } = plot.state.data;
  const cutAt = (time: number): number => Math.max(left, Math.min(left + wide, plot.xOf(time)));
  const edges = [left, cutAt(bound), cutAt(tightBound), left + wide];
  const parts = edges.slice(1).map((right, index): Place => [edges[index], top, right - edges[index], tall]);
  return parts.reduce((widest, part) => (part[2] > widest[2] ? part : widest));
}
