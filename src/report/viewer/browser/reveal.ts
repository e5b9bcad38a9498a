// Brings a task into view. It has another place in each schedule, and all schedules share their axes.
import type { Span, Stretch } from "./span.js";

/** A task's places along one axis. */
export interface Places {
  /** In the schedule that the user works in. */
  readonly leading: Stretch;
  readonly all: readonly Stretch[];
}

/** How many times as long as a task the visible part is: at most, for it to be seen; and after a zoom to it. */
interface Scales {
  readonly legible: number;
  readonly magnified: number;
}

/** The visible part is at least so many times as long as what it has to show. */
const ROOM = 1.2;

const lengthOf = ([from, to]: Stretch): number => to - from;

function unionOf({ all }: Places): Stretch {
  return [Math.min(...all.map(([from]) => from)), Math.max(...all.map(([, to]) => to))];
}

/** Shows the task in all schedules, or only in the leading one if it would then be too small to see. */
export function reveal(span: Span, places: Places, scales: Scales, magnifies: boolean): void {
  const union = unionOf(places);
  const own = lengthOf(places.leading);
  const longest = scales.legible * own || span.end;
  const length = magnifies && span.length > longest ? scales.magnified * own : span.length;
  const canShowAll = Math.min(span.end, ROOM * lengthOf(union)) <= Math.max(longest, length);
  const shown = canShowAll ? union : places.leading;
  span.centre(shown, Math.max(length, ROOM * lengthOf(shown)));
}

/** The same without a change of scale. */
export function keepInView(span: Span, places: Places): void {
  const union = unionOf(places);
  span.bring(lengthOf(union) <= span.length ? union : places.leading);
}
