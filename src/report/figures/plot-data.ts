// A study's runs, sorted into the panels, series and x values of a figure.

import {
  columnName,
  factorOf,
  familyFactor,
  groupByFactors,
  isPolicyOption,
  type Factor,
} from "../../analysis/factors.js";
import { describe, measured, STATISTICS, type Description, type Measure } from "../../analysis/measures.js";
import { select, type Selection } from "../../analysis/selection.js";
import { groupBy } from "../../base/arrays.js";
import { isDecimal } from "../../base/decimal.js";
import { InputError, listed } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { RunRow, StoredStudy } from "../../store/stored-study.js";
import { PARTIAL_NOTE } from "../tables/study-table.js";
import { Labels } from "../text/labels.js";
import type { Series } from "./chart.js";
import { policyStyles, type ColourOptions } from "./policy-styles.js";
import type { RangeOptions } from "./range.js";
import type { SeriesStyle } from "./style.js";

export const PLOT_KINDS = ["line", "box", "profile", "scatter", "ranks", "tradeoff"] as const;

export interface PlotOptions extends Selection, RangeOptions, ColourOptions {
  readonly kind?: (typeof PLOT_KINDS)[number];
  readonly x?: string;
  /** With two, the first gives the columns of panels and the second their rows. */
  readonly facet?: string | readonly string[];
  readonly value?: string;
  readonly against?: string;
  readonly statistic?: keyof typeof STATISTICS;
  readonly guarantee?: boolean;
  /** Each is KEY=TEXT. */
  readonly labels?: readonly string[];
}

export interface PlotCell {
  readonly series: number;
  /** Empty for a policy that does not have the swept option. */
  readonly x: string;
  readonly found: Description;
}

const MOST = { panels: 36, series: 60, values: 500 };

export class PlotData {
  readonly words: Labels;
  readonly x?: string;
  readonly value: string;
  readonly measure: Measure;
  /** The chosen runs. */
  readonly study: StoredStudy;
  readonly columns?: number;
  private readonly styles: Map<string, SeriesStyle>;
  /** The policies, with a sweep as one. */
  readonly families: readonly string[];
  readonly familyOf: Factor;
  readonly panels: readonly { title?: string; runs: readonly RunRow[]; cells: readonly PlotCell[] }[];
  /** In rising order if they are numbers. */
  readonly xValues: readonly string[];
  readonly isNumeric: boolean;
  readonly notes: string[] = [];
  private readonly partial = new Set<number>();

  constructor(whole: StoredStudy, options: PlotOptions) {
    this.value = options.value ?? "ratio";
    [this.study, this.measure] = measured(select(whole, options), this.value);
    const { study } = this;
    this.words = new Labels(whole, options.labels);
    const x = (this.x = options.x && columnName(study, options.x, "--x"));
    const facetNames = [options.facet ?? []].flat().map((name) => columnName(study, name, "--facet"));
    if (x && facetNames.includes(x)) fail("--facet", `${x} is on the x axis already`);
    if (facetNames.length > 2 || new Set(facetNames).size < facetNames.length) {
      fail("--facet", "give one, or two different ones");
    }
    const shown = [...(x ? [x] : []), ...facetNames];
    const familyOf = (this.familyOf = familyFactor(study, shown));
    const factor = (name?: string): Factor =>
      name === "policy" ? familyOf : name ? factorOf(study, name, "") : () => "";
    const runs = shown.reduce((kept, name) => this.having(kept, name, factor(name)), study.runs);

    const rank = (run: RunRow): number => study.policies.indexOf(run.policy);
    const samples = [...groupBy(runs, ({ policy }) => policy).values()].map(([run]) => run);
    this.families = [...new Set(samples.sort((a, b) => rank(a) - rank(b)).map(familyOf))];
    this.styles = policyStyles(whole, familyFactor(whole, shown), this.families, options);
    this.xValues = x === "policy" ? this.families : valuesOf(runs, factor(x));
    this.isNumeric = x !== "policy" && x !== "workload" && this.xValues.every(isDecimal);
    const levels = facetNames.map((name) => valuesOf(runs, factor(name)));
    const facets = levels.reduce<string[][]>(
      (earlier, own) => own.flatMap((value) => earlier.map((each) => [...each, value])),
      [[]],
    );
    if (levels.length === 2) this.columns = levels[0].length;
    const counts = { panels: facets.length, series: this.families.length, values: this.xValues.length };
    for (const what of ["panels", "series", "values"] as const) {
      if (counts[what] <= MOST[what]) continue;
      throw new InputError(
        `the figure would have ${counts[what]} ${what}, and can have ${MOST[what]}; narrow it with --where or --policy`,
      );
    }

    const facetsOf = facetNames.map(factor);
    this.panels = facets.map((values) => {
      const own = runs.filter((run) =>
        facetsOf.every((facetOf, i) => facetOf(run) === values[i] || facetOf(run) === ""),
      );
      const title = values.map((value, i) => this.words.setting(facetNames[i], value)).join(", ") || undefined;
      return { title, runs: own, cells: this.cellsOf(own, factor(x)) };
    });
    if (this.panels.every(({ cells }) => cells.length === 0)) fail(study.dir, `no run has a value for ${this.value}`);
    if (this.partial.size > 0) this.notes.push(PARTIAL_NOTE);
    if (x && x !== "policy") this.noteMixtures(whole, x, factor(x), shown);
  }

  get valueTitle(): string {
    return this.words.measure(this.value, this.measure.title);
  }

  stylesOf(families: readonly string[]): SeriesStyle[] {
    return families.map((family) => this.styles.get(family)!);
  }

  get series(): Series[] {
    const styles = this.stylesOf(this.families);
    return this.families.map((family, index) => ({
      name: this.words.value(family) + (this.partial.has(index) ? "†" : ""),
      style: styles[index],
    }));
  }

  /** A workload without the parameter has no place on its axis. A policy without it is a level line. */
  private having(runs: readonly RunRow[], name: string, factor: Factor): readonly RunRow[] {
    const kept = runs.filter((run) => factor(run) !== "");
    if (kept.length === 0) throw new InputError(`none of the chosen runs has ${name}`);
    if (isPolicyOption(name) || kept.length === runs.length) return runs;
    const others = new Set(runs.filter((run) => factor(run) === "").map(({ workload }) => workload));
    this.notes.push(`Left out, since they have no ${this.words.heading(name)}: ${listed([...others])}.`);
    return kept;
  }

  private cellsOf(runs: readonly RunRow[], x: Factor): PlotCell[] {
    return groupByFactors(runs, [this.familyOf, x]).flatMap(({ labels: [family, label], runs: own }) => {
      const [series, found] = [this.families.indexOf(family), describe(own, this.measure)];
      if (!found || found.isIncomplete) this.partial.add(series);
      return found ? [{ series, x: label, found }] : [];
    });
  }

  /** A trend means little if the points of a line are means over different workloads. */
  private noteMixtures(whole: StoredStudy, x: string, xOf: Factor, shown: readonly string[]): void {
    const { study } = this;
    const others = ["workload", "processors", ...study.parameters].filter(
      (name) => !shown.includes(name) && !isPolicyOption(name),
    );
    const pooled = others.filter((name) => {
      const groups = this.panels.flatMap(({ runs }) => [...groupBy(runs, xOf).values()]);
      return groups.some((runs) => new Set(runs.map(factorOf(study, name, ""))).size > 1);
    });
    if (pooled.length > 0) {
      const countIn = ({ runs }: StoredStudy, name: string): number =>
        new Set(runs.map(factorOf(whole, name, ""))).size;
      const which = pooled.every((name) => countIn(study, name) === countIn(whole, name)) ? "all" : "the chosen";
      const names = pooled.map((name) => this.words.heading(name)).join(", ");
      this.notes.push(`Taken together: ${which} values of ${names}.`);
    }
    const isUneven = this.panels.some(({ runs }) => {
      const workloads = [...groupBy(runs, xOf).values()].map((own) =>
        JSON.stringify([...new Set(own.map(({ workload }) => workload))].sort()),
      );
      return new Set(workloads).size > 1;
    });
    if (isUneven && this.isNumeric) {
      this.notes.push(
        `The workloads differ from one ${this.words.heading(x)} to the next; --facet workload sets them apart.`,
      );
    }
  }
}

function valuesOf(runs: readonly RunRow[], factor: Factor): string[] {
  const values = [...new Set(runs.map(factor))].filter(Boolean);
  return values.every(isDecimal) ? values.sort((a, b) => Number(a) - Number(b)) : values;
}
