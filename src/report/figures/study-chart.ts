// One figure of a study, from what the user asks for to its drawing.

import { columnName } from "../../analysis/factors.js";
import { STATISTICS } from "../../analysis/statistics.js";
import { InputError } from "../../base/errors.js";
import { asChoice } from "../../base/fields.js";
import { withSeconds, type StoredStudy } from "../../store/study-rows.js";
import { originNotes, profileOriginNotes } from "../text/origin-notes.js";
import type { Pooled } from "../text/pooling.js";
import { boxChart } from "./box.js";
import { runNotes } from "./caption.js";
import type { Chart, Drawing } from "./chart.js";
import { drawChart } from "./draw.js";
import { fontWidth } from "./font.js";
import { layOut, type Size } from "./layout.js";
import { lineChart } from "./line.js";
import { PLOT_KINDS, PlotData, type PlotOptions } from "./plot-data.js";
import { profileChart } from "./profile.js";
import { clipped } from "./range.js";
import { ranksChart } from "./ranks.js";
import { withReferenceLines } from "./reference.js";
import { scatterChart } from "./scatter.js";
import { tradeoffChart } from "./tradeoff.js";

/** The options that only some kinds take, with their flags. */
const FLAGS = {
  statistic: "--statistic",
  show: "--show",
  guarantee: "--guarantee",
  relativeTo: "--relative-to",
  against: "--against",
} as const;

type KindOption = keyof typeof FLAGS;

interface Kind {
  chartOf(data: PlotData): Chart;
  readonly takes: readonly KindOption[];
  /** The usual --x. A kind without one has an x axis of its own, so that a column can only give it panels. */
  readonly x?: string;
  /** What stands for several runs. */
  readonly unit?: Pooled["unit"];
  /** What the caption says if the first release is not at time 0. */
  originNotes(data: PlotData): string[];
}

const ofValues = ({ runs, measure }: PlotData): string[] => originNotes(runs, measure);
const ofProfile = ({ runs, measure }: PlotData): string[] => (measure.followsMakespan ? profileOriginNotes(runs) : []);

const KINDS: Record<(typeof PLOT_KINDS)[number], Kind> = {
  line: {
    chartOf: lineChart,
    unit: "point",
    takes: ["statistic", "show", "guarantee", "relativeTo"],
    x: "processors",
    originNotes: ofValues,
  },
  box: { chartOf: boxChart, unit: "box", takes: ["relativeTo"], x: "policy", originNotes: ofValues },
  profile: { chartOf: profileChart, unit: "line", takes: [], originNotes: ofProfile },
  scatter: { chartOf: scatterChart, takes: ["against", "relativeTo"], originNotes: ofValues },
  ranks: { chartOf: ranksChart, unit: "rank", takes: [], originNotes: () => [] },
  tradeoff: {
    chartOf: tradeoffChart,
    unit: "point",
    takes: ["statistic", "show", "relativeTo"],
    originNotes: ofValues,
  },
};

/** It finds every fault in the names and the options, and draws nothing yet. */
export function studyChart(study: StoredStudy, options: PlotOptions): Chart {
  const { kind: name = "line" } = options;
  const kind = KINDS[name];
  refuseMismatches(name, options);
  const axes = kind.x ? { x: options.x ?? kind.x } : { x: undefined, facet: options.facet ?? options.x };
  const policies = name === "scatter" ? pairOf(study, options) : options.policies;
  const data = new PlotData(name === "tradeoff" ? withSeconds(study) : study, { ...options, ...axes, policies });

  const chart = kind.chartOf(data);
  const notes = [...chart.notes, ...runNotes(data, chart, kind.unit), ...kind.originNotes(data)];
  if (!kind.x) notes.push(...unusedXNotes(data, name, options));
  return withReferenceLines(clipped({ ...chart, notes, columns: data.columns }));
}

/** For a kind with an x axis of its own, where --facet has chosen the panels. */
function unusedXNotes({ whole, shown }: PlotData, kind: string, { x }: PlotOptions): string[] {
  if (!x || shown.includes(columnName(whole, x, "--x"))) return [];
  return [`--x ${x} is not used, since a ${kind} has an x axis of its own; --facet ${x} gives a panel for each value.`];
}

function refuseMismatches(kind: keyof typeof KINDS, options: PlotOptions): void {
  for (const option of Object.keys(FLAGS) as KindOption[]) {
    if (options[option] === undefined || options[option] === false || KINDS[kind].takes.includes(option)) continue;
    const others = PLOT_KINDS.filter((other) => KINDS[other].takes.includes(option));
    throw new InputError(`${FLAGS[option]} goes with --kind ${others.join(" or ")}, and not with ${kind}`);
  }
  const { guarantee, value = "ratio", relativeTo, show, statistic = "mean" } = options;
  if (guarantee && value !== "ratio") throw new InputError("--guarantee goes with the value ratio");
  if (guarantee && relativeTo !== undefined) {
    throw new InputError("--guarantee bounds the ratio to the LP bound, so it cannot go with --relative-to");
  }
  if (show === "interval" && !STATISTICS[statistic].scale) {
    throw new InputError(`--show interval goes with --statistic mean or geomean; ${statistic} has no interval`);
  }
  if (kind === "ranks" && (options.x ?? options.facet)) {
    throw new InputError("ranks are over all the chosen runs; narrow them with --where");
  }
}

/** The policy up, and the policy across. */
function pairOf(study: StoredStudy, { policies = [], against }: PlotOptions): string[] {
  const pair = against === undefined ? policies : [...policies, against];
  if (pair.length !== 2 || pair[0] === pair[1]) throw new InputError("a scatter needs --policy A --against B");
  return pair.map((name) => asChoice(name, "--policy", "policy", study.policies));
}

export function chartSvg(chart: Chart, size: Size): Promise<Drawing> {
  return drawChart(chart, layOut(chart, size, fontWidth));
}
