// The words and symbols that stand for a study's columns and names in tables and figures.

import { columnName, columnNames, factorOf, familyFactor, isPolicyOption } from "../../analysis/factors.js";
import { MEASURES } from "../../analysis/measures.js";
import { isDecimal } from "../../base/decimal.js";
import { quote } from "../../base/errors.js";
import { asChoice, fail } from "../../base/fields.js";
import type { StoredStudy } from "../../store/stored-study.js";

const KNOWN = new Map<string, [words: string, symbol: string]>([
  ["processors", ["processors", "m"]],
  ["tasks", ["tasks", "n"]],
  ["graph.tasks", ["tasks", "n"]],
  ["noise", ["noise", "σ"]],
  ["failure_rate", ["failure rate", "λ"]],
  ["law.d", ["speedup exponent", "d"]],
  ["law.s", ["serial fraction", "s"]],
  ["law.c", ["overhead", "c"]],
  ["policy.rho", ["rounding point", "ρ"]],
  ["policy.mu", ["cap", "μ"]],
]);

const GREEK = new Map(
  Object.entries({ alpha: "α", beta: "β", delta: "δ", epsilon: "ε", lambda: "λ", mu: "μ", rho: "ρ", sigma: "σ" }),
);

function wordsOf(key: string): string {
  const words = key.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).split(/[. ]/);
  return words.map((word) => GREEK.get(word) ?? word).join(" ");
}

const shortOf = (column: string): string =>
  wordsOf(column.replace(/(?<=^(graph|law))\.type$/, "").replace(/^(graph|law|policy|resources)\.(parameters\.)?/, ""));

export class Labels {
  private readonly given = new Map<string, string>();

  /** Each of `overrides` is KEY=TEXT. A key is a column, a value of one, such as a policy's name, or a measure. */
  constructor(
    private readonly study: StoredStudy,
    overrides: readonly string[] = [],
  ) {
    for (const override of overrides) this.given.set(...this.split(override, "--label"));
  }

  /** KEY=TEXT as its key, in full, and its text. */
  split(override: string, flag: string): [string, string] {
    const { study } = this;
    const options = study.parameters.filter(isPolicyOption);
    const families = [options, ...options.map((option) => [option])].map((names) => familyFactor(study, names));
    const factors = [
      ...families,
      ...["policy", "workload", ...study.parameters].map((name) => factorOf(study, name, "")),
    ];
    const values = new Set(factors.flatMap((factor) => [...new Set(study.runs.map(factor))]));
    const keys = [...Object.keys(MEASURES), ...study.metrics, ...columnNames(study), ...values].filter(Boolean);
    if (!override.includes("=")) fail(flag, `expected KEY=TEXT, but found ${quote(override)}`);
    // The name of a swept policy has an = of its own.
    const [longest] = keys.filter((key) => override.startsWith(`${key}=`)).sort((a, b) => b.length - a.length);
    const key = longest ?? override.slice(0, override.indexOf("="));
    return [longest ?? this.fullKey(key, keys), override.slice(key.length + 1)];
  }

  /** For an axis. */
  title(name: string): string {
    const column = columnName(this.study, name, "");
    return this.given.get(column) ?? KNOWN.get(column)?.join(" ") ?? this.heading(column);
  }

  /** For a table, where room is short. */
  heading(name: string): string {
    const column = columnName(this.study, name, "");
    const isShared = this.study.parameters.some((other) => other !== column && shortOf(other) === shortOf(column));
    return this.given.get(column) ?? KNOWN.get(column)?.[1] ?? (isShared ? wordsOf(column) : shortOf(column));
  }

  /** A policy, a workload, or any other value of a column. It reads `usual` unless the user has labelled it. */
  value(value: string, usual = value): string {
    return this.given.get(value) ?? usual.replace(/(?<= )[a-z]+(?==)/g, (word) => GREEK.get(word) ?? word);
  }

  /** A value that has to say what it is of, as in `m = 32`. */
  setting(name: string, value: string, usual = value): string {
    if (["policy", "workload", "law", "graph"].includes(name)) return this.value(value);
    return value === "" ? `no ${this.heading(name)}` : `${this.heading(name)} = ${this.value(value, usual)}`;
  }

  /** `usual` unless the user has labelled this measure. */
  measure(key: string, usual: string): string {
    return this.given.get(key) ?? this.given.get(this.metricOf(key) ?? key) ?? usual;
  }

  /** A metric may go by its own name, unless a measure has that. */
  private metricOf(key: string): string | undefined {
    return Object.hasOwn(MEASURES, key) ? undefined : this.study.metrics.find((column) => column === `metric.${key}`);
  }

  /** The one of `keys` that another spelling stands for: of a number, a metric or a column. */
  private fullKey(key: string, keys: readonly string[]): string {
    const isSameNumber = (other: string): boolean =>
      isDecimal(key) && isDecimal(other) && Number(other) === Number(key);
    const found = keys.find(isSameNumber) ?? this.metricOf(key);
    if (found !== undefined) return found;
    try {
      return columnName(this.study, key, "--label");
    } catch {
      return asChoice(key, "--label", "key", keys);
    }
  }
}
