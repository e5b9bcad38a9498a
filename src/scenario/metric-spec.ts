// The entries of a scenario's "metrics". Nothing here touches a file.
import { quote } from "../base/errors.js";
import { asList, asObject, asText, child, fail, isObject, optional } from "../base/fields.js";
import { definitionOf, isCommand, parsePolicy, type CommandSpec, type ModuleSpec } from "./policy-spec.js";

export type MetricSpec = (ModuleSpec | CommandSpec) & {
  /** For messages. The columns are named by what the metric returns. */
  readonly name: string;
  /** Its numbers of which more is better, by their names or their columns. */
  readonly higherIsBetter?: readonly string[];
};

/** Stands before the name of each number that a metric returns. */
export const METRIC_PREFIX = "metric.";

export const METRIC_KEYS = ["module", "command", "name", "options", "files", "compact", "higherIsBetter"];

export function parseMetrics(json: unknown): MetricSpec[] {
  const specs = asList(json, "metrics").map((entry, index) => parseMetric(entry, `metrics[${index}]`));
  const names = new Set<string>();
  for (const { name } of specs) {
    if (names.has(name)) fail("metrics", `two metrics are called ${quote(name)}; give one a "name" of its own`);
    names.add(name);
  }
  return specs;
}

function parseMetric(json: unknown, place: string): MetricSpec {
  if (!isObject(json)) fail(place, 'expected { "module": "./mine.mjs" } or { "command": ["python3", "mine.py"] }');
  const { name, higherIsBetter, ...code } = asObject(json, place, METRIC_KEYS);
  if ((code.module === undefined) === (code.command === undefined)) fail(place, 'give one of "module" and "command"');
  // A metric's code is named just as a policy's is.
  const spec = parsePolicy(code, place)[0] as ModuleSpec | CommandSpec;
  const higher = optional(higherIsBetter, child(place, "higherIsBetter"), asNames);
  return {
    ...spec,
    name: optional(name, child(place, "name"), asText) ?? (isCommand(spec) ? spec.command.join(" ") : spec.module),
    ...(higher && { higherIsBetter: higher }),
  };
}

function asNames(json: unknown, place: string): string[] {
  return [json].flat().map((name) => asText(name, place));
}

/** All that the scenario says of what it returns. Its name and which way is better change no number. */
export function metricDefinition(spec: MetricSpec): string {
  const nameless: MetricSpec = { ...spec, name: "", higherIsBetter: undefined };
  return definitionOf(nameless);
}

/** `name` is that of a number, such as `throughput`. */
export function isHigherBetter(metrics: readonly MetricSpec[] | undefined, name: string): boolean {
  return metrics?.some(({ higherIsBetter }) => higherIsBetter?.some((entry) => standsFor(entry, name))) ?? false;
}

/** An entry of `higherIsBetter` may be spelt as the metric returns it, or as --value takes it. */
export function standsFor(entry: string, name: string): boolean {
  return entry === name || entry === METRIC_PREFIX + name;
}

/** What messages call it. */
export function metricLabel({ name }: MetricSpec): string {
  return `metric ${quote(name)}`;
}

/** The note of a row that a metric has failed. */
export function metricFailure(spec: MetricSpec, reason: string): string {
  return `${metricLabel(spec)} failed: ${reason}`;
}

/** The label of the metric that failed a row, from the row's note. Undefined if its policy failed. */
export function failedMetricIn(note: string): string | undefined {
  return /^(metric "(?:[^"\\]|\\.)*") failed: /.exec(note)?.[1];
}
