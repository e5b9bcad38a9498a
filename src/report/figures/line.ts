// A statistic against a swept parameter: lines with bands for numbers, and points with bars for words.

import { groupBy, sum } from "../../base/arrays.js";
import { InputError } from "../../base/errors.js";
import { OWN } from "../../scenario/scenario.js";
import { fractionOn, sweepAxis, valueOn, type Axis } from "./axis.js";
import { marksIn, type Chart, type Mark, type Panel, type Point, type Series, type View } from "./chart.js";
import { MOST_UNCROWDED, straysAmong } from "./crowd.js";
import { estimatesOf, type Estimates } from "./estimate.js";
import { groupedChart, levelMarks, type Place } from "./groups.js";
import type { PlotCell, PlotData } from "./plot-data.js";
import { axisOfValues, isOn } from "./range.js";

const MOST_MARKERS = 12;
/** The height of a panel for each of many lines, in points, and the most that it asks for. */
const CROWD_HEIGHT = { each: 15, most: 260 };

const NO_GUARANTEE =
  "No guarantee is shown, since none holds for all the runs of a point; --where can leave out noise, failures and limits.";

export function lineChart(data: PlotData): Chart {
  const { guarantee } = data.options;
  if (guarantee && !data.isNumeric) throw new InputError("--guarantee needs a number for --x");
  // Where each file has its own machine, a line from one m to the next would only join different files.
  const isOfFiles = data.x === "processors" && data.study.manifest.scenario.processors.includes(OWN);
  const isTrend = data.isNumeric && data.xValues.length > 1 && !isOfFiles;
  return isTrend || guarantee ? curveChart(data) : pointChart(data);
}

function pointChart(data: PlotData): Chart {
  const { title, valueOf, intervalOf, notes } = estimatesOf(data);
  const marksOf = (cell: PlotCell, slot: Place): Mark[] => [
    { kind: "bar", series: cell.series, points: (intervalOf(cell) ?? []).map((end) => slot(end)) },
    { kind: "markers", series: cell.series, points: [slot(valueOf(cell))] },
  ];
  return groupedChart(data, data.titled(title), notes, marksOf, valueOf);
}

function curveChart(data: PlotData): Chart {
  const { guarantee = false } = data.options;
  const isCrowded = data.families.length > MOST_UNCROWDED;
  const estimates = estimatesOf(data, isCrowded);
  const isProven = ({ found }: PlotCell): boolean => guarantee && found.guarantee !== null;
  const proven = [...new Set(data.panels.flatMap(({ cells }) => cells.filter(isProven).map((cell) => cell.series)))];
  const series = [...data.series, ...proven.map((index) => guaranteeOf(data.series[index]))];

  const panels = data.panels.map(({ title, cells }): Panel => {
    const own = xValuesIn(cells);
    // A lone point must stand where it does in the other panels.
    const x = sweepAxis(data.words.title(data.x!), (own.length > 1 ? own : data.xValues).map(Number));
    const marks = [...groupBy(cells, (cell) => String(cell.series)).values()].flatMap((line) => {
      const index = line[0].series;
      const sorted = line.sort((a, b) => Number(a.x) - Number(b.x));
      const bound = data.series.length + proven.indexOf(index);
      return [
        ...bandMarks(index, sorted, x, estimates),
        ...curveMarks(index, sorted, x, estimates.valueOf),
        ...curveMarks(bound, sorted.filter(isProven), x, ({ found }) => found.guarantee!),
      ];
    });
    return { title, x, marks };
  });
  const title = data.titled(guarantee ? data.measure.title : estimates.title);
  const view = { panels, y: axisOfValues(title, marksIn(panels), 1, data.scale) };
  const notes = [
    ...estimates.notes,
    ...(guarantee && proven.length === 0 ? [NO_GUARANTEE] : []),
    ...lonePointNotes(data),
  ];
  if (!isCrowded) return { ...view, series, legend: "lines", notes };
  return {
    ...view,
    series,
    legend: "ends",
    legendOrder: fromTopDown(view, series),
    closeUp: closeUpOf(view, series, data),
    panelHeight: Math.min(CROWD_HEIGHT.most, CROWD_HEIGHT.each * series.length),
    notes,
  };
}

function guaranteeOf({ name, style }: Series): Series {
  return { name: `${name}, guarantee`, style: { ...style, isHollow: !style.isHollow, dash: [2, 2] } };
}

function xValuesIn(cells: readonly PlotCell[]): string[] {
  return [...new Set(cells.map(({ x }) => x))].filter(Boolean);
}

/** As when --x and --facet are two axes of a study that varies one at a time. */
function lonePointNotes({ panels, words, x }: PlotData): string[] {
  const counts = panels.map(({ cells }) => xValuesIn(cells).length);
  if (!counts.includes(1) || counts.every((count) => count <= 1)) return [];
  return [`Some panels have runs at only one value of ${words.heading(x!)}, so they show points and no trend.`];
}

/** Each series' lines, in all panels. */
function linesOf({ panels }: View): Map<number, Mark[]> {
  const lines = marksIn(panels).filter(({ kind }) => kind === "line");
  return new Map(Array.from(groupBy(lines, ({ series }) => String(series)).values(), (own) => [own[0].series, own]));
}

/** The series by where their lines end. Those without any come last. */
function fromTopDown(view: View, series: readonly Series[]): number[] {
  const ends = Array.from(linesOf(view), ([index, lines]) => ({
    index,
    level: sum(lines.map(({ points }) => points.at(-1)![1])) / lines.length,
  }));
  const drawn = ends.sort((a, b) => b.level - a.level).map(({ index }) => index);
  return [...new Set([...drawn, ...series.keys()])];
}

function closeUpOf(view: View, series: readonly Series[], { scale }: PlotData): Chart["closeUp"] {
  if (scale.yRange) return undefined;
  const places = new Map<number, number[]>();
  for (const [index, lines] of linesOf(view)) {
    const values = lines.flatMap(({ points }) => points.map(([, value]) => value));
    const own = values.filter((value) => isOn(view.y, value)).map((value) => fractionOn(view.y, value));
    if (own.length > 0) places.set(index, own);
  }
  const strays = straysAmong(places);
  if (strays.length === 0) return undefined;
  const panels = view.panels.map((panel) => ({
    ...panel,
    marks: panel.marks.filter((mark) => !strays.includes(mark.series)),
  }));
  const names = strays.map((index) => series[index].name);
  // The name of a guarantee has a comma of its own.
  const heading = `Enlarged, without ${names.join(names.some((name) => name.includes(",")) ? "; " : ", ")}:`;
  return { heading, panels, y: axisOfValues(view.y.title, marksIn(panels), 1, scale) };
}

function curveMarks(series: number, cells: readonly PlotCell[], x: Axis, valueOf: (cell: PlotCell) => number): Mark[] {
  if (cells.length === 0) return [];
  if (cells[0].x === "") return levelMarks(series, (fraction) => [valueOn(x, fraction), valueOf(cells[0])]);
  const points = cells.map((cell): Point => [Number(cell.x), valueOf(cell)]);
  const every = Math.ceil(points.length / MOST_MARKERS);
  return [
    { kind: "line", series, points },
    { kind: "markers", series, points: points.filter((_, index) => index % every === series % every) },
  ];
}

/** A band along the cells that have an interval, or a bar where one stands alone. */
function bandMarks(series: number, cells: readonly PlotCell[], x: Axis, { intervalOf }: Estimates): Mark[] {
  const places = cells.flatMap((cell) => (cell.x === "" ? x.domain : [Number(cell.x)]).map((at) => ({ at, cell })));
  const stretches: { low: Point; high: Point }[][] = [[]];
  for (const { at, cell } of places) {
    const interval = intervalOf(cell);
    if (interval) stretches.at(-1)!.push({ low: [at, interval[0]], high: [at, interval[1]] });
    else stretches.push([]);
  }
  return stretches
    .filter((stretch) => stretch.some(({ low, high }) => low[1] < high[1]))
    .map((stretch) => ({
      kind: stretch.length > 1 ? "band" : "bar",
      series,
      points: [...stretch.map(({ low }) => low), ...stretch.map(({ high }) => high).reverse()],
    }));
}
