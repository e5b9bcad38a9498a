// The parts of the report, in HTML.
import { factorOf } from "../../analysis/factors.js";
import { groupBy } from "../../base/arrays.js";
import { plural } from "../../base/errors.js";
import type { StoredStudy } from "../../store/stored-study.js";
import type { Drawing } from "../figures/chart.js";
import { runTimeTable } from "../tables/run-times.js";
import { tableOf } from "../tables/study-table.js";
import { escapeHtml, shorten } from "../text/escape.js";
import { Labels } from "../text/labels.js";
import { READY_NOTE } from "../text/study-notes.js";
import { studyCommand, type PrintedCommand } from "./commands.js";
import type { Figure } from "./figure.js";
import type { Findings } from "./findings.js";
import { overview } from "./overview.js";
import { significanceTable } from "./significance.js";
import { tableHtml } from "./table-html.js";

export interface Content {
  readonly study: StoredStudy;
  /** Of the value that the report is about. Absent if no run has it. */
  readonly main?: Findings;
  /** Of the user's other metrics. */
  readonly metrics: readonly Findings[];
  /** The first gives the overview. */
  readonly figures: readonly Figure[];
  readonly worstCases: readonly Figure[];
}

/** A part of the page that the links at its top lead to. */
interface Section {
  readonly link: string;
  readonly html: readonly string[];
}

/** The opening has a line for so many metrics. */
const MOST_OPENING_METRICS = 4;

/** In characters. */
const MOST_REASON = 240;

const COMPARE_NOTE =
  "Its p values and verdicts can differ from those above. It corrects for all pairs of policies, and where all values are above 0 it tests their quotients instead of their differences.";

const COMMANDS_NOTE = "The commands on this page work from the folder in which it was made.";

export function reportBody(content: Content): string {
  const { study, main, figures } = content;
  const sections = main ? sectionsOf(content, main).filter(({ html }) => html.length > 0) : [];
  const idOf = (index: number): string => `part-${index + 1}`;
  const links = sections.map(({ link }, index) => `<a href="#${idOf(index)}">${link}</a>`);
  return [
    element("h1", study.manifest.scenario.name),
    element("p", factsOf(study).join(" "), "note"),
    answerHtml(content),
    ...troublesOf(study).map((text) => element("p", text, "alert")),
    `<nav>${links.join("")}</nav>`,
    ...figures.slice(0, 1).map((figure) => figureHtml(figure, "h2")),
    ...sections.map(({ html }, index) => `<section id="${idOf(index)}">\n${html.join("\n")}\n</section>`),
    ...(main ? [`<footer>${element("p", COMMANDS_NOTE, "note")}</footer>`] : []),
  ].join("\n");
}

function sectionsOf({ study, metrics, figures, worstCases }: Content, main: Findings): Section[] {
  const times = runTimeTable(study);
  const worst = worstCases.map((figure) => figureHtml(figure, "h3"));
  return [
    { link: "Table", html: [element("h2", "By workload and machine"), ...settingsHtml(study, main)] },
    { link: "Significance", html: titled("h2", "Significance", significanceHtml(study, main)) },
    { link: "Metrics", html: metrics.flatMap((findings) => metricHtml(study, findings)) },
    { link: "Run times", html: titled("h2", "Run times", times ? [tableHtml(times)] : []) },
    { link: "Figures", html: figures.slice(1).map((figure) => figureHtml(figure, "h2")) },
    { link: "Worst cases", html: titled("h2", "Worst cases", worst) },
  ];
}

function factsOf(study: StoredStudy): string[] {
  const { runs, manifest } = study;
  const { seed, solver, gap, knowledge, around, paired } = manifest.scenario;
  const facts = [`${plural(runs.length, "run")} on ${plural(graphsIn(study), "graph")}, from the seed ${seed}.`];
  if (around) {
    const words = new Labels(study);
    const point = Object.entries(around).map(([axis, value]) => words.setting(axis, String(value)));
    facts.push(`One factor varies at a time, around the point ${point.join(", ")}.`);
  }
  if (paired) facts.push("A replicate has the same graph under every law.");
  facts.push(
    `Bounds are ${gap > 0 ? `certified to a gap of ${gap}` : "exact and certified"}, by the ${solver} solver.`,
  );
  if (knowledge === "ready") facts.push(READY_NOTE);
  return manifest.program ? [...facts, `Allot ${manifest.program.version}.`] : facts;
}

/** A fixed file is one graph, though each draw of noise or failures on it has a seed of its own. */
function graphsIn(study: StoredStudy): number {
  const fileOf = study.parameters.includes("file") ? factorOf(study, "file", "") : () => "";
  return new Set(study.runs.map((run) => (run.drawn.graph ? run.seed : JSON.stringify([run.workload, fileOf(run)]))))
    .size;
}

function troublesOf({ runs }: StoredStudy): string[] {
  const troubled = runs.filter(({ status }) => status !== "ok");
  return Array.from(
    groupBy(troubled, ({ status }) => status),
    ([status, own]) => {
      const policies = [...new Set(own.map(({ policy }) => policy))].join(", ");
      const reason = own[0].note === "" ? "" : ` The first says: ${shorten(own[0].note, MOST_REASON)}`;
      return `${plural(own.length, "run")} ${status}: ${policies}. See runs.csv.${reason}`;
    },
  );
}

function answerHtml({ main, metrics }: Content): string {
  const paragraphs = main ? overview(main) : ["No run has a value."];
  const answer = `<p class="answer">${paragraphs.map((text) => element("span", text)).join(" ")}</p>`;
  const lines = metrics.slice(0, MOST_OPENING_METRICS).map((findings) => {
    const [headline] = overview(findings);
    return `<p>${element("strong", `${findings.overall.value}:`)} ${escapeHtml(headline)}</p>`;
  });
  return [answer, ...lines].join("\n");
}

function metricHtml(study: StoredStudy, findings: Findings): string[] {
  return [
    element("h2", findings.bySetting.value),
    element("p", overview(findings).join(" ")),
    ...settingsHtml(study, findings),
    ...titled("h3", "Paired comparison", significanceHtml(study, findings)),
  ];
}

function settingsHtml(study: StoredStudy, { bySetting }: Findings): string[] {
  const { value, better } = bySetting.options;
  const line = studyCommand("table", study, { value, better, out: "table.tex" });
  return [tableHtml(tableOf(bySetting)), commandHtml({ purpose: "For a paper", line })];
}

function significanceHtml(study: StoredStudy, findings: Findings): string[] {
  if (study.policies.length === 1) return [];
  const { value, better } = findings.overall.options;
  const line = studyCommand("compare", study, { value, better });
  return [
    tableHtml(significanceTable(findings)),
    commandHtml({ purpose: "To compare every two policies", line }),
    element("p", COMPARE_NOTE, "note"),
  ];
}

function figureHtml({ title, caption, picture, command }: Figure, heading: string): string {
  const drawings = picture ? drawingHtml(picture.wide, "wide") + drawingHtml(picture.narrow, "narrow") : "";
  return [
    element(heading, title),
    `<figure>${drawings}${element("figcaption", caption)}</figure>`,
    ...(command ? [commandHtml(command)] : []),
  ].join("\n");
}

/** The style sheet chooses between the two, and keeps a small drawing from being blown up. */
function drawingHtml({ svg, width }: Drawing, screen: "wide" | "narrow"): string {
  return `<div class="${screen}" style="--points:${Math.ceil(width)}">${svg}</div>`;
}

function commandHtml({ purpose, line, runsOwnCode }: PrintedCommand): string {
  const caution = runsOwnCode ? " (this runs the study's own code, so use it only if you trust that)" : "";
  return `<p class="command">${escapeHtml(`${purpose}${caution}:`)} ${element("code", line)}</p>`;
}

/** Nothing, if there is nothing to stand under the title. */
function titled(heading: string, title: string, html: readonly string[]): string[] {
  return html.length > 0 ? [element(heading, title), ...html] : [];
}

function element(tag: string, text: string, className?: string): string {
  return `<${tag}${className ? ` class="${className}"` : ""}>${escapeHtml(text)}</${tag}>`;
}
