import { groupBy } from "../base/arrays.js";
import { listed, quote } from "../base/errors.js";
import { asChoice, fail } from "../base/fields.js";
import { defaultName } from "../scenario/case-names.js";
import { instanceId, planStudy, type Setting } from "../scenario/plan.js";
import { sweptSuffix } from "../scenario/policy-spec.js";
import type { RunRow, StoredStudy } from "../store/stored-study.js";

/** Something to group runs by. */
export type Factor = (run: RunRow) => string;

const PLAIN = ["workload", "processors", "policy", "tasks", "instance"] as const;
/** Every workload has these, though runs.csv shows them only where they are swept. */
const DESCRIPTIONS = ["law", "graph"];
const SYMBOLS = new Map(
  Object.entries({ m: "processors", n: "tasks", ρ: "rho", μ: "mu", σ: "noise", λ: "failure_rate" }),
);

export function columnNames(study: StoredStudy): string[] {
  return [...PLAIN, ...study.parameters];
}

/** A column may go by its symbol, by its key in a scenario, or by the last part of its name if no other has that. */
export function columnName(study: StoredStudy, name: string, place: string): string {
  const names = columnNames(study);
  const word = SYMBOLS.get(name) ?? names.find((column) => column === name) ?? columnOfKey(names, name);
  const ending = names.includes(word) ? [word] : names.filter((each) => each.endsWith(`.${word}`));
  // A law that is chosen from a list is known by its type.
  if (ending.length === 0 && names.includes(`${word}.type`)) return `${word}.type`;
  if (ending.length === 0 && DESCRIPTIONS.includes(word)) return word;
  if (ending.length > 1) fail(place, `${quote(name)} could be any of ${listed(ending)}`);
  return ending[0] ?? asChoice(name, place, "column", names);
}

/** `resizeCost` has the column `resize_cost`. */
function columnOfKey(columns: readonly string[], key: string): string {
  const column = key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return columns.includes(column) ? column : key;
}

export function factorOf(study: StoredStudy, name: string, place: string): Factor {
  const known = columnName(study, name, place);
  const index = study.parameters.indexOf(known);
  if (index >= 0) return (run) => run.parameters[index];
  if (known === "law") return bySetting(study, lawOf);
  if (known === "graph") return bySetting(study, graphOf);
  return (run) => String(run[known as (typeof PLAIN)[number]]);
}

function bySetting(study: StoredStudy, describe: (setting: Setting) => string): Factor {
  const plan = planStudy(study.manifest);
  const stemOf = (instance: string): string => instance.replace(/\d+$/, "");
  const words = new Map(plan.settings.map((setting) => [stemOf(instanceId(setting, 1)), describe(setting)]));
  return (run) => words.get(stemOf(run.instance)) ?? "";
}

const FROM_THE_FILE = "from the file";

/** A setting has no `law.type` if none of its tasks takes the workload's law. */
function lawOf({ parameters, source }: Setting): string {
  if (parameters["law.type"] !== undefined) return String(parameters["law.type"]);
  if ("graph" in source) return "by kind";
  const origin = "file" in source ? FROM_THE_FILE : "from the generator";
  const hasKinds = Object.keys(parameters).some((column) => /^kinds\..*\.law\.type$/s.test(column));
  return hasKinds ? `by kind or ${origin}` : origin;
}

function graphOf({ source }: Setting): string {
  if ("file" in source) return FROM_THE_FILE;
  return "graph" in source ? source.graph.type : defaultName(source);
}

export function isPolicyOption(column: string): boolean {
  return column.startsWith("policy.");
}

/** The policy's name without those of its swept options that are among `columns`, so that a sweep is one series. */
export function familyFactor(study: StoredStudy, columns: readonly string[]): Factor {
  const families = new Map<string, string>();
  for (const spec of study.specs) {
    const [name, suffix] = [spec.name!, sweptSuffix(spec)];
    const swept = spec.swept?.filter((key) => !columns.includes(`policy.${key}`));
    if (swept?.length === spec.swept?.length || !name.endsWith(suffix)) continue;
    const family = name.slice(0, -suffix.length) + sweptSuffix({ ...spec, swept });
    families.set(name, study.policies.includes(family) ? `${family} (swept)` : family);
  }
  return ({ policy }) => families.get(policy) ?? policy;
}

export function groupByFactors(
  runs: readonly RunRow[],
  factors: readonly Factor[],
): { labels: string[]; runs: RunRow[] }[] {
  const labelsOf = (run: RunRow): string[] => factors.map((factor) => factor(run));
  const groups = groupBy(runs, (run) => JSON.stringify(labelsOf(run)));
  return [...groups.values()].map((group) => ({ labels: labelsOf(group[0]), runs: group }));
}
