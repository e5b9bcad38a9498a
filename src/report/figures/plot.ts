// One figure of a study, from what the user asks for to the file.

import { InputError, type Warn } from "../../base/errors.js";
import type { StoredStudy } from "../../store/stored-study.js";
import { boxChart } from "./box.js";
import type { Chart } from "./chart.js";
import { drawChart } from "./draw.js";
import { fontWidth } from "./font.js";
import { layOut, type Size } from "./layout.js";
import { lineChart } from "./line.js";
import { pgfplots } from "./pgfplots.js";
import { pictureFile, textWidthIn, type Drawing, type PlotFormat } from "./picture.js";
import { PlotData, type PlotOptions } from "./plot-data.js";
import { profileChart } from "./profile.js";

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
  const layout = layOut(chart, size, textWidthIn(format));
  return format === "tex" ? pgfplots(chart, layout) : pictureFile(await drawChart(chart, layout), format, warn);
}
