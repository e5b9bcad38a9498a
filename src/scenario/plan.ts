// What a study consists of, as a pure function of its definition.
import { sum } from "../base/arrays.js";
import { quote } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { checkLimit } from "../base/limits.js";
import type { MachineOptions } from "../model/json/stated-limits.js";
import { drawsAnything } from "../workloads/coverage.js";
import { sweptNames, type Parameters } from "../workloads/sweep.js";
import { checkPoint, isNear, NEVER_NEAR } from "./around.js";
import { metricSignatures, signature, type Behaviour, type Dependency } from "./behaviour.js";
import { defaultName, idStem, variantKey, sourceKey, streamKey } from "./case-names.js";
import { machineCells, machinesOf, machineTag } from "./machine-axes.js";
import { definitionOf, isRandom, sweptValues, type PolicySpec } from "./policy-spec.js";
import { OWN, type Scenario } from "./scenario.js";
import { withoutUnusedLabels } from "./unused-parts.js";
import { cellsOfAxes, columnOf, parametersOf, sweepWorkload, type Source } from "./workload-spec.js";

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
  /** The sizes of the machines that it runs on. */
  readonly processors: readonly number[];
  /** Tells apart the settings that have the same draws, and other limits, data or machines. Empty without those. */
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
  /** What its seeds are made from. Settings that share it have the same graphs. */
  readonly stream: string;
  /** Whether its estimated times differ from one replicate to the next. */
  readonly isDrawn: boolean;
  /** For a file about which nothing is drawn, not even noise or failures: what stands for its seed. */
  readonly fixedSeed?: string;
  /** Its workload's place in the scenario. */
  readonly index: number;
  /** Stands for all that its instances, their bounds and the metrics of their runs depend on. */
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

type Condition = Pick<Setting, "noise" | "machine">;

/** Every combination of the scenario's own axes, apart from the processors. */
function conditionsOf(scenario: Scenario): Condition[] {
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

export function planStudy(definition: Definition): Plan {
  const { scenario, inputs, contents, behaviour } = definition;
  const { policies, around } = scenario;
  if (around) checkPoint(around, axesOf(definition));

  const settings: Setting[] = [];
  const conditions = conditionsOf(scenario);
  let units = 0;
  for (const workload of sweptWorkloads(definition)) {
    for (const condition of conditions) {
      const setting = settingOf(definition, workload, condition, units);
      if (setting.processors.length === 0) continue;
      settings.push(setting);
      checkLimit("workload settings in a study", settings.length);
      units += setting.replicates * setting.processors.length;
    }
  }
  const planned = new Set(settings.map(({ index }) => index));
  for (const index of scenario.workloads.keys()) if (!planned.has(index)) fail(`workloads[${index}]`, NEVER_NEAR);
  checkLimit("runs in a study", units * policies.length);
  return {
    scenario,
    inputs,
    contents,
    behaviour,
    signatures: policies.map((spec, index) => signature(definitionOf(spec), behaviour.policies[index])),
    settings: settings.map((setting) => withoutUnusedLabels(setting, usesOf(setting, behaviour))),
    columns: parameterColumns(scenario, settings),
    policyColumns: [...new Set(policies.flatMap((spec) => Object.keys(sweptValues(spec))))],
    units,
  };
}

/** A workload with its own axes fixed, but not yet the scenario's. */
interface SweptWorkload extends Pick<Setting, "workload" | "source" | "parameters" | "key" | "stream" | "index"> {
  /** Its own part of a setting's variant. */
  readonly variant: string;
}

function* sweptWorkloads({ scenario, contents }: Definition): Generator<SweptWorkload> {
  const places = new Map<string, string>();
  for (const [index, spec] of scenario.workloads.entries()) {
    const place = `workloads[${index}]`;
    for (const { source, parameters } of sweepWorkload(spec, place, scenario.around)) {
      const workload = spec.name ?? defaultName(source);
      const key = sourceKey(source, contents[index]);
      const variant = variantKey(source);
      const stem = idStem(workload, key) + variant;
      if (places.has(stem)) {
        const remedies = `drop one, or give it another "name". To vary one factor at a time, use one workload and "around"`;
        fail(place, `${quote(workload)} repeats instances of ${places.get(stem)}; ${remedies}`);
      }
      places.set(stem, place);
      const stream = scenario.paired ? streamKey(scenario, source, contents[index]) : key;
      yield { workload, source, parameters, key, stream, index, variant };
    }
  }
}

function settingOf(definition: Definition, swept: SweptWorkload, condition: Condition, firstUnit: number): Setting {
  const { scenario, contents, behaviour } = definition;
  const { workload, source, key, stream, index } = swept;
  const { noise, machine } = condition;
  const own = behaviour.workloads[index];
  const parameters = { ...swept.parameters, noise, ...machineCells(machine) };
  const isRun = (processors: number): boolean => isNear(scenario.around, { ...parameters, processors });
  const { canFail, drawsFailures } = failuresIn(own, machine);
  const isDrawn = !("file" in source) || drawsAnything(source, own.uses ?? []);
  // Repeating a fixed instance would pass one sample off as many.
  const isFixed = !isDrawn && noise === 0 && !drawsFailures;
  const variant = swept.variant + machineTag(machine) + (scenario.paired && !isFixed ? "paired-" : "");
  const parts = [source, ...Object.values(source.kinds ?? {})];
  return {
    workload,
    source,
    noise,
    machine,
    processors: machineSizes(scenario, own).filter(isRun),
    variant,
    hasReleases: own.hasReleases || parts.some(({ release }) => release !== undefined),
    canFail,
    drawsFailures,
    parameters,
    replicates: isFixed && !scenario.policies.some(isRandom) ? 1 : scenario.replicates,
    key,
    stream,
    isDrawn,
    fixedSeed: isFixed ? `file/${contents[index]}` : undefined,
    index,
    signature: signatureOf(definition, { workload, key, variant, noise, index }),
    firstUnit,
  };
}

/**
 * What a workload's instances depend on. The size of the machine belongs to each row, however it was chosen. What a
 * generator uses decides only labels, and may change as its study grows.
 */
export function decidingInstances(dependency: Dependency): Dependency {
  return { ...dependency, processors: undefined, usesByKey: undefined };
}

function usesOf({ index, key }: Setting, { workloads }: Behaviour): readonly string[] | undefined {
  return workloads[index].usesByKey?.[key] ?? workloads[index].uses;
}

function signatureOf(
  { scenario, behaviour }: Definition,
  { workload, key, variant, noise, index }: Pick<Setting, "workload" | "key" | "variant" | "noise" | "index">,
): string {
  return signature(
    behaviour.core,
    decidingInstances(behaviour.workloads[index]),
    scenario.seed,
    scenario.solver,
    scenario.gap,
    workload,
    key + variant,
    noise,
    ...(scenario.tight ? ["tight"] : []),
    ...(scenario.knowledge ? [scenario.knowledge] : []),
    // Their order changes no row.
    ...metricSignatures({ scenario, behaviour }).sort(),
  );
}

function machineSizes({ processors }: Scenario, own: Dependency): number[] {
  const sizes = processors.map((size) => (size === OWN ? own.processors : size));
  return [...new Set(sizes.map((size) => size ?? fail("processors", "a workload has no machine of its own")))];
}

/** The values of all that can be an axis, under the names of their columns. */
export function axesOf({ scenario, behaviour }: Definition): Map<string, Set<number | string>> {
  const axes = new Map<string, Set<number | string>>();
  const add = (column: string, cell: number | string): void => {
    axes.set(column, (axes.get(column) ?? new Set()).add(cell));
  };
  for (const [index, spec] of scenario.workloads.entries()) {
    for (const size of machineSizes(scenario, behaviour.workloads[index])) add("processors", size);
    for (const [column, cell] of cellsOfAxes(spec)) add(column, cell);
  }
  for (const { noise, machine } of conditionsOf(scenario)) {
    for (const [column, cell] of Object.entries({ noise, ...machineCells(machine) })) add(column, cell);
  }
  return axes;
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
  for (const axis of Object.keys(scenario.around ?? {})) if (axis !== "processors") columns.add(axis);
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

export function countRuns({ settings, scenario: { policies } }: Plan): number {
  const random = policies.filter(isRandom).length;
  const runsOf = ({ replicates, fixedSeed }: Setting): number =>
    policies.length + (replicates - 1) * (fixedSeed ? random : policies.length);
  return sum(settings.map((setting) => setting.processors.length * runsOf(setting)));
}

/** Finds a unit by what the journal calls it, if the plan has it. */
export function unitFinder(plan: Plan): (setting: string, processors: number, replicate: number) => number | undefined {
  const settings = new Map(plan.settings.map((setting) => [setting.signature, setting]));
  return (key, processors, replicate) => {
    const setting = settings.get(key);
    const machine = setting?.processors.indexOf(processors) ?? -1;
    if (!setting || machine < 0 || replicate > setting.replicates) return undefined;
    return setting.firstUnit + machine * setting.replicates + replicate - 1;
  };
}

export function unitAt({ settings }: Plan, index: number): Unit {
  let [low, high] = [0, settings.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (settings[middle].firstUnit <= index) low = middle;
    else high = middle - 1;
  }
  const setting = settings[low];
  const offset = index - setting.firstUnit;
  const processors = setting.processors[Math.floor(offset / setting.replicates)];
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
