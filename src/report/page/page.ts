// The report: one HTML file with no script and no reference to anything outside it.
import { join } from "node:path";
import { comparePolicies, duelsOf } from "../../analysis/compare.js";
import { describe } from "../../analysis/measures.js";
import { groupBy } from "../../base/arrays.js";
import { plural } from "../../base/errors.js";
import { FIGURES, removeReport, REPORT, writeReportFile } from "../../store/report-files.js";
import type { StoredStudy } from "../../store/stored-study.js";
import type { ReplayOptions } from "../../study/replay.js";
import { CHANGE_NOTE, comparisonTable, DUEL_NOTE } from "../tables/comparison-table.js";
import { runTimeTable } from "../tables/run-times.js";
import { studyTable } from "../tables/study-table.js";
import { htmlTable, type Table } from "../tables/table.js";
import { escapeHtml } from "../text/escape.js";
import { summaryFigures, worstCaseFigures, type Figure } from "./figures.js";
import { offlinePage } from "./html.js";
import { READY_NOTE } from "../text/study-notes.js";
import { overview } from "./overview.js";

const STYLE = `
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #222; background: white; max-width: 960px; margin: 2rem auto; padding: 0 1rem; }
h1, h2, p, figcaption, code { overflow-wrap: anywhere; }
h2 { font-size: 1.15rem; margin: 2.2rem 0 0.5rem; }
figure { margin: 0; break-inside: avoid; }
svg { max-width: 100%; height: auto; }
figcaption, .note { color: #555; font-size: 0.9rem; }
code { display: block; white-space: pre-wrap; margin-top: 0.3rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 0.9rem; margin-bottom: 1rem; }
th, td { padding: 0.15rem 0.5rem; text-align: right; }
td:not(.label) { white-space: nowrap; }
.label { white-space: nowrap; }
.wide { overflow-x: auto; }
.answer { font-size: 1.1rem; }
figure svg { min-width: 480px; }
th { position: sticky; top: 0; background: white; box-shadow: inset 0 -1px #222; }
.label { text-align: left; }
.alert { border-left: 4px solid #d55e00; padding-left: 0.7rem; }`;

const [MOST_COLUMNS, MOST_DUELLISTS] = [6, 6];

/** Writes report.html and figures/ into the study's folder. Returns the page's path and the number of figures. */
export async function writeReport(
  study: StoredStudy,
  options: ReplayOptions,
): Promise<{ path: string; figures: number }> {
  const figures = [...(await summaryFigures(study)), ...(await worstCaseFigures(study, options))];
  removeReport(study.dir);
  for (const { name, svg, title, caption } of figures) {
    if (svg) writeReportFile(study.dir, join(FIGURES, `${name}.svg`), `${svg}\n`, options.warn);
    else options.warn(`${title}: ${caption}`);
  }
  const path = writeReportFile(study.dir, REPORT, page(study, figures), options.warn);
  return { path, figures: figures.filter(({ svg }) => svg).length };
}

function figureHtml({ title, caption, svg = "", command }: Figure): string {
  const replay = command ? `<code>${escapeHtml(command)}</code>` : "";
  return `<h2>${escapeHtml(title)}</h2>\n<figure><div class="wide">${svg}</div><figcaption>${escapeHtml(caption)}${replay}</figcaption></figure>`;
}

/** Every two policies, or among many, each against the one with the least mean ratio. */
function significance(study: StoredStudy): Table {
  const means = [...groupBy(study.runs, ({ policy }) => policy)].map(([policy, runs]) => {
    const found = describe(runs);
    return { policy, mean: found && !found.isIncomplete ? found.mean : Infinity };
  });
  const against = means.length > MOST_DUELLISTS ? means.reduce((a, b) => (b.mean < a.mean ? b : a)).policy : undefined;
  return comparisonTable(
    comparePolicies(study, duelsOf(study, { against })),
    ["policy", "against"],
    [CHANGE_NOTE, DUEL_NOTE],
  );
}

function tables(study: StoredStudy): string {
  const times = runTimeTable(study);
  return [
    "<h2>By workload and machine</h2>",
    htmlTable(studyTable(study), MOST_COLUMNS),
    ...(study.policies.length > 1 ? ["<h2>Significance</h2>", htmlTable(significance(study))] : []),
    ...(times ? ["<h2>Run times</h2>", htmlTable(times)] : []),
  ].join("\n");
}

function page(study: StoredStudy, figures: readonly Figure[]): string {
  const { runs, manifest } = study;
  const { name, seed, solver, gap, knowledge } = manifest.scenario;
  const graphs = new Set(runs.map((run) => run.seed)).size;
  const bounds = `${gap > 0 ? `certified to a gap of ${gap}` : "exact and certified"}, by the ${solver} solver`;
  const hidden = knowledge === "ready" ? ` ${READY_NOTE}` : "";
  const facts = `${plural(runs.length, "run")} on ${plural(graphs, "graph")}, from the seed ${seed}. Bounds are ${bounds}.${hidden} Allot ${manifest.program.version}.`;
  const troubles = [...new Set(runs.map(({ status }) => status))]
    .filter((status) => status !== "ok")
    .map((status) => {
      const affected = runs.filter((run) => run.status === status);
      const policies = [...new Set(affected.map(({ policy }) => policy))].join(", ");
      return `<p class="alert">${escapeHtml(`${plural(affected.length, "run")} ${status}: ${policies}. See runs.csv.`)}</p>`;
    });
  const body = `<h1>${escapeHtml(name)}</h1>
<p class="answer">${escapeHtml(overview(study).join(" "))}</p>
${troubles.join("\n")}
${figures.slice(0, 1).map(figureHtml).join("")}
<p>${escapeHtml(facts)}</p>
${figures.length > 0 ? tables(study) : ""}
${figures.slice(1).map(figureHtml).join("\n")}`;
  return offlinePage(`${name}: Allot report`, STYLE, body);
}
