// Which figures of its runs a study gets.
import { factorOf } from "../../analysis/factors.js";
import { select } from "../../analysis/selection.js";
import { groupBy } from "../../base/arrays.js";
import { isDecimal } from "../../base/decimal.js";
import { InputError } from "../../base/errors.js";
import type { StoredStudy } from "../../store/stored-study.js";
import type { Chart } from "../figures/chart.js";
import { fontWidth } from "../figures/font.js";
import { layOut } from "../figures/layout.js";
import type { PlotOptions } from "../figures/plot-data.js";
import { chartSvg, studyChart } from "../figures/study-chart.js";
import { sketchSvg } from "../figures/sketch.js";
import { winMatrix } from "../figures/win-matrix.js";
import type { Scores } from "../tables/scores.js";
import { CENTIMETRE } from "../text/length.js";
import { studyCommand, type Flags } from "./commands.js";
import { drawTwice, WIDTHS, type Figure } from "./figure.js";

/** Only options that `plotFlags` can spell, so that the command draws what the page shows. */
type Request = Pick<
  PlotOptions,
  "kind" | "x" | "facet" | "statistic" | "guarantee" | "value" | "better" | "where" | "policies"
>;

interface Wish {
  readonly name: string;
  readonly title: string;
  readonly request: Request;
}

const MOST_PANELS = 12;
/** What `allot plot` draws without --width. */
const PAPER_WIDTH = 8.5 * CENTIMETRE;

/** The first gives the overview. */
export async function summaryFigures(study: StoredStudy, scores: Scores): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const wish of wishes(study, scores)) figures.push(await chartFigure(study, wish));
  if (study.policies.length > 1 && scores.measure.followsMakespan) figures.push(await winFigure(study, scores));
  return figures;
}

function wishes(study: StoredStudy, { value, measure, words, options, entries }: Scores): Wish[] {
  const isRatio = value === "ratio";
  const noun = isRatio ? "ratio" : measure.title;
  const stem = /^[\w.]{1,60}$/.test(value) ? value : "value";
  const subject = { value: isRatio ? undefined : value, better: options.better };
  const axes = Object.keys(study.manifest.scenario.around ?? {});
  const point = pointOf(study);
  // The overview stands under the answer, and has the same means, so it is over all settings.
  const list: Wish[] = [
    { name: "overview", title: `Mean ${noun} of each policy`, request: { x: "policy", ...subject } },
  ];
  // A figure over an axis of `around` holds the others by itself. Any other would pool all the arms of the star.
  const add = (name: string, title: string, request: Request): void => {
    const isHeld = point !== undefined && !axes.includes(request.x ?? "");
    list.push(
      isHeld
        ? { name, title: `${title}, at the point`, request: { ...request, where: point } }
        : { name, title, request },
    );
  };

  for (const [index, x] of ["processors", "workload", ...study.parameters].entries()) {
    const sweep = sweepOver(study, x);
    if (!sweep) continue;
    const request = { ...sweep, ...subject };
    add(`${stem}-by-${/^[\w.]{1,60}$/.test(x) ? x : index}`, `Mean ${noun} against ${words.title(x)}`, request);
  }
  if (isRatio) {
    const guarantee = study.runs.some((run) => run.guarantee !== null);
    const title = guarantee ? "Greatest ratio, and the guarantee" : "Greatest ratio";
    const x = guarantee || sweepOver(study, "processors") ? "processors" : "policy";
    add("maximum-by-processors", title, { x, statistic: "max", guarantee });
  }
  add("distribution", `Distribution of the ${noun}`, { kind: "box", ...subject });
  if (study.policies.length === 1) return list;
  if (measure.followsMakespan) add("performance-profile", "Performance profile", { kind: "profile" });
  // Ranks are over the cases that all have, so a policy without any would leave none.
  const ranked = study.policies.filter((name) => entries.some(({ policy }) => policy === name));
  const policies = ranked.length < study.policies.length ? ranked : undefined;
  if (ranked.length > 1) add("ranks", "Mean ranks", { kind: "ranks", policies, ...subject });
  return list;
}

/** Undefined where a figure over `x` would show nothing new. */
function sweepOver(study: StoredStudy, x: string): Request | undefined {
  const factor = factorOf(study, x, "");
  const having = study.runs.filter((run) => factor(run) !== "");
  const values = [...new Set(having.map(factor))];
  if (values.length < 2) return undefined;
  if (x === "processors" || x === "workload") return { x };
  const workloads = [...groupBy(having, ({ workload }) => workload).values()];
  const isSwept = workloads.some((runs) => runs.some((run) => factor(run) !== factor(runs[0])));
  // A word that only tells workloads apart would repeat their figure.
  if (!isSwept) return values.every(isDecimal) ? { x } : undefined;
  // Workloads need not share a parameter's values, so each has a panel.
  const hasPanels = x !== "file" && workloads.length > 1 && workloads.length <= MOST_PANELS;
  return hasPanels ? { x, facet: "workload" } : { x };
}

/** The point of `around`, as conditions. Undefined if no workload has a cell there. */
function pointOf(study: StoredStudy): Record<string, string[]> | undefined {
  const axes = Object.entries(study.manifest.scenario.around ?? {}).map(([axis, at]) => ({
    axis,
    at,
    factor: factorOf(study, axis, ""),
  }));
  // A workload that lacks an axis is the same at all its values.
  const isAt = (text: string, at: number | string): boolean =>
    text === "" || text === String(at) || (isDecimal(text) && Number(text) === at);
  const runs = study.runs.filter((run) => axes.every(({ at, factor }) => isAt(factor(run), at)));
  if (axes.length === 0 || runs.length === 0) return undefined;
  return Object.fromEntries(axes.map(({ axis, factor }) => [axis, [...new Set(runs.map(factor))]]));
}

async function chartFigure(study: StoredStudy, { name, title, request }: Wish): Promise<Figure> {
  try {
    const chart = studyChart(study, request);
    const picture = await drawTwice((width) => chartSvg(chart, { width, isScrolled: true }));
    const line = studyCommand("plot", study, { ...plotFlags(request), ...roomFor(chart), out: "figure.pdf" });
    return { name, title, caption: chart.notes.join(" "), picture, command: { purpose: "For a paper", line } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { name, title, caption: `Not drawn: ${error.message}.` };
  }
}

function plotFlags({ where = {}, policies, ...namesakes }: Request): Flags {
  const conditions = Object.entries(where).flatMap(([column, values]) => values.map((value) => `${column}=${value}`));
  return { ...namesakes, policy: policies, where: conditions };
}

/** Flags for a chart that one column of a paper has no room for. */
function roomFor(chart: Chart): Flags {
  try {
    layOut(chart, { width: PAPER_WIDTH }, fontWidth);
    return {};
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { width, height } = layOut(chart, { width: WIDTHS.wide, isScrolled: true }, fontWidth);
    const inCentimetres = (points: number): string => `${Math.ceil(points / CENTIMETRE)}cm`;
    return { width: inCentimetres(width), height: inCentimetres(height) };
  }
}

async function winFigure(study: StoredStudy, { words }: Scores): Promise<Figure> {
  const where = pointOf(study);
  const chosen = select(study, { where });
  return {
    name: "win-matrix",
    title: where ? "Win matrix, at the point" : "Win matrix",
    caption: "The share of cases in which the row's policy is strictly shorter than the column's.",
    picture: await drawTwice((width) => sketchSvg(winMatrix(chosen, words, width))),
  };
}
