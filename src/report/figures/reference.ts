// The line across a panel at which a policy equals its baseline.

import { guide, type Chart, type Mark, type Point, type View } from "./chart.js";
import type { Axis } from "./axis.js";
import { isOn } from "./range.js";

/** With a line at the `reference` of each axis that has one. */
export function withReferenceLines(chart: Chart): Chart {
  const { closeUp, panels, series, y } = chart;
  if (y.reference === undefined && panels[0].x.reference === undefined) return chart;
  return {
    ...chart,
    ...withLines(chart, series.length),
    closeUp: closeUp && { ...closeUp, ...withLines(closeUp, series.length) },
    series: [...series, guide("#000000", [])],
  };
}

function withLines({ panels, y }: View, series: number): View {
  const lined = panels.map((panel) => {
    const level = referencesOn(y).map((at) => panel.x.domain.map((end): Point => [end, at]));
    const upright = referencesOn(panel.x).map((at) => y.domain.map((end): Point => [at, end]));
    const lines = [...level, ...upright].map((points): Mark => ({ kind: "stroke", series, points }));
    return { ...panel, marks: [...panel.marks, ...lines] };
  });
  return { panels: lined, y };
}

/** The user's range may leave it out. */
function referencesOn(axis: Axis): number[] {
  return axis.reference !== undefined && isOn(axis, axis.reference) ? [axis.reference] : [];
}
