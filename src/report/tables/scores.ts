// The cells of a table, with their figures and the tests between them. A table and the report's sentences are both
// made from these, so they cannot disagree.
import { judge, type Judgement } from "../../analysis/judge.js";
import type { Measure } from "../../analysis/measure.js";
import { measured, valueName, type Direction } from "../../analysis/measures.js";
import { pivot, type Pivot, type PivotCell, type PivotOptions, type Setting } from "../../analysis/pivot.js";
import { describe, STATISTICS, type Description, type StatisticName } from "../../analysis/statistics.js";
import { groupBy } from "../../base/arrays.js";
import { asChoice, fail } from "../../base/fields.js";
import type { RunRow, StoredStudy } from "../../store/stored-study.js";
import { Labels } from "../text/labels.js";
import { FigureStyle } from "./figure-style.js";

export interface ScoreOptions extends PivotOptions {
  /** What a cell makes of its runs. Default: `mean`. */
  readonly statistic?: StatisticName;
  /** A column of numbers, such as `makespan` or `metric.waiting`. Default: `ratio`. */
  readonly value?: string;
  /** Divide each value by this policy's on the same case. */
  readonly relativeTo?: string;
  /** Which values are the better ones. Default: lower, except for the utilization and the quotients of bounds. */
  readonly better?: Direction;
  /** Decimals. Default: 3, and more or a power of ten where the figures need it. */
  readonly digits?: number;
  /** Your own text for a column, a policy, a workload or the value. Each is KEY=TEXT. */
  readonly labels?: readonly string[];
}

/** A cell that has a figure. */
export interface Entry {
  readonly cell: PivotCell;
  readonly policy: string;
  readonly runs: readonly RunRow[];
  readonly found: Description;
  readonly score: number;
}

/** The cells that differ in nothing but the policy. */
export interface Contest {
  readonly settings: readonly Setting[];
  /** Best first. */
  readonly entries: readonly Entry[];
  /** Among the entries that have all their runs. Absent unless there are two. */
  readonly judgement?: Judgement<Entry>;
  /** Those that are set in bold, best first. */
  readonly marked: readonly Entry[];
}

export class Scores {
  /** The full name of the column. */
  readonly value: string;
  readonly measure: Measure;
  readonly statistic: StatisticName;
  readonly words: Labels;
  readonly grid: Pivot;
  readonly style: FigureStyle;
  readonly entries: readonly Entry[];
  readonly contests: readonly Contest[];
  private readonly entryByCell: Map<PivotCell, Entry>;
  private readonly marked: Set<Entry>;

  constructor(
    readonly whole: StoredStudy,
    readonly options: ScoreOptions,
  ) {
    const statistics = Object.keys(STATISTICS) as StatisticName[];
    this.statistic = asChoice(options.statistic ?? "mean", "statistic", "statistic", statistics);
    this.value = valueName(whole, options.value ?? "ratio");
    const [study, measure] = measured(whole, this.value, options.relativeTo, options.better);
    this.measure = measure;
    this.grid = pivot(study, options);
    this.words = new Labels(study, options.labels);

    const cells = new Set(this.grid.rows.flatMap((row) => row.cells));
    this.entries = [...cells].flatMap((cell) => this.entriesOf(cell));
    if (this.entries.length === 0) {
      const reasons = measure.notes?.(this.grid.runs) ?? [];
      fail(study.dir, [`no run has a value for ${this.value}`, ...reasons].join(". "));
    }
    this.entryByCell = new Map(this.entries.map((entry) => [entry.cell, entry]));
    const figures = this.entries.map(({ score }) => score);
    const hasInstants = this.grid.runs.some(({ origin }) => (origin ?? 0) > 0);
    this.style = new FigureStyle(figures, options.digits, hasInstants, study.metrics.includes(this.value));

    const rivals = groupBy(this.entries, ({ cell }) => JSON.stringify(cell.settings));
    this.contests = Array.from(rivals.values(), (entries) => this.contestOf(entries));
    this.marked = new Set(this.contests.flatMap(({ marked }) => marked));
  }

  entryOf(cell: PivotCell): Entry | undefined {
    return this.entryByCell.get(cell);
  }

  isMarked(entry: Entry): boolean {
    return this.marked.has(entry);
  }

  /** Whether a reader sees the same figure. */
  printAlike(a: Entry, b: Entry): boolean {
    return this.style.asPrinted(a.score) === this.style.asPrinted(b.score);
  }

  /** Allot cannot know whether more of a user's metric is better. */
  get isDirectionAssumed(): boolean {
    const isStated = this.options.better !== undefined || this.measure.higherIsBetter === true;
    return !isStated && this.whole.metrics.includes(this.value);
  }

  /** One, or none if no run of the cell has the value. */
  private entriesOf(cell: PivotCell): Entry[] {
    const { runs } = cell;
    const found = describe(runs, this.measure);
    return found ? [{ cell, policy: runs[0].policy, runs, found, score: STATISTICS[this.statistic].of(found) }] : [];
  }

  /** A cell that lacks runs is never marked, nor is any that shows a worse figure. What prints the same is as good. */
  private contestOf(unsorted: readonly Entry[]): Contest {
    const sign = this.measure.higherIsBetter ? -1 : 1;
    const entries = unsorted.toSorted((a, b) => sign * (a.score - b.score));
    const { settings } = entries[0].cell;
    const complete = entries.filter(({ found }) => !found.isIncomplete);
    if (complete.length < 2) return { settings, entries, marked: [] };

    const judgement = judge(complete, this.measure, this.statistic);
    const badness = ({ score }: Entry): number => sign * this.style.asPrinted(score);
    const incomplete = entries.filter(({ found }) => found.isIncomplete);
    const worstMarked = Math.min(Math.max(...judgement.among.map(badness)), ...incomplete.map(badness));
    return { settings, entries, judgement, marked: complete.filter((entry) => badness(entry) <= worstMarked) };
  }
}

/** Something was drawn, so that a difference could be chance. */
export function isTested({ judgement }: Contest): boolean {
  return judgement?.rivals.some(({ estimate }) => estimate?.isSampled) ?? false;
}

/** No test told any policy from the best. */
export function isUndecided({ judgement }: Contest): boolean {
  return judgement?.among.length === 0;
}

export function isNotApplicable({ runs }: PivotCell): boolean {
  return runs.length > 0 && runs.every(({ status }) => status === "not applicable");
}
