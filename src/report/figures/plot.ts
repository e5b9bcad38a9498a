// One figure of a study, from what the user asks for to the file.

import { InputError, type Warn } from "../../base/errors.js";
import type { StoredStudy } from "../../store/stored-study.js";
import { latexWidth } from "../text/latex-width.js";
import { boxChart } from "./box.js";
import type { Chart } from "./chart.js";
import { drawChart } from "./draw.js";
import { drawable, fontWidth } from "./font.js";
import { layOut, type Size, type TextWidth } from "./layout.js";
import { lineChart } from "./line.js";
import { pgfplots } from "./pgfplots.js";
import { pictureFile } from "./picture.js";
import { PlotData, type PlotOptions } from "./plot-data.js";
import { profileChart } from "./profile.js";
import type { Drawing } from "./vega.js";

export const PLOT_FORMATS = ["pdf", "svg", "png", "tex"] as const;
export type PlotFormat = (typeof PLOT_FORMATS)[number];

export function studyChart(study: StoredStudy, options: PlotOptions): Chart {
  const { kind = "line", x, statistic, value, guarantee } = options;
  if (kind !== "line" && (statistic || guarantee)) {
    throw new InputError("--statistic and --guarantee go with --kind line");
  }
  if (kind === "profile" && value) throw new InputError("a profile is of makespans, and takes no --value");
  if (guarantee && (value ?? "ratio") !== "ratio") throw new InputError("--guarantee goes with the value ratio");
  // A profile has factors along its x axis, so a parameter can only give it panels.
  if (kind === "profile") {
    return profileChart(new PlotData(study, { ...options, x: undefined, facet: options.facet ?? x }));
  }
  const data = new PlotData(study, { ...options, x: x ?? (kind === "line" ? "processors" : "policy") });
  return kind === "line" ? lineChart(data, options) : boxChart(data);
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
  if (format === "tex") return pgfplots(chart, layOut(chart, size, latexWidth));
  const textWidth: TextWidth = format === "svg" ? fontWidth : (text, points) => fontWidth(drawable(text), points);
  return pictureFile(await drawChart(chart, layOut(chart, size, textWidth)), format, warn);
}
