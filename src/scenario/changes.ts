// Why stored rows do not fit a new plan.
import { quote } from "../model/errors.js";
import { FORMAT_1 } from "./behaviour.js";
import { canonical } from "./canonical.js";
import { filesOf } from "./instances.js";
import { changedFiles } from "./module-files.js";
import type { Plan, Setting } from "./plan.js";
import { definitionOf } from "./policy-spec.js";

export interface Cause {
  readonly text: string;
  /** The user has changed nothing, and Allot has. */
  readonly isOurs?: boolean;
}

/** Empty if every row of the stored plan is a row of the new one. */
export function staleCauses(stored: Plan, plan: Plan): Cause[] {
  const [before, after] = [stored.scenario, plan.scenario];
  const isFormat1 = stored.behaviour.core === FORMAT_1;
  const ours = isFormat1
    ? "an earlier Allot made all rows, and this one corrects some"
    : "the part of Allot that all rows depend on has changed";
  const texts = [
    ...(["seed", "solver", "gap"] as const)
      .filter((key) => before[key] !== after[key])
      .map((key) => `the scenario's "${key}" has changed from ${before[key]} to ${after[key]}`),
    ...(["processors", "noise"] as const).flatMap((key) => {
      const dropped = before[key].filter((value) => !after[key].includes(value));
      return dropped.length > 0 ? [`the scenario's "${key}" has dropped ${dropped.join(", ")}`] : [];
    }),
    ...new Set(workloadCauses(stored, plan, isFormat1)),
  ];
  return [
    ...(stored.behaviour.core === plan.behaviour.core ? [] : [{ text: ours, isOurs: true }]),
    ...texts.map((text) => ({ text })),
    ...policyCauses(stored, plan, isFormat1),
  ];
}

function* workloadCauses(stored: Plan, plan: Plan, isFormat1: boolean): Generator<string> {
  const idOf = (setting: Setting): string => `${setting.workload} ${setting.key} ${setting.noise}`;
  const placeOf = ({ workload, parameters }: Setting): string => canonical([workload, parameters]);
  const byId = new Map(plan.settings.map((setting) => [idOf(setting), setting]));
  const byPlace = new Map(plan.settings.map((setting) => [placeOf(setting), setting]));
  for (const old of stored.settings.filter(({ noise }) => plan.scenario.noise.includes(noise))) {
    const now = byId.get(idOf(old)) ?? byPlace.get(placeOf(old));
    const name = `workload ${quote(old.workload)}`;
    if (!now) {
      const values = stored.columns.flatMap((column) =>
        column in old.parameters ? [`${column}=${old.parameters[column]}`] : [],
      );
      yield `${name}${values.length > 0 ? ` with ${values.join(", ")}` : ""} is dropped, or its parameters have changed`;
      continue;
    }
    const [was, is] = [stored.behaviour.workloads[old.index], plan.behaviour.workloads[now.index]];
    if (old.key !== now.key || (!isFormat1 && canonical(was) !== canonical(is))) {
      const edited = changedFiles(was.files ?? {}, is.files ?? {});
      const files = edited.length > 0 ? edited : filesOf(plan.scenario.workloads[now.index]);
      yield `${name}: the file ${files.join(" or ")} has changed, or is read differently`;
    }
    if (now.replicates < old.replicates && !(isFormat1 && stored.scenario.replicates <= plan.scenario.replicates)) {
      yield `replicates above ${now.replicates} are dropped`;
    }
  }
}

function policyCauses(stored: Plan, plan: Plan, isFormat1: boolean): Cause[] {
  return stored.scenario.policies.flatMap((old, index): Cause[] => {
    const name = `policy ${quote(old.name!)}`;
    const position = plan.scenario.policies.findIndex((spec) => spec.name === old.name);
    if (position < 0) return [{ text: `${name} is dropped` }];
    if (definitionOf(old) !== definitionOf(plan.scenario.policies[position])) {
      return [{ text: `${name}: its options have changed` }];
    }
    if (isFormat1) return [];
    const [was, is] = [stored.behaviour.policies[index], plan.behaviour.policies[position]];
    return [
      ...changedFiles(was.files ?? {}, is.files ?? {}).map((file) => ({
        text: `${name}: the file ${file} has changed`,
      })),
      ...(was.hash === is.hash ? [] : [{ text: `${name}: Allot's code for it has changed`, isOurs: true }]),
    ];
  });
}
