// The panels of a Gantt chart: their axes, and the strips that show use against capacity.
import type { LoadStep } from "../../model/load-profile.js";
import type { Point } from "../figures/chart.js";
import { shortenTo } from "../figures/lettering.js";
import { line, rectangle, type Shape } from "../figures/sketch.js";
import { amountText, type ResourceUse } from "./resource-use.js";

export const OUTLINE = "#333333";
/** The height of a line of text. */
export const ROW = 10.5;

/** A few strips have the greatest height. More share the room, down to what their two ticks need. */
const STRIP = { greatestHeight: 30, leastHeight: 11, room: 80, gap: 9, gapWithCaption: 12, captionSize: 7 };
/** A load with more steps than this is drawn as its mean over so many spans of time. */
const COLUMNS = 400;
const UNUSED = "#f0f0f0";

/** Where a time and a share of the machine are on the page. */
export interface Frame {
  xOf(time: number): number;
  yOf(share: number): number;
}

/** What all panels of a chart share. */
export interface TimeScale {
  readonly left: number;
  readonly right: number;
  /** The time at the right edge. */
  readonly end: number;
  xOf(time: number): number;
}

export function frameAt({ xOf }: TimeScale, bottom: number, height: number): Frame {
  return { xOf, yOf: (share) => bottom - height * share };
}

export function uprightName(name: string, { yOf }: Frame): Shape {
  return { text: name, x: 2 + ROW / 2, y: yOf(0.5), isUpright: true };
}

export function axisShapes(
  { left, right }: TimeScale,
  { yOf }: Frame,
  ticks: readonly [share: number, text: string][],
): Shape[] {
  const corners: Point[] = [
    [left, yOf(1)],
    [left, yOf(0)],
    [right, yOf(0)],
  ];
  return [
    { points: corners, stroke: OUTLINE },
    ...ticks.flatMap(([share, text]): Shape[] => [
      line(left - 2.5, yOf(share), left, yOf(share)),
      { text, x: left - 4, y: yOf(share), align: "right" },
    ]),
  ];
}

interface StripOptions {
  readonly top: number;
  readonly fill: string;
  /** No text is smaller. */
  readonly labelSize: number;
  widthOf(text: string): number;
}

/** A lone strip is named at its side, as the processors are. Where names would collide there, each has a caption. */
export function resourceStrips(
  uses: readonly ResourceUse[],
  scale: TimeScale,
  { top, fill, labelSize, widthOf }: StripOptions,
): { shapes: Shape[]; bottom: number } {
  const { left, right, end } = scale;
  const height = Math.max(STRIP.leastHeight, Math.min(STRIP.greatestHeight, STRIP.room / uses.length));
  const hasCaptions = uses.length > 1 || uses.some(({ name }) => widthOf(name) > height + STRIP.gap);
  const shapes: Shape[] = [];
  let bottom = top;
  for (const { name, steps, most } of uses) {
    bottom += hasCaptions ? STRIP.gapWithCaption : STRIP.gap;
    bottom += height;
    const frame = frameAt(scale, bottom, height);
    if (hasCaptions) {
      const text = shortenTo(name, (each) => widthOf(each) <= right - left);
      shapes.push(
        { text, x: left + 1, y: frame.yOf(1) - 4.5, align: "left", size: Math.max(labelSize, STRIP.captionSize) },
        rectangle(left, frame.yOf(1), right, bottom, { fill: UNUSED }),
      );
    } else {
      shapes.push(uprightName(name, frame));
    }
    const axes = axisShapes(scale, frame, [
      [0, "0"],
      [1, amountText(name, most)],
    ]);
    const shapeOf = steps.length <= COLUMNS ? stepsShape : loadShape;
    shapes.push(...axes, shapeOf(steps, most || 1, end, frame, fill));
  }
  return { shapes, bottom };
}

/** The load just as it is. A mean would show levels that whole demands never reach. */
function stepsShape(
  profile: readonly LoadStep[],
  capacity: number,
  end: number,
  { xOf, yOf }: Frame,
  fill: string,
): Shape {
  const top = profile.flatMap(({ start, finish, busy }): Point[] =>
    [start, finish].map((time) => [xOf(time), yOf(busy / capacity)]),
  );
  const first = profile[0]?.start ?? 0;
  const last = profile.at(-1)?.finish ?? end;
  return { points: [[xOf(first), yOf(0)], ...top, [xOf(last), yOf(0)]], fill };
}

/** The mean load over each of some hundred spans of time. */
export function loadShape(
  profile: readonly LoadStep[],
  capacity: number,
  end: number,
  { xOf, yOf }: Frame,
  fill: string,
): Shape {
  const [columns, step] = [new Float64Array(COLUMNS), end / COLUMNS];
  for (const { start, finish, busy } of profile) {
    for (let i = Math.floor(start / step); i < Math.min(columns.length, finish / step); i++) {
      columns[i] += (busy * Math.max(0, Math.min(finish, (i + 1) * step) - Math.max(start, i * step))) / step;
    }
  }
  const top = [...columns].flatMap((load, i): Point[] =>
    [i, i + 1].map((edge) => [xOf(edge * step), yOf(load / capacity)]),
  );
  const corners = top.filter(
    ([, y], i) =>
      Math.abs(y - top[i - 1]?.[1]) + Math.abs(y - top[i + 1]?.[1]) > 1e-6 || i === 0 || i === top.length - 1,
  );
  return { points: [[xOf(0), yOf(0)], ...corners, [xOf(end), yOf(0)]], fill };
}
