// Each policy's worst run, simulated again.
import { groupBy } from "../../base/arrays.js";
import { CheckError, InputError, plural } from "../../base/errors.js";
import { PolicyError } from "../../scheduling/run.js";
import type { RunRow, StoredStudy } from "../../store/stored-study.js";
import { Replayer, type ReplayOptions } from "../../study/replay.js";
import { INK } from "../figures/chart.js";
import { sketchSvg } from "../figures/sketch.js";
import { ganttChart } from "../schedule/gantt.js";
import type { Scores } from "../tables/scores.js";
import { viewCommand } from "./commands.js";
import { drawTwice, type Figure } from "./figure.js";

export async function worstCaseFigures(study: StoredStudy, scores: Scores, options: ReplayOptions): Promise<Figure[]> {
  const { measure } = scores;
  const sign = measure.higherIsBetter ? -1 : 1;
  const replayer = new Replayer(study.dir, options);
  const valued = scores.grid.runs.filter((run) => run.makespan !== null && measure.of(run) !== null);
  const figures: Figure[] = [];
  for (const runs of groupBy(valued, (run) => run.policy).values()) {
    const worst = runs.reduce((a, b) => (sign * measure.of(b)! > sign * measure.of(a)! ? b : a));
    figures.push(await figureOf(study, scores, worst, replayer, options));
  }
  return figures;
}

/** A run is drawn only if it comes out as it was stored. */
async function figureOf(
  study: StoredStudy,
  { value, measure, style, isDirectionAssumed }: Scores,
  run: RunRow,
  replayer: Replayer,
  { base, trust }: ReplayOptions,
): Promise<Figure> {
  const { policy } = run;
  const figure = { name: `worst-case-${study.policies.indexOf(policy) + 1}`, title: `Worst case of ${policy}` };
  const level = `${value === "ratio" ? "ratio" : measure.title} ${style.text(measure.of(run)!)}`;
  const direction = isDirectionAssumed ? " Lower values count as better." : "";
  const caption = `Instance ${run.instance} on ${plural(run.processors, "processor")}, with ${level}.${direction}`;
  const command = viewCommand(study, run, base);
  try {
    const { instance, schedule, bound } = await replayer.rerun(run);
    const picture = await drawTwice((width) =>
      sketchSvg(ganttChart(instance, schedule, { policy, bound: bound.value, width, labelSize: INK.font })),
    );
    return { ...figure, caption, picture, command };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof CheckError)) throw error;
    // Anything else that stopped us, such as a file that is gone, would stop the command too.
    const lacksTrust = !trust && command?.runsOwnCode === true;
    const onlyDiffers = error instanceof CheckError && !(error instanceof PolicyError);
    const reason = `${caption} Its schedule cannot be drawn: ${error.message}`;
    return { ...figure, caption: reason, command: lacksTrust || onlyDiffers ? command : undefined };
  }
}
