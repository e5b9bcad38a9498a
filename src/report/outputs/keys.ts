// The keys of one of a scenario's outputs. They are named after the flags of plot and table, as log-y or as logY.
import { DIRECTIONS, type Direction } from "../../analysis/measures.js";
import type { Selection } from "../../analysis/selection.js";
import { STATISTICS, type StatisticName } from "../../analysis/statistics.js";
import { asBoolean, asChoice, expected, isObject, optional, type Fields } from "../../base/fields.js";
import { parseLength } from "../text/length.js";
import { parseConditions } from "./values.js";

/** Those that figures and tables have in common. */
const COMMON_KEYS = [
  "out",
  "type",
  "statistic",
  "value",
  "relative-to",
  "better",
  "show",
  "policy",
  "where",
  "label",
  "tex-label",
  "guarantee",
  "width",
];

/** Those that only tables have. */
export const TABLE_KEYS = ["rows", "columns", "digits", "format", "note", "no-note"];

export interface CommonOptions extends Selection {
  readonly statistic?: StatisticName;
  readonly value?: string;
  /** Divide each value by this policy's on the same case. */
  readonly relativeTo?: string;
  /** Which values are the better ones. Default: lower, except for the utilization and the quotients of bounds. */
  readonly better?: Direction;
  readonly guarantee?: boolean;
  /** Each is KEY=TEXT. */
  readonly labels?: readonly string[];
  /** The same in TeX. They count only in LaTeX output. */
  readonly texLabels?: readonly string[];
  /** In points. */
  readonly width?: number;
}

/** Each method gives undefined for a key that is absent, or false. */
export class OutputKeys {
  /** A key has two values if it is given in both spellings. */
  private readonly values = new Map<string, unknown[]>();

  constructor(fields: Fields, ownKeys: readonly string[]) {
    for (const [given, value] of Object.entries(fields)) {
      const key = asChoice(dashed(given), "", "key", [...ownKeys, ...COMMON_KEYS]);
      if (value === false || value === undefined) continue;
      this.values.set(key, [...(this.values.get(key) ?? []), value]);
    }
  }

  common(): CommonOptions {
    return {
      statistic: this.choice("statistic", Object.keys(STATISTICS) as StatisticName[]),
      value: this.text("value"),
      relativeTo: this.text("relative-to"),
      better: this.choice("better", DIRECTIONS),
      guarantee: this.flag("guarantee"),
      policies: this.list("policy"),
      where: parseConditions(this.list("where") ?? [], "where"),
      labels: this.list("label"),
      texLabels: this.list("tex-label"),
      width: this.length("width"),
    };
  }

  /** Of several values the last counts. An empty list or null is as good as none. */
  flag(key: string): boolean | undefined {
    const given = (this.values.get(key) ?? []).flat().filter((value) => value !== null);
    return optional(given.at(-1), key, asBoolean);
  }

  /** One value, a list of them, or an object, which stands for a list of NAME=VALUE. An empty list or null is as good as none. */
  list(key: string): string[] | undefined {
    const texts = (this.values.get(key) ?? []).flatMap((value) => textsOf(value, key));
    return texts.length > 0 ? texts : undefined;
  }

  /** Of several values the last counts, as with a flag that is repeated. */
  text(key: string): string | undefined {
    return this.list(key)?.at(-1);
  }

  /** A list, or text with commas, as `parse` reads the latter. Of two spellings the last counts. */
  joined<T>(key: string, parse: (text: string, place: string) => T): T | undefined {
    const value = this.values.get(key)?.at(-1);
    return value === undefined ? undefined : parse(textsOf(value, key).join(), key);
  }

  choice<T extends string>(key: string, choices: readonly T[]): T | undefined {
    return this.list(key)
      ?.map((text) => asChoice(text, key, key, choices))
      .at(-1);
  }

  length(key: string): number | undefined {
    const text = this.text(key);
    return text === undefined ? undefined : parseLength(text, key);
  }
}

/** logY is log-y. */
export function dashed(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function textsOf(value: unknown, place: string): string[] {
  if (value === null) return [];
  if (!isObject(value)) return [value].flat(2).map((each) => textOf(each, place));
  return Object.entries(value).flatMap(([name, own]) => [own].flat().map((each) => `${name}=${each}`));
}

function textOf(value: unknown, place: string): string {
  return typeof value === "string" || typeof value === "number" ? String(value) : expected(place, "some text", value);
}
