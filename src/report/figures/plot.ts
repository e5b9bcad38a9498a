// A chart as a file of any format.

import type { Warn } from "../../base/errors.js";
import type { Chart } from "./chart.js";
import { drawChart } from "./draw.js";
import { layOut, type Size } from "./layout.js";
import { pgfplots } from "./pgfplots.js";
import { pictureFile, textWidthIn, type PlotFormat } from "./picture.js";

export async function chartFile(
  chart: Chart,
  size: Size,
  format: PlotFormat,
  warn: Warn,
): Promise<string | Uint8Array> {
  const layout = layOut(chart, size, textWidthIn(format));
  return format === "tex" ? pgfplots(chart, layout) : pictureFile(await drawChart(chart, layout), format, warn);
}
