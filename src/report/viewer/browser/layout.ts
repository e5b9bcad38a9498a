// Where the parts of a plot lie, in CSS pixels. From the top: the releases, the processors, the strips and the axis.
import type { ViewedSchedule, ViewerData } from "./data.js";

export const AXIS_HEIGHT = 18;
const RELEASES_HEIGHT = 13;
const GAP = 3;
/** A few resources have strips like that of the processors. More share the room, down to what a label needs. */
const STRIP = { height: 26, compactHeight: 13, room: 80, leastHeight: 15 };

export interface Strip {
  /** Counted down from the lowest processor. */
  readonly bottom: number;
  readonly height: number;
}

export interface Layout {
  /** Where the processors begin. */
  readonly top: number;
  /** The strip of the busy processors, and then one for each resource. */
  readonly strips: readonly Strip[];
  /** The height of what only some instances have. The plot grows by it, so that the processors are not squeezed. */
  readonly growth: number;
}

export function layoutOf({ resources = [] }: ViewedSchedule, { releases }: ViewerData, isCompact: boolean): Layout {
  const usual = isCompact ? STRIP.compactHeight : STRIP.height;
  const height = Math.max(STRIP.leastHeight, Math.min(usual, Math.floor(STRIP.room / resources.length)));
  const first = { bottom: GAP + usual, height: usual };
  const others = resources.map((_, index) => ({ bottom: first.bottom + (index + 1) * (GAP + height), height }));
  const top = releases?.some((time) => time > 0) ? RELEASES_HEIGHT : 0;
  return { top, strips: [first, ...others], growth: top + resources.length * (GAP + height) };
}
