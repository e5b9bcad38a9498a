import {
  asChoice,
  asFilledList,
  asNumber,
  asObject,
  asText,
  child,
  fail,
  optional,
  type Fields,
} from "../base/fields.js";
import { FORMATS } from "../formats/format.js";
import { parseColumns } from "../formats/fields/account.js";
import { countsBySource } from "../formats/measurements/measured-on.js";
import { BLOCK_NUMBER, SPEED_RANGE, type FileOptions } from "../formats/file-options.js";
import { BETWEEN } from "../model/speedup/measured.js";
import { checkDataOfWorkload } from "../workloads/data-spec.js";
import {
  COMMON_KEYS,
  parseGeneratedSpec,
  parseGeneratedWorkload,
  taskParameters,
  type CommonFields,
  type GeneratedWorkload,
} from "../workloads/generated-workload.js";
import type { GraphSpec } from "../workloads/graphs.js";
import { parseOverride, type Overridable } from "../workloads/override.js";
import { cellOf, expandAxes, leavesOf, valuesOfAxes, type LeafTest, type Parameters } from "../workloads/sweep.js";
import { parseTaskSpec, type TaskSpec } from "../workloads/tasks.js";
import { isNear, NEVER_NEAR, type Point } from "./around.js";

export interface FileWorkload extends FileOptions, CommonFields {
  readonly file: string;
  readonly override?: readonly Overridable[];
}

/** As the scenario gives it, with its axes not yet swept. */
export type WorkloadSpec = FileWorkload | GeneratedWorkload;

/** A user's generator, with the parameters that it gets. */
export interface ModuleGraph {
  readonly module: string;
  readonly parameters: Fields;
  readonly override?: readonly Overridable[];
}

export type Source = TaskSpec &
  ({ readonly graph: GraphSpec } | { readonly generator: ModuleGraph } | { readonly file: FileWorkload });

const FILE_KEYS = [
  ...COMMON_KEYS,
  "file",
  "edges",
  "format",
  "speed",
  "encoding",
  "timeAttribute",
  "scaling",
  "between",
  "taskGraph",
  "timeTable",
  "columns",
  "measuredOn",
  "override",
];

export function parseWorkload(json: unknown, place: string): WorkloadSpec {
  const fields = asObject(json, place, ["graph", ...FILE_KEYS]);
  if ((fields.file === undefined) === (fields.graph === undefined)) fail(place, 'give either a "graph" or a "file"');
  if (fields.file === undefined) return parseGeneratedWorkload(fields, place);
  const field = <T>(key: string, parse: (value: unknown, place: string) => T): T | undefined =>
    optional(fields[key], child(place, key), parse);
  const name = field("name", asText);
  const kinds = field("kinds", asObject);
  checkDataOfWorkload(fields, place);
  return {
    name,
    file: field("file", asText)!,
    ...taskParameters({ ...fields, kinds }),
    override: parseOverride(fields.override, child(place, "override"), fields),
    edges: field("edges", asText),
    format: field("format", (value, at) => asChoice(value, at, "format", FORMATS)),
    speed: field("speed", (value, at) => asNumber(value, at, SPEED_RANGE)),
    encoding: field("encoding", asText),
    timeAttribute: field("timeAttribute", asText),
    scaling: field("scaling", (value, at) =>
      Array.isArray(value) ? asFilledList(value, at).map((each) => asText(each, at)) : asText(value, at),
    ),
    columns: field("columns", parseColumns),
    measuredOn: field("measuredOn", (value, at) => {
      countsBySource(value, Array.isArray(fields.scaling) ? fields.scaling.length : 1, at);
      return value as FileWorkload["measuredOn"];
    }),
    between: field("between", (value, at) => asChoice(value, at, "rule", BETWEEN)),
    taskGraph: field("taskGraph", (value, at) => asNumber(value, at, BLOCK_NUMBER)),
    timeTable: field("timeTable", (value, at) => asNumber(value, at, BLOCK_NUMBER)),
  };
}

/** The parts of a workload that can be columns, under their names. */
export function parametersOf(spec: WorkloadSpec): Fields {
  const override = spec.override?.join(" ");
  if (!("file" in spec)) return { graph: spec.graph, ...taskParameters(spec), override };
  const { file, edges, speed, timeAttribute, scaling, between, taskGraph, timeTable } = spec;
  const reading = {
    time_attribute: timeAttribute,
    scaling: scaling && [scaling].flat().join(" "),
    between,
    task_graph: taskGraph,
    time_table: timeTable,
    columns: JSON.stringify(spec.columns),
    measured_on: JSON.stringify(spec.measuredOn),
  };
  return { file, edges_file: edges, speed, ...reading, ...taskParameters(spec), override };
}

/** The columns `memory` and `resources.gpu` are the machine's. */
export function columnOf(parameter: string): string {
  return parameter.replace(/^(memory|resources)\b/, "task_$1");
}

function cellsOf(leaves: readonly [string, unknown][]): [column: string, cell: number | string][] {
  return leaves.map(([name, value]) => [columnOf(name), cellOf(name, value)]);
}

/** Each value that the workload has for any of its parameters. */
export function cellsOfAxes(spec: WorkloadSpec): [column: string, cell: number | string][] {
  return cellsOf(valuesOfAxes(parametersOf(spec)));
}

/** Checks and returns each combination of the workload's axes, or those that are near a point. There is at least one. */
export function sweepWorkload(
  spec: WorkloadSpec,
  place: string,
  around?: Point,
): { source: Source; parameters: Parameters }[] {
  const isWanted: LeafTest | undefined = around && ((leaves) => isNear(around, Object.fromEntries(cellsOf(leaves))));
  const combinations = expandAxes(parametersOf(spec), "", place, isWanted) as Fields[];
  if (combinations.length === 0) fail(place, NEVER_NEAR);
  return combinations.map((chosen) => ({
    source: "file" in spec ? { file: spec, ...parseTaskSpec(chosen, place) } : generatedSource(chosen, spec, place),
    parameters: Object.fromEntries(cellsOf(leavesOf(chosen))),
  }));
}

function generatedSource(chosen: Fields, { override }: GeneratedWorkload, place: string): Source {
  const { module, ...parameters } = chosen.graph as Fields;
  if (module === undefined) return parseGeneratedSpec(chosen, place);
  const tasks = parseTaskSpec(chosen, place);
  return { generator: { module: asText(module, child(place, "graph.module")), parameters, override }, ...tasks };
}

export function modulesOf(spec: WorkloadSpec): string[] {
  return "graph" in spec
    ? [spec.graph]
        .flat()
        .flatMap(({ module = [] }) => module)
        .map(String)
    : [];
}
