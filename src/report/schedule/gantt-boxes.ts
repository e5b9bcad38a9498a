// The boxes of a Gantt chart: one or more for each attempt, with its outline and its task's name.
import { listAttempts } from "../../analysis/attempt-list.js";
import { groupBy, largest } from "../../base/arrays.js";
import { nameOf, type Instance } from "../../model/instance.js";
import type { Schedule } from "../../model/schedule.js";
import type { Point } from "../figures/chart.js";
import { shortenTo } from "../figures/lettering.js";
import { textWidthIn, type PlotFormat } from "../figures/picture.js";
import { rectangle, type Shape } from "../figures/sketch.js";
import { taskTint } from "../figures/style.js";
import { FAILED_GROUND, failureMarks } from "./failed-look.js";
import { OUTLINE, type Frame } from "./gantt-strips.js";
import { boxesOf, type Box } from "./lanes.js";

interface BoxLook {
  readonly colour: string;
  /** The time of the bound's line, which no name may cross. */
  readonly bound: number;
  readonly heavyPath?: readonly number[];
  readonly format: PlotFormat;
  readonly labelSize: number;
}

const HEAVY = "#e69f00";

export function boxShapes(
  instance: Instance,
  schedule: Schedule,
  { xOf, yOf }: Frame,
  { colour, bound, heavyPath, format, labelSize }: BoxLook,
): Shape[] {
  const [heavy, m] = [new Set(heavyPath), instance.processors];
  const attempts = listAttempts(schedule);
  const shapes: Shape[] = [];
  // These lie on top, where no neighbour can cover a thin one.
  const marks: Shape[] = [];
  const labels: Shape[] = [];
  boxesOf(schedule, m).forEach((boxes, index) => {
    const { task, hasFailed } = attempts[index];
    const ownFill = hasFailed ? FAILED_GROUND : taskTint(colour, task);
    const fill = heavy.has(task) ? HEAVY : ownFill;
    const tallOf = ({ from, to }: Box): number => yOf(from / m) - yOf(to / m);
    for (const { start, finish, from, to } of boxes) {
      const area = { left: xOf(start), top: yOf(to / m), right: xOf(finish), bottom: yOf(from / m) };
      shapes.push(rectangle(area.left, area.top, area.right, area.bottom, { fill }));
      if (hasFailed) marks.push(...failureMarks(area));
    }
    const thickness = largest(boxes.map((box) => Math.min(xOf(box.finish) - xOf(box.start), tallOf(box))));
    for (const points of outlineOf(boxes)) {
      shapes.push({
        points: points.map(([time, lane]) => [xOf(time), yOf(lane / m)]),
        stroke: OUTLINE,
        lineWidth: (heavy.has(task) ? 2.5 : 1) * Math.min(0.4, thickness / 12),
      });
    }
    // Where tasks are resized each is named once, and its tint tells its other boxes. A failed attempt has no tint.
    const roomy = boxes
      .filter((box) => tallOf(box) >= labelSize + 0.5)
      .sort((a, b) => b.finish - b.start - (a.finish - a.start));
    for (const { start, finish, from, to } of schedule.resizes && !hasFailed ? roomy.slice(0, 1) : roomy) {
      // A label keeps to one side of the bound's line.
      const cut = Math.max(start, Math.min(finish, bound));
      const [left, right] = (cut - start > finish - cut ? [start, cut] : [cut, finish]).map(xOf);
      const fits = (text: string): boolean => textWidthIn(format)(text, labelSize) <= right - left - 2;
      const text = shortenTo(nameOf(instance, task), fits);
      if (!fits(text) || (text.length < 9 && text.includes("…"))) continue;
      const x = (left + right) / 2;
      const y = yOf((from + to) / 2 / m);
      if (hasFailed) {
        // Text cannot be read on hatching.
        const reach = textWidthIn(format)(text, labelSize) / 2 + 0.7;
        labels.push(rectangle(x - reach, y - labelSize / 2, x + reach, y + labelSize / 2, { fill }));
      }
      labels.push({ text, x, y, size: labelSize });
    }
  });
  return [...shapes, ...marks, ...labels];
}

/** The edges of some boxes, without those where one goes on in the next. */
function outlineOf(boxes: readonly Box[]): Point[][] {
  const sides = boxes.flatMap((box) => [box.start, box.finish].map((time) => ({ time, ...box })));
  const upright = [...groupBy(sides, ({ time }) => String(time)).values()].flatMap((own) => {
    // Where a box ends and another begins, their edges cancel.
    const ends = own.flatMap(({ from, to }) => [from, to]).sort((a, b) => a - b);
    return ends.flatMap((from, i): Point[][] =>
      i % 2 === 0 && from < ends[i + 1]
        ? [
            [
              [own[0].time, from],
              [own[0].time, ends[i + 1]],
            ],
          ]
        : [],
    );
  });
  if (boxes.length === 1) {
    const [{ start, finish, from, to }] = boxes;
    return [
      [
        [start, from],
        [finish, from],
        [finish, to],
        [start, to],
        [start, from],
      ],
    ];
  }
  return [
    ...upright,
    ...boxes.flatMap(({ start, finish, from, to }) =>
      [from, to].map((lane): Point[] => [
        [start, lane],
        [finish, lane],
      ]),
    ),
  ];
}
