// Reads and checks everything that a study needs, before any output is touched.
import { resolve } from "node:path";
import type { SolverName } from "../allotment/solve.js";
import { within, withinAsync, type Warn } from "../base/errors.js";
import { asObject } from "../base/fields.js";
import { parseMachine, type MemoryAmount } from "../model/json/limits.js";
import type { ByResource } from "../model/json/stated-limits.js";
import type { Knowledge } from "../scheduling/knowledge.js";
import { allDependencies, type Behaviour } from "./behaviour.js";
import { checkPlan } from "./check-plan.js";
import { OwnCode } from "./code.js";
import { DiskSources } from "./disk-sources.js";
import { InstanceMaker } from "./instances.js";
import { machineCells, overriddenAxes } from "./machine-axes.js";
import { planStudy, type Plan } from "./plan.js";
import { readMetrics } from "./read-metrics.js";
import { readPolicies } from "./read-policies.js";
import { readWorkloads } from "./read-workloads.js";
import { parseScenario, type Scenario } from "./scenario.js";
import type { Hashes } from "./user-files.js";

export interface Study {
  readonly plan: Plan;
  /** What the scenario's paths are relative to. */
  readonly baseDir: string;
  /** The scenario's file, if it has one, and all that it names. */
  readonly inputPaths: readonly string[];
  /** Where it is written unless the user says otherwise. */
  readonly defaultOut: string;
  /** For messages. */
  readonly label: string;
  /** The scenario's figures and tables, as it has them. No row depends on them, so they are not stored. */
  readonly outputs?: unknown;
}

/** These replace the scenario's own. A capacity replaces that resource's alone. */
export interface Overrides {
  /** The machine's memory, and not a task's. It is also called `memoryLimit`. */
  readonly memory?: MemoryAmount;
  /** The machine's capacities. They are also called `resourceLimits`. */
  readonly resources?: ByResource<MemoryAmount>;
  /** The time that a task loses whenever it is given another processor count. */
  readonly resizeCost?: number;
  /** λ: each attempt of a task fails with the probability 1 − exp(−λ·p(1)). */
  readonly failureRate?: number;
  /** With "ready", a policy learns of a task only when the task becomes ready. */
  readonly knowledge?: Knowledge;
  /** What solves the LP of the lower bound. */
  readonly solver?: SolverName;
  /** Lets the solver stop at this certified relative gap. */
  readonly gap?: number;
}

export interface PrepareOptions {
  /** For a scenario given as an object. */
  readonly baseDir?: string;
  readonly overrides?: Overrides;
  readonly warn: Warn;
}

/** `source` is a scenario as it was found. */
export async function prepareScenario(source: Located, { warn, overrides = {} }: PrepareOptions): Promise<Study> {
  const { json, label, baseDir, out } = source;
  const given = within(label, () => overriddenScenario(source, overrides));
  const surroundings = { baseDir, label, code: new OwnCode(), warn };
  const workloads = await readWorkloads(given, surroundings);
  const policies = await readPolicies(given.policies, surroundings);
  const metrics = given.metrics && (await readMetrics(given.metrics, surroundings));

  const behaviour: Behaviour = {
    core: surroundings.code.core(),
    policies: policies.map(({ dependency }) => dependency),
    workloads: workloads.map(({ dependency }) => dependency),
    ...(metrics && { metrics }),
  };
  const inputs: Hashes = Object.fromEntries(
    [...workloads.map((read) => read.inputs), ...allDependencies(behaviour).map(({ files }) => files)].flatMap(
      (hashes = {}) => Object.entries(hashes),
    ),
  );
  const plan = within(label, () =>
    planStudy({
      scenario: { ...given, policies: policies.map(({ spec }) => spec), workloads: workloads.map(({ spec }) => spec) },
      inputs,
      contents: workloads.map(({ content }) => content ?? null),
      behaviour,
    }),
  );
  const maker = new InstanceMaker(plan, new DiskSources(plan, baseDir));
  await withinAsync(label, () => checkPlan(plan, maker, workloads, warn));

  const folder = given.name.normalize().replace(/^\.|[^\p{L}\p{N}_.-]/gu, "_");
  return {
    plan,
    baseDir,
    inputPaths: [...(source.file ? [source.file] : []), ...Object.keys(inputs).map((file) => resolve(baseDir, file))],
    label,
    outputs: asObject(json, "").outputs,
    defaultOut: out ?? `results/${folder.slice(0, 80)}`,
  };
}

export interface Located {
  readonly json: unknown;
  readonly label: string;
  readonly file?: string;
  readonly baseDir: string;
  readonly name?: string;
  readonly out?: string;
}

function overriddenScenario({ json, name }: Located, overrides: Overrides): Scenario {
  const { solver, gap, knowledge } = overrides;
  const replaced = Object.entries({ solver, gap, knowledge }).filter(([, value]) => value !== undefined);
  const scenario = parseScenario({ ...asObject(json, ""), ...Object.fromEntries(replaced) }, name);
  const machine = parseMachine(overrides);
  // An axis that is replaced by one value stands at that value.
  const moved = Object.entries(machineCells(machine)).filter(([axis]) => Object.hasOwn(scenario.around ?? {}, axis));
  const around = scenario.around && { ...scenario.around, ...Object.fromEntries(moved) };
  return { ...scenario, ...overriddenAxes(scenario, machine), ...(around && { around }) };
}
