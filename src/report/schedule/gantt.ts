// Processors against time.
import type { Explanation } from "../../analysis/explain.js";
import { groupBy, largest } from "../../base/arrays.js";
import { plural } from "../../base/errors.js";
import { logTo } from "../../base/math/pow.js";
import { ratioToBound } from "../../base/ratio.js";
import { Instance, nameOf } from "../../model/instance.js";
import { memoryText } from "../../model/json/limits.js";
import type { Schedule } from "../../model/schedule.js";
import { loadProfile, type LoadStep } from "../../model/load-profile.js";
import { ticksOn } from "../figures/axis.js";
import { INK, type Point } from "../figures/chart.js";
import { shortenTo } from "../figures/layout.js";
import { textWidthIn, type PlotFormat } from "../figures/picture.js";
import { line, rectangle, type Shape, type Sketch } from "../figures/sketch.js";
import { colourOf, taskTint, tint } from "../figures/style.js";
import { printable, shorten } from "../text/escape.js";
import { clockText, timeAxis } from "../text/instants.js";
import { CENTIMETRE } from "../text/length.js";
import { boxesOf, type Box } from "./lanes.js";
import { memoryUse } from "./memory-use.js";

export interface GanttOptions {
  readonly policy: string;
  /** It counts from the origin, as the schedule does. */
  readonly bound: number;
  /** Default: the policy. */
  readonly title?: string;
  /** Shows the slots and marks the heavy path. */
  readonly explanation?: Pick<Explanation, "slots" | "heavyPath" | "mu">;
  /** In points. Default 17 cm. */
  readonly width?: number;
  readonly format?: PlotFormat;
}

/** With more than this a box is smaller than a pixel, or too much for TeX, so only the number of busy processors is drawn. */
const [MOST_BOXES, MOST_BOXES_IN_TEX] = [20_000, 3000];
const [LABEL, ROW, MEMORY_HEIGHT] = [6, 10.5, 30];
const [HEAVY, OUTLINE] = ["#e69f00", "#333333"];
const SLOT_SHADES = ["#f2f2f2", "#cfcfcf", "#8a8a8a"];

/** Where a time and a share of the machine are on the page. */
interface Frame {
  xOf(time: number): number;
  yOf(share: number): number;
}

export function ganttChart(instance: Instance, schedule: Schedule, options: GanttOptions): Sketch {
  const { size, processors } = instance;
  const { policy, bound, explanation, title = policy, width = 17 * CENTIMETRE, format = "svg" } = options;
  const widthOf = (text: string): number => textWidthIn(format)(printable(text), INK.font);
  const isDetailed = schedule.pieces.task.length <= (format === "tex" ? MOST_BOXES_IN_TEX : MOST_BOXES);
  const memory = memoryUse(instance, schedule);
  const [left, right] = [
    ROW + 7 + Math.max(widthOf(String(processors)), memory ? widthOf(memoryText(memory.most)) : 0),
    width - 8,
  ];
  const end = schedule.makespan || 1;
  const timeText = clockText(instance, schedule.makespan);
  const [makespan, lowerBound] = [instance.clock.reading(schedule.makespan), instance.clock.reading(bound)];
  const xOf = (time: number): number => left + ((right - left) * time) / end;
  const shapes: Shape[] = [];
  let y = 2;
  const write = (parts: readonly string[]): void => {
    for (const text of wrapParts(parts, (each) => widthOf(each) <= width - 4)) {
      shapes.push({ text, x: 2, y: (y += ROW) - ROW / 2, align: "left" });
    }
  };
  write([
    `${shorten(title, 80)}:`,
    `${plural(size, "task")} on ${plural(processors, "processor")};`,
    `makespan ${timeText(makespan)},`,
    `ratio ${ratioToBound(lowerBound, makespan).toFixed(3)}`,
  ]);
  const isLate = bound > end / 2;
  shapes.push({
    text: `LP bound ${timeText(lowerBound)}`,
    x: xOf(bound) + (isLate ? -3 : 3),
    y: y + ROW / 2,
    align: isLate ? "right" : "left",
  });
  const boundTop = y + 2;
  y += ROW + 1;
  if (explanation) {
    const slots = explanation.slots.filter(({ start, finish }) => xOf(finish) - xOf(start) > 0.05);
    for (const { start, finish, type } of slots) {
      shapes.push(
        rectangle(xOf(start), y, xOf(finish), y + 4, {
          fill: SLOT_SHADES[type - 1],
          stroke: slots.length < 100 ? OUTLINE : undefined,
          lineWidth: 0.3,
        }),
      );
    }
    y += 7;
  }
  if (instance.releases) {
    for (const x of new Set(Array.from(instance.releases.filter(Boolean), (time) => Math.round(4 * xOf(time)) / 4))) {
      shapes.push({
        points: [
          [x - 1.8, y],
          [x + 1.8, y],
          [x, y + 3.5],
        ],
        fill: OUTLINE,
      });
    }
    y += 4.5;
  }
  const panel = (height: number, name: string, ticks: readonly [share: number, text: string][]): Frame => {
    const bottom = (y += height);
    const yOf = (share: number): number => bottom - height * share;
    shapes.push(
      { text: name, x: 2 + ROW / 2, y: yOf(0.5), isUpright: true },
      {
        points: [
          [left, yOf(1)],
          [left, bottom],
          [right, bottom],
        ],
        stroke: OUTLINE,
      },
    );
    for (const [share, text] of ticks) {
      shapes.push(line(left - 2.5, yOf(share), left, yOf(share)), { text, x: left - 4, y: yOf(share), align: "right" });
    }
    return { xOf, yOf };
  };
  const height = Math.max(75, Math.min((size > 500 ? 0.6 : 0.48) * width, 18 * processors));
  const main = panel(
    height,
    isDetailed ? "processors" : "busy processors",
    processorTicks(processors, height).map((count) => [count / processors, String(count)]),
  );
  const colour = colourOf(explanation ? "jansen-zhang" : policy);
  for (const shape of isDetailed
    ? boxShapes(instance, schedule, main, colour, options)
    : [loadShape(loadProfile(schedule), processors, end, main, colour)]) {
    shapes.push(shape);
  }
  if (memory) {
    y += 9;
    shapes.push(
      loadShape(
        memory.steps,
        memory.most || 1,
        end,
        panel(MEMORY_HEIGHT, "memory", [
          [0, "0"],
          [1, memoryText(memory.most)],
        ]),
        colour,
      ),
    );
  }
  shapes.push(line(xOf(bound), boundTop, xOf(bound), y, { dash: [3, 2], lineWidth: INK.line }));
  const axis = timeAxis(instance, end);
  for (const { at, text } of ticksOn(
    { title: "", domain: [axis.tickAtOrigin, axis.tickAtOrigin + end], isLog: false },
    right - left,
    (each) => widthOf(each) + 12,
  )) {
    const x = xOf(at - axis.tickAtOrigin);
    if (x + widthOf(text) / 2 < width) shapes.push(line(x, y, x, y + 2.5), { text, x, y: y + 8 });
  }
  shapes.push({ text: axis.title, x: (left + right) / 2, y: y + 8 + ROW });
  y += 14 + ROW;
  if (instance.releases) write(["Triangles mark release times."]);
  if (explanation) {
    const { mu } = explanation;
    write([
      "The strip on top shows the busy processors.",
      `Light, T1: fewer than μ = ${mu}.`,
      "Grey, T2: from μ to m − μ.",
      `Dark, T3: more than m − μ = ${processors - mu}.`,
      isDetailed ? "The heavy path is orange, with a thick outline." : "",
    ]);
  }
  return { width, height: y + 2, shapes };
}

/** Joins the parts into as few lines as fit. */
export function wrapParts(parts: readonly string[], fits: (text: string) => boolean): string[] {
  const lines: string[] = [];
  for (const part of parts.filter(Boolean)) {
    if (lines.length > 0 && fits(`${lines.at(-1)} ${part}`)) lines[lines.length - 1] += ` ${part}`;
    else lines.push(shortenTo(part, fits));
  }
  return lines;
}

function processorTicks(processors: number, height: number): number[] {
  const step = 1 << Math.max(0, Math.ceil(logTo(2, processors / Math.min(8, height / 12))));
  return Array.from({ length: Math.floor(processors / step) + 1 }, (_, index) => index * step);
}

function boxShapes(
  instance: Instance,
  schedule: Schedule,
  { xOf, yOf }: Frame,
  colour: string,
  { bound, explanation, format = "svg" }: GanttOptions,
): Shape[] {
  const [heavy, m] = [new Set(explanation?.heavyPath), instance.processors];
  const [shapes, labels]: Shape[][] = [[], []];
  boxesOf(schedule, m).forEach((boxes, task) => {
    const fill = heavy.has(task) ? HEAVY : taskTint(colour, task);
    const tallOf = ({ from, to }: Box): number => yOf(from / m) - yOf(to / m);
    for (const { start, finish, from, to } of boxes) {
      shapes.push(rectangle(xOf(start), yOf(to / m), xOf(finish), yOf(from / m), { fill }));
    }
    const thickness = largest(boxes.map((box) => Math.min(xOf(box.finish) - xOf(box.start), tallOf(box))));
    for (const points of outlineOf(boxes)) {
      shapes.push({
        points: points.map(([time, lane]) => [xOf(time), yOf(lane / m)]),
        stroke: OUTLINE,
        lineWidth: (heavy.has(task) ? 2.5 : 1) * Math.min(0.4, thickness / 12),
      });
    }
    // A resized task is named once, and any other on each of its boxes.
    const roomy = boxes
      .filter((box) => tallOf(box) >= LABEL + 0.5)
      .sort((a, b) => b.finish - b.start - (a.finish - a.start));
    for (const { start, finish, from, to } of schedule.resizes ? roomy.slice(0, 1) : roomy) {
      // A label keeps to one side of the bound's line.
      const cut = Math.max(start, Math.min(finish, bound));
      const [left, right] = (cut - start > finish - cut ? [start, cut] : [cut, finish]).map(xOf);
      const fits = (text: string): boolean => textWidthIn(format)(text, LABEL) <= right - left - 2;
      const text = shortenTo(nameOf(instance, task), fits);
      if (fits(text) && (text.length >= 9 || !text.includes("…"))) {
        labels.push({ text, x: (left + right) / 2, y: yOf((from + to) / 2 / m), size: LABEL });
      }
    }
  });
  return [...shapes, ...labels];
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

/** The mean load over each of some hundred spans of time. */
function loadShape(
  profile: readonly LoadStep[],
  capacity: number,
  end: number,
  { xOf, yOf }: Frame,
  colour: string,
): Shape {
  const [columns, step] = [new Float64Array(400), end / 400];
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
  return { points: [[xOf(0), yOf(0)], ...corners, [xOf(end), yOf(0)]], fill: tint(colour, 0.6) };
}
