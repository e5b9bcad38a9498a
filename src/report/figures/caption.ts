// What the caption of any kind of figure has to say of the runs behind it.

import { isPolicyOption } from "../../analysis/factors.js";
import { listed } from "../../base/errors.js";
import { poolingNotes, type Pooled } from "../text/pooling.js";
import { partialNote } from "../text/study-notes.js";
import type { Chart } from "./chart.js";
import type { PlotData } from "./plot-data.js";

const EMPTY_NOTE = "An empty panel has a combination that was not run.";

/** `unit` is what stands for several runs. Where each case has a point of its own there is none, and no case outweighs another. */
export function runNotes(data: PlotData, { series }: Chart, unit?: Pooled["unit"]): string[] {
  const { whole, runs, shown, held, words, measure, options } = data;
  const { facts, warnings } = poolingNotes({ whole, runs, shown, held, words, unit: unit ?? "point" });
  const hasDagger = [...data.partial].some((index) => series.includes(data.series[index]));
  return [
    ...(options.relativeTo === undefined ? [] : [`At 1, a policy equals ${words.value(options.relativeTo)}.`]),
    ...(measure.notes?.(runs) ?? []),
    ...shown.flatMap((column) => leftOutNotes(data, column)),
    ...(data.panels.some((panel) => panel.runs.length === 0) ? [EMPTY_NOTE] : []),
    ...(hasDagger ? [partialNote(runs, measure)] : []),
    ...facts,
    ...(unit ? warnings : []),
  ];
}

function leftOutNotes(data: PlotData, column: string): string[] {
  const factor = data.factor(column);
  const lacking = isPolicyOption(column) ? [] : data.study.runs.filter((run) => factor(run) === "");
  if (lacking.length === 0) return [];
  const workloads = [...new Set(lacking.map(({ workload }) => workload))];
  return [`Left out, since they have no ${data.words.heading(column)}: ${listed(workloads)}.`];
}

/** For a kind that orders policies. Of a user's metric, only the user knows which way is better. */
export function directionNotes({ whole, value, measure, options }: PlotData): string[] {
  if (!whole.metrics.includes(value) && options.better === undefined) return [];
  return [`${measure.higherIsBetter ? "Higher" : "Lower"} values count as better.`];
}
