// A workload's `data`: the user's own JSON, in which a draw may stand for any number. Each draw has a stream of its own,
// named by its path, so adding a key changes no other draw.
import { distance } from "fastest-levenshtein";
import { quote, type Warn } from "../base/errors.js";
import { asFilledList, child, isObject, optional, type Fields } from "../base/fields.js";
import { below, randomStream } from "../base/random.js";
import { parseData, type JsonValue, type TaskData } from "../model/json/data.js";
import { ANY_NUMBER } from "../model/json/law.js";
import type { Workflow } from "../model/workflow.js";
import { isDraw, KINDS, parseDistribution, sampler, type Distribution } from "./distribution.js";

export interface DataSpec {
  readonly data?: JsonValue;
}

interface DataByKind extends DataSpec {
  readonly kinds?: Record<string, DataSpec>;
}

/** The keys are the user's own words, so `{ "product": "shoes" }` is no draw, and nor is an object with a second key. */
export function isDrawInData(json: unknown): boolean {
  return isDraw(json) && isShapedAsDraw(json as Fields);
}

function isShapedAsDraw(fields: Fields): boolean {
  const [value, ...others] = Object.values(fields);
  return others.length === 0 && (typeof value === "number" || Array.isArray(value));
}

/** The most letters in which a key may differ from a draw's name, and still be taken for a slip. */
const SLIP = 2;

/** Any key is allowed in data, so a misspelt draw can only be remarked on. */
export function remarkOnData(spec: DataByKind, warn: Warn): void {
  function visit(json: unknown, place: string): void {
    if (typeof json !== "object" || json === null) return;
    if (isObject(json) && isShapedAsDraw(json) && !isDraw(json)) {
      const [key] = Object.keys(json);
      const meant = KINDS.find((kind) => distance(key.toLowerCase(), kind) <= SLIP);
      if (meant) warn(`${place}: ${quote(key)} is no draw, so it is kept as data; did you mean ${quote(meant)}?`);
    }
    for (const [key, entry] of Object.entries(json)) {
      visit(entry, Array.isArray(json) ? `${place}[${key}]` : child(place, key));
    }
  }
  visit(spec.data, "data");
  for (const [name, { data }] of Object.entries(spec.kinds ?? {})) visit(data, `kinds.${name}.data`);
}

/** Refuses what is no JSON or nests too deeply, before anything else walks it. */
export function checkDataOfWorkload({ data, kinds }: Fields, place: string): void {
  optional(data, child(place, "data"), parseData);
  for (const [name, own] of Object.entries(isObject(kinds) ? kinds : {})) {
    const at = child(place, `kinds.${name}.data`);
    for (const each of [own].flat().filter(isObject)) optional(each.data, at, parseData);
  }
}

export function parseDataSpec(json: unknown, place: string): JsonValue {
  const data = parseData(json, place);
  checkDraws(data, place);
  return data;
}

function checkDraws(json: unknown, place: string): void {
  if (isDrawInData(json)) {
    const { choice } = json as Fields;
    // A choice may be among any values, such as the names of users.
    if (choice === undefined) return void parseDistribution(json, place, ANY_NUMBER);
    asFilledList(choice, child(place, "choice"));
  }
  if (Array.isArray(json)) json.forEach((entry, index) => checkDraws(entry, `${place}[${index}]`));
  if (isObject(json)) for (const [key, entry] of Object.entries(json)) checkDraws(entry, child(place, key));
}

export function hasDraws(json: unknown): boolean {
  return typeof json === "object" && json !== null && (isDrawInData(json) || Object.values(json).some(hasDraws));
}

/** What holds no draw is frozen already, and is shared by all tasks. */
function dataSampler(json: JsonValue, stream: string): () => JsonValue {
  if (!hasDraws(json)) return () => json;
  const samplerOf = (entry: unknown, key: string | number): (() => JsonValue) =>
    dataSampler(entry as JsonValue, `${stream}/${JSON.stringify(key)}`);
  if (Array.isArray(json)) {
    const entries = json.map(samplerOf);
    return () => Object.freeze(entries.map((next) => next()));
  }
  const fields = json as Fields;
  if (!isDrawInData(fields)) {
    const entries = Object.entries(fields).map(([key, entry]) => ({ key, next: samplerOf(entry, key) }));
    return () => Object.freeze(Object.fromEntries(entries.map(({ key, next }) => [key, next()])));
  }
  const random = randomStream(stream);
  if (!Array.isArray(fields.choice)) return sampler(fields as Distribution, ANY_NUMBER, random);
  const choices = fields.choice.map(samplerOf);
  return () => choices[below(random, choices.length)]();
}

/** Two objects are merged key by key. Otherwise the stronger value replaces the weaker. */
function merged(weaker: JsonValue | undefined, stronger: JsonValue | undefined): JsonValue | undefined {
  if (stronger === undefined) return weaker;
  return isObject(weaker) && isObject(stronger) ? Object.freeze({ ...weaker, ...stronger }) : stronger;
}

/** As with demands, a task's own data goes before the workload's, and its kind's before both. */
export function drawData({ ids, kinds, taskData }: Workflow, spec: DataByKind, seed: string): TaskData | undefined {
  const byKind = new Map<string | undefined, () => JsonValue>();
  for (const [name, { data }] of Object.entries(spec.kinds ?? {})) {
    if (data !== undefined) byKind.set(name, dataSampler(data, `${seed}/kind/${name}/data`));
  }
  if (spec.data === undefined && byKind.size === 0) return taskData;
  const next = spec.data === undefined ? undefined : dataSampler(spec.data, `${seed}/data`);
  return ids.map((_, task) => merged(merged(next?.(), taskData?.[task]), byKind.get(kinds?.[task])?.()));
}
