// The axes of a study that belong to its machine, apart from the processors. None of them changes a seed.
import { quote } from "../base/errors.js";
import { asNumber, asTime, fail, type Fields } from "../base/fields.js";
import { checkLimit } from "../base/limits.js";
import { asAmount, asMemory, parseByResource, RATE_RANGE } from "../model/json/limits.js";
import { byResource, type ByResource, type MachineOptions } from "../model/json/stated-limits.js";
import { keyOf } from "../workloads/seeds.js";
import { axisValues, combinations, type Parameters } from "../workloads/sweep.js";
import { canonical } from "./canonical.js";

type Key = keyof MachineOptions;
type Values = Required<MachineOptions>;

/** The values that each of the machine's options takes. One that is absent is left to the files. */
export type MachineAxes = { readonly [Each in Key]?: readonly Values[Each][] };

interface Axis<Value> {
  parse(json: unknown, place: string): Value[];
  /** A value's cells in runs.csv. */
  cells(value: Value): Parameters;
  /** A value's part in the name of an instance. Rows are stored under it, so it must never change. */
  tag(value: Value): string;
  /** For messages. */
  text(value: Value): string;
}

interface NumberAxis extends Axis<number> {
  readonly column: string;
  parseOne(json: unknown, place: string): number;
}

function numberAxis(column: string, tag: string, parse: (json: unknown, place: string) => number): NumberAxis {
  return {
    column,
    parseOne: parse,
    parse: (json, place) => axisValues(json, place, parse),
    cells: (value) => ({ [column]: value }),
    tag: (value) => `${tag}${value}-`,
    text: String,
  };
}

/** A value is all the capacities of one machine. So a scenario may sweep each by itself, or list whole machines. */
const RESOURCES: Axis<ByResource<number>> = {
  parse: parseCapacities,
  cells: (value) => Object.fromEntries(Object.entries(value).map(([name, amount]) => [`resources.${name}`, amount])),
  // A resource's name may end in a digit, or be unsafe in a shell.
  tag: (value) => `resources${keyOf(value)}-`,
  text: (value) => JSON.stringify(value),
};

const NUMBER_AXES = {
  memory: numberAxis("memory", "memory", asMemory),
  resizeCost: numberAxis("resize_cost", "cost", asTime),
  failureRate: numberAxis("failure_rate", "rate", (json, place) => asNumber(json, place, RATE_RANGE)),
};

/** In the order of their columns. The last varies fastest. */
const AXES: { readonly [Each in Key]-?: Axis<Values[Each]> } = {
  memory: NUMBER_AXES.memory,
  resizeCost: NUMBER_AXES.resizeCost,
  resources: RESOURCES,
  failureRate: NUMBER_AXES.failureRate,
};

export const MACHINE_AXES = Object.keys(AXES) as Key[];

function axisOf(key: Key): Axis<Values[Key]> {
  return AXES[key];
}

function parseCapacities(json: unknown, place: string): ByResource<number>[] {
  const machines = axisValues(json, place, (entry, at) => {
    const { memory, resources = {} } = parseByResource({ resources: entry }, "", (amounts, _, name) =>
      axisValues(amounts, `${at}.${name}`, (amount, where) => asAmount(amount, where, name)),
    );
    if (memory) fail(at, 'memory cannot be part of a list of machines; give it as the scenario\'s "memory"');
    return combinations(resources, at) as ByResource<number>[];
  }).flat();
  const distinct = distinctOf(machines);
  if (distinct.length < machines.length) fail(place, "the same capacities are in the list twice");
  checkSpellings(machines, place);
  return machines;
}

function distinctOf<Value>(values: readonly Value[]): Value[] {
  return [...new Map(values.map((value) => [canonical(value), value])).values()];
}

/** Columns are read back without regard to case, since a spreadsheet may have saved them. */
function checkSpellings(machines: readonly ByResource<number>[], place: string): void {
  const spellings = new Map<string, string>();
  for (const name of machines.flatMap(Object.keys)) {
    const earlier = spellings.get(name.toLowerCase()) ?? name;
    if (earlier !== name) fail(place, `${quote(earlier)} and ${quote(name)} differ only in case; rename one`);
    spellings.set(name.toLowerCase(), name);
  }
}

/** As in an instance, memory may stand among the resources. It comes out under its own key. */
function withMemoryApart(fields: Fields): Fields {
  if (fields.resources === undefined || Array.isArray(fields.resources)) return fields;
  return { ...fields, ...parseByResource(fields, "", (value) => value) };
}

export function parseMachineAxes(scenario: Fields): MachineAxes {
  const fields = withMemoryApart(scenario);
  const given = MACHINE_AXES.filter((key) => fields[key] !== undefined);
  return Object.fromEntries(given.map((key) => [key, AXES[key].parse(fields[key], key)]));
}

/** Each option that is given replaces its axis. A capacity replaces that resource's alone. */
export function overriddenAxes(axes: MachineAxes, given: MachineOptions): MachineAxes {
  const valuesOf = (key: Key): readonly Values[Key][] | undefined => {
    if (given[key] === undefined) return axes[key];
    if (key !== "resources") return [given[key]];
    const machines = axes.resources ?? [{}];
    return distinctOf(machines.map((own) => byResource(Object.entries({ ...own, ...given.resources }))!));
  };
  return Object.fromEntries(MACHINE_AXES.map((key) => [key, valuesOf(key)]).filter(([, values]) => values));
}

/** Every combination of the axes. */
export function machinesOf(axes: MachineAxes): MachineOptions[] {
  let machines: MachineOptions[] = [{}];
  for (const key of MACHINE_AXES) {
    const values = axes[key];
    if (!values) continue;
    checkLimit("workload settings in a study", machines.length * values.length);
    machines = machines.flatMap((machine) => values.map((value) => ({ ...machine, [key]: value })));
  }
  return machines;
}

function statedIn(machine: MachineOptions): [Axis<Values[Key]>, Values[Key]][] {
  return MACHINE_AXES.flatMap((key) => (machine[key] === undefined ? [] : [[axisOf(key), machine[key]]]));
}

/** Under the names of their columns. */
export function machineCells(machine: MachineOptions): Parameters {
  return Object.assign({}, ...statedIn(machine).map(([axis, value]) => axis.cells(value)));
}

/** One value of one of these axes, as its column and cell. The axis may go by its key or its column. */
export function machinePoint(name: string, json: unknown, place: string): [string, number] | undefined {
  const resource = /^resources\.(.*)$/s.exec(name)?.[1];
  if (resource === "memory") return machinePoint(resource, json, place);
  if (resource !== undefined) return [name, asAmount(json, place, resource)];
  for (const [key, axis] of Object.entries(NUMBER_AXES)) {
    if (name === key || name === axis.column) return [axis.column, axis.parseOne(json, place)];
  }
  return undefined;
}

/** Tells a study's machines apart. It is empty for one that has only processors. */
export function machineTag(machine: MachineOptions): string {
  return statedIn(machine)
    .map(([axis, value]) => axis.tag(value))
    .join("");
}

/** The values of one axis, for messages. */
export function axisTexts(axes: MachineAxes, key: Key): string[] {
  return axes[key]?.map((value) => axisOf(key).text(value)) ?? ["the default"];
}
