// Each policy's mean rank, with a bar beside those that a test of ranks cannot tell apart.

import { meanRanks } from "../../analysis/ranks.js";
import { InputError } from "../../base/errors.js";
import { categoryAxis, downwards, type Axis } from "./axis.js";
import { directionNotes } from "./caption.js";
import { guide, type Chart, type Mark } from "./chart.js";
import type { PlotData } from "./plot-data.js";
import { chosenAxis } from "./range.js";

const ROW_HEIGHT = 13;

export function ranksChart(data: PlotData): Chart {
  const { policies, groups, cases, notes } = meanRanks(data.study, data.measure);
  if (cases === 0 || policies.length < 2) {
    throw new InputError("ranks need two policies or more, and cases in which all have a value; choose with --policy");
  }
  const count = policies.length;
  // From one bar to the next, in ranks. They stand to the right of the last rank.
  const step = Math.max(0.1, (count - 1) / 30);
  const points = policies.map(({ rank }, series): Mark => ({ kind: "markers", series, points: [[rank, series]] }));
  const bars = groups.map(([first, last], index): Mark => {
    const at = count + step * (index + 1.5);
    const hook = at - step / 2;
    return {
      kind: "line",
      series: count,
      points: [
        [hook, first],
        [at, first],
        [at, last],
        [hook, last],
      ],
    };
  });
  const marks = [...points, ...bars];
  const x: Axis = {
    title: `mean rank by ${data.titled()}`,
    domain: [1 - step, count + step * (groups.length + 1.5)],
    isLog: false,
    ticks: policies.map((_, index) => ({ at: index + 1, text: String(index + 1) })),
  };
  const series = policies.map(({ name }) => data.seriesOf(name));
  const names = series.map(({ name }) => name);
  return {
    panels: [{ x: chosenAxis(x, marks, 0, data.scale), marks }],
    y: downwards(categoryAxis("", names)),
    series: [...series, guide("#000000", [])],
    legend: "none",
    panelHeight: ROW_HEIGHT * count,
    notes: [...notes, ...directionNotes(data)],
  };
}
