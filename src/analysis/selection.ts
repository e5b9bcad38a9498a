// Narrows a study to the runs that a table or a figure is about.

import { isDecimal } from "../base/decimal.js";
import { asChoice, fail } from "../base/fields.js";
import { sweptSuffix } from "../scenario/policy-spec.js";
import type { StoredStudy } from "../store/stored-study.js";
import { columnName, factorOf, isPolicyOption } from "./factors.js";

export interface Selection {
  /** Only these policies, in this order. */
  readonly policies?: readonly string[];
  /** Only the runs that have one of these values in each of these columns. */
  readonly where?: Readonly<Record<string, readonly (string | number)[]>>;
}

/** A policy, or all the policies of a sweep. */
export function policiesNamed(study: StoredStudy, name: string, place: string): string[] {
  if (study.policies.includes(name)) return [name];
  const swept = study.specs.filter((spec) => spec.name === name + sweptSuffix(spec)).map((spec) => spec.name!);
  return swept.length > 0 ? swept : [asChoice(name, place, "policy", study.policies)];
}

export function select(study: StoredStudy, { policies: named, where = {} }: Selection): StoredStudy {
  const wanted = named?.flatMap((name) => policiesNamed(study, name, "--policy")) ?? study.policies;
  const chosen = new Set(wanted);
  let runs = study.runs.filter(({ policy }) => chosen.has(policy));
  for (const [name, values] of Object.entries(where)) {
    const factor = factorOf(study, name, "--where");
    const present = [...new Set(study.runs.map(factor))];
    const kept = values
      .map(String)
      .map((value) => (!present.includes(value) && isDecimal(value) ? String(Number(value)) : value))
      .map((value) => asChoice(value, "--where", `value of ${name}`, present));
    // A policy that does not have the option is the same at all its values.
    if (isPolicyOption(columnName(study, name, "--where"))) kept.push("");
    runs = runs.filter((run) => kept.includes(factor(run)));
  }
  if (runs.length === 0) fail("--where", `${study.dir} has no run with all of these values`);
  const left = new Set(runs.map(({ policy }) => policy));
  return { ...study, runs, policies: [...chosen].filter((policy) => left.has(policy)) };
}
