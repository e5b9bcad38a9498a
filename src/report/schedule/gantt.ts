import type { Explanation } from "../../analysis/explain.js";
import { logTo } from "../../base/math/pow.js";
import type { Instance } from "../../model/instance.js";
import { loadProfile, type Schedule } from "../../model/schedule.js";
import { colourOf, taskTint, tint } from "../figures/style.js";
import { drawVegaLite, type Drawing, type Spec } from "../figures/vega.js";
import { brief } from "../tables/table.js";
import { printable, shorten } from "../text/escape.js";
import { assignLanes } from "./lanes.js";

export interface GanttOptions {
  readonly policy: string;
  readonly bound: number;
  /** Default: the policy. */
  readonly title?: string;
  /** Shows the slots and marks the heavy path. */
  readonly explanation?: Pick<Explanation, "slots" | "heavyPath" | "mu">;
}

const WIDTH = 800;
/** With more tasks than this a box is smaller than a pixel, so only the number of busy processors is drawn. */
const MOST_BOXES = 20_000;
const FONT = 10;
const HEAVY = "#e69f00";
const SLOT_SHADES = ["#f2f2f2", "#cfcfcf", "#8a8a8a"];

const position = (field: string): Spec => ({ field, type: "quantitative" });
const BOX = { x: position("start"), x2: { field: "finish" }, y: position("from"), y2: { field: "to" } };

/** Processors against time. */
export function ganttChart(instance: Instance, schedule: Schedule, options: GanttOptions): Promise<Drawing> {
  const { size, processors } = instance;
  const { policy, bound, explanation, title = policy } = options;
  const height = Math.max(160, Math.min(size > 500 ? 520 : 380, 28 * processors));
  const end = schedule.makespan || 1;
  const isDetailed = size <= MOST_BOXES;
  const ratio = bound > 0 ? (schedule.makespan / bound).toFixed(3) : "1";
  const facts = `${size} tasks on ${processors} processors; makespan ${brief(schedule.makespan)}, ratio ${ratio}`;
  const isLate = bound > end / 2;
  const marker = { data: { values: [{ bound }] }, encoding: { x: position("bound") } };
  return drawVegaLite({
    params: [{ name: "heading", value: shorten(title, 80) }],
    title: {
      text: { expr: "heading" },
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
      ...(explanation ? slotLayers(explanation, processors, end) : []),
      ...(isDetailed ? boxLayers(instance, schedule, height, options) : [loadLayer(schedule, colourOf(policy))]),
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
  { policy, bound, explanation }: GanttOptions,
): Spec[] {
  const [heavy, colour] = [new Set(explanation?.heavyPath), colourOf(explanation ? "jansen-zhang" : policy)];
  const [perTime, perLane] = [WIDTH / schedule.makespan, height / processors];
  const boxes: Spec[] = [];
  const labels: Spec[] = [];
  assignLanes(schedule, processors).forEach((pieces, task) => {
    const [start, finish] = [schedule.start[task], schedule.finish[task]];
    const fill = heavy.has(task) ? HEAVY : taskTint(colour, task);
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

/** A strip above the chart. Behind the boxes, its shades would look like tasks. */
function slotLayers({ slots, mu }: Pick<Explanation, "slots" | "mu">, m: number, end: number): Spec[] {
  const values = slots.filter(({ start, finish }) => slots.length <= MOST_BOXES || finish - start > end / MOST_BOXES);
  const meanings = [`T1: fewer than μ = ${mu}`, "T2: from μ to m − μ", `T3: more than m − μ = ${m - mu}`];
  const legend = {
    title: "The strip on top says how many processors are busy",
    orient: "bottom",
    symbolStrokeColor: "#333",
    symbolStrokeWidth: 0.5,
    symbolOpacity: 1,
    labelExpr: `${JSON.stringify(meanings)}[datum.value - 1]`,
  };
  const color = { field: "type", type: "nominal", scale: { domain: [1, 2, 3], range: SLOT_SHADES }, legend };
  const mark = { type: "rect", stroke: "#333", strokeWidth: slots.length < 100 ? 0.4 : 0 };
  return [{ data: { values }, mark, encoding: { x: BOX.x, x2: BOX.x2, y: { value: -11 }, y2: { value: -5 }, color } }];
}
