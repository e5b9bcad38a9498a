// The statistic that a point stands for, its interval, and the words for both.

import { STATISTICS, type Interval } from "../../analysis/statistics.js";
import { sampleText } from "../text/study-notes.js";
import type { PlotCell, PlotData } from "./plot-data.js";

export interface Estimates {
  /** As in `mean makespan / LP bound`. */
  readonly title: string;
  valueOf(cell: PlotCell): number;
  /** Undefined if there is none to draw. */
  intervalOf(cell: PlotCell): Interval | undefined;
  /** The caption's first sentences. */
  readonly notes: readonly string[];
}

/** `wouldMerge` says that the intervals could not be told apart. They are then drawn only on request. */
export function estimatesOf(data: PlotData, wouldMerge = false): Estimates {
  const { show, logY, statistic: name = "mean" } = data.options;
  const statistic = STATISTICS[name];
  const title = `${statistic.title.toLowerCase()} ${data.measure.title}`;
  const isWanted = statistic.scale !== undefined && show !== "none";
  const exists = data.panels.some(({ cells }) => cells.some(({ found }) => statistic.interval(found)));
  const isDrawn = isWanted && exists && (show === "interval" || !wouldMerge);

  const notes = [isDrawn ? `The ${title}, and its 95% interval ${sampleText(data.runs)}.` : `The ${title}.`];
  if (isWanted && !exists) notes.push("Each point has one sample, and so no interval.");
  if (isWanted && exists && !isDrawn) {
    notes.push(
      `The intervals are left out, since ${data.families.length} bands would merge; --show interval draws them.`,
    );
  }
  // A point that the axis leaves out takes its interval with it.
  const hasPlace = ({ found }: PlotCell): boolean => !logY || statistic.of(found) > 0;
  return {
    title,
    valueOf: ({ found }) => statistic.of(found),
    intervalOf: (cell) => (isDrawn && hasPlace(cell) ? statistic.interval(cell.found) : undefined),
    notes,
  };
}
