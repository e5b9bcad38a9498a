// A workload whose graphs are generated, as a scenario gives it.
import { asObject, asText, child, optional, type Fields } from "../base/fields.js";
import { GENERATORS, parseGraph } from "./graphs.js";
import { LIMIT_SPEC_KEYS } from "./limit-spec.js";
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
}

/** Its axes are not yet swept. */
export interface GeneratedWorkload extends CommonFields {
  readonly graph: Fields | Fields[];
}

export const COMMON_KEYS = ["name", "time", "law", "kinds", ...LIMIT_SPEC_KEYS];

export function parseGeneratedWorkload(json: unknown, place: string): GeneratedWorkload {
  const fields = asObject(json, place, ["graph", ...COMMON_KEYS]);
  const { name, graph, time, law, kinds } = fields;
  const at = child(place, "graph");
  return {
    name: optional(name, child(place, "name"), asText),
    graph: Array.isArray(graph) ? axisValues(graph, at, asObject) : asObject(graph, at),
    ...taskParameters(fields),
    time: time ?? DEFAULT_TIME,
    law: law ?? DEFAULT_DRAWN_LAW,
    kinds: optional(kinds, child(place, "kinds"), asObject),
  };
}

/** What a workload says of its tasks. Any of it may hold axes. */
export function taskParameters({ time, law, kinds, sizes, release, memory, resources }: CommonFields): Fields {
  return { time, law, kinds, sizes, release, memory, resources };
}

/** Checks one combination of the axes, for a built-in graph. */
export function parseGeneratedSpec(chosen: Fields, place: string): GeneratedSpec {
  const tasks = parseTaskSpec(chosen, place);
  const graph = parseGraph(chosen.graph, child(place, "graph"));
  asObject(chosen.kinds ?? {}, child(place, "kinds"), GENERATORS[graph.type].kinds?.names ?? []);
  return { graph, ...tasks };
}
