// A paper-style table of a stored study.

import { amongBest, type Entrant } from "../../analysis/best.js";
import { LEVEL } from "../../analysis/compare.js";
import { describe, measured, STATISTICS, type Description, type Measure } from "../../analysis/measures.js";
import { pivot, type Pivot, type PivotCell, type PivotOptions } from "../../analysis/pivot.js";
import { groupBy } from "../../base/arrays.js";
import { InputError, plural } from "../../base/errors.js";
import { asChoice } from "../../base/fields.js";
import type { CsvCell } from "../../formats/text/csv-output.js";
import type { StoredStudy } from "../../store/stored-study.js";
import { Labels } from "../text/labels.js";
import { originNotes } from "../text/origin-notes.js";
import { poolingNotes } from "../text/pooling.js";
import { READY_NOTE, sampleText } from "../text/study-notes.js";
import { inOneNotation } from "./notation.js";
import { fixed, type Table } from "./table.js";

interface Style {
  readonly statistic: keyof typeof STATISTICS;
  readonly value: string;
  /** What a cell shows beside its figure. Default: the interval of a mean. */
  readonly show?: readonly string[];
  readonly guarantee: boolean;
  readonly digits: number;
  /** Each is KEY=TEXT. */
  readonly labels?: readonly string[];
}

export type TableOptions = PivotOptions & Partial<Style>;

type Descriptions = Map<PivotCell, Description | undefined>;

export const PARTIAL_NOTE =
  "† Over fewer instances, since runs failed or were not applicable, or with an optimum that is not proven.";

export const CELL_PARTS = ["interval", "count", "none"];

export function studyTable(whole: StoredStudy, options: TableOptions = {}): Table {
  const { statistic = "mean", value = "ratio", guarantee = false, digits = 3 } = options;
  const show = options.show?.map((part) => asChoice(part, "--show", "part", CELL_PARTS)) ?? ["interval"];
  const style: Style = { statistic, value, guarantee, digits, show };
  asChoice(statistic, "statistic", "statistic", Object.keys(STATISTICS));
  const [study, measure] = measured(whole, value);
  if (guarantee && value !== "ratio") throw new InputError("--guarantee goes with the value ratio");
  const [grid, words] = [pivot(study, options), new Labels(study, options.labels)];
  const found: Descriptions = new Map(
    grid.rows.flatMap(({ cells }) => cells.map((cell) => [cell, describe(cell.runs, measure)])),
  );
  if ([...found.values()].every((each) => !each)) throw new InputError(`${study.dir}: no run has a value for ${value}`);
  const isIncomplete = [...found.values()].some((each) => each?.isIncomplete);

  const samples = sampleText([...found.keys()].flatMap(({ runs }) => runs));
  const interval = statistic === "mean" && show.includes("interval") ? ` ± its 95% interval, ${samples}` : "";
  const proven = guarantee ? "; the proven guarantee in parentheses" : "";
  const notes = [
    `${STATISTICS[statistic].title} ${words.measure(value, measure.title)}${interval}${proven}${show.includes("count") ? "; the number of runs in brackets" : ""}.`,
  ];
  if (isIncomplete) notes.push(PARTIAL_NOTE);
  if ([...found.keys()].some(isNotApplicable)) notes.push("n/a: the policy is not applicable.");
  const runs = [...found.keys()].flatMap((cell) => cell.runs);
  const shown = [...grid.rowNames, ...grid.columnNames];
  const { facts, warnings } = poolingNotes({ whole, runs, shown, unit: "cell", words });
  notes.push(...facts, ...warnings);
  if (study.manifest.scenario.knowledge === "ready") notes.push(READY_NOTE);
  notes.push(
    ...originNotes(
      [...found.keys()].flatMap(({ runs }) => runs),
      measure,
    ),
  );

  const { best, undecided } = bestCells(found, style, measure);
  if (undecided > 0) {
    notes.push(
      `In ${plural(undecided, "comparison")} the samples are too few to tell any policy from the best, so none is marked.`,
    );
  }
  const shownColumns = inOneNotation(grid.columnNames, grid.columns);
  const titles = grid.columns.map((labels, column) =>
    labels.map((label, index) => words.setting(grid.columnNames[index], label, shownColumns[column][index])).join(", "),
  );
  const shownRows = inOneNotation(
    grid.rowNames,
    grid.rows.map(({ labels }) => labels),
  );
  return {
    header: [...grid.rowNames.map((name) => words.heading(name)), ...titles],
    rows: grid.rows.map(({ labels, cells }, row) => [
      ...labels.map((label, index) => (label === "" ? "-" : words.value(label, shownRows[row][index]))),
      ...cells.map((cell) => ({ text: cellText(cell, found.get(cell), style), isBest: best.has(cell) })),
    ]),
    labelColumns: grid.rowNames.length,
    notes,
    bestNote:
      statistic === "mean"
        ? `the best policy, and those after it up to the first that a paired t test at ${100 * LEVEL}% tells from it.`
        : "the best figure shown; no test is made.",
    data: plainData(grid, found, style, isIncomplete),
  };
}

function isNotApplicable({ runs }: PivotCell): boolean {
  return runs.length > 0 && runs.every(({ status }) => status === "not applicable");
}

/** A cell that lacks runs is never marked, nor is any that shows a worse figure. What prints the same is as good. */
function bestCells(
  found: Descriptions,
  { statistic, digits }: Style,
  measure: Measure,
): { best: Set<PivotCell>; undecided: number } {
  const entrants = [...found].flatMap(([cell, description]) =>
    description
      ? [{ cell, runs: cell.runs, score: STATISTICS[statistic].of(description), isWhole: !description.isIncomplete }]
      : [],
  );
  const shown = ({ score }: Entrant): number => (measure.higherIsBetter ? -1 : 1) * Number(fixed(score, digits));
  const marks = { best: new Set<PivotCell>(), undecided: 0 };
  for (const contest of groupBy(entrants, ({ cell }) => cell.contest).values()) {
    const rivals = contest.filter(({ isWhole }) => isWhole);
    if (rivals.length < 2) continue;
    const best = amongBest(rivals, measure, statistic === "mean");
    if (best.length === 0) marks.undecided++;
    const last = Math.min(Math.max(...best.map(shown)), ...contest.filter(({ isWhole }) => !isWhole).map(shown));
    for (const rival of rivals) if (shown(rival) <= last) marks.best.add(rival.cell);
  }
  return marks;
}

function cellText(
  cell: PivotCell,
  found: Description | undefined,
  { statistic, guarantee, digits, show }: Style,
): string {
  if (!found) return isNotApplicable(cell) ? "n/a" : "-";
  const margin =
    statistic === "mean" && show!.includes("interval") && found.high !== null
      ? ` ± ${fixed(found.high - found.mean, digits)}`
      : "";
  const proven = guarantee && found.guarantee !== null ? ` (${fixed(found.guarantee, digits)})` : "";
  return (
    fixed(STATISTICS[statistic].of(found), digits) +
    margin +
    proven +
    (show!.includes("count") ? ` [${found.count}]` : "") +
    (found.isIncomplete ? "†" : "")
  );
}

/** One figure a cell, at full precision, under the names that runs.csv uses. */
function plainData(
  grid: Pivot,
  found: Descriptions,
  { statistic, guarantee }: Style,
  isIncomplete: boolean,
): CsvCell[][] {
  const parts: [suffix: string, of: (cell: Description) => CsvCell][] = [["", STATISTICS[statistic].of]];
  if (statistic === "mean") parts.push([" ci_low", ({ low }) => low], [" ci_high", ({ high }) => high]);
  if (guarantee) parts.push([" guarantee", (cell) => cell.guarantee]);
  if (isIncomplete) parts.push([" incomplete", (cell) => Number(cell.isIncomplete)]);
  const named = (label: string, index: number): string =>
    ["policy", "workload"].includes(grid.columnNames[index]) ? label : `${grid.columnNames[index]}=${label}`;
  const titles = grid.columns.flatMap((labels) => parts.map(([suffix]) => labels.map(named).join(", ") + suffix));
  const spread = (cell: PivotCell): CsvCell[] => parts.map(([, of]) => found.get(cell) && of(found.get(cell)!));
  return [
    [...grid.rowNames, ...titles],
    ...grid.rows.map(({ labels, cells }) => [...labels, ...cells.flatMap(spread)]),
  ];
}
