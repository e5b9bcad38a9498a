// The looks of a figure's series. They come from the whole study, so that a policy looks the same in all its figures.

import type { Factor } from "../../analysis/factors.js";
import { policiesNamed } from "../../analysis/selection.js";
import { expected } from "../../base/fields.js";
import { sweptSuffix } from "../../scenario/policy-spec.js";
import type { StoredStudy } from "../../store/stored-study.js";
import { usualStyles, withColoursApart, type SeriesStyle } from "./style.js";

export interface ColourOptions {
  /** Each is NAME=#rrggbb. */
  readonly colour?: readonly string[];
  /** All other policies are grey. */
  readonly highlight?: readonly string[];
}

/** Light enough to differ from a policy whose own colour is grey. */
const GREY = "#b8b8b8";

/** The look of each of the families that are `drawn`. A family looks like its first policy. */
export function policyStyles(
  study: StoredStudy,
  familyOf: Factor,
  drawn: readonly string[],
  options: ColourOptions,
): Map<string, SeriesStyle> {
  const families = new Map(study.runs.map((run) => [run.policy, familyOf(run)]));
  const leaders = new Set(drawn.map((family) => study.policies.find((policy) => families.get(policy) === family)));
  const usual = new Map<string, SeriesStyle>();
  for (const [policy, style] of studyStyles(study)) if (leaders.has(policy)) usual.set(families.get(policy)!, style);

  const painted = [...chosenColours(study, families, options)].filter(([family]) => usual.has(family));
  const isPainted = (family: string): boolean => painted.some(([name]) => name === family);
  const reserved = painted.map(([, colour]) => colour).filter((colour) => colour !== GREY);
  // A study can have more policies than there are colours that differ, while this figure has few.
  const styles = withColoursApart(new Map([...usual].filter(([family]) => !isPainted(family))), reserved);
  for (const [family, colour] of painted) styles.set(family, { ...usual.get(family)!, colour });
  return styles;
}

/** The first policy of a sweep takes the usual look of the swept policy, if no other has it. The rest choose last. */
function studyStyles({ policies, specs }: StoredStudy): Map<string, SeriesStyle> {
  const suffixes = new Map(specs.map((spec) => [spec.name, sweptSuffix(spec)]));
  const policyBehind = new Map<string, string>();
  const variants = new Set<string>();
  for (const policy of policies) {
    const suffix = suffixes.get(policy) ?? "";
    const stem = policy.endsWith(suffix) ? policy.slice(0, policy.length - suffix.length) : policy;
    if (stem !== policy && (policies.includes(stem) || policyBehind.has(stem))) variants.add(policy);
    policyBehind.set(variants.has(policy) ? policy : stem, policy);
  }
  const usual = Array.from(
    usualStyles([...policyBehind.keys()]),
    ([name, style]) => [policyBehind.get(name)!, style] as const,
  );
  const first = withColoursApart(new Map(usual.filter(([policy]) => !variants.has(policy))));
  const taken = Array.from(first.values(), ({ colour }) => colour);
  const rest = withColoursApart(new Map(usual.filter(([policy]) => variants.has(policy))), taken);
  return new Map([...first, ...rest]);
}

/** What --highlight and --colour say, by family. `families` has the family of each policy. */
function chosenColours(
  study: StoredStudy,
  families: ReadonlyMap<string, string>,
  { colour = [], highlight }: ColourOptions,
): Map<string, string> {
  const all = [...new Set(families.values())];
  const named = (name: string, flag: string): string[] =>
    all.includes(name) ? [name] : policiesNamed(study, name, flag).map((policy) => families.get(policy)!);
  const inFront = highlight?.flatMap((name) => named(name, "--highlight")) ?? all;
  const colours = new Map(all.filter((family) => !inFront.includes(family)).map((family) => [family, GREY]));
  for (const given of colour) {
    const [, name, hex] =
      /^(.+)=#([\da-f]{6}|[\da-f]{3})$/is.exec(given) ?? expected("--colour", "NAME=#0072b2", given);
    const digits = hex.length === 3 ? hex.replace(/./g, "$&$&") : hex;
    for (const family of named(name, "--colour")) colours.set(family, `#${digits.toLowerCase()}`);
  }
  return colours;
}
