// A statistic against a swept parameter: lines with bands for numbers, and points with bars for words.

import { MEASURES, STATISTICS } from "../../analysis/measures.js";
import { groupBy } from "../../base/arrays.js";
import { InputError } from "../../base/errors.js";
import { sampleText } from "../text/study-notes.js";
import { sweepAxis, valueAxis, valueOn, type Axis } from "./axis.js";
import type { Chart, Mark, Panel, Point, Series } from "./chart.js";
import { groupedChart, levelMarks, type Place } from "./groups.js";
import { PlotData, type PlotCell, type PlotOptions } from "./plot-data.js";

const MOST_MARKERS = 12;

export function lineChart(data: PlotData, { statistic = "mean", guarantee }: PlotOptions): Chart {
  const usual = `${STATISTICS[statistic].title.toLowerCase()} ${data.measure.title}`;
  const title = data.words.measure(data.value, guarantee ? MEASURES.ratio.title : usual);
  const valueOf = ({ found }: PlotCell): number => STATISTICS[statistic].of(found);
  const rangeOf = (cell: PlotCell): [number, number] => {
    const { low, high } = cell.found;
    return statistic === "mean" && low !== null ? [low, high!] : [valueOf(cell), valueOf(cell)];
  };
  const samples = sampleText(data.panels.flatMap(({ runs }) => runs));
  const note = `The ${usual}${statistic === "mean" ? `, and its 95% interval ${samples}` : ""}.`;
  if (!data.isNumeric) {
    if (guarantee) throw new InputError("--guarantee needs a number for --x");
    const marksOf = (cell: PlotCell, slot: Place): Mark[] => [
      { kind: "stroke", series: cell.series, points: rangeOf(cell).map((value) => slot(value)) },
      { kind: "markers", series: cell.series, points: [slot(valueOf(cell))] },
    ];
    return groupedChart(data, title, note, marksOf, valueOf);
  }

  const { series } = data;
  const isProven = ({ found }: PlotCell): boolean => guarantee === true && found.guarantee !== null;
  const proven = [...new Set(data.panels.flatMap(({ cells }) => cells.filter(isProven).map((cell) => cell.series)))];
  const panels = data.panels.map(({ title, cells }): Panel => {
    const swept = cells.filter((cell) => cell.x !== "").map((cell) => cell.x);
    const x = sweepAxis(data.words.title(data.x!), (swept.length > 0 ? swept : data.xValues).map(Number));
    const marks = [...groupBy(cells, (cell) => String(cell.series)).values()].flatMap((own) => {
      const index = own[0].series;
      const sorted = own.sort((a, b) => Number(a.x) - Number(b.x));
      const bound = series.length + proven.indexOf(index);
      return [
        ...bandMarks(index, sorted, x, rangeOf),
        ...curveMarks(index, sorted, x, valueOf),
        ...curveMarks(bound, sorted.filter(isProven), x, ({ found }) => found.guarantee!),
      ];
    });
    return { title, x, marks };
  });
  const bounds = proven.map((index): Series => {
    const { name, style } = series[index];
    return { name: `${name}, guarantee`, style: { ...style, isHollow: !style.isHollow, dash: [2, 2] } };
  });
  const y = valueAxis(
    title,
    panels.flatMap(({ marks }) => marks.flatMap(({ points }) => points.map((point) => point[1]))),
  );
  const none =
    guarantee && proven.length === 0
      ? [
          "No guarantee is shown, since none holds for all the runs of a point; --where can leave out noise, failures and limits.",
        ]
      : [];
  return { panels, y, series: [...series, ...bounds], legend: "lines", notes: [note, ...none, ...data.notes] };
}

function curveOf(series: number, points: readonly Point[]): Mark[] {
  const every = Math.ceil(points.length / MOST_MARKERS);
  return [
    { kind: "line", series, points },
    { kind: "markers", series, points: points.filter((_, index) => index % every === series % every) },
  ];
}

function curveMarks(series: number, cells: readonly PlotCell[], x: Axis, valueOf: (cell: PlotCell) => number): Mark[] {
  if (cells.length === 0) return [];
  if (cells[0].x === "") return levelMarks(series, (fraction) => [valueOn(x, fraction), valueOf(cells[0])]);
  return curveOf(
    series,
    cells.map((cell) => [Number(cell.x), valueOf(cell)]),
  );
}

function bandMarks(series: number, cells: readonly PlotCell[], x: Axis, rangeOf: (cell: PlotCell) => number[]): Mark[] {
  const places =
    cells[0].x === ""
      ? x.domain.map((at) => [at, cells[0]] as const)
      : cells.map((cell) => [Number(cell.x), cell] as const);
  if (cells.every((cell) => rangeOf(cell)[0] === rangeOf(cell)[1])) return [];
  const [lows, highs] = [0, 1].map((end) => places.map(([at, cell]): Point => [at, rangeOf(cell)[end]]));
  return [{ kind: places.length > 1 ? "band" : "stroke", series, points: [...lows, ...highs.reverse()] }];
}
