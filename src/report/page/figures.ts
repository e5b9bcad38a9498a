// Which figures a study gets.
import { factorOf } from "../../analysis/factors.js";
import { groupBy } from "../../base/arrays.js";
import { CheckError, InputError } from "../../base/errors.js";
import { shellCommand } from "../../formats/text/shell.js";
import type { RunRow, StoredStudy } from "../../store/stored-study.js";
import { replayCommand, Replayer, type ReplayOptions } from "../../study/replay.js";
import type { PlotOptions } from "../figures/plot-data.js";
import { chartSvg, studyChart } from "../figures/plot.js";
import { sketchSvg } from "../figures/sketch.js";
import { winMatrix } from "../figures/win-matrix.js";
import { ganttChart } from "../schedule/gantt.js";
import { Labels } from "../text/labels.js";
import { CENTIMETRE } from "../text/length.js";

export interface Figure {
  /** Its file's name, without .svg. Never made of users' text. */
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  /** Absent where the caption says why there is no picture. */
  readonly svg?: string;
  readonly command?: string;
}

const WIDTH = 19 * CENTIMETRE;

export async function summaryFigures(study: StoredStudy): Promise<Figure[]> {
  const { dir, runs, policies } = study;
  if (runs.every(({ ratio }) => ratio === null)) return [];
  const words = new Labels(study);
  const figures: Figure[] = [];
  const add = async (
    name: string,
    title: string,
    options: Pick<PlotOptions, "kind" | "x" | "facet" | "statistic" | "guarantee">,
  ): Promise<void> => {
    const flags = Object.entries(options).flatMap(([flag, value]) =>
      value === true ? [`--${flag}`] : value ? [`--${flag}`, String(value)] : [],
    );
    const command = shellCommand([
      "allot",
      "plot",
      dir.startsWith("-") ? `./${dir}` : dir,
      ...flags,
      "--out",
      "figure.pdf",
    ]);
    try {
      const chart = studyChart(study, options);
      const { svg } = await chartSvg(chart, { width: WIDTH });
      figures.push({ name, title, caption: chart.notes.join(" "), svg, command });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      figures.push({ name, title, caption: `Not drawn: ${error.message}.`, command });
    }
  };

  await add("overview", "Mean ratio of each policy", { x: "policy" });
  await add("ratio-by-processors", "Ratio against the machine's size", { x: "processors" });
  await add("maximum-by-processors", "Greatest ratio, and the guarantee", {
    x: "processors",
    statistic: "max",
    guarantee: true,
  });
  for (const [index, x] of ["workload", ...study.parameters].entries()) {
    const factor = factorOf(study, x, "");
    const having = runs.filter((run) => factor(run) !== "");
    if (new Set(having.map(factor)).size < 2) continue;
    // Workloads need not share a parameter's values, so each has a panel.
    const workloads = new Set(having.map(({ workload }) => workload)).size;
    const facet = x !== "workload" && x !== "file" && workloads > 1 && workloads <= 12 ? "workload" : undefined;
    await add(`ratio-by-${/^[\w.]{1,60}$/.test(x) ? x : index}`, `Ratio against ${words.title(x)}`, { x, facet });
  }
  await add("distribution", "Distribution of ratios", { kind: "box" });
  await add("performance-profile", "Performance profile", { kind: "profile" });
  if (policies.length > 1) {
    await add("ranks", "Mean ranks", { kind: "ranks" });
    const caption = "The share of cases in which the row's policy is strictly shorter than the column's.";
    figures.push({ name: "win-matrix", title: "Win matrix", caption, svg: sketchSvg(winMatrix(study, words)).svg });
  }
  return figures;
}

/** The command that shows a run beside the shortest of its case. */
function viewCommand({ dir, runs, specs }: StoredStudy, run: RunRow): string {
  const rivals = runs.filter((other) => other.makespan !== null && other.case === run.case);
  const best = rivals.reduce((a, b) => (b.makespan! < a.makespan! ? b : a), run);
  return `${replayCommand(dir, run, "view", specs)} ${shellCommand([...(best === run ? [] : ["--policy", best.policy]), "--out", "schedules.html"])}`;
}

/** Each policy's run of greatest ratio, simulated again. It is drawn only if it comes out as it was stored. */
export async function worstCaseFigures(study: StoredStudy, options: ReplayOptions): Promise<Figure[]> {
  const { dir, runs, policies } = study;
  const replayer = new Replayer(dir, options);
  const figures: Figure[] = [];
  for (const [policy, own] of groupBy(
    runs.filter(({ ratio }) => ratio !== null),
    (run) => run.policy,
  )) {
    const index = policies.indexOf(policy);
    const worst = own.reduce((a: RunRow, b) => (b.ratio! > a.ratio! ? b : a));
    const figure = {
      name: `worst-case-${index + 1}`,
      title: `Worst case of ${policy}`,
      command: viewCommand(study, worst),
    };
    const caption = `Instance ${worst.instance} on ${worst.processors} processors, with ratio ${worst.ratio!.toFixed(3)}.`;
    try {
      const { instance, schedule, bound } = await replayer.rerun(worst);
      const { svg } = sketchSvg(ganttChart(instance, schedule, { policy, bound: bound.value, width: WIDTH }));
      figures.push({ ...figure, caption, svg });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof CheckError)) throw error;
      figures.push({ ...figure, caption: `${caption} Its schedule cannot be drawn: ${error.message}` });
    }
  }
  return figures;
}
