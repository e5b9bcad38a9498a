// The boxes of a Gantt chart: one or more for each attempt, with its outline and its task's name.
import { listAttempts, type Attempt } from "../../analysis/attempt-list.js";
import { groupBy, largest } from "../../base/arrays.js";
import { nameOf, type Instance } from "../../model/instance.js";
import type { Schedule } from "../../model/schedule.js";
import type { Point } from "../figures/chart.js";
import { textWidthIn, type PlotFormat } from "../figures/picture.js";
import { rectangle, type Shape } from "../figures/sketch.js";
import { taskTint, tint } from "../figures/style.js";
import { FAILED_GROUND, failureMarks, type Area } from "./failed-look.js";
import { nameShapes, partsOf } from "./gantt-names.js";
import { OUTLINE, type Frame } from "./gantt-strips.js";
import { boxesOf, type Box } from "./lanes.js";
import { HUE_STRENGTH, ownHues } from "./own-hues.js";

interface BoxLook {
  readonly colour: string;
  /** The time of the bound's line, which no name may cross. */
  readonly bound: number;
  readonly heavyPath?: readonly number[];
  readonly format: PlotFormat;
  readonly labelSize: number;
}

const HEAVY = "#e69f00";

export interface DrawnBoxes {
  readonly shapes: readonly Shape[];
  /** Whether some task has a colour of its own. */
  readonly hasOwnHues: boolean;
}

export function boxShapes(
  instance: Instance,
  schedule: Schedule,
  { xOf, yOf }: Frame,
  { colour, bound, heavyPath, format, labelSize }: BoxLook,
): DrawnBoxes {
  const m = instance.processors;
  const heavy = new Set(heavyPath);
  const attempts = listAttempts(schedule);
  const boxesByAttempt = boxesOf(schedule, m);
  const split = attempts.filter(({ task, hasFailed }, index) => {
    return boxesByAttempt[index].length > 1 && !hasFailed && !heavy.has(task);
  });
  // Above all, no other task may seem to be on the heavy path.
  const hues = ownHues(split, heavyPath ? HEAVY : colour);
  const fillOf = ({ task, hasFailed }: Attempt): string => {
    if (heavy.has(task)) return HEAVY;
    if (hasFailed) return FAILED_GROUND;
    const hue = hues.get(task);
    return hue ? tint(hue, HUE_STRENGTH) : taskTint(colour, task);
  };
  const areaOf = ({ start, finish, from, to }: Box): Area => {
    return { left: xOf(start), top: yOf(to / m), right: xOf(finish), bottom: yOf(from / m) };
  };
  const nameLook = {
    size: labelSize,
    boundAt: xOf(bound),
    widthOf: (text: string) => textWidthIn(format)(text, labelSize),
  };
  const shapes: Shape[] = [];
  // These lie on top, where no neighbour can cover a thin one.
  const marks: Shape[] = [];
  const labels: Shape[] = [];
  boxesByAttempt.forEach((boxes, index) => {
    const { task, hasFailed } = attempts[index];
    const fill = fillOf(attempts[index]);
    const areas = boxes.map(areaOf);
    for (const area of areas) {
      shapes.push(rectangle(area.left, area.top, area.right, area.bottom, { fill }));
      if (hasFailed) marks.push(...failureMarks(area));
    }
    const thickness = largest(areas.map(({ left, top, right, bottom }) => Math.min(right - left, bottom - top)));
    for (const points of outlineOf(boxes)) {
      shapes.push({
        points: points.map(([time, lane]) => [xOf(time), yOf(lane / m)]),
        stroke: OUTLINE,
        lineWidth: (heavy.has(task) ? 2.5 : 1) * Math.min(0.4, thickness / 12),
      });
    }
    // Text cannot be read on hatching.
    const ground = hasFailed ? fill : undefined;
    for (const part of partsOf(boxes)) {
      labels.push(...nameShapes(nameOf(instance, task), part.map(areaOf), nameLook, ground));
    }
  });
  return { shapes: [...shapes, ...marks, ...labels], hasOwnHues: hues.size > 0 };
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
