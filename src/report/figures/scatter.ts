// One policy against another, with a point for each case.

import { difference } from "../../analysis/difference.js";
import { matchRuns } from "../../analysis/inference.js";
import { InputError, plural } from "../../base/errors.js";
import type { RunRow } from "../../store/stored-study.js";
import { fractionOn, type Axis } from "./axis.js";
import { guide, type Chart, type Mark, type Panel, type Point, type Series } from "./chart.js";
import type { PlotData } from "./plot-data.js";
import { axisOfValues, isOn } from "./range.js";
import { plainStyles } from "./style.js";

/** Points closer than this fraction of the axis are drawn as one. */
const FINEST = 1 / 150;
const MOST_NAMED_WORKLOADS = 6;
const LONE_PANEL_HEIGHT = 175;

interface Duel {
  readonly workload: string;
  readonly point: Point;
  readonly isLower: boolean;
}

export function scatterChart(data: PlotData): Chart {
  const { words, measure } = data;
  const [own, against] = data.options.policies!;
  const runsOf = (runs: readonly RunRow[], name: string): RunRow[] => runs.filter(({ policy }) => policy === name);
  const pairs = data.panels.map(({ runs }) => [...matchRuns(runsOf(runs, against), runsOf(runs, own))]);
  const duels = pairs.map((panel) =>
    panel.flatMap(([base, run]): Duel[] => {
      const [across, up] = [base, run].map((each) => measure.of(each));
      if (across === null || up === null) return [];
      return [{ workload: run.workload, point: [across, up], isLower: difference(base, run, measure) < 0 }];
    }),
  );
  const all = duels.flat();
  if (all.length === 0) throw new InputError("there is no case in which both policies have that value");

  const titleOf = (name: string): string => `${words.value(name)}: ${data.titled()}`;
  // Both axes are one, or the diagonal would not be where the two are equal.
  const values = all.flatMap(({ point }) => point.map((value): Point => [value, value]));
  const y = axisOfValues(titleOf(own), [{ kind: "markers", series: 0, points: values }], 1, data.scale);
  const workloads = [...new Set(all.map(({ workload }) => workload))];
  const isByWorkload = workloads.length > 1 && workloads.length <= MOST_NAMED_WORKLOADS;
  const series = isByWorkload
    ? plainStyles(workloads.length).map((style, index): Series => ({ name: words.value(workloads[index]), style }))
    : [data.seriesOf(data.familyOf(runsOf(data.runs, own)[0]))];

  const diagonal: Mark = { kind: "line", series: series.length, points: y.domain.map((at) => [at, at]) };
  const panels = duels.map((panel, index): Panel => {
    const marks = series.map((_, each): Mark => {
      const shown = isByWorkload ? panel.filter(({ workload }) => workload === workloads[each]) : panel;
      return { kind: "markers", series: each, points: thinned(shown, y) };
    });
    return { title: data.panels[index].title, x: { ...y, title: titleOf(against) }, marks: [diagonal, ...marks] };
  });
  const lower = all.filter(({ isLower }) => isLower).length;
  const missing = pairs.flat().length - all.length;
  return {
    panels,
    y,
    series: [
      ...series.map(({ name, style }) => ({ name, style: { ...style, isHollow: true } })),
      guide("#777777", [3, 2]),
    ],
    legend: isByWorkload ? "markers" : "none",
    panelHeight: panels.length === 1 ? LONE_PANEL_HEIGHT : undefined,
    notes: [
      `A point for each case. ${words.value(own)} is lower in ${lower} of ${all.length}, which lie below the diagonal.`,
      ...(missing > 0 ? [`Left out: ${plural(missing, "case")} in which one has no value.`] : []),
    ],
  };
}

function thinned(duels: readonly Duel[], axis: Axis): Point[] {
  const spotOf = (value: number): number | string =>
    isOn(axis, value) ? Math.round(fractionOn(axis, value) / FINEST) : `outside at ${value}`;
  return [...new Map(duels.map(({ point }) => [point.map(spotOf).join(), point])).values()];
}
