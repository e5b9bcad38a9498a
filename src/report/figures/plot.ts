// One figure of a study, from what the user asks for to the file.

import { InputError, type Warn } from "../../base/errors.js";
import { asChoice } from "../../base/fields.js";
import { withSeconds, type StoredStudy } from "../../store/stored-study.js";
import { originNotes, profileOriginNotes, ranksOriginNotes } from "../text/origin-notes.js";
import { boxChart } from "./box.js";
import type { Chart, Drawing } from "./chart.js";
import { drawChart } from "./draw.js";
import { fontWidth } from "./font.js";
import { layOut, type Size } from "./layout.js";
import { lineChart } from "./line.js";
import { pgfplots } from "./pgfplots.js";
import { pictureFile, textWidthIn, type PlotFormat } from "./picture.js";
import { PlotData, type PlotOptions } from "./plot-data.js";
import { profileChart } from "./profile.js";
import { withRange } from "./range.js";
import { ranksChart, scatterChart, tradeoffChart } from "./rivals.js";

export function studyChart(study: StoredStudy, options: PlotOptions): Chart {
  const { kind = "line", x, statistic, value, guarantee } = options;
  if (kind !== "line" && (statistic || guarantee)) {
    throw new InputError("--statistic and --guarantee go with --kind line");
  }
  if (kind === "profile" && value) throw new InputError("a profile is of makespans, and takes no --value");
  if (guarantee && (value ?? "ratio") !== "ratio") throw new InputError("--guarantee goes with the value ratio");
  if (options.against !== undefined && kind !== "scatter") throw new InputError("--against goes with --kind scatter");
  if (kind === "ranks" && (x ?? options.facet)) {
    throw new InputError("ranks are over all the chosen runs; narrow them with --where");
  }
  // The other kinds have their own x axis, so a parameter can only give them panels.
  const axes =
    kind === "line" || kind === "box"
      ? { x: x ?? (kind === "line" ? "processors" : "policy") }
      : { x: undefined, facet: options.facet ?? x };
  const pair = [...(options.policies ?? []), ...(options.against === undefined ? [] : [options.against])];
  if (kind === "scatter" && (pair.length !== 2 || pair[0] === pair[1])) {
    throw new InputError("a scatter needs --policy A --against B");
  }
  if (kind === "scatter") for (const name of pair) asChoice(name, "--policy", "policy", study.policies);
  const data = new PlotData(kind === "tradeoff" ? withSeconds(study) : study, {
    ...options,
    ...axes,
    ...(kind === "scatter" && { policies: pair }),
  });
  const chart = {
    line: () => lineChart(data, options),
    box: () => boxChart(data),
    profile: () => profileChart(data),
    scatter: () => scatterChart(data, pair[0], pair[1]),
    ranks: () => ranksChart(data),
    tradeoff: () => tradeoffChart(data),
  }[kind]();
  const noteOrigin = kind === "profile" ? profileOriginNotes : kind === "ranks" ? ranksOriginNotes : originNotes;
  const notes = [...chart.notes, ...noteOrigin(data.study.runs, data.measure)];
  return withRange({ ...chart, notes, columns: data.columns }, options);
}

export function chartSvg(chart: Chart, size: Size): Promise<Drawing> {
  return drawChart(chart, layOut(chart, size, fontWidth));
}

export async function chartFile(
  chart: Chart,
  size: Size,
  format: PlotFormat,
  warn: Warn,
): Promise<string | Uint8Array> {
  const layout = layOut(chart, size, textWidthIn(format));
  return format === "tex" ? pgfplots(chart, layout) : pictureFile(await drawChart(chart, layout), format, warn);
}
