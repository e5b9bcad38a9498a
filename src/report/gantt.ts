import type { Explanation } from "../analysis/explain.js";
import type { Instance } from "../model/instance.js";
import { logTo } from "../model/math/pow.js";
import { loadProfile, type Schedule } from "../model/schedule.js";
import { printable } from "./escape.js";
import { assignLanes } from "./lanes.js";
import { colourOf, shorten, toSvg, type Spec } from "./plot.js";
import { brief } from "./table.js";

export interface GanttOptions {
  readonly policy: string;
  readonly bound: number;
  readonly colour?: string;
  /** Shades the slots and marks the heavy path. */
  readonly explanation?: Pick<Explanation, "slots" | "heavyPath">;
}

const WIDTH = 800;
/** With more tasks than this a box is smaller than a pixel, so only the number of busy processors is drawn. */
const MOST_BOXES = 20_000;
const FONT = 10;
const HEAVY = "#e69f00";
const SLOT_SHADES = ["#f2f2f2", "#cfcfcf", "#8a8a8a"];

const position = (field: string): Spec => ({ field, type: "quantitative" });
const BOX = { x: position("start"), x2: { field: "finish" }, y: position("from"), y2: { field: "to" } };

/** Processors against time, as SVG. */
export function ganttChart(instance: Instance, schedule: Schedule, options: GanttOptions): Promise<string> {
  const { size, processors } = instance;
  const { policy, bound, explanation, colour = colourOf(0) } = options;
  const height = Math.max(160, Math.min(size > 500 ? 520 : 380, 28 * processors));
  const end = schedule.makespan || 1;
  const isDetailed = size <= MOST_BOXES;
  const ratio = bound > 0 ? (schedule.makespan / bound).toFixed(3) : "1";
  const facts = `${size} tasks on ${processors} processors; makespan ${brief(schedule.makespan)}, ratio ${ratio}`;
  const isLate = bound > end / 2;
  const marker = { data: { values: [{ bound }] }, encoding: { x: position("bound") } };
  return toSvg({
    title: {
      text: shorten(policy, 80),
      subtitle: explanation && isDetailed ? `${facts}; the heavy path is orange` : facts,
    },
    width: WIDTH,
    height,
    encoding: {
      x: {
        type: "quantitative",
        title: "time",
        scale: { domain: [0, end], nice: false },
        axis: { grid: false, tickCount: 8, format: end >= 1e7 || end < 1e-3 ? "~e" : "~f" },
      },
      y: {
        type: "quantitative",
        title: isDetailed ? "processors" : "busy processors",
        scale: { domain: [0, processors], nice: false },
        axis: { grid: false, format: "d", values: processorTicks(processors) },
      },
    },
    layer: [
      ...(explanation ? slotLayers(explanation.slots, end, height) : []),
      ...(isDetailed ? boxLayers(instance, schedule, height, options) : [loadLayer(schedule, colour)]),
      {
        ...marker,
        mark: { type: "rule", strokeDash: [5, 3], strokeWidth: 1.5 },
        encoding: { ...marker.encoding, y: { value: -24 }, y2: { value: height } },
      },
      {
        ...marker,
        mark: { type: "text", text: `LP bound ${brief(bound)}`, align: isLate ? "right" : "left", dx: isLate ? -4 : 4 },
        encoding: { ...marker.encoding, y: { value: -19 } },
      },
    ],
  });
}

function processorTicks(processors: number): number[] {
  const step = 1 << Math.max(0, Math.ceil(logTo(2, processors / 8)));
  return Array.from({ length: Math.floor(processors / step) + 1 }, (_, index) => index * step);
}

function boxLayers(
  { ids, processors }: Instance,
  schedule: Schedule,
  height: number,
  { bound, colour = colourOf(0), explanation }: GanttOptions,
): Spec[] {
  const heavy = new Set(explanation?.heavyPath);
  const [perTime, perLane] = [WIDTH / schedule.makespan, height / processors];
  const boxes: Spec[] = [];
  const labels: Spec[] = [];
  assignLanes(schedule, processors).forEach((pieces, task) => {
    const [start, finish] = [schedule.start[task], schedule.finish[task]];
    // The golden ratio spreads tints so that neighbours seldom match, and the pieces of one task always do.
    const fill = heavy.has(task) ? HEAVY : tint(colour, 0.22 + 0.4 * ((task * 0.618034) % 1));
    for (const { from, to } of pieces) {
      const [wide, tall] = [(finish - start) * perTime, (to - from) * perLane];
      boxes.push({ start, finish, from, to, fill, edge: Math.min(0.7, wide / 12, tall / 12) });
      // A label keeps to one side of the bound's line.
      const cut = Math.max(start, Math.min(finish, bound));
      const [left, right] = cut - start > finish - cut ? [start, cut] : [cut, finish];
      const room = Math.floor(((right - left) * perTime - 4) / (0.66 * FONT));
      const fits = printable(ids[task]).length <= room || room >= 9;
      if (fits && tall >= FONT + 1) {
        labels.push({ time: (left + right) / 2, lane: (from + to) / 2, text: shorten(ids[task], room) });
      }
    }
  });
  const literal = (field: string, type: string): Spec => ({ field, type, scale: null, legend: null });
  return [
    {
      data: { values: boxes },
      mark: { type: "rect", stroke: "#333" },
      encoding: { ...BOX, fill: literal("fill", "nominal"), strokeWidth: literal("edge", "quantitative") },
    },
    {
      data: { values: labels },
      mark: { type: "text", fontSize: FONT },
      encoding: { x: position("time"), y: position("lane"), text: { field: "text" } },
    },
  ];
}

/** The colour mixed with white, light enough for black text. */
function tint(colour: string, strength: number): string {
  const channels = [1, 3, 5].map((at) => Math.round(255 - strength * (255 - parseInt(colour.slice(at, at + 2), 16))));
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

/** The mean load over each pixel's span of time. */
function loadLayer(schedule: Schedule, colour: string): Spec {
  const step = schedule.makespan / WIDTH;
  const columns = Array.from({ length: WIDTH }, (_, i) => ({
    start: i * step,
    finish: (i + 1) * step,
    from: 0,
    to: 0,
  }));
  for (const { start, finish, busy } of loadProfile(schedule)) {
    for (const column of columns.slice(Math.floor(start / step), Math.ceil(finish / step))) {
      column.to += (busy * Math.max(0, Math.min(finish, column.finish) - Math.max(start, column.start))) / step;
    }
  }
  return { data: { values: columns }, mark: { type: "rect", fill: tint(colour, 0.6) }, encoding: BOX };
}

/** A strip above the chart, and the same shades behind the boxes, as in the paper's Figure 2. */
function slotLayers(slots: Explanation["slots"], end: number, height: number): Spec[] {
  const data = {
    values: slots.filter(({ start, finish }) => slots.length <= MOST_BOXES || finish - start > end / MOST_BOXES),
  };
  const legend = {
    title: null,
    orient: "right",
    symbolStrokeColor: "#333",
    symbolStrokeWidth: 0.5,
    symbolOpacity: 1,
    labelExpr: "'T' + datum.value",
  };
  const color = { field: "type", type: "nominal", scale: { domain: [1, 2, 3], range: SLOT_SHADES }, legend };
  const band = (top: number, bottom: number, mark: Spec): Spec => ({
    data,
    mark: { type: "rect", ...mark },
    encoding: { x: BOX.x, x2: BOX.x2, y: { value: top }, y2: { value: bottom }, color },
  });
  return [
    band(-11, -2, { stroke: "#333", strokeWidth: slots.length < 100 ? 0.4 : 0 }),
    band(0, height, { opacity: 0.6 }),
  ];
}
