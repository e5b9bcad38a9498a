import { performanceProfile, type ProfileStep } from "../../analysis/profile.js";
import { pow } from "../../base/math/pow.js";
import { fractionOn, valueOn, type Axis } from "./axis.js";
import type { Chart, Mark, Point } from "./chart.js";
import { staggered } from "./groups.js";
import { PlotData } from "./plot-data.js";

const NOTE = "The share of cases in which a policy is within a factor of the best. A run without a schedule never is.";
/** Steps closer than this fraction of the axis are drawn as one. */
const FINEST = 1 / 400;

export function profileChart(data: PlotData): Chart {
  const profiles = data.panels.map(({ runs }) =>
    performanceProfile(
      runs.map((run) => ({ ...run, policy: data.familyOf(run) })),
      data.families,
    ),
  );
  const end = Math.max(
    1.01,
    ...profiles
      .flat()
      .map((steps) => steps.at(-1)!.factor)
      .filter(Number.isFinite),
  );
  const isLog = end > 6;
  const domain = isLog ? ([1, pow(end, 1.03)] as const) : ([1, end + 0.03 * (end - 1)] as const);
  const x: Axis = { title: "makespan / best makespan", domain, isLog };
  const panels = data.panels.map(({ title, runs }, index) => {
    const present = new Set(runs.map(data.familyOf));
    return {
      title,
      x,
      marks: profiles[index].flatMap((steps, series) =>
        present.has(data.families[series]) ? stepMarks(series, steps, x) : [],
      ),
    };
  });
  const y: Axis = { title: "share of cases", domain: [-0.02, 1.03], isLog: false, isShare: true };
  return { panels, y, series: data.series, legend: "lines", notes: [NOTE, ...data.notes] };
}

function stepMarks(series: number, all: readonly ProfileStep[], x: Axis): Mark[] {
  const cellOf = (index: number): number => Math.ceil(fractionOn(x, all[index].factor) / FINEST);
  const steps = all.filter(
    ({ factor }, index) => factor < Infinity && (index === all.length - 1 || cellOf(index) < cellOf(index + 1)),
  );
  const points = steps.flatMap(({ factor, share }, index): Point[] => [
    [factor, share],
    [steps[index + 1]?.factor ?? x.domain[1], share],
  ]);
  const markers = staggered(series, 4).map((fraction): Point => {
    const at = valueOn(x, fraction * fraction);
    return [at, steps.findLast(({ factor }) => factor <= at)!.share];
  });
  return [
    { kind: "line", series, points },
    { kind: "markers", series, points: markers },
  ];
}
