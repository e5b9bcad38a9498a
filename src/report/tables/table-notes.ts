// The note under a table of a study. It speaks only of what the table has.
import { columnName, factorOf, isPolicyOption } from "../../analysis/factors.js";
import { LEVEL } from "../../analysis/inference.js";
import { STATISTICS } from "../../analysis/statistics.js";
import type { PivotCell } from "../../analysis/pivot.js";
import { plural } from "../../base/errors.js";
import { isFailure } from "../../store/records.js";
import { originNotes } from "../text/origin-notes.js";
import { poolingNotes } from "../text/pooling.js";
import { partialCause, partialNote, READY_NOTE, sampleText } from "../text/study-notes.js";
import { isNotApplicable, isTested, isUndecided, type Scores } from "./scores.js";

/** What stands beside each figure. */
export interface CellParts {
  readonly interval: boolean;
  readonly count: boolean;
  readonly guarantee: boolean;
}

export interface TableNotes {
  readonly notes: string[];
  readonly bestNote: string;
  /** What must reach the user even if the notes do not. */
  readonly warnings: string[];
}

const FIXED_NOTE = "Nothing was drawn, so the figures are exact for these files. The interval is for others like them.";

export function tableNotes(scores: Scores, parts: CellParts): TableNotes {
  const { whole, grid, words, measure } = scores;
  const { runs, held } = grid;
  const shown = [...grid.rowNames, ...grid.columnNames];
  const pooling = poolingNotes({ whole, runs, shown, held, unit: "cell", words });
  const partial = scores.entries.filter(({ found }) => found.isIncomplete).flatMap((entry) => entry.runs);
  const cautions = [...pooling.warnings, ...(measure.notes?.(runs) ?? []), ...originNotes(runs, measure)];

  const notes = [contentNote(scores, parts)];
  if (partial.length > 0) notes.push(partialNote(partial, measure));
  const cells = grid.rows.flatMap((row) => row.cells);
  if (cells.some(isNotApplicable)) notes.push("n/a: the policy is not applicable.");
  const hasFailed = (cell: PivotCell): boolean =>
    !scores.entryOf(cell) && cell.runs.some(({ status }) => isFailure(status));
  if (cells.some(hasFailed)) cautions.unshift("Some cells have no figure, since their runs failed.");
  notes.push(...repeatedNotes(scores), ...pooling.facts, ...cautions);
  if (whole.manifest.scenario.knowledge === "ready") notes.push(READY_NOTE);
  const undecided = scores.contests.filter(isUndecided).length;
  if (undecided > 0) {
    notes.push(
      `In ${plural(undecided, "comparison")} the samples are too few to tell any policy from the best, so none is marked.`,
    );
  }
  const warnings =
    partial.length > 0 ? [`Some figures are over fewer instances, ${partialCause(partial, measure)}.`] : [];
  return { notes, bestNote: bestNote(scores), warnings: [...warnings, ...cautions] };
}

/** What the figures are, as in "Mean makespan / LP bound ± its 95% interval". */
function contentNote(scores: Scores, parts: CellParts): string {
  const { statistic, entries, grid } = scores;
  const { title, fullInterval } = STATISTICS[statistic];
  const withInterval = parts.interval ? entries.filter(({ found }) => fullInterval(found)).length : 0;
  let note = `${title} ${valueTitle(scores)}`;
  if (withInterval > 0) note += ` ${statistic === "mean" ? "±" : "and"} its 95% interval, ${sampleText(grid.runs)}`;
  if (parts.guarantee) note += "; the proven guarantee in parentheses";
  if (parts.count) note += "; the number of runs in brackets";
  const sentences = [`${note}.`];
  if (withInterval > 0 && withInterval < entries.length) sentences.push("A single sample has no interval.");
  if (withInterval > 0 && entries.every(({ found }) => !found.isSampled)) sentences.push(FIXED_NOTE);
  return sentences.join(" ");
}

/** The user's own text for the value must not hide that it is relative. */
function valueTitle({ words, value, measure, options }: Scores): string {
  const title = words.measure(value, measure.title);
  const isHidden = options.relativeTo !== undefined && title !== measure.title;
  return isHidden ? `${title} relative to ${words.value(options.relativeTo)}` : title;
}

/** For the policies whose one cell stands in each row of a swept option. */
function repeatedNotes({ whole, grid, words }: Scores): string[] {
  const options = grid.rowNames.map((name) => columnName(whole, name, ""));
  return options.flatMap((option, place) => {
    if (!isPolicyOption(option)) return [];
    const valueOf = factorOf(whole, option, "");
    const runs = grid.rows
      .filter(({ labels }) => labels[place] !== "")
      .flatMap(({ cells }) => cells.flatMap((cell) => cell.runs.slice(0, 1)));
    const policies = new Set(runs.filter((run) => valueOf(run) === "").map(({ policy }) => words.value(policy)));
    if (policies.size === 0) return [];
    const heading = words.heading(option);
    return `${heading} is not swept for ${[...policies].join(", ")}, so the same figure stands at each ${heading}.`;
  });
}

/** A reader knows which way our own values count, unless the user has turned that round. */
function directionNote({ whole, value, measure, options }: Scores): string {
  if (options.better === undefined && !whole.metrics.includes(value)) return "";
  return ` ${measure.higherIsBetter ? "Higher" : "Lower"} counts as better.`;
}

/** It follows "Bold marks". */
function bestNote(scores: Scores): string {
  const direction = directionNote(scores);
  if (!STATISTICS[scores.statistic].scale) return `the best figure shown; no test is made.${direction}`;
  if (!scores.contests.some(isTested)) {
    return `the best figure shown; no test is made, since nothing was drawn.${direction}`;
  }
  const test = `a paired t test${scores.statistic === "geomean" ? " of logarithms" : ""} at ${100 * LEVEL}%`;
  return `the best policy, and those after it up to the first that ${test} tells from it.${direction}`;
}
