// A study as it will be laid out, before anything has run. Tables and figures are tried on it, so that a slip costs no time.
import { drawnIn, instanceId, type Plan, type Setting } from "../scenario/plan.js";
import type { Study } from "../scenario/prepare.js";
import { hasOptimal, parameterCells, parameterNames } from "./rows.js";
import type { RunRow, StoredStudy } from "./study-rows.js";

/** Stands for every number that only a run can tell. It suits all measures, statistics and axes. */
const ANY = 1;

/** It has one run of each policy in each cell. Its names are right, and its numbers mean nothing. */
export function blankStudy({ plan }: Study): StoredStudy {
  const { policies } = plan.scenario;
  const figures = blankFigures(plan);
  const runs = plan.settings.flatMap((setting) =>
    setting.processors.flatMap((processors) =>
      policies.map((_, policy) => ({ ...namesOf(plan, setting, processors, policy), ...figures })),
    ),
  );
  return {
    dir: "the study",
    manifest: plan,
    specs: policies,
    runs,
    policies: policies.map(({ name }) => name!),
    parameters: parameterNames(plan),
    metrics: [],
  };
}

type Names = Pick<RunRow, "instance" | "processors" | "policy" | "workload" | "seed" | "case" | "drawn" | "parameters">;

function namesOf(plan: Plan, setting: Setting, processors: number, policy: number): Names {
  const spec = plan.scenario.policies[policy];
  const instance = instanceId(setting, 1);
  return {
    instance,
    processors,
    policy: spec.name!,
    workload: setting.workload,
    seed: setting.stream,
    case: `${instance} on ${processors}`,
    drawn: drawnIn(setting, spec),
    parameters: parameterCells(plan, setting, policy).map((cell) => String(cell ?? "")),
  };
}

/** A figure is null only where the plan shows that no run will have it. */
function blankFigures(plan: Plan): Omit<RunRow, keyof Names> {
  const optimum = hasOptimal(plan) ? ANY : null;
  const tight = plan.scenario.tight ? ANY : null;
  const flowTime = plan.settings.some(({ hasReleases }) => hasReleases) ? ANY : null;
  return {
    hash: "",
    status: "ok",
    note: "",
    replicate: 1,
    origin: null,
    metrics: [],
    tasks: ANY,
    edges: ANY,
    makespan: ANY,
    ratio: ANY,
    guarantee: ANY,
    work: ANY,
    utilization: ANY,
    lowerBound: ANY,
    simpleBound: ANY,
    gap: ANY,
    seconds: ANY,
    resizes: ANY,
    failures: ANY,
    optimum,
    toOptimum: optimum,
    tightBound: tight,
    toTight: tight,
    meanFlowTime: flowTime,
    maxFlowTime: flowTime,
  };
}
