// Each policy's mean rank, with a bar beside those that a test of ranks cannot tell apart.

import { LEVEL } from "../../analysis/inference.js";
import { meanRanks } from "../../analysis/ranks.js";
import { largest } from "../../base/arrays.js";
import { InputError } from "../../base/errors.js";
import { categoryAxis, downwards, type Axis } from "./axis.js";
import { directionNotes } from "./caption.js";
import { guide, type Chart, type Mark, type Point } from "./chart.js";
import type { PlotData } from "./plot-data.js";
import { chosenAxis } from "./range.js";

const ROW_HEIGHT = 13;
/** How far the ends of the ruler reach up and down, in rows. */
const RULER_END = 0.2;

export function ranksChart(data: PlotData): Chart {
  const { policies, groups, cases, test, notes } = meanRanks(data.study, data.measure);
  if (cases === 0 || policies.length < 2) {
    throw new InputError("ranks need two policies or more, and cases in which all have a value; choose with --policy");
  }
  const count = policies.length;
  const series = policies.map(({ name }) => data.seriesOf(name));
  const rows = series.map(({ name }) => name);
  const marks = policies.map(({ rank }, row): Mark => ({ kind: "markers", series: row, points: [[rank, row]] }));

  // From one bar to the next, in ranks. They stand to the right of the last rank.
  const step = Math.max(0.1, (count - 1) / 30);
  groups.forEach((group, index) => {
    marks.push({ kind: "line", series: count, points: bracket(group, count + step * (index + 1.5), step / 2) });
  });
  // The critical difference decides nothing unless Friedman's test has found a difference.
  if (test && test.p < LEVEL) {
    marks.push({ kind: "stroke", series: count, points: ruler(1, 1 + test.criticalDifference, rows.length) });
    rows.push("critical difference");
  }

  const end = largest([count + step / 2, ...marks.flatMap(({ points }) => points.map(([at]) => at))]);
  const x: Axis = {
    title: `mean rank by ${data.titled()}`,
    domain: [1 - step, end + step],
    isLog: false,
    ticks: policies.map((_, index) => ({ at: index + 1, text: String(index + 1) })),
  };
  const ranks = policies.map(({ rank }, row) => `${rank.toFixed(2)} for ${rows[row]}`);
  return {
    panels: [{ x: chosenAxis(x, marks, 0, data.scale), marks }],
    y: downwards(categoryAxis("", rows)),
    series: [...series, guide("#000000", [])],
    legend: "none",
    panelHeight: ROW_HEIGHT * rows.length,
    notes: [...notes, `The ranks are ${ranks.join(", ")}.`, ...directionNotes(data)],
  };
}

/** Upright, with a hook towards its first row and its last. */
function bracket([first, last]: readonly [number, number], at: number, hook: number): Point[] {
  return [
    [at - hook, first],
    [at, first],
    [at, last],
    [at - hook, last],
  ];
}

/** Along a row, with a tick at each end. */
function ruler(from: number, to: number, row: number): Point[] {
  const tick = (at: number): Point[] => [0, -RULER_END, RULER_END, 0].map((offset) => [at, row + offset]);
  return [...tick(from), ...tick(to)];
}
