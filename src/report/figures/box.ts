import type { Chart, Mark } from "./chart.js";
import { groupedChart, type Place } from "./groups.js";
import type { PlotCell, PlotData } from "./plot-data.js";

const NOTE =
  "Boxes show the quartiles, markers the median, whiskers the 5th and 95th percentiles, and rings the maximum.";

export function boxChart(data: PlotData): Chart {
  return groupedChart(data, data.titled(), [NOTE], boxMarks, ({ found }) => found.quantile(0.5));
}

function boxMarks({ series, found }: PlotCell, slot: Place): Mark[] {
  const [low, q1, median, q3, high, max] = [0.05, 0.25, 0.5, 0.75, 0.95, 1].map(found.quantile);
  return [
    { kind: "stroke", series, points: [slot(low), slot(high)] },
    { kind: "box", series, points: [slot(q1, -0.42), slot(q3, -0.42), slot(q3, 0.42), slot(q1, 0.42)] },
    { kind: "rings", series, points: [slot(max)] },
    { kind: "markers", series, points: [slot(median)] },
  ];
}
