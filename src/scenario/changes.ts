// Why stored rows do not fit a new plan.
import { plural, quote } from "../base/errors.js";
import { isNear } from "./around.js";
import { metricSignatures, type Dependency } from "./behaviour.js";
import { canonical } from "./canonical.js";
import { axisTexts, MACHINE_AXES } from "./machine-axes.js";
import { metricDefinition, metricLabel } from "./metric-spec.js";
import { decidingInstances, type Plan, type Setting } from "./plan.js";
import { definitionOf, isBuiltIn, isRandom, optionsOf } from "./policy-spec.js";
import type { Scenario } from "./scenario.js";
import { changedFiles } from "./user-files.js";
import type { WorkloadSpec } from "./workload-spec.js";

export interface Cause {
  readonly text: string;
  /** The user has changed nothing, and Allot has. */
  readonly isOurs?: boolean;
  /** The user's own policy or metric, as messages call it, if an edit of it is the cause. */
  readonly edited?: string;
}

/** Empty if every row of the stored plan is a row of the new one. */
export function staleCauses(stored: Plan, plan: Plan): Cause[] {
  const [before, after] = [stored.scenario, plan.scenario];
  const ours = "an earlier Allot made all rows, and the part of it that all rows depend on has changed";
  const texts = [
    ...changedSettings(before, after),
    ...(["processors", "noise"] as const).flatMap((key) => droppedValues(key, before[key], after[key])),
    ...MACHINE_AXES.flatMap((key) => droppedValues(key, axisTexts(before, key), axisTexts(after, key))),
    ...droppedByPoint(stored, plan),
  ];
  return [
    ...(stored.behaviour.core === plan.behaviour.core ? [] : [{ text: ours, isOurs: true }]),
    ...texts.map((text) => ({ text })),
    ...new Map([...workloadCauses(stored, plan)].map((cause) => [cause.text, cause])).values(),
    ...policyCauses(stored, plan),
    ...metricCauses(stored, plan),
  ];
}

/** Of the keys that all rows depend on. */
function changedSettings(before: Scenario, after: Scenario): string[] {
  const settingsOf = ({ seed, solver, gap, tight, knowledge, paired }: Scenario): Record<string, unknown> => ({
    seed,
    solver,
    gap,
    tight: tight ?? false,
    knowledge: knowledge ?? "all",
    paired: paired ?? false,
  });
  const now = settingsOf(after);
  return Object.entries(settingsOf(before))
    .filter(([key, value]) => value !== now[key])
    .map(([key, value]) => `the scenario's "${key}" has changed from ${value} to ${now[key]}`);
}

function droppedValues<Value>(key: string, was: readonly Value[], is: readonly Value[]): string[] {
  const dropped = was.filter((value) => !is.includes(value));
  return dropped.length > 0 ? [`the scenario's "${key}" has dropped ${dropped.join(", ")}`] : [];
}

function droppedByPoint({ settings }: Plan, { scenario: { around } }: Plan): string[] {
  const dropped = settings.flatMap(({ parameters, processors }) =>
    processors.filter((size) => !isNear(around, { ...parameters, processors: size })),
  );
  return dropped.length > 0 ? [`the scenario's "around" leaves out ${plural(dropped.length, "stored cell")}`] : [];
}

/** Another release may have listed other files, so then only those of both lists tell of an edit. */
function editedFiles(
  stored: Plan,
  plan: Plan,
  { files: was = {} }: Dependency,
  { files: is = {} }: Dependency,
): string[] {
  const isSameRelease = stored.behaviour.core === plan.behaviour.core;
  return changedFiles(was, is).filter((file) => isSameRelease || (file in was && file in is));
}

function* workloadCauses(stored: Plan, plan: Plan): Generator<Cause> {
  const idOf = (setting: Setting): string => `${setting.workload} ${setting.key} ${setting.variant} ${setting.noise}`;
  const placeOf = ({ workload, parameters }: Setting): string => canonical([workload, parameters]);
  const conditionOf = ({ noise, machine }: Setting): string => canonical([noise, machine]);
  const conditions = new Set(plan.settings.map(conditionOf));
  const byId = new Map(plan.settings.map((setting) => [idOf(setting), setting]));
  const byPlace = new Map(plan.settings.map((setting) => [placeOf(setting), setting]));
  // What the scenario's own axes or its point have dropped is told already.
  const isWanted = (setting: Setting): boolean =>
    conditions.has(conditionOf(setting)) &&
    setting.processors.some((processors) => isNear(plan.scenario.around, { ...setting.parameters, processors }));
  for (const old of stored.settings.filter(isWanted)) {
    const now = byId.get(idOf(old)) ?? byPlace.get(placeOf(old));
    const name = `workload ${quote(old.workload)}`;
    if (!now) {
      const values = stored.columns.flatMap((column) =>
        column in old.parameters ? [`${column}=${old.parameters[column]}`] : [],
      );
      yield {
        text: `${name}${values.length > 0 ? ` with ${values.join(", ")}` : ""} is dropped, or its parameters have changed`,
      };
      continue;
    }
    const [was, is] = [stored.behaviour.workloads[old.index], plan.behaviour.workloads[now.index]];
    const [before, spec] = [stored.scenario.workloads[old.index], plan.scenario.workloads[now.index]];
    if (old.key !== now.key || canonical(decidingInstances(was)) !== canonical(decidingInstances(is))) {
      const edited = [
        ...editedFiles(stored, plan, was, is),
        ...changedFiles(stored.inputs, plan.inputs).filter((file) => mayRead(spec, file)),
      ];
      if (edited.length > 0) yield { text: `${name}: the file ${edited.join(" or ")} has changed` };
      else yield { text: `${name} is read differently`, isOurs: canonical(before) === canonical(spec) };
    }
    if (was.processors && is.processors && was.processors !== is.processors) {
      yield { text: `${name}: its own machine has changed from ${was.processors} to ${is.processors} processors` };
    }
    if (now.replicates < old.replicates && plan.scenario.replicates < stored.scenario.replicates) {
      yield { text: `replicates above ${now.replicates} are dropped` };
    }
  }
}

/** Measurements may be a folder or a pattern, whose files are known only by how their paths begin. */
function mayRead(spec: WorkloadSpec, file: string): boolean {
  if (!("file" in spec)) return false;
  const starts = [spec.scaling ?? []].flat().map((source) => source.replace(/^\.\/|[*?[{].*/g, ""));
  return (
    file === spec.file || file === spec.edges || starts.some((start) => file.replace(/^\.\//, "").startsWith(start))
  );
}

function policyCauses(stored: Plan, plan: Plan): Cause[] {
  return stored.scenario.policies.flatMap((old, index): Cause[] => {
    const name = `policy ${quote(old.name!)}`;
    const position = plan.scenario.policies.findIndex((spec) => spec.name === old.name);
    if (position < 0) return [{ text: `${name} is dropped` }];
    const spec = plan.scenario.policies[position];
    if (definitionOf(old) !== definitionOf(spec)) {
      const isSameOptions = canonical(optionsOf(old)) === canonical(optionsOf(spec)) && !isBuiltIn(spec);
      return [
        isSameOptions
          ? { text: `${name}: its command or module has changed`, edited: name }
          : { text: `${name}: its options have changed` },
      ];
    }
    const [was, is] = [stored.behaviour.policies[index], plan.behaviour.policies[position]];
    const losesDraws =
      isRandom(old) && !isRandom(spec) && stored.settings.some((each) => each.fixedSeed && each.replicates > 1);
    return [
      ...(losesDraws ? [{ text: `${name} is no longer random, so its replicates on fixed files are dropped` }] : []),
      ...codeCauses(name, editedFiles(stored, plan, was, is), was.hash !== is.hash),
    ];
  });
}

/** `name` is what messages call the policy or the metric. */
function codeCauses(name: string, files: readonly string[], hasOursChanged: boolean): Cause[] {
  return [
    ...files.map((file) => ({ text: `${name}: the file ${file} has changed`, edited: name })),
    ...(hasOursChanged ? [{ text: `${name}: Allot's code for it has changed`, isOurs: true }] : []),
  ];
}

/** No schedule is stored, so even a new metric needs every row to be run again. */
function metricCauses(stored: Plan, plan: Plan): Cause[] {
  const before = metricsLacking(stored, plan);
  const after = metricsLacking(plan, stored);
  const changed = [...before].flatMap(([name, was]): Cause[] => {
    const is = after.get(name);
    if (!is) return [{ text: `${name} is dropped, which makes all rows stale` }];
    if (was.definition !== is.definition) {
      return [{ text: `${name}: its command, module or options have changed`, edited: name }];
    }
    const files = editedFiles(stored, plan, was.dependency, is.dependency);
    return codeCauses(name, files, was.dependency.hash !== is.dependency.hash);
  });
  const added = [...after.keys()].filter((name) => !before.has(name));
  return [...changed, ...added.map((name) => ({ text: `${name} is new, and no stored row has its numbers` }))];
}

/** The metrics of `plan` that `other` does not have just so, by what messages call them. */
function metricsLacking(plan: Plan, other: Plan): Map<string, { definition: string; dependency: Dependency }> {
  const own = metricSignatures(plan);
  const others = metricSignatures(other);
  const lacking = new Map<string, { definition: string; dependency: Dependency }>();
  for (const [index, spec] of (plan.scenario.metrics ?? []).entries()) {
    if (others.includes(own[index])) continue;
    lacking.set(metricLabel(spec), { definition: metricDefinition(spec), dependency: plan.behaviour.metrics![index] });
  }
  return lacking;
}
