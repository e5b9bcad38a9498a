// What each policy achieves, against the time that it takes to decide.

import { MEASURES } from "../../analysis/measures.js";
import { describe } from "../../analysis/statistics.js";
import { InputError } from "../../base/errors.js";
import { valueAxis } from "./axis.js";
import type { Chart, Mark } from "./chart.js";
import { estimatesOf } from "./estimate.js";
import type { PlotData } from "./plot-data.js";
import { axisOfValues } from "./range.js";

/** Times are stored to a microsecond. */
const LEAST_SECONDS = 1e-6;

const NOTE = "A point for each policy, at its mean run time. Run times leave out the LP, which all policies share.";

export function tradeoffChart(data: PlotData): Chart {
  const { title, valueOf, intervalOf, notes } = estimatesOf(data);
  const marks = data.panels.map(({ cells, runs }) =>
    cells.flatMap((cell): Mark[] => {
      const { series } = cell;
      const own = runs.filter((run) => data.familyOf(run) === data.families[series]);
      const seconds = describe(own, MEASURES.seconds)?.mean;
      if (seconds === undefined) return [];
      const at = Math.max(LEAST_SECONDS, seconds);
      return [
        { kind: "bar", series, points: (intervalOf(cell) ?? []).map((end) => [at, end]) },
        { kind: "markers", series, points: [[at, valueOf(cell)]] },
      ];
    }),
  );
  const times = marks.flat().flatMap(({ points }) => points.map(([at]) => at));
  if (times.length === 0) throw new InputError("the study has no run times");
  const x = valueAxis(data.words.measure("seconds", "mean run time in seconds"), times);
  return {
    panels: data.panels.map((panel, index) => ({ title: panel.title, x, marks: marks[index] })),
    y: axisOfValues(data.titled(title), marks.flat(), 1, data.scale),
    series: data.series,
    legend: "markers",
    notes: [...notes, NOTE],
  };
}
