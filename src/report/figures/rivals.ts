// Charts that hold whole policies against each other: case by case, by rank, and by cost.
import { LEVEL } from "../../analysis/compare.js";
import { difference } from "../../analysis/difference.js";
import { matchRuns } from "../../analysis/inference.js";
import { describe, MEASURES } from "../../analysis/measures.js";
import { meanRanks } from "../../analysis/ranks.js";
import { InputError, plural } from "../../base/errors.js";
import { categoryAxis, fractionOn, valueAxis } from "./axis.js";
import type { Chart, Mark, Point, Series } from "./chart.js";
import type { PlotData } from "./plot-data.js";
import { plainStyles } from "./style.js";

const guide = (colour: string, dash: number[]): Series => ({
  name: "",
  style: { colour, dash, shape: "circle", isHollow: false },
});
/** Points closer than this fraction of the axis are drawn as one. */
const FINEST = 1 / 150;
const MOST_NAMED_WORKLOADS = 6;

export function scatterChart(data: PlotData, own: string, against: string): Chart {
  const { words, measure } = data;
  const all = data.panels.map(({ runs }) => {
    const [base, others] = [against, own].map((name) => runs.filter(({ policy }) => policy === name));
    return Array.from(matchRuns(base, others), ([a, b]) => ({
      workload: a.workload,
      point: [measure.of(a), measure.of(b)],
      isLower: measure.of(a) !== null && measure.of(b) !== null && difference(a, b, measure) < 0,
    }));
  });
  const cases = all.map(
    (panel) => panel.filter(({ point }) => !point.includes(null)) as unknown as { workload: string; point: Point }[],
  );
  const points = cases.flat().map(({ point }) => point);
  if (points.length === 0) throw new InputError("there is no case in which both policies have that value");
  const title = (name: string): string => `${words.value(name)}: ${data.valueTitle}`;
  const y = valueAxis(title(own), points.flat());
  const workloads = [...new Set(cases.flat().map(({ workload }) => workload))];
  const names = workloads.length > 1 && workloads.length <= MOST_NAMED_WORKLOADS ? workloads : [own];
  const styles = names.length > 1 ? plainStyles(names.length) : data.stylesOf(names);
  const panels = cases.map((panel, index) => {
    const marks = names.map((name, series): Mark => {
      const shown = panel.filter(({ workload }) => names.length === 1 || workload === name);
      const cells = new Map(
        shown.map(({ point }) => [point.map((value) => Math.round(fractionOn(y, value) / FINEST)).join(), point]),
      );
      return { kind: "markers", series, points: [...cells.values()] };
    });
    const diagonal: Mark = { kind: "line", series: names.length, points: y.domain.map((at) => [at, at]) };
    return {
      title: data.panels[index].title,
      x: { ...y, title: title(against) },
      marks: [diagonal, ...marks.filter((mark) => mark.points.length > 0)],
    };
  });
  const lower = all.flat().filter(({ isLower }) => isLower).length;
  const missing = all.flat().length - points.length;
  return {
    panels,
    y,
    series: [
      ...names.map((name, series) => ({ name: words.value(name), style: { ...styles[series], isHollow: true } })),
      guide("#777777", [3, 2]),
    ],
    legend: names.length > 1 ? "markers" : "none",
    panelHeight: panels.length === 1 ? 175 : undefined,
    notes: [
      `A point for each case. ${words.value(own)} is lower in ${lower} of ${points.length}, which lie below the diagonal.`,
      ...(missing > 0 ? [`Left out: ${plural(missing, "case")} in which one has no value.`] : []),
    ],
  };
}

export function ranksChart(data: PlotData): Chart {
  const { policies, groups, cases, leftOut } = meanRanks(data.study, data.measure);
  if (cases === 0 || policies.length < 2) {
    throw new InputError("ranks need two policies or more, and cases in which all have a value; choose with --policy");
  }
  const count = policies.length;
  const styles = data.stylesOf(policies.map(({ name }) => name));
  const step = Math.max(0.1, (count - 1) / 30);
  const marks: Mark[] = [
    ...policies.map(({ rank }, series): Mark => ({ kind: "markers", series, points: [[rank, series]] })),
    ...groups.map(([first, last], index): Mark => {
      const at = count + step * (index + 1.5);
      return {
        kind: "line",
        series: count,
        points: [
          [at - step / 2, first],
          [at, first],
          [at, last],
          [at - step / 2, last],
        ],
      };
    }),
  ];
  const ticks = policies.map((_, index) => ({ at: index + 1, text: String(index + 1) }));
  const names = policies.map(({ name }) => data.words.value(name));
  const y = categoryAxis("", names);
  return {
    panels: [
      {
        x: {
          title: `mean rank by ${data.valueTitle}`,
          domain: [1 - step, count + step * (groups.length + 1.5)],
          isLog: false,
          ticks,
        },
        marks,
      },
    ],
    y: { ...y, domain: [y.domain[1], y.domain[0]] },
    series: [...names.map((name, series) => ({ name, style: styles[series] })), guide("#000000", [])],
    legend: "none",
    panelHeight: 13 * count,
    notes: [
      `Mean ranks over ${plural(cases, "case")}; 1 is best. A bar joins policies that paired t tests at ${100 * LEVEL}%, with Holm's correction, cannot tell apart.`,
      ...(leftOut > 0 ? [`Left out: ${plural(leftOut, "case")} in which some policy has no value.`] : []),
    ],
  };
}

export function tradeoffChart(data: PlotData): Chart {
  const marks = data.panels.map(({ cells, runs }) =>
    cells.flatMap(({ series, found }): Mark[] => {
      const own = runs.filter((run) => data.familyOf(run) === data.families[series]);
      const seconds = describe(own, MEASURES.seconds)?.mean;
      if (seconds === undefined) return [];
      // Times are stored to a microsecond.
      const at = Math.max(1e-6, seconds);
      const bar: Mark = {
        kind: "stroke",
        series,
        points: [
          [at, found.low ?? found.mean],
          [at, found.high ?? found.mean],
        ],
      };
      return [bar, { kind: "markers", series, points: [[at, found.mean]] }];
    }),
  );
  const points = marks.flat().flatMap((mark) => mark.points);
  if (points.length === 0) throw new InputError("the study has no run times");
  const x = valueAxis(
    data.words.measure("seconds", "mean run time in seconds"),
    points.map(([at]) => at),
  );
  return {
    panels: data.panels.map(({ title }, index) => ({ title, x, marks: marks[index] })),
    y: valueAxis(
      data.words.measure(data.value, `mean ${data.measure.title}`),
      points.map(([, value]) => value),
    ),
    series: data.series,
    legend: "markers",
    notes: [
      "A point for each policy, with the 95% interval of its mean. Run times leave out the LP, which all policies share.",
      ...data.notes,
    ],
  };
}
