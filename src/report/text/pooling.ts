// What a caption or a table's note must say of the runs behind each of its figures.
import type { Held } from "../../analysis/around.js";
import { columnName, factorOf, isPolicyOption, type Factor } from "../../analysis/factors.js";
import { groupBy, largest } from "../../base/arrays.js";
import { isDecimal } from "../../base/decimal.js";
import type { RunRow, StoredStudy } from "../../store/stored-study.js";
import type { Labels } from "./labels.js";

const PLURALS = { cell: "cells", point: "points", box: "boxes", line: "lines", rank: "ranks" };

export interface Pooled {
  /** The study before anything was chosen or held. */
  readonly whole: StoredStudy;
  /** All the runs that the table or the figure is made of. */
  readonly runs: readonly RunRow[];
  /** The columns that it is over: its rows and columns, or its x axis and facets. */
  readonly shown: readonly string[];
  /** From `holdAround`. */
  readonly held?: readonly Held[];
  /** What one figure is shown as. Only a table has cells. */
  readonly unit: keyof typeof PLURALS;
  readonly words: Labels;
}

export interface PoolingNotes {
  /** What is held, what was chosen, and what is taken together. */
  readonly facts: string[];
  /** Why its figures may mislead. They follow the facts, and must reach the user even where those do not. */
  readonly warnings: string[];
}

export function poolingNotes(pooled: Pooled): PoolingNotes {
  const pooling = new Pooling(pooled);
  return {
    facts: [...pooling.held(), ...pooling.chosen(), ...pooling.takenTogether()],
    warnings: [...pooling.pooledStar(), ...pooling.unlikeNeighbours(), ...pooling.unevenWeights()],
  };
}

/** A note names so many values, and counts the rest. */
const MOST_NAMED = 6;

/** The columns that say which instances a run is on. */
const SOURCES = ["workload", "file"];

/** The runs behind one figure. */
type Cell = readonly RunRow[];

class Pooling {
  private readonly words: Labels;
  private readonly factors = new Map<string, Factor>();
  /** The columns that tell the cells of the study apart. */
  private readonly settings: readonly string[];
  private readonly shown: readonly string[];
  private readonly hidden: readonly string[];
  /** One run for each sample, whichever policy it is of. */
  private readonly samples: readonly RunRow[];
  /** The same of the whole study. */
  private readonly allSamples: readonly RunRow[];
  private readonly cells: readonly Cell[];
  /** The hidden columns that have several values within some cell. */
  private readonly pooled: readonly string[];

  constructor(private readonly given: Pooled) {
    const { whole } = given;
    const isOfCase = (column: string): boolean => column !== "policy" && !isPolicyOption(column);
    this.settings = ["workload", "processors", ...whole.parameters].filter(isOfCase);
    this.words = given.words;
    this.shown = given.shown.map((name) => columnName(whole, name, "")).filter(isOfCase);
    this.hidden = this.settings.filter((column) => !this.shown.includes(column));
    for (const column of [...this.shown, ...this.hidden]) this.factors.set(column, factorOf(whole, column, ""));
    this.samples = oneRunOfEachCase(given.runs);
    this.allSamples = oneRunOfEachCase(whole.runs);
    this.cells = this.split(this.samples, this.shown);
    // A workload that lacks a held column has an empty cell there, which is no second value.
    const held = (given.held ?? []).map(([column]) => column);
    const varies = (column: string): boolean => this.cells.some((cell) => this.valuesIn(cell, column).length > 1);
    this.pooled = this.hidden.filter((column) => !held.includes(column) && varies(column));
  }

  held(): string[] {
    const settings = (this.given.held ?? []).map(([column, value]) => this.words.setting(column, value));
    return settings.length > 0 ? [`Held at ${settings.join(", ")}.`] : [];
  }

  /** It is read off the runs, so it is true however they were chosen. */
  chosen(): string[] {
    const held = (this.given.held ?? []).map(([column]) => column);
    const clauses = { Only: [] as string[], Without: [] as string[] };
    for (const column of this.settings.filter((each) => !held.includes(each))) {
      const kept = this.valuesIn(this.samples, column);
      const dropped = this.droppedValues(column);
      if (dropped.length === 0) continue;
      const isLong = kept.length > MOST_NAMED && dropped.length < kept.length;
      if (isLong) clauses.Without.push(this.anyOf(column, dropped));
      else clauses.Only.push(this.anyOf(column, kept));
    }
    return Object.entries(clauses).flatMap(([word, own]) => (own.length > 0 ? `${word} ${own.join("; ")}.` : []));
  }

  takenTogether(): string[] {
    if (this.pooled.length === 0) return [];
    const which = this.pooled.some((column) => this.droppedValues(column).length > 0) ? "the chosen" : "all";
    return [
      `Taken together: ${which} values of ${this.pooled.map((column) => this.words.heading(column)).join(", ")}.`,
    ];
  }

  /** With `around`, a mean over two axes is not one over all their combinations. */
  pooledStar(): string[] {
    const axes = Object.keys(this.given.whole.manifest.scenario.around ?? {});
    if (axes.filter((axis) => this.pooled.includes(axis)).length < 2) return [];
    return ["The settings vary one factor at a time, so the values at the point weigh the most."];
  }

  /** A trend means little if it runs through means over different things. */
  unlikeNeighbours(): string[] {
    if (this.hidden.length === 0) return [];
    return this.shown.flatMap((along) => {
      const others = this.shown.filter((column) => column !== along);
      const lines = this.split(this.samples, others).map((runs) =>
        // A workload that lacks the column has no place in its trend.
        this.split(runs, [along]).filter(([run]) => this.factors.get(along)!(run) !== ""),
      );
      return this.unlikeAlong(along, lines);
    });
  }

  /** Within one cell, what has more runs weighs more. */
  unevenWeights(): string[] {
    if (this.pooled.length === 0) return [];
    const kinds = { workloads: this.pooled.filter((column) => column === "workload"), settings: this.pooled };
    for (const [kind, columns] of Object.entries(kinds)) {
      const range = firstUneven(this.cells.map((cell) => this.split(cell, columns)));
      if (range === undefined) continue;
      return [
        `Some ${PLURALS[this.given.unit]} pool ${kind} with unlike numbers of runs (${range}). Each run counts once, so those with more weigh more.`,
      ];
    }
    return [];
  }

  /** Each of `lines` has the cells that differ only in the column `along`. */
  private unlikeAlong(along: string, lines: readonly (readonly Cell[])[]): string[] {
    const step = `from one ${this.words.heading(along)} to the next`;
    const differs = (column: string): boolean =>
      lines.some((cells) => new Set(cells.map((cell) => JSON.stringify(this.valuesIn(cell, column).sort()))).size > 1);
    // That workloads differ in a word, such as their law, is what a table of that word is about.
    const isTrend = along !== "workload" && this.valuesIn(this.samples, along).filter(Boolean).every(isDecimal);
    const sources = this.hidden.filter((column) => SOURCES.includes(column));
    const suspects = isTrend ? [...sources, ...this.pooled] : this.pooled;
    const unlike = suspects.find(differs);

    const warnings: string[] = [];
    if (unlike !== undefined) {
      const what = sources.includes(unlike) ? `${unlike}s` : `values of ${this.words.heading(unlike)}`;
      const remedy = this.given.unit === "cell" ? `adding ${unlike} to --rows` : `--facet ${unlike}`;
      warnings.push(`The ${what} differ ${step}; ${remedy} sets them apart.`);
    }
    const range = this.pooled.length > 0 ? firstUneven(lines) : undefined;
    if (range !== undefined) warnings.push(`Unlike numbers of runs are pooled ${step} (${range}).`);
    return warnings;
  }

  /** Not worth a word: a workload that lacks what is shown, and a value that only absent workloads have. */
  private droppedValues(column: string): string[] {
    if (this.samples.length === this.allSamples.length) return [];
    const workloads = new Set(this.samples.map(({ workload }) => workload));
    const couldShow = (run: RunRow): boolean => this.shown.every((each) => this.factors.get(each)!(run) !== "");
    const all = this.allSamples.filter(column === "workload" ? couldShow : (run) => workloads.has(run.workload));
    const kept = new Set(this.valuesIn(this.samples, column));
    return this.valuesIn(all, column).filter((value) => !kept.has(value));
  }

  /** As in `m = 8 or 16`. */
  private anyOf(column: string, values: readonly string[]): string {
    const named = values.slice(0, MOST_NAMED).map((value) => (value === "" ? "none" : this.words.value(value)));
    if (values.length > MOST_NAMED) named.push(`${values.length - MOST_NAMED} more`);
    const last = named.pop()!;
    return `${this.words.heading(column)} = ${named.length > 0 ? `${named.join(", ")} or ${last}` : last}`;
  }

  private valuesIn(runs: readonly RunRow[], column: string): string[] {
    return [...new Set(runs.map(this.factors.get(column)!))];
  }

  private split(runs: readonly RunRow[], columns: readonly string[]): Cell[] {
    const factors = columns.map((column) => this.factors.get(column)!);
    return [...groupBy(runs, (run) => JSON.stringify(factors.map((factor) => factor(run)))).values()];
  }
}

/** A policy's draws on a fixed file are averaged first, so they weigh as one run. */
function oneRunOfEachCase(runs: readonly RunRow[]): RunRow[] {
  return [...new Map(runs.map((run) => [run.case, run])).values()];
}

/** As in `2 to 6`, for the first family whose members have unlike numbers of runs. */
function firstUneven(families: readonly (readonly Cell[])[]): string | undefined {
  for (const family of families) {
    const counts = family.map(({ length }) => length);
    const most = largest(counts);
    const fewest = counts.reduce((least, count) => Math.min(least, count), most);
    if (fewest < most) return `${fewest} to ${most}`;
  }
  return undefined;
}
