// Which figures a study gets.
import { factorOf, groupBy } from "../analysis/factors.js";
import { CheckError, InputError } from "../model/errors.js";
import type { RunRow, StoredStudy } from "../store/stored-study.js";
import { replayCommand, Replayer, type ReplayOptions } from "../study/replay.js";
import { ganttChart } from "./gantt.js";
import { colourOf, toSvg, type Spec } from "./plot.js";
import { distributionFigure, profileFigure, winMatrixFigure } from "./policy-figures.js";
import { machineFigure, parameterFigure } from "./trend-figures.js";

export interface Figure {
  /** Its file's name, without .svg. Never made of users' text. */
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  /** Absent where the caption says why there is no picture. */
  readonly svg?: string;
  readonly command?: string;
}

const INTERVALS = "Intervals are at 95%, with each graph as one sample.";

export async function summaryFigures(study: StoredStudy): Promise<Figure[]> {
  const { runs, policies } = study;
  const figures: Figure[] = [];
  const add = async (name: string, title: string, caption: string, spec: Spec): Promise<number> =>
    figures.push({ name, title, caption, svg: await toSvg(spec) });
  if (runs.every(({ ratio }) => ratio === null)) return figures;

  await add(
    "ratio-by-processors",
    "Ratio against the machine's size",
    `All workloads together. ${INTERVALS}`,
    machineFigure(runs, policies),
  );
  for (const name of ["workload", ...study.parameters]) {
    const factor = factorOf(study, name, "");
    if (new Set(runs.map(factor).filter(Boolean)).size < 2) continue;
    const spec = parameterFigure(runs, policies, name, factor, name !== "workload" && name !== "file");
    await add(`ratio-by-${name}`, `Ratio against ${name}`, `All machine sizes together. ${INTERVALS}`, spec);
  }
  const boxes = "Boxes show the quartiles, whiskers the 5th and 95th percentiles, and circles the maximum.";
  await add("distribution", "Distribution of ratios", boxes, distributionFigure(runs, policies));
  const profile = "The share of cases in which a policy is within a factor of the best. A failed run is never within.";
  await add("performance-profile", "Performance profile", profile, profileFigure(runs, policies));
  if (policies.length > 1) {
    const wins = "The share of cases in which the row's policy is strictly shorter than the column's.";
    await add("win-matrix", "Win matrix", wins, winMatrixFigure(runs, policies));
  }
  return figures;
}

/** Each policy's run of greatest ratio, simulated again. It is drawn only if it comes out as it was stored. */
export async function worstCaseFigures(
  { dir, runs, policies }: StoredStudy,
  options: ReplayOptions,
): Promise<Figure[]> {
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
      command: replayCommand(dir, worst),
    };
    const caption = `Instance ${worst.instance} on ${worst.processors} processors, with ratio ${worst.ratio!.toFixed(3)}.`;
    try {
      const { real, schedule } = await replayer.rerun(worst);
      figures.push({
        ...figure,
        caption,
        svg: await ganttChart(real, schedule, { policy, bound: worst.lowerBound, colour: colourOf(index) }),
      });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof CheckError)) throw error;
      figures.push({ ...figure, caption: `${caption} Its schedule cannot be drawn: ${error.message}` });
    }
  }
  return figures;
}
