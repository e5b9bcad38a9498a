// Charts in which each x value is a group, with a slot for each series.

import { largest } from "../../base/arrays.js";
import { inOneNotation } from "../tables/notation.js";
import { categoryAxis, downwards, valueOn } from "./axis.js";
import type { Chart, Mark, Point } from "./chart.js";
import type { PlotCell, PlotData } from "./plot-data.js";
import { axisOfValues } from "./range.js";

export interface Place {
  /** The point at a value, moved sideways by a fraction of the slot's width. */
  (value: number, side?: number): Point;
}

const GROUP_SHARE = 0.82;
const SLOT_POINTS = 6;
/** What can stand side by side in a paper's column. */
const MOST_UPRIGHT = { slots: 30, groups: 8, characters: 36 };

/** Few numbers stand side by side. Words, and many slots, go down the page, where there is room. */
export function groupedChart(
  data: PlotData,
  title: string,
  notes: readonly string[],
  marksOf: (cell: PlotCell, slot: Place) => Mark[],
  levelOf: (cell: PlotCell) => number,
): Chart {
  const { xValues, words, series, x } = data;
  const isByPolicy = x === "policy";
  const all = data.panels.flatMap(({ cells }) => cells);
  const slotted = [...new Set(all.filter((cell) => cell.x !== "").map((cell) => cell.series))].sort((a, b) => a - b);
  const slots = isByPolicy ? 1 : slotted.length;
  const names = isByPolicy ? series.map(({ name }) => name) : valueNames(data);
  const isUpright = data.isNumeric && fitsUpright(names, slots);
  const place = (position: number, value: number): Point => (isUpright ? [position, value] : [value, position]);
  const groups = categoryAxis(isByPolicy || x === "workload" ? "" : words.title(x!), names);

  const width = slots > 1 ? GROUP_SHARE / slots : 0.7;
  const marks = data.panels.map(({ cells }) =>
    cells.flatMap((cell): Mark[] => {
      if (cell.x === "") {
        const along = (fraction: number): Point => place(valueOn(groups, fraction), levelOf(cell));
        return levelMarks(cell.series, along);
      }
      const middle =
        xValues.indexOf(cell.x) + (isByPolicy ? 0 : (slotted.indexOf(cell.series) - (slots - 1) / 2) * width);
      return marksOf(cell, (value, side = 0) => place(middle + side * width, value));
    }),
  );
  const values = axisOfValues(title, marks.flat(), isUpright ? 1 : 0, data.scale);
  const extent = xValues.length * Math.max(isUpright ? 22 : 14, (slots * SLOT_POINTS) / GROUP_SHARE);
  const hasLevels = all.some((cell) => cell.x === "");
  return {
    panels: data.panels.map(({ title }, index) => ({ title, x: isUpright ? groups : values, marks: marks[index] })),
    y: isUpright ? values : downwards(groups),
    series,
    legend: isByPolicy ? "none" : hasLevels ? "lines" : "markers",
    ...(isUpright ? { panelWidth: extent } : { panelHeight: extent }),
    notes,
  };
}

function valueNames({ x, xValues, words }: PlotData): string[] {
  const rows = xValues.map((value) => [value]);
  return inOneNotation([x!], rows).map(([text], index) => words.value(xValues[index], text));
}

function fitsUpright(names: readonly string[], slots: number): boolean {
  const groups = names.length;
  const characters = groups * largest(names.map(({ length }) => length));
  return groups <= MOST_UPRIGHT.groups && groups * slots <= MOST_UPRIGHT.slots && characters <= MOST_UPRIGHT.characters;
}

/** A line from end to end, with markers that are staggered from series to series. */
export function levelMarks(series: number, along: (fraction: number) => Point): Mark[] {
  return [
    { kind: "line", series, points: [0, 1].map(along) },
    { kind: "markers", series, points: staggered(series, 3).map(along) },
  ];
}

export function staggered(series: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => (index + 0.1 + 0.8 * ((0.3 + series * 0.618034) % 1)) / count);
}
