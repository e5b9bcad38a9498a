import { within } from "../base/errors.js";
import { asChoice, asNumber, asObject, child } from "../base/fields.js";
import { checkLimit } from "../base/limits.js";
import type { Random } from "../base/random.js";
import { EdgeList, Graph } from "../model/graph.js";
import { cholesky, fft, lu, strassen } from "./applications.js";
import { erdosRenyi } from "./erdos-renyi.js";
import type { Generator } from "./generator.js";
import { layered } from "./layered.js";
import { chain, forkJoin, independent, inTree, outTree, seriesParallel } from "./shapes.js";

export const GENERATORS = {
  layered,
  "erdos-renyi": erdosRenyi,
  "series-parallel": seriesParallel,
  "fork-join": forkJoin,
  "in-tree": inTree,
  "out-tree": outTree,
  chain,
  independent,
  cholesky,
  lu,
  fft,
  strassen,
} as Record<string, Generator>;

export interface GraphSpec {
  readonly type: string;
  /** Only what differs from the defaults, so that spelling out a default, or adding a parameter, changes no stream. */
  readonly settings: Record<string, number>;
}

/** Checks `{ type, …parameters }`, including the size that it would build. */
export function parseGraph(json: unknown, place: string): GraphSpec {
  const names = Object.keys(GENERATORS);
  const fields = asObject(json, place);
  if (fields.type === undefined) {
    asObject(json, place, ["type", ...new Set(names.flatMap((name) => Object.keys(GENERATORS[name].parameters)))]);
  }
  const type = asChoice(fields.type, child(place, "type"), "graph type", names);
  const { parameters } = GENERATORS[type];
  asObject(json, place, ["type", ...Object.keys(parameters)]);
  const settings: GraphSpec["settings"] = {};
  for (const name of Object.keys(parameters).sort()) {
    const parameter = parameters[name];
    if (fields[name] === undefined && (parameter.optional || parameter.default !== undefined)) continue;
    const value = asNumber(fields[name], child(place, name), parameter);
    if (value !== parameter.default) settings[name] = value;
  }
  within(place, () => {
    const { tasks, edges } = GENERATORS[type].size(withDefaults({ type, settings }));
    checkLimit("tasks", tasks);
    checkLimit("edges", edges, "maxParents" in parameters ? "cap them with maxParents" : "");
  });
  return { type, settings };
}

function withDefaults({ type, settings }: GraphSpec): Record<string, number> {
  const { parameters } = GENERATORS[type];
  const all: Record<string, number | undefined> = {};
  for (const name in parameters) all[name] = settings[name] ?? parameters[name].default;
  return all as Record<string, number>;
}

export function sizeOf(spec: GraphSpec): { tasks: number; edges: number } {
  return GENERATORS[spec.type].size(withDefaults(spec));
}

export function kindsOf(spec: GraphSpec): string[] | undefined {
  return GENERATORS[spec.type].kinds?.of(withDefaults(spec));
}

export function generateGraph(spec: GraphSpec, random: Random): Graph {
  const generator = GENERATORS[spec.type];
  const settings = withDefaults(spec);
  const edges = new EdgeList();
  generator.connect(settings, edges, random);
  return Graph.from(generator.size(settings).tasks, edges);
}
