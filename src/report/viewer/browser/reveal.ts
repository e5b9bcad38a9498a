// Brings a task into view. It has another place in each schedule, and all schedules share their axes.
import type { ViewedSchedule } from "./data.js";
import type { Span, Stretch } from "./span.js";

/** A task's places along one axis. All but `everywhere` are of the schedule that the user works in. */
export interface Places {
  /** These two may have gaps: pauses, or the processors of other tasks. */
  readonly everywhere: Stretch;
  readonly whole: Stretch;
  readonly largestBox: Stretch;
  /** The length of the whole, without its gaps. */
  readonly covered: number;
}

/** How many times as long as a task the visible part is: at most, for it to be seen; and after a zoom to it. */
interface Scales {
  readonly legible: number;
  readonly magnified: number;
}

export type Axis = "time" | "lanes";
type Box = Readonly<Record<Axis, Stretch>>;

/** The visible part is at least so many times as long as what it has to show. */
const ROOM = 1.2;

const lengthOf = ([from, to]: Stretch): number => to - from;
const areaOf = ({ time, lanes }: Box): number => lengthOf(time) * lengthOf(lanes);

/** An attempt that takes no time has no boxes, so it has a place in time alone. */
export function placesOf(
  schedules: readonly ViewedSchedule[],
  leading: ViewedSchedule,
  attempt: number,
  axis: Axis,
): Places | undefined {
  const stretchesIn = (schedule: ViewedSchedule): Stretch[] => {
    const stretches = boxesOf(schedule, attempt).map((box) => box[axis]);
    return stretches.length === 0 && axis === "time"
      ? [[schedule.start[attempt], schedule.finish[attempt]]]
      : stretches;
  };
  const own = stretchesIn(leading);
  if (own.length === 0) return undefined;
  const largest = boxesOf(leading, attempt).sort((a, b) => areaOf(b) - areaOf(a));
  return {
    everywhere: hullOf(schedules.flatMap(stretchesIn)),
    whole: hullOf(own),
    largestBox: largest.at(0)?.[axis] ?? own[0],
    covered: coveredBy(own),
  };
}

function boxesOf({ boxes }: ViewedSchedule, attempt: number): Box[] {
  const numbers = boxes[attempt];
  return Array.from({ length: numbers.length / 4 }, (_, box) => {
    const [start, finish, from, to] = numbers.slice(4 * box, 4 * box + 4);
    return { time: [start, finish], lanes: [from, to] };
  });
}

function hullOf(stretches: readonly Stretch[]): Stretch {
  return stretches.reduce((hull, [from, to]) => [Math.min(hull[0], from), Math.max(hull[1], to)]);
}

function coveredBy(stretches: readonly Stretch[]): number {
  let covered = 0;
  let reached = -Infinity;
  for (const [from, to] of stretches.toSorted(([a], [b]) => a - b)) {
    covered += Math.max(0, to - Math.max(from, reached));
    reached = Math.max(reached, to);
  }
  return covered;
}

/** As much of the task as fits. The last resort is a box, since the middle of the whole may be a gap. */
function mostThatFits({ everywhere, whole, largestBox }: Places, fits: (length: number) => boolean): Stretch {
  return [everywhere, whole].find((stretch) => fits(lengthOf(stretch))) ?? largestBox;
}

/** Shows the task in all schedules, or less of it if it would then be too small to see. */
export function reveal(span: Span, places: Places, scales: Scales, magnifies: boolean): void {
  const longest = scales.legible * places.covered || span.end;
  const length = magnifies && span.length > longest ? scales.magnified * places.covered : span.length;
  const shown = mostThatFits(places, (needed) => Math.min(span.end, ROOM * needed) <= Math.max(longest, length));
  span.centre(shown, Math.max(length, ROOM * lengthOf(shown)));
}

/** The same without a change of scale. */
export function keepInView(span: Span, places: Places): void {
  span.bring(mostThatFits(places, (needed) => needed <= span.length));
}
