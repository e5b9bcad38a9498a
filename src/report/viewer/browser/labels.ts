import type { Pen, Place, Plot } from "./plot.js";

/** A smaller box has no room for a name. */
const LEAST = { wide: 12, tall: 10 };
const MARGIN = 4;

export function mayHoldLabel(wide: number, tall: number): boolean {
  return wide >= LEAST.wide && tall >= LEAST.tall;
}

/** Names a box that has the room. Text cannot be read on stripes, so a failed attempt's has a patch of `ground`. */
export function drawLabel(
  pen: Pen,
  { state }: Plot,
  attempt: number,
  [left, top, wide, tall]: Place,
  { ink, ground }: { readonly ink: string; readonly ground: string },
): void {
  if (!mayHoldLabel(wide, tall)) return;
  const id = state.data.ids[state.attempts.taskOf(attempt)];
  const { width } = pen.measureText(id);
  const isUpright = width > wide - MARGIN;
  if (isUpright && width > tall - MARGIN) return;
  pen.save();
  pen.translate(left + wide / 2, top + tall / 2);
  if (isUpright) pen.rotate(-Math.PI / 2);
  if (state.attempts.hasFailed(attempt)) {
    pen.fillStyle = ground;
    pen.fillRect(-width / 2 - 2, -6, width + 4, 12);
  }
  pen.fillStyle = ink;
  pen.textAlign = "center";
  pen.fillText(id, 0, 3.5);
  pen.restore();
}
