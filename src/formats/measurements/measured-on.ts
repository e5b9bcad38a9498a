// The threads of measurements that do not state theirs.
import { listed, plural, quote, type Warn } from "../../base/errors.js";
import { asFilledList, asObject, asProcessors, fail } from "../../base/fields.js";
import { foldCase } from "../fields/names.js";
import { parseAssignments } from "../text/shorthand.js";
import type { GraphNames } from "./graph-names.js";
import type { Measurement } from "./measurement.js";

/** `8`, `align=8,call=4`, or both; or the same as a number or an object. A list has one for each source, or null. */
export type MeasuredOn =
  | number
  | string
  | Readonly<Record<string, number>>
  | readonly (number | string | Readonly<Record<string, number>> | null)[];

/** By rule. The count for all other rules is under the empty name. */
export type ThreadCounts = ReadonlyMap<string, number>;

const OTHERS = "";
const MOST_RULES_LISTED = 12;

export function parseMeasuredOn(json: unknown, place: string): ThreadCounts {
  const entries = Object.entries(fieldsOf(json, place));
  return new Map(entries.map(([rule, count]) => [rule, asProcessors(count, place)]));
}

function fieldsOf(json: unknown, place: string): Readonly<Record<string, unknown>> {
  if (typeof json === "string") return parseAssignments(json, place, () => OTHERS);
  return typeof json === "number" ? { [OTHERS]: json } : asObject(json ?? {}, place);
}

/** From one value for all sources, or from a list with a value or null for each. */
export function countsBySource(json: unknown, sources: number, place: string): ThreadCounts[] {
  if (!Array.isArray(json)) return new Array<ThreadCounts>(sources).fill(parseMeasuredOn(json, place));
  const list = asFilledList(json, place);
  if (list.length !== sources) {
    fail(
      place,
      `it lists ${plural(list.length, "value")} for ${plural(sources, "source")} in "scaling"; give one for each, or one for all`,
    );
  }
  return list.map((each, index) => parseMeasuredOn(each, `${place}[${index}]`));
}

/** A measurement's own count goes first. With a graph, a rule may also be named as the graph names it. */
export function withCounts(
  measurements: readonly Measurement[],
  counts: ThreadCounts,
  names?: GraphNames,
): readonly Measurement[] {
  if (counts.size === 0) return measurements;
  const countOf = countFinder(counts);
  return measurements.map((each) => {
    if (each.processors !== undefined) return each;
    const ofRule = namesOf(each, names).map(countOf);
    return { ...each, processors: ofRule.find((count) => count !== undefined) ?? counts.get(OTHERS) };
  });
}

/** A misspelt rule would silently get the count of the others. */
export function refuseUnknownRules(
  counts: ThreadCounts,
  measurements: readonly Measurement[],
  names?: GraphNames,
  refuse: Warn = (message) => fail("--measured-on", message),
): void {
  const given = [...counts.keys()].filter((rule) => rule !== OTHERS);
  if (given.length === 0) return;
  const rules = new Set([...(names?.kinds ?? []), ...measurements.map(({ kind, key }) => kind ?? key)]);
  const all = [...rules, ...(names?.graph.ids ?? []), ...measurements.map(({ key }) => key)];
  const known = new Set(all.flatMap(endingsOf).map(foldCase));
  const unknown = given.find((rule) => !known.has(foldCase(rule)));
  if (unknown === undefined) return;
  refuse(`there is no rule ${quote(unknown)}; the rules are ${listed([...rules], MOST_RULES_LISTED)}`);
}

function namesOf(measurement: Measurement, names: GraphNames | undefined): string[] {
  const { id, kind } = names?.subjectOf(measurement) ?? {};
  const kindOfTask = id === undefined ? undefined : names!.kindOfTask(id);
  const all = [measurement.kind, measurement.key, kind, id, kindOfTask];
  return all.filter((name) => name !== undefined);
}

/** A process of Nextflow answers to its name with any of its scopes. The longest counts. */
function endingsOf(name: string): string[] {
  const parts = name.split(":");
  return parts.map((_, first) => parts.slice(first).join(":"));
}

function countFinder(counts: ThreadCounts): (name: string) => number | undefined {
  const ofRules = [...counts].filter(([rule]) => rule !== OTHERS);
  const exact = new Map(ofRules);
  const folded = new Map(ofRules.map(([rule, count]) => [foldCase(rule), count]));
  const countOf = (name: string): number | undefined => exact.get(name) ?? folded.get(foldCase(name));
  return (name) =>
    endingsOf(name)
      .map(countOf)
      .find((count) => count !== undefined);
}
