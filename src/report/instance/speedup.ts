import { groupBy } from "../../base/arrays.js";
import { InputError, plural } from "../../base/errors.js";
import { nameOf, type Instance } from "../../model/instance.js";
import { measurementsOf } from "../../model/speedup/measured.js";
import type { Workflow } from "../../model/workflow.js";
import { valueAxis } from "../figures/axis.js";
import type { Chart, Mark, Point } from "../figures/chart.js";
import { plainStyles } from "../figures/style.js";

const [MOST_PANELS, MOST_CURVES, MOST_POINTS] = [12, 20, 64];

/** A panel for each kind, with the curves that policies see and the measurements behind them. */
export function speedupChart(workflow: Workflow, instance: Instance): Chart {
  const m = instance.processors;
  const isFew = instance.size <= MOST_PANELS;
  const kinds = [
    ...groupBy(
      [...instance.ids.keys()].filter((task) => instance.instantSize(task) === undefined),
      (task) => instance.kinds?.[task] ?? (isFew ? nameOf(instance, task) : "all tasks"),
    ),
  ];
  if (kinds.length === 0) throw new InputError("no task takes any time, so there is no speedup");
  const sizes = [
    ...new Set(Array.from({ length: MOST_POINTS }, (_, i) => Math.round(1 + ((m - 1) * i) / (MOST_POINTS - 1)))),
  ];
  const x = valueAxis("processors", [0, m]);
  const panels = kinds.slice(0, MOST_PANELS).map(([title, all]) => {
    const marks = all.slice(0, MOST_CURVES).flatMap((task): Mark[] => {
      const { sizes: measuredOn = [], times = [] } = measurementsOf(workflow.laws[task]) ?? {};
      const [one, unit] = [instance.time(task, 1), workflow.relative?.[task] ? instance.scales[task] : 1];
      const points = measuredOn
        .map((l, i): Point => [l, one / (unit * times[i])])
        .filter(([l, speedup]) => l <= m && speedup < Infinity);
      return [
        { kind: "line", series: 0, points: sizes.map((l) => [l, one / instance.time(task, l)]) },
        { kind: "markers", series: 1, points },
      ];
    });
    return { title, x, marks: marks.filter(({ points }) => points.length > 0) };
  });
  const speedups = panels.flatMap(({ marks }) => marks.flatMap(({ points }) => points.map(([, speedup]) => speedup)));
  const y = valueAxis("speedup", [0, ...speedups]);
  const perfect: Mark = { kind: "line", series: 2, points: [1, Math.min(m, y.domain[1])].map((l) => [l, l]) };
  const [curve, measured] = plainStyles(2);
  const isCut = kinds.length > MOST_PANELS || kinds.some(([, all]) => all.length > MOST_CURVES);
  return {
    panels: panels.map((panel) => ({ ...panel, marks: [perfect, ...panel.marks] })),
    y,
    series: [curve, measured, { ...curve, colour: "#888888", dash: [2, 2] }].map((style) => ({ name: "", style })),
    legend: "none",
    notes: [
      "Lines are the speedups that policies see, markers the measurements, and the dashed line is perfect speedup.",
      ...(isCut
        ? [
            `Only the first ${plural(MOST_PANELS, "kind")} are shown, each with its first ${plural(MOST_CURVES, "task")}.`,
          ]
        : []),
    ],
  };
}
