// Ratios against the machine's size, and against a swept parameter.
import { groupBy, groupByFactors, type Factor } from "../analysis/factors.js";
import { describe, type Description } from "../analysis/measures.js";
import { isDecimal } from "../formats/text/text.js";
import type { RunRow } from "../store/stored-study.js";
import { EXACT_LABEL, labelled, policyStyle, quantity, shorten, type Spec } from "./plot.js";

const PANEL = { width: 320, height: 240 };
const MOST_PANELS = 12;

/** Numbers go on a scale, logarithmic if they grow by factors; words get a row each. */
interface Axis {
  readonly isNumeric: boolean;
  readonly encoding: Spec;
  place(label: string): number;
}

function axisFor(labels: string[], title: string): Axis {
  if (!labels.every(isDecimal)) {
    const encoding = {
      field: "x",
      type: "ordinal",
      title: null,
      axis: { ...labelled(labels), grid: true, tickBand: "extent", tickSize: 0, labelPadding: 6 },
    };
    return { isNumeric: false, encoding, place: (label) => labels.indexOf(label) };
  }
  const values = labels.map(Number).sort((a, b) => a - b);
  const [least, middle, most] = [values[0], values[values.length >> 1], values[values.length - 1]];
  const isLog = least > 0 && values.length > 2 && middle - least < 0.3 * (most - least);
  const scale = { type: isLog ? "log" : "linear", zero: false, nice: false, padding: 12 };
  const axis = {
    grid: false,
    labelExpr: EXACT_LABEL,
    labelOverlap: "greedy",
    labelSeparation: 4,
    ...(values.length <= 12 && { values }),
  };
  return { isNumeric: true, encoding: quantity("x", title, { scale, axis }), place: Number };
}

function points(runs: readonly RunRow[], policies: readonly string[], factor: Factor, axis: Axis): Spec[] {
  return groupByFactors(runs, [factor, (run) => run.policy]).flatMap(({ labels: [label, policy], runs: group }) => {
    const found: Description | undefined = describe(group);
    if (!found) return [];
    const { mean, low, high, guarantee } = found;
    return [
      {
        x: axis.place(label),
        policy: policies.indexOf(policy),
        mean,
        low: low ?? mean,
        high: high ?? mean,
        max: found.quantile(1),
        guarantee,
      },
    ];
  });
}

function line(field: string, title: string, policies: readonly string[]): Spec[] {
  const { color, shape } = policyStyle(policies);
  const y = quantity(field, title);
  return [
    { mark: { type: "line", strokeWidth: 1.5 }, encoding: { y, color } },
    { mark: { type: "point", filled: true, size: 36, opacity: 1 }, encoding: { y, color, shape } },
  ];
}

function meanPanel(values: Spec[], policies: readonly string[], axis: Axis, title?: string): Spec {
  const name = "mean makespan / LP bound";
  const { color, shape } = policyStyle(policies);
  const frame = { ...PANEL, ...(title !== undefined && { title: shorten(title, 40) }), data: { values } };
  if (axis.isNumeric) {
    const interval = { y: quantity("low", name), y2: { field: "high" }, color };
    const isSingle = values.every(({ x }) => x === values[0].x);
    const band = { mark: isSingle ? "rule" : { type: "area", opacity: 0.18 }, encoding: interval };
    return { ...frame, encoding: { x: axis.encoding }, layer: [band, ...line("mean", name, policies)] };
  }
  const rows = new Set(values.map(({ x }) => x)).size;
  return {
    ...frame,
    width: 440,
    height: rows * (16 + 7 * policies.length),
    encoding: {
      y: { ...axis.encoding, scale: { paddingInner: 0, paddingOuter: 0 } },
      yOffset: { field: "policy", type: "nominal", scale: { paddingOuter: 0.6 } },
    },
    layer: [
      { mark: "rule", encoding: { x: quantity("low", name), x2: { field: "high" }, color } },
      {
        mark: { type: "point", filled: true, size: 36, opacity: 1 },
        encoding: { x: quantity("mean", name), color, shape },
      },
    ],
  };
}

const labelsOf = (runs: readonly RunRow[], factor: Factor): string[] => [...new Set(runs.map(factor))];

/** Guarantees lie far above the means, so they get a panel of their own, with the maxima that they bound. */
export function machineFigure(runs: readonly RunRow[], policies: readonly string[]): Spec {
  const factor: Factor = (run) => String(run.processors);
  const axis = axisFor(labelsOf(runs, factor), "processors");
  const values = points(runs, policies, factor, axis);
  const name = "makespan / LP bound";
  const proven = values.filter(({ guarantee }) => guarantee !== null);
  const encoding = { y: quantity("guarantee", name), color: policyStyle(policies).color };
  const guarantees = [
    { type: "line", strokeDash: [5, 3], strokeWidth: 1.5 },
    { type: "tick", orient: "horizontal", size: 8, thickness: 1.5, opacity: 1 },
  ];
  const worst = {
    ...PANEL,
    title: proven.length > 0 ? "Maximum, and guarantee (dashed)" : "Maximum",
    data: { values },
    encoding: { x: axis.encoding },
    layer: [
      ...guarantees.map((mark) => ({ data: { values: proven }, mark, encoding })),
      ...line("max", name, policies),
    ],
  };
  return { hconcat: [meanPanel(values, policies, axis, "Mean, with its 95% interval"), worst] };
}

/** With `byWorkload`, each workload that varies the parameter has a panel, since they need not share its values. */
export function parameterFigure(
  runs: readonly RunRow[],
  policies: readonly string[],
  name: string,
  factor: Factor,
  byWorkload: boolean,
): Spec {
  const having = runs.filter((run) => factor(run) !== "");
  const workloads = [...groupBy(having, ({ workload }) => workload)].filter(
    ([, own]) => labelsOf(own, factor).length > 1,
  );
  const groups =
    byWorkload && workloads.length > 0 && workloads.length <= MOST_PANELS ? workloads : [[undefined, having] as const];
  const panels = groups.map(([title, group]) => {
    const axis = axisFor(labelsOf(group, factor), name);
    return meanPanel(points(group, policies, factor, axis), policies, axis, title);
  });
  return { columns: 2, concat: panels };
}
