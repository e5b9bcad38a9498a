// What a study consists of, as a pure function of its definition.
import { sum } from "../base/arrays.js";
import { quote } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { checkLimit } from "../base/limits.js";
import type { MachineOptions } from "../model/json/stated-limits.js";
import { drawsAnything } from "../workloads/coverage.js";
import { sweptNames, type Parameters } from "../workloads/sweep.js";
import { signature, type Behaviour, type Dependency } from "./behaviour.js";
import { defaultName, idStem, limitsKey, sourceKey } from "./case-names.js";
import { machineCells, machinesOf, machineTag } from "./machine-axes.js";
import { definitionOf, isRandom, sweptValues, type PolicySpec } from "./policy-spec.js";
import type { Scenario } from "./scenario.js";
import { columnOf, parametersOf, sweepWorkload, type Source } from "./workload-spec.js";

/** Everything that decides a study's rows. */
export interface Definition {
  /** With globs expanded and every policy named. */
  readonly scenario: Scenario;
  /** SHA-256 of each file that is read, by its path from the scenario. */
  readonly inputs: Record<string, string>;
  /** For each workload that is a file, a hash of its tasks, which does not depend on how the file was saved. */
  readonly contents: readonly (string | null)[];
  readonly behaviour: Behaviour;
}

/** A workload with every axis fixed. */
export interface Setting {
  readonly workload: string;
  readonly source: Source;
  readonly noise: number;
  readonly machine: MachineOptions;
  /** Tells apart the settings that have the same draws, and other limits or machines. Empty without those. */
  readonly variant: string;
  /** Its rows have flow times. */
  readonly hasReleases: boolean;
  /** A rate or a number of failures is stated for it, even if that is 0. */
  readonly canFail: boolean;
  /** Its replicates differ in their failures. */
  readonly drawsFailures: boolean;
  readonly parameters: Parameters;
  readonly replicates: number;
  /** A hash of the workload's own parameters, and of nothing else in the scenario. */
  readonly key: string;
  /** Whether its estimated times differ from one replicate to the next. */
  readonly isDrawn: boolean;
  /** For a file about which nothing is drawn, not even noise or failures: what stands for its seed. */
  readonly fixedSeed?: string;
  /** Its workload's place in the scenario. */
  readonly index: number;
  /** Stands for all that its instances and their bounds depend on. */
  readonly signature: string;
  readonly firstUnit: number;
}

/** One instance on one machine: the work that shares an LP. */
export interface Unit {
  readonly setting: Setting;
  readonly processors: number;
  /** From 1. */
  readonly replicate: number;
}

export interface Plan extends Definition {
  readonly settings: readonly Setting[];
  /** The parameters that are swept, or that tell workloads of one name apart. */
  readonly columns: readonly string[];
  /** The policies' swept options, such as `policy.rho`. */
  readonly policyColumns: readonly string[];
  /** For each policy, what stands for its name, its options and its code. */
  readonly signatures: readonly string[];
  /** Units are numbered by setting, then machine, then replicate. */
  readonly units: number;
}

/** Every combination of the scenario's own axes, apart from the processors. */
function conditionsOf(scenario: Scenario): Pick<Setting, "noise" | "machine">[] {
  const machines = machinesOf(scenario);
  checkLimit("workload settings in a study", scenario.noise.length * machines.length);
  return scenario.noise.flatMap((noise) => machines.map((machine) => ({ noise, machine })));
}

/** `own` is what the workload's file or generator states. The scenario's rate overrides it. */
function failuresIn(own: Dependency, machine: MachineOptions): Pick<Setting, "canFail" | "drawsFailures"> {
  const rate = machine.failureRate ?? own.failureRate;
  return {
    canFail: rate !== undefined || own.statesFailures !== undefined,
    drawsFailures: rate !== undefined && rate > 0 && own.statesFailures !== "all",
  };
}

export function planStudy({ scenario, inputs, contents, behaviour }: Definition): Plan {
  const { seed, solver, gap, policies } = scenario;

  const settings: Setting[] = [];
  const places = new Map<string, string>();
  const conditions = conditionsOf(scenario);
  let units = 0;
  scenario.workloads.forEach((spec, index) => {
    const place = `workloads[${index}]`;
    for (const { source, parameters } of sweepWorkload(spec, place)) {
      checkLimit("workload settings in a study", settings.length + conditions.length);
      const workload = spec.name ?? defaultName(source);
      const key = sourceKey(source, contents[index]);
      const limits = limitsKey(source);
      const stem = idStem(workload, key) + limits;
      const hasReleases =
        behaviour.workloads[index].hasReleases ||
        [source, ...Object.values(source.kinds ?? {})].some(({ release }) => release !== undefined);
      if (places.has(stem)) {
        fail(place, `${quote(workload)} repeats instances of ${places.get(stem)}; drop one, or give it another "name"`);
      }
      places.set(stem, place);
      for (const { noise, machine } of conditions) {
        const variant = limits + machineTag(machine);
        const { canFail, drawsFailures } = failuresIn(behaviour.workloads[index], machine);
        // Repeating a fixed instance would pass one sample off as many.
        const isDrawn = !("file" in source) || drawsAnything(source, behaviour.workloads[index].uses ?? []);
        const isFixed = !isDrawn && noise === 0 && !drawsFailures;
        const replicates = isFixed && !policies.some(isRandom) ? 1 : scenario.replicates;
        const fixedSeed = isFixed ? `file/${contents[index]}` : undefined;
        settings.push({
          workload,
          source,
          ...{ noise, machine, variant, hasReleases, canFail, drawsFailures },
          parameters: { ...parameters, noise, ...machineCells(machine) },
          replicates,
          key,
          isDrawn,
          fixedSeed,
          index,
          signature: signature(
            behaviour.core,
            behaviour.workloads[index],
            seed,
            solver,
            gap,
            workload,
            key + variant,
            noise,
            ...(scenario.tight ? ["tight"] : []),
            ...(scenario.knowledge ? [scenario.knowledge] : []),
          ),
          firstUnit: units,
        });
        units += replicates * scenario.processors.length;
      }
    }
  });
  checkLimit("runs in a study", units * scenario.policies.length);
  const signatures = policies.map((spec, index) => signature(definitionOf(spec), behaviour.policies[index]));
  return {
    scenario,
    inputs,
    contents,
    behaviour,
    signatures,
    settings,
    columns: parameterColumns(scenario, settings),
    policyColumns: [...new Set(policies.flatMap((spec) => Object.keys(sweptValues(spec))))],
    units,
  };
}

function parameterColumns(scenario: Scenario, settings: readonly Setting[]): string[] {
  const columns = new Set(scenario.workloads.flatMap((spec) => sweptNames(parametersOf(spec)).map(columnOf)));
  const firstOf = new Map<string, Parameters>();
  for (const { workload, parameters } of settings) {
    const first = firstOf.get(workload) ?? parameters;
    firstOf.set(workload, first);
    for (const name in { ...first, ...parameters }) if (first[name] !== parameters[name]) columns.add(name);
  }
  if (scenario.noise.some((sigma) => sigma > 0)) columns.add("noise");
  for (const machine of machinesOf(scenario)) {
    for (const name of Object.keys(machineCells(machine))) columns.add(name);
  }
  return [...columns];
}

/** What chance has a part in a row. With none, the row is all there is to know. */
export interface Drawn {
  readonly graph: boolean;
  readonly noise: boolean;
  readonly failures: boolean;
  readonly policy: boolean;
}

/** `hasDrawn` is what the run itself showed, whatever its policy says. */
export function drawnIn(setting: Setting, spec: PolicySpec, hasDrawn = false): Drawn {
  return {
    graph: setting.isDrawn,
    noise: setting.noise > 0,
    failures: setting.drawsFailures,
    policy: hasDrawn || isRandom(spec),
  };
}

/** Whether the instance itself is a sample, whatever its policy does. */
export function isSampled({ graph, noise, failures }: Drawn): boolean {
  return graph || noise || failures;
}

/** Copies are no samples: a policy that does not draw runs once on a fixed file, whatever the others do. */
export function hasRun({ scenario }: Plan, { setting, replicate }: Omit<Unit, "processors">, policy: number): boolean {
  return replicate === 1 || !setting.fixedSeed || isRandom(scenario.policies[policy]);
}

export function policiesOf(plan: Plan, unit: Omit<Unit, "processors">): number[] {
  return [...plan.signatures.keys()].filter((policy) => hasRun(plan, unit, policy));
}

export function countRuns({ settings, scenario: { policies, processors } }: Plan): number {
  const random = policies.filter(isRandom).length;
  const runsOf = ({ replicates, fixedSeed }: Setting): number =>
    policies.length + (replicates - 1) * (fixedSeed ? random : policies.length);
  return processors.length * sum(settings.map(runsOf));
}

/** Finds a unit by what the journal calls it, if the plan has it. */
export function unitFinder(plan: Plan): (setting: string, processors: number, replicate: number) => number | undefined {
  const settings = new Map(plan.settings.map((setting) => [setting.signature, setting]));
  return (key, processors, replicate) => {
    const [setting, machine] = [settings.get(key), plan.scenario.processors.indexOf(processors)];
    if (!setting || machine < 0 || replicate > setting.replicates) return undefined;
    return setting.firstUnit + machine * setting.replicates + replicate - 1;
  };
}

export function unitAt({ settings, scenario }: Plan, index: number): Unit {
  let [low, high] = [0, settings.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (settings[middle].firstUnit <= index) low = middle;
    else high = middle - 1;
  }
  const setting = settings[low];
  const offset = index - setting.firstUnit;
  const processors = scenario.processors[Math.floor(offset / setting.replicates)];
  return { setting, processors, replicate: (offset % setting.replicates) + 1 };
}

/** The same on every machine size, and safe to type in a shell. */
export function instanceId({ workload, key, variant, noise }: Setting, replicate: number): string {
  return `${idStem(workload, key)}-${variant}${noise > 0 ? `noise${noise}-` : ""}${replicate}`;
}

export function findInstance(plan: Plan, id: string): Omit<Unit, "processors"> | undefined {
  const replicate = Number(/\d+$/.exec(id)?.[0]);
  const setting = plan.settings.find(
    (one) => replicate >= 1 && replicate <= one.replicates && instanceId(one, replicate) === id,
  );
  return setting && { setting, replicate };
}
