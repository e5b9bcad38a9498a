// A workload whose graphs are generated, as a scenario gives it.
import { asObject, asText, child, fail, optional, type Fields } from "../base/fields.js";
import { checkDataOfWorkload } from "./data-spec.js";
import { GENERATORS, parseGraph } from "./graphs.js";
import { LIMIT_SPEC_KEYS } from "./limit-spec.js";
import { parseOverride, type Overridable } from "./override.js";
import { axisValues } from "./sweep.js";
import { DEFAULT_DRAWN_LAW, DEFAULT_TIME, parseTaskSpec, type GeneratedSpec } from "./tasks.js";

/** What a workload of files may have too. */
export interface CommonFields {
  readonly name?: string;
  readonly time?: unknown;
  readonly law?: unknown;
  readonly kinds?: Fields;
  readonly sizes?: unknown;
  readonly release?: unknown;
  readonly memory?: unknown;
  readonly resources?: unknown;
  readonly data?: unknown;
}

/** Its axes are not yet swept. */
export interface GeneratedWorkload extends CommonFields {
  readonly graph: Fields | Fields[];
  /** What is replaced in the tasks that a user's generator returns. */
  readonly override?: readonly Overridable[];
}

export const COMMON_KEYS = ["name", "time", "law", "kinds", ...LIMIT_SPEC_KEYS, "data"];

export function parseGeneratedWorkload(json: unknown, place: string): GeneratedWorkload {
  const fields = asObject(json, place, ["graph", ...COMMON_KEYS, "override"]);
  const { name, graph, time, law, kinds } = fields;
  const at = child(place, "graph");
  const graphs = Array.isArray(graph) ? axisValues(graph, at, asObject) : asObject(graph, at);
  if (fields.override !== undefined && [graphs].flat().every(({ module }) => module === undefined)) {
    fail(child(place, "override"), "a built-in graph has no laws or times of its own to replace");
  }
  checkDataOfWorkload(fields, place);
  return {
    name: optional(name, child(place, "name"), asText),
    graph: graphs,
    override: parseOverride(fields.override, child(place, "override"), fields),
    ...taskParameters(fields),
    time: time ?? DEFAULT_TIME,
    law: law ?? DEFAULT_DRAWN_LAW,
    kinds: optional(kinds, child(place, "kinds"), asObject),
  };
}

/** What a workload says of its tasks. Any of it may hold axes. */
export function taskParameters({ time, law, kinds, sizes, release, memory, resources, data }: CommonFields): Fields {
  return { time, law, kinds, sizes, release, memory, resources, data };
}

/** Checks one combination of the axes, for a built-in graph. */
export function parseGeneratedSpec(chosen: Fields, place: string): GeneratedSpec {
  const tasks = parseTaskSpec(chosen, place);
  const graph = parseGraph(chosen.graph, child(place, "graph"));
  asObject(chosen.kinds ?? {}, child(place, "kinds"), GENERATORS[graph.type].kinds?.names ?? []);
  return { graph, ...tasks };
}
