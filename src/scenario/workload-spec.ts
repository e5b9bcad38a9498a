import { FORMATS } from "../formats/detect.js";
import { SPEED_RANGE, type FileOptions } from "../formats/read.js";
import { within } from "../model/errors.js";
import { asChoice, asNumber, asObject, asText, child, fail, type Fields } from "../model/fields.js";
import { checkLimit } from "../model/limits.js";
import { parseGraph } from "../workloads/graphs.js";
import {
  DEFAULT_DRAWN_LAW,
  DEFAULT_TIME,
  parseLawSpec,
  parseTimeSpec,
  type GeneratedSpec,
  type LawSpec,
} from "../workloads/tasks.js";
import { axisValues, combinations, countCombinations, parameterValue } from "./sweep.js";

export interface FileWorkload extends FileOptions {
  readonly name?: string;
  readonly file: string;
  readonly law?: Fields;
}

export interface GeneratedWorkload {
  readonly name?: string;
  readonly graph: Fields;
  readonly time: unknown;
  readonly law: Fields;
}

/** As the scenario gives it, with its axes not yet swept. */
export type WorkloadSpec = FileWorkload | GeneratedWorkload;

export type Source = GeneratedSpec | { readonly file: FileWorkload; readonly law?: LawSpec };

export type Parameters = Record<string, number | string>;

const FILE_KEYS = ["name", "file", "law", "edges", "format", "speed", "encoding"];
const GENERATED_KEYS = ["name", "graph", "time", "law"];

export function parseWorkload(json: unknown, place: string): WorkloadSpec {
  const fields = asObject(json, place, [...new Set([...GENERATED_KEYS, ...FILE_KEYS])]);
  if ((fields.file === undefined) === (fields.graph === undefined)) fail(place, 'give either a "graph" or a "file"');
  const optional = <T>(key: string, parse: (value: unknown, place: string) => T): T | undefined =>
    fields[key] === undefined ? undefined : parse(fields[key], child(place, key));
  const [name, law] = [optional("name", asText), optional("law", asObject)];
  if (fields.file === undefined) {
    asObject(json, place, GENERATED_KEYS);
    return {
      name,
      graph: optional("graph", asObject)!,
      time: fields.time ?? DEFAULT_TIME,
      law: law ?? DEFAULT_DRAWN_LAW,
    };
  }
  asObject(json, place, FILE_KEYS);
  return {
    name,
    file: optional("file", asText)!,
    law,
    edges: optional("edges", asText),
    format: optional("format", (value, at) => asChoice(value, at, "format", FORMATS)),
    speed: optional("speed", (value, at) => asNumber(value, at, SPEED_RANGE)),
    encoding: optional("encoding", asText),
  };
}

/** The workload's fields under the names of their columns, such as `graph.tasks` and `law.d`. */
export function flatten(spec: WorkloadSpec): Fields {
  const under = (prefix: string, fields: Fields = {}): Fields =>
    Object.fromEntries(Object.entries(fields).map(([key, value]) => [`${prefix}.${key}`, value]));
  const own =
    "file" in spec
      ? { file: spec.file, edges_file: spec.edges, speed: spec.speed }
      : { ...under("graph", spec.graph), time: spec.time };
  return Object.fromEntries(
    Object.entries({ ...own, ...under("law", spec.law) }).filter(([, value]) => value !== undefined),
  );
}

/** Checks and returns each combination of the workload's axes. */
export function sweepWorkload(spec: WorkloadSpec, place: string): { source: Source; parameters: Parameters }[] {
  within(place, () => checkLimit("workload settings in a study", countCombinations(flatten(spec))));
  const each = <T>(key: string, fields: Fields, parse: (json: unknown, place: string) => T): [Fields, T][] =>
    combinations(fields, child(place, key)).map((chosen) => [chosen, parse(chosen, child(place, key))]);
  const setting = (source: Source, chosen: WorkloadSpec): { source: Source; parameters: Parameters } => ({
    source,
    parameters: Object.fromEntries(Object.entries(flatten(chosen)).map(([key, value]) => [key, parameterValue(value)])),
  });

  const laws = spec.law ? each("law", spec.law, parseLawSpec) : [];
  if ("file" in spec) {
    if (!spec.law) return [setting({ file: spec }, spec)];
    return laws.map(([json, law]) => setting({ file: spec, law }, { ...spec, law: json }));
  }
  const times = axisValues(spec.time, child(place, "time"), parseTimeSpec);
  return each("graph", spec.graph, parseGraph).flatMap(([graphJson, graph]) =>
    times.flatMap((time) =>
      laws.map(([json, law]) => setting({ graph, time, law }, { graph: graphJson, time, law: json })),
    ),
  );
}
