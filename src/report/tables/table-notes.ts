// The note under a table of a study. It speaks only of what the table has.
import { columnName, factorOf, isPolicyOption } from "../../analysis/factors.js";
import { LEVEL } from "../../analysis/inference.js";
import { STATISTICS } from "../../analysis/statistics.js";
import type { PivotCell } from "../../analysis/pivot.js";
import { plural } from "../../base/errors.js";
import { isFailure } from "../../store/records.js";
import { originNotes } from "../text/origin-notes.js";
import { poolingNotes } from "../text/pooling.js";
import { PARTIAL_NOTE, READY_NOTE, sampleText } from "../text/study-notes.js";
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

const PARTIAL_WARNING =
  "Some figures are over fewer instances, since runs failed or were not applicable, or have an optimum that is not proven.";

export function tableNotes(scores: Scores, parts: CellParts): TableNotes {
  const { whole, grid, words, measure } = scores;
  const { runs, held } = grid;
  const shown = [...grid.rowNames, ...grid.columnNames];
  const pooling = poolingNotes({ whole, runs, shown, held, unit: "cell", words });
  const isIncomplete = scores.entries.some(({ found }) => found.isIncomplete);
  const cautions = [...pooling.warnings, ...(measure.notes?.(runs) ?? []), ...originNotes(runs, measure)];

  const notes = [contentNote(scores, parts)];
  if (isIncomplete) notes.push(PARTIAL_NOTE);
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
  return { notes, bestNote: bestNote(scores), warnings: isIncomplete ? [PARTIAL_WARNING, ...cautions] : cautions };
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
  const isMixed = withInterval > 0 && withInterval < entries.length;
  return isMixed ? `${note}. A single sample has no interval.` : `${note}.`;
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

/** It follows "Bold marks". */
function bestNote(scores: Scores): string {
  const direction = scores.isDirectionAssumed ? " Lower counts as better." : "";
  if (!STATISTICS[scores.statistic].scale) return `the best figure shown; no test is made.${direction}`;
  if (!scores.contests.some(isTested)) {
    return `the best figure shown; nothing was drawn, so no test is needed.${direction}`;
  }
  const test = `a paired t test${scores.statistic === "geomean" ? " of logarithms" : ""} at ${100 * LEVEL}%`;
  return `the best policy, and those after it up to the first that ${test} tells from it.${direction}`;
}
