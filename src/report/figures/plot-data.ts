// A study's runs, sorted into the panels, series and x values of a figure.

import { holdAround, type Held } from "../../analysis/around.js";
import {
  columnName,
  factorOf,
  familyFactor,
  groupByFactors,
  isPolicyOption,
  type Factor,
} from "../../analysis/factors.js";
import type { Measure } from "../../analysis/measure.js";
import { measured, valueName, type Direction } from "../../analysis/measures.js";
import { select, type Selection } from "../../analysis/selection.js";
import { describe, type Description, type StatisticName } from "../../analysis/statistics.js";
import { isDecimal } from "../../base/decimal.js";
import { InputError } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { RunRow, StoredStudy } from "../../store/stored-study.js";
import { inOneNotation } from "../tables/notation.js";
import { Labels } from "../text/labels.js";
import type { Series } from "./chart.js";
import { policyStyles, type ColourOptions } from "./policy-styles.js";
import type { RangeOptions, Scale } from "./range.js";

export const PLOT_KINDS = ["line", "box", "profile", "scatter", "ranks", "tradeoff"] as const;
export const PLOT_SHOWS = ["interval", "none"] as const;

/** What a figure shows of a study. */
export interface PlotOptions extends Selection, RangeOptions, ColourOptions {
  /** Default: `line`. */
  readonly kind?: (typeof PLOT_KINDS)[number];
  /** The column along the x axis. Default: `processors`, or `policy` for boxes. */
  readonly x?: string;
  /** A panel for each value of this column. With two, the first gives the columns of panels and the second their rows. */
  readonly facet?: string | readonly string[];
  /** A column of numbers, or a metric. Default: `ratio`. */
  readonly value?: string;
  /** Divide each value by this policy's on the same case. */
  readonly relativeTo?: string;
  /** Which values are the better ones, for ranks and profiles. */
  readonly better?: Direction;
  /** The policy along the x axis of a scatter. */
  readonly against?: string;
  /** What a point stands for. Default: `mean`. */
  readonly statistic?: StatisticName;
  /** Whether intervals are drawn. By default they are, except as the bands of more than five lines. */
  readonly show?: (typeof PLOT_SHOWS)[number];
  /** Draws the proven guarantees too. */
  readonly guarantee?: boolean;
  /** Each is KEY=TEXT. */
  readonly labels?: readonly string[];
}

/** The runs of one series at one x value in one panel. */
export interface PlotCell {
  readonly series: number;
  /** Empty for a policy that does not have the swept option. */
  readonly x: string;
  readonly found: Description;
}

export interface PlotPanel {
  readonly title?: string;
  readonly runs: readonly RunRow[];
  readonly cells: readonly PlotCell[];
}

const MOST = { panels: 36, series: 60, values: 500 };

/** A figure has more panels, series or values than it can show. */
export class TooManyParts extends InputError {}

export class PlotData {
  readonly words: Labels;
  readonly measure: Measure;
  /** The full name of the value. */
  readonly value: string;
  readonly x?: string;
  /** The columns of the x axis and of the facets. */
  readonly shown: readonly string[];
  readonly held: readonly Held[];
  /** The study as it was chosen and held. */
  readonly study: StoredStudy;
  /** Those of its runs that have a place in the figure. */
  readonly runs: readonly RunRow[];
  /** The policies, with a sweep over a shown option as one. */
  readonly families: readonly string[];
  readonly familyOf: Factor;
  /** In rising order if they are numbers. */
  readonly xValues: readonly string[];
  readonly isNumeric: boolean;
  readonly panels: readonly PlotPanel[];
  /** Panels in a row, where two facets make a grid. */
  readonly columns?: number;
  /** One for each family. A dagger marks those that are partial. */
  readonly series: readonly Series[];
  /** The series of which some runs failed or have no value. */
  readonly partial = new Set<number>();

  constructor(
    readonly whole: StoredStudy,
    readonly options: PlotOptions,
  ) {
    this.words = new Labels(whole, options.labels);
    this.value = valueName(whole, options.value ?? "ratio");
    this.x = options.x ? columnName(whole, options.x, "--x") : undefined;
    const facets = facetsOf(whole, options, this.x);
    this.shown = this.x ? [this.x, ...facets] : facets;

    const [withValues, measure] = measured(whole, this.value, options.relativeTo, options.better);
    const { study, held } = holdAround(select(withValues, options), this.shown, options.where);
    this.measure = measure;
    this.study = study;
    this.held = held;
    this.familyOf = familyFactor(study, this.shown);
    this.runs = this.shown.reduce((runs, column) => this.having(runs, column), study.runs);

    const familiesByPolicy = new Map(this.runs.map((run) => [run.policy, this.familyOf(run)]));
    this.families = [...new Set(study.policies.flatMap((policy) => familiesByPolicy.get(policy) ?? []))];
    this.xValues = this.x === "policy" ? this.families : this.valuesOf(this.x);
    this.isNumeric = this.x !== "policy" && this.x !== "workload" && this.xValues.every(isDecimal);
    const levels = facets.map((facet) => this.valuesOf(facet));
    this.columns = levels.length === 2 ? levels[0].length : undefined;
    const panels = levels.reduce((count, { length }) => count * length, 1);
    refuseExcess({ panels, series: this.families.length, values: this.xValues.length });

    this.panels = this.panelsOf(facets, levels);
    if (this.panels.every(({ cells }) => cells.length === 0)) {
      const reasons = measure.notes?.(this.runs) ?? [];
      fail(study.dir, [`no run has a value for ${this.value}`, ...reasons].join(". "));
    }
    const styles = policyStyles(whole, familyFactor(whole, this.shown), this.families, options);
    this.series = this.families.map((family, index) => ({
      name: this.words.value(family) + (this.partial.has(index) ? "†" : ""),
      style: styles.get(family)!,
    }));
  }

  get scale(): Scale {
    const { logY, yRange, relativeTo } = this.options;
    return { logY, yRange, reference: relativeTo === undefined ? undefined : 1 };
  }

  /** The title of the axis of values: `usual`, unless the user has labelled the value. */
  titled(usual = this.measure.title): string {
    return this.words.measure(this.value, usual);
  }

  /** The policy's series, without a dagger. */
  seriesOf(family: string): Series {
    return { name: this.words.value(family), style: this.series[this.families.indexOf(family)].style };
  }

  /** What gives a column's value for a run. Without a column, all runs are alike. */
  factor(column?: string): Factor {
    if (column === undefined) return () => "";
    return column === "policy" ? this.familyOf : factorOf(this.study, column, "");
  }

  /** A workload without the parameter has no place on its axis. A policy without it is a level line. */
  private having(runs: readonly RunRow[], column: string): readonly RunRow[] {
    const factor = this.factor(column);
    const kept = runs.filter((run) => factor(run) !== "");
    if (kept.length === 0) throw new InputError(`none of the chosen runs has ${column}`);
    return isPolicyOption(column) ? runs : kept;
  }

  private valuesOf(column?: string): string[] {
    const values = [...new Set(this.runs.map(this.factor(column)))].filter(Boolean);
    return values.every(isDecimal) ? values.sort((a, b) => Number(a) - Number(b)) : values;
  }

  /** `levels` has the values of each facet. The first facet changes fastest. */
  private panelsOf(facets: readonly string[], levels: readonly string[][]): PlotPanel[] {
    const combinations = levels.reduce<string[][]>(
      (earlier, own) => own.flatMap((value) => earlier.map((each) => [...each, value])),
      [[]],
    );
    const texts = inOneNotation(facets, combinations);
    const factors = facets.map((facet) => this.factor(facet));
    return combinations.map((values, panel) => {
      const runs = this.runs.filter((run) => factors.every((factor, i) => [values[i], ""].includes(factor(run))));
      const settings = values.map((value, i) => this.words.setting(facets[i], value, texts[panel][i]));
      return { title: settings.join(", ") || undefined, runs, cells: this.cellsOf(runs) };
    });
  }

  private cellsOf(runs: readonly RunRow[]): PlotCell[] {
    return groupByFactors(runs, [this.familyOf, this.factor(this.x)]).flatMap(({ labels: [family, x], runs: own }) => {
      const series = this.families.indexOf(family);
      const found = describe(own, this.measure);
      if (!found || found.isIncomplete) this.partial.add(series);
      return found ? [{ series, x, found }] : [];
    });
  }
}

function facetsOf(study: StoredStudy, { facet = [] }: PlotOptions, x?: string): string[] {
  const facets = [facet].flat().map((name) => columnName(study, name, "--facet"));
  if (x && facets.includes(x)) fail("--facet", `${x} is on the x axis already`);
  if (facets.length > 2 || new Set(facets).size < facets.length) fail("--facet", "give one, or two different ones");
  return facets;
}

function refuseExcess(counts: typeof MOST): void {
  for (const what of ["panels", "series", "values"] as const) {
    if (counts[what] <= MOST[what]) continue;
    throw new TooManyParts(
      `the figure would have ${counts[what]} ${what}, and can have ${MOST[what]}; narrow it with --where or --policy`,
    );
  }
}
