// Processors against time.
import { attemptByPiece } from "../../analysis/attempt-list.js";
import type { Explanation } from "../../analysis/explain.js";
import { largest } from "../../base/arrays.js";
import { plural } from "../../base/errors.js";
import { logTo } from "../../base/math/pow.js";
import { ratioToBound } from "../../base/ratio.js";
import type { Instance } from "../../model/instance.js";
import { countFailures, type Schedule } from "../../model/schedule.js";
import { loadProfile, type LoadStep } from "../../model/load-profile.js";
import { ticksOn } from "../figures/axis.js";
import { INK } from "../figures/chart.js";
import { shortenTo } from "../figures/lettering.js";
import { textWidthIn, type PlotFormat } from "../figures/picture.js";
import { line, rectangle, type Shape, type Sketch } from "../figures/sketch.js";
import { colourOf, tint } from "../figures/style.js";
import { printable, shorten } from "../text/escape.js";
import { clockText, timeAxis } from "../text/instants.js";
import { CENTIMETRE } from "../text/length.js";
import { FAILED_GROUND, FAILED_INK, failureMarks } from "./failed-look.js";
import { boxShapes } from "./gantt-boxes.js";
import { axisShapes, frameAt, loadShape, OUTLINE, resourceStrips, ROW, uprightName } from "./gantt-strips.js";
import { amountText, fullest, resourceUses, type ResourceUse } from "./resource-use.js";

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
  /** In points: no text is smaller. Default: what lets most names of tasks fit their boxes. */
  readonly labelSize?: number;
  readonly format?: PlotFormat;
}

/** With more than this a box is smaller than a pixel, or too much for TeX, so only the number of busy processors is drawn. */
const [MOST_BOXES, MOST_BOXES_IN_TEX] = [20_000, 3000];
const LABEL_SIZE = 6;
const SLOT_SHADES = ["#f2f2f2", "#cfcfcf", "#8a8a8a"];
/** The sample of a failed attempt in the legend. */
const SWATCH = { width: 14, height: 7 };

export function ganttChart(instance: Instance, schedule: Schedule, options: GanttOptions): Sketch {
  const { size, processors } = instance;
  const { policy, bound, explanation, title = policy, width = 17 * CENTIMETRE, format = "svg" } = options;
  const { labelSize = LABEL_SIZE } = options;
  const widthOf = (text: string): number => textWidthIn(format)(printable(text), INK.font);
  const isDetailed = schedule.pieces.task.length <= (format === "tex" ? MOST_BOXES_IN_TEX : MOST_BOXES);
  const uses = resourceUses(instance, schedule);
  const shownUses = fullest(uses);
  const topTicks = [String(processors), ...shownUses.map(({ name, most }) => amountText(name, most))];
  const left = ROW + 7 + largest(topTicks.map(widthOf));
  const right = width - 8;
  const end = schedule.makespan || 1;
  const timeText = clockText(instance, schedule.makespan);
  const [makespan, lowerBound] = [instance.clock.reading(schedule.makespan), instance.clock.reading(bound)];
  const xOf = (time: number): number => left + ((right - left) * time) / end;
  const shapes: Shape[] = [];
  let y = 2;
  const write = (parts: readonly string[], indent = 0): void => {
    for (const text of wrapParts(parts, (each) => widthOf(each) <= width - 4 - indent)) {
      shapes.push({ text, x: 2 + indent, y: (y += ROW) - ROW / 2, align: "left" });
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
  const scale = { left, right, end, xOf };
  const height = Math.max(75, Math.min((size > 500 ? 0.6 : 0.48) * width, 18 * processors));
  y += height;
  const main = frameAt(scale, y, height);
  const ticks = processorTicks(processors, height).map((count): [number, string] => [
    count / processors,
    String(count),
  ]);
  shapes.push(uprightName(isDetailed ? "processors" : "busy processors", main), ...axisShapes(scale, main, ticks));
  const colour = colourOf(explanation ? "jansen-zhang" : policy);
  const fill = tint(colour, 0.6);
  const failures = countFailures(schedule);
  const boxLook = { colour, bound, heavyPath: explanation?.heavyPath, format, labelSize };
  const boxes = isDetailed ? boxShapes(instance, schedule, main, boxLook) : undefined;
  if (boxes) {
    for (const shape of boxes.shapes) shapes.push(shape);
  } else {
    shapes.push(loadShape(loadProfile(schedule), processors, end, main, failures > 0 ? tint(colour, 0.35) : fill));
    if (failures > 0) shapes.push(loadShape(failedLoad(schedule), processors, end, main, FAILED_INK));
  }
  const strips = resourceStrips(shownUses, scale, { top: y, fill, labelSize, widthOf });
  shapes.push(...strips.shapes);
  y = strips.bottom;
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
  if (failures > 0) {
    shapes.push(...failureSwatch(y + (ROW - SWATCH.height) / 2, isDetailed));
    const look = isDetailed ? ["hatched, or solid where thin."] : ["the dark part", "of the busy processors."];
    write([`${plural(failures, "failed attempt")}:`, ...look], SWATCH.width + 3);
  }
  if (boxes?.hasOwnHues) write(["A task in several boxes", "has one colour in all of them."]);
  if (instance.limits?.resources) write(stripsLegend(shownUses, uses.length));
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

function failureSwatch(top: number, isHatched: boolean): Shape[] {
  const area = { left: 2, top, right: 2 + SWATCH.width, bottom: top + SWATCH.height };
  const look = { fill: isHatched ? FAILED_GROUND : FAILED_INK, stroke: OUTLINE, lineWidth: 0.4 };
  return [rectangle(area.left, area.top, area.right, area.bottom, look), ...(isHatched ? failureMarks(area) : [])];
}

/** Word by word, so that it wraps anywhere. */
function stripsLegend(shown: readonly ResourceUse[], all: number): string[] {
  const unlimited = shown.filter(({ isLimited }) => !isLimited).map(({ name }) => name);
  const sentences = [
    shown.length < all ? `Only the ${shown.length} fullest of ${all} resources are shown.` : "",
    unlimited.length < shown.length ? "Each lower strip shows a resource's use, up to its capacity." : "",
    unlimited.length > 0 ? `Without a limit, and shown up to the peak: ${unlimited.join(", ")}.` : "",
  ];
  return sentences.join(" ").split(" ");
}

/** The processors that are busy with attempts that will fail. */
function failedLoad(schedule: Schedule): LoadStep[] {
  const attempts = attemptByPiece(schedule);
  const size = schedule.pieces.size.map((held, piece) => (attempts[piece].hasFailed ? held : 0));
  return loadProfile({ ...schedule, pieces: { ...schedule.pieces, size } });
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
