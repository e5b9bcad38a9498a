import type { Factor } from "../../analysis/factors.js";
import { policiesNamed } from "../../analysis/selection.js";
import { expected } from "../../base/fields.js";
import type { StoredStudy } from "../../store/stored-study.js";
import { stylesOf, type SeriesStyle } from "./style.js";

export interface ColourOptions {
  /** Each is NAME=#rrggbb. */
  readonly colour?: readonly string[];
  /** All other policies are grey. */
  readonly highlight?: readonly string[];
}

const GREY = "#a6a6a6";

/** From the whole study, so that a policy looks the same whichever others are shown. */
export function policyStyles(
  study: StoredStudy,
  familyOf: Factor,
  { colour = [], highlight }: ColourOptions,
): Map<string, SeriesStyle> {
  const families = new Map(study.runs.map((run) => [run.policy, familyOf(run)]));
  const names = [...new Set(families.values())];
  const styles = new Map(stylesOf(names).map((style, index) => [names[index], style]));
  const named = (name: string, flag: string): string[] =>
    styles.has(name) ? [name] : policiesNamed(study, name, flag).map((policy) => families.get(policy)!);
  const paint = (name: string, colour: string): unknown => styles.set(name, { ...styles.get(name)!, colour });
  const kept = highlight?.flatMap((name) => named(name, "--highlight")) ?? names;
  for (const name of names) if (!kept.includes(name)) paint(name, GREY);
  for (const given of colour) {
    const [, name, hex] =
      /^(.+)=#([\da-f]{6}|[\da-f]{3})$/is.exec(given) ?? expected("--colour", "NAME=#0072b2", given);
    for (const each of named(name, "--colour")) {
      paint(each, `#${hex.length === 3 ? hex.replace(/./g, "$&$&") : hex}`.toLowerCase());
    }
  }
  return styles;
}
