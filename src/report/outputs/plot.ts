// A figure of a study's folder, for the command line and a scenario alike.
import { quote, type Warn } from "../../base/errors.js";
import { fail, type Fields } from "../../base/fields.js";
import { readStudy, type StoredStudy } from "../../store/stored-study.js";
import { PLOT_FORMATS, type PlotFormat } from "../figures/picture.js";
import { PLOT_KINDS, PLOT_SHOWS, TooManyParts, type PlotOptions } from "../figures/plot-data.js";
import { chartFile } from "../figures/plot.js";
import { studyChart } from "../figures/study-chart.js";
import { COLUMN_WIDTH } from "../text/length.js";
import { texLabels } from "../text/tex-labels.js";
import { formatOfOutput } from "./destination.js";
import { foreseeable, isNarrowedByRuns } from "./foreseeable.js";
import { dashed, OutputKeys, TABLE_KEYS, type CommonOptions } from "./keys.js";
import type { Output, Rendered } from "./output.js";
import { parseRange } from "./values.js";

const KEYS = ["x", "facet", "kind", "against", "log-y", "y-range", "colour", "highlight", "height"];

export interface PlotRequest extends PlotOptions, CommonOptions {
  readonly format: PlotFormat;
  /** In points. Default: what suits the content. */
  readonly height?: number;
}

export async function renderPlot(dir: string, request: PlotRequest, warn: Warn): Promise<Required<Rendered>> {
  const { format, width = COLUMN_WIDTH, height } = request;
  const study = readStudy(dir, warn);
  const { labels, fillIn } = texLabels(study, request, format === "tex");
  const chart = studyChart(study, { ...request, labels });
  const file = await chartFile(chart, { width, height }, format, warn);
  return { content: format === "tex" ? fillIn(file as string) : file, caption: fillIn(chart.notes.join(" ")) };
}

/** Checks the keys of a scenario's figure, which goes to `path`. */
export function plotOutput(fields: Fields, path: string): Output {
  const format = formatOfOutput(path, "out", PLOT_FORMATS);
  const ofTables = Object.keys(fields).find((key) => TABLE_KEYS.includes(dashed(key)));
  if (ofTables !== undefined && format === "tex") {
    fail("", `unknown key ${quote(ofTables)} for a figure; a table in LaTeX needs "type": "table"`);
  }
  const keys = new OutputKeys(fields, KEYS);
  const options: PlotRequest = {
    format,
    x: keys.text("x"),
    facet: keys.list("facet"),
    kind: keys.choice("kind", PLOT_KINDS),
    against: keys.text("against"),
    show: keys.choice("show", PLOT_SHOWS),
    logY: keys.flag("log-y"),
    yRange: keys.joined("y-range", parseRange),
    colour: keys.list("colour"),
    highlight: keys.list("highlight"),
    height: keys.length("height"),
    ...keys.common(),
  };
  return {
    options,
    check: (blank) => checkPlot(blank, options),
    render: (dir, warn) => renderPlot(dir, options, warn),
  };
}

/** The axis of values can be judged only by the values. */
function checkPlot(blank: StoredStudy, given: PlotRequest): void {
  const request = foreseeable({ ...given, yRange: undefined, logY: undefined }, blank);
  const { labels } = texLabels(blank, request, request.format === "tex");
  try {
    studyChart(blank, { ...request, labels });
  } catch (error) {
    // A condition that only the runs can judge may leave fewer panels than the blank study has.
    if (!(error instanceof TooManyParts && isNarrowedByRuns(given, blank))) throw error;
  }
}
