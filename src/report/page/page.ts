// The report: one HTML file with no script and no reference to anything outside it.
import { join } from "node:path";
import { measured, valueName } from "../../analysis/measures.js";
import { FIGURES, removeReport, REPORT, writeReportFile } from "../../store/report-files.js";
import type { StoredStudy } from "../../store/stored-study.js";
import type { ReplayOptions } from "../../study/replay.js";
import { summaryFigures } from "./figures.js";
import { findingsOf, type Findings, type Subject } from "./findings.js";
import { offlinePage } from "./html.js";
import { reportBody, type Content } from "./sections.js";
import { STYLE } from "./style.js";
import { worstCaseFigures } from "./worst-cases.js";

export type ReportOptions = ReplayOptions & Subject;

/** Writes report.html and figures/ into the study's folder. Returns the page's path and the number of figures. */
export async function writeReport(
  study: StoredStudy,
  options: ReportOptions,
): Promise<{ path: string; figures: number }> {
  const content = await contentOf(study, options);
  const figures = [...content.figures, ...content.worstCases];
  removeReport(study.dir);
  for (const { name, picture, title, caption } of figures) {
    if (picture) writeReportFile(study.dir, join(FIGURES, `${name}.svg`), `${picture.wide.svg}\n`, options.warn);
    else options.warn(`${title}: ${caption}`);
  }
  const page = offlinePage(`${study.manifest.scenario.name}: Allot report`, STYLE, reportBody(content));
  const path = writeReportFile(study.dir, REPORT, page, options.warn);
  return { path, figures: figures.filter(({ picture }) => picture).length };
}

async function contentOf(study: StoredStudy, options: ReportOptions): Promise<Content> {
  const { value, better } = options;
  // A study in which every run failed still gets a page that says so.
  if (value === undefined && !hasValues(study, "ratio")) return { study, metrics: [], figures: [], worstCases: [] };
  const main = findingsOf(study, { value, better });
  return {
    study,
    main,
    metrics: otherMetrics(study, valueName(study, value ?? "ratio")),
    figures: await summaryFigures(study, main.bySetting),
    worstCases: await worstCaseFigures(study, main.bySetting, options),
  };
}

function otherMetrics(study: StoredStudy, main: string): Findings[] {
  const others = study.metrics.filter((metric) => metric !== main && hasValues(study, metric));
  return others.map((value) => findingsOf(study, { value }));
}

function hasValues(study: StoredStudy, value: string): boolean {
  const [{ runs }, measure] = measured(study, value);
  return runs.some((run) => measure.of(run) !== null);
}
