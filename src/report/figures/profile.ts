// The performance profile: how often each policy comes how near to the best.

import { performanceProfile, type ProfileStep } from "../../analysis/profile.js";
import { largest, sum } from "../../base/arrays.js";
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { pow } from "../../base/math/pow.js";
import { fractionOn, spansMuch, valueOn, type Axis } from "./axis.js";
import { directionNotes } from "./caption.js";
import { marksIn, type Chart, type Mark, type Panel, type Point } from "./chart.js";
import { MOST_UNCROWDED, straysAmong } from "./crowd.js";
import { staggered } from "./groups.js";
import type { PlotData } from "./plot-data.js";
import { chosenAxis } from "./range.js";

/** Steps closer than this fraction of the axis are drawn as one. */
const FINEST = 1 / 400;
const SHORTEST_AXIS = 1.01;
/** The share of the axis that follows the last step. */
const MARGIN = 0.03;
/** The points that a panel of many lines would like. */
const CROWDED_WIDTH = 150;

/** By panel, and then by series. A series that a panel lacks has no steps. */
type Profiles = readonly (readonly (readonly ProfileStep[])[])[];

export function profileChart(data: PlotData): Chart {
  const { families, measure, series } = data;
  refuseNegatives(data);
  const profiles: Profiles = data.panels.map(({ runs }) => {
    const byFamily = runs.map((run) => ({ ...run, policy: data.familyOf(run) }));
    const present = new Set(byFamily.map(({ policy }) => policy));
    return performanceProfile(byFamily, families, measure).map((steps, index) =>
      present.has(families[index]) ? steps : [],
    );
  });
  const worst = families.map((_, index) => largest([1, ...profiles.map((panel) => panel[index].at(-1)?.factor ?? 1)]));
  const panelsTo = (end: number): Panel[] => {
    const x = factorAxis(factorTitle(data), end);
    return profiles.map((panel, index) => ({
      title: data.panels[index].title,
      x,
      marks: panel.flatMap((steps, each) => (steps.length > 0 ? stepMarks(each, steps, x) : [])),
    }));
  };

  const panels = panelsTo(largest(worst));
  const shares: Axis = { title: "share of cases", domain: [-0.02, 1.03], isLog: false, isShare: true };
  const y = chosenAxis(shares, marksIn(panels), 1, data.scale);
  const chart: Chart = { panels, y, series, legend: "lines", notes: [...notesOf(data), ...directionNotes(data)] };
  if (series.length <= MOST_UNCROWDED) return chart;

  const strays = straysAmong(new Map(worst.map((factor, index) => [index, [0, fractionOn(panels[0].x, factor)]])));
  const end = largest(worst.filter((_, index) => !strays.includes(index)));
  const closeUp = strays.length > 0 ? { heading: "Enlarged, near the best:", panels: panelsTo(end), y } : undefined;
  return { ...chart, closeUp, legendOrder: fromTopDown(profiles), panelWidth: CROWDED_WIDTH };
}

function refuseNegatives({ runs, measure }: PlotData): void {
  const run = runs.find((each) => (measure.of(each) ?? 0) < 0);
  if (!run) return;
  fail(
    "--value",
    `a profile shows factors, so it needs values of 0 or more, but ${measure.title} is ${measure.of(run)} for ${quote(run.policy)} in the case ${run.case}; use --kind ranks or box`,
  );
}

function factorTitle(data: PlotData): string {
  const { followsMakespan, higherIsBetter } = data.measure;
  const name = followsMakespan ? "makespan" : data.titled();
  return higherIsBetter ? `best ${name} / ${name}` : `${name} / best ${name}`;
}

function notesOf({ runs, measure }: PlotData): string[] {
  const lack = measure.followsMakespan ? "schedule" : "value";
  const hasZeros = !measure.followsMakespan && runs.some((run) => measure.of(run) === 0);
  const zeroNote = measure.higherIsBetter
    ? "Nor is a run with the value 0, unless no policy has more in that case."
    : "Where the best value is 0, only the policies that have 0 are.";
  return [
    `The share of cases in which a policy is within a factor of the best. A run without a ${lack} never is.`,
    ...(hasZeros ? [zeroNote] : []),
  ];
}

function factorAxis(title: string, lastStep: number): Axis {
  const end = Math.max(SHORTEST_AXIS, lastStep);
  const isLog = spansMuch([1, end]);
  return { title, isLog, domain: [1, isLog ? pow(end, 1 + MARGIN) : end + MARGIN * (end - 1)] };
}

/** The series by the area under their lines, where the factors lie as their inverses do. */
function fromTopDown(profiles: Profiles): number[] {
  const areaOf = (steps: readonly ProfileStep[]): number =>
    sum(steps.map(({ factor, share }, index) => (share - (steps[index - 1]?.share ?? 0)) / factor));
  const areas = profiles[0].map((_, series) => sum(profiles.map((panel) => areaOf(panel[series]))));
  return [...areas.keys()].sort((a, b) => areas[b] - areas[a]);
}

function stepMarks(series: number, all: readonly ProfileStep[], x: Axis): Mark[] {
  const cellOf = (index: number): number => Math.ceil(fractionOn(x, all[index].factor) / FINEST);
  const steps = all.filter((_, index) => index === all.length - 1 || cellOf(index) < cellOf(index + 1));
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
