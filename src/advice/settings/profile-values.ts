// The values of a Snakemake profile. Its lists of NAME=VALUE may also be written as mappings.
import { createRequire } from "node:module";
import type * as Yaml from "js-yaml";
import { within } from "../../base/errors.js";
import { fail, isObject } from "../../base/fields.js";
import { parseYaml } from "../../formats/text/yaml.js";

export const LIST_KEYS = ["set-threads", "resources", "set-resources"] as const;

/** A flag that takes a list of NAME=VALUE, and the key of a profile that stands for it. */
export type ListKey = (typeof LIST_KEYS)[number];

/** One such list. The names of set-resources are RULE:RESOURCE. */
export type Entries = Map<string, unknown>;

export type Profile = Readonly<Record<string, unknown>>;

const yaml = (): typeof Yaml => createRequire(import.meta.url)("js-yaml") as typeof Yaml;

/** Numbers stay apart from quoted digits, as they do for Snakemake. */
export function parseProfile(text: string, path: string): Profile {
  // This one words the faults of broken YAML.
  const plain = within(path, () => parseYaml(text));
  if (plain === undefined) return {};
  if (!isObject(plain)) fail(path, "expected a profile, with keys and values");
  try {
    return yaml().loadAll(text).find(isObject) as Profile;
  } catch {
    // Only a tag of another language can fail here.
    return plain as Profile;
  }
}

export function profileLines(profile: Profile): string[] {
  return yaml().dump(profile, { lineWidth: -1, noRefs: true }).trimEnd().split("\n");
}

/** From a list of words, a single word, or a mapping of one or two levels. */
export function entriesOf(value: unknown): Entries {
  if (isObject(value)) return new Map(Object.entries(value).flatMap(flattened));
  const words = [value ?? []].flat().map(String);
  return new Map(words.map(splitWord));
}

function flattened([name, value]: [string, unknown]): [string, unknown][] {
  if (!isObject(value)) return [[name, value]];
  return Object.entries(value).map(([resource, amount]) => [`${name}:${resource}`, amount]);
}

function splitWord(word: string): [string, string] {
  const [name, ...rest] = word.split("=");
  return [name.trim(), rest.join("=")];
}

export function wordsOf(entries: Entries): string[] {
  return Array.from(entries, ([name, value]) => `${name}=${String(value)}`);
}

/** The entries as a mapping, which has a level for the rules under set-resources. */
export function mappingOf(key: ListKey, entries: Entries): Profile {
  if (key !== "set-resources") return Object.fromEntries(entries);
  const byRule = new Map<string, Profile>();
  for (const [name, value] of entries) {
    const colon = name.lastIndexOf(":");
    const rule = name.slice(0, colon);
    byRule.set(rule, { ...byRule.get(rule), [name.slice(colon + 1)]: value });
  }
  return Object.fromEntries(byRule);
}

/** Later lists win. */
export function merged(...lists: readonly Entries[]): Entries {
  return new Map(lists.flatMap((entries) => [...entries]));
}

/** Whether `entries` already says all that `wanted` does. */
export function includesAll(entries: Entries, wanted: Entries): boolean {
  return [...wanted].every(([name, value]) => entries.has(name) && String(entries.get(name)) === String(value));
}
