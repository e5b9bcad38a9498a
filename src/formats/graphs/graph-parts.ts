// Where a JSON or YAML document keeps its nodes and its links.
import { keyAmong, valueAt, type Entry } from "../../base/entries.js";
import { asList, asObject, asText, child, isObject, type Fields } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import { sideOf } from "../fields/names.js";

export const NODES = ["nodes", "tasks", "vertices", "jobs"];
export const LINKS = ["links", "edges", "dependencies", "arcs"];
export const IDS = ["id", "name", "key", "task", "task_id", "label"];
const SOURCES = ["source", "from", "src", "parent", "u"];
const TARGETS = ["target", "to", "dst", "dest", "destination", "child", "v"];
const NESTED = ["data", "attributes", "attrs", "metadata", "properties"];
/** A document with one of these and no tasks is a damaged instance of ours. */
const OUR_KEYS = ["$schema", "version", "processors"];

export interface Link {
  readonly from: string;
  readonly to: string;
  readonly place: string;
}

/** The objects that hold a graph: the document, or else those one key down. Links alone make one too. */
export function graphsIn(json: unknown): Entry[] {
  if (Array.isArray(json)) return graphOfList(json);
  if (!isObject(json)) return [];
  const withNodes = holders(json, hasNodes);
  if (withNodes.length > 0 || keyAmong(json, ...OUR_KEYS)) return withNodes;
  return holders(json, hasOnlyLinks);
}

/** SAGA's `network` holds machines. */
function holders(json: Fields, holds: (fields: Fields) => boolean): Entry[] {
  if (holds(json)) return [{ fields: json, place: "" }];
  return Object.entries(json).flatMap(([place, fields]) =>
    isObject(fields) && place.toLowerCase() !== "network" && holds(fields) ? [{ fields, place }] : [],
  );
}

export function hasNodes(fields: Fields): boolean {
  return typeof valueAt(fields, ...NODES) === "object";
}

/** Any other list of objects may be the tasks under a name that we do not know. */
function hasOnlyLinks(fields: Fields): boolean {
  const lists = Object.keys(fields).filter((key) => Array.isArray(fields[key]) && fields[key].length > 0);
  const others = lists.filter((key) => !isLinksKey(key));
  return others.length < lists.length && !others.some((key) => isObject((fields[key] as unknown[])[0]));
}

export const isLinksKey = (key: string): boolean => LINKS.includes(key.toLowerCase());

/** A bare list is one of links or of tasks. Rows without an id could as well be measurements of one task. */
function graphOfList(list: readonly unknown[]): Entry[] {
  if (list.length === 0) return [];
  if (list.every(isLink)) return [{ fields: { edges: list }, place: "" }];
  const areTasks = list.every(isObject) && keyAmong(flattened(list[0]), ...IDS) !== undefined;
  return areTasks ? [{ fields: { tasks: list }, place: "" }] : [];
}

/** Pairs of numbers may be a matrix. An object with an id, a parent and a child is a task. */
function isLink(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 2 && value.every((end) => typeof end === "string");
  if (!isObject(value)) return false;
  const source = keyAmong(value, ...SOURCES);
  if (source === undefined || !keyAmong(value, ...TARGETS)) return false;
  return !(sideOf(source) && keyAmong(value, ...IDS));
}

/** From a list of objects or of bare ids, or from an object by id. */
export function nodesOf({ fields, place }: Entry): Entry[] {
  const key = keyAmong(fields, ...NODES)!;
  const nodes = fields[key];
  const at = child(place, key);
  checkLimit("tasks", Object.keys(nodes as object).length);
  if (isObject(nodes)) {
    return Object.entries(nodes).map(([id, node]) => ({
      fields: flattened({ ...asObject(node ?? {}, child(at, id)), id }),
      place: child(at, id),
    }));
  }
  return asList(nodes, at).map((node, index) => ({
    fields: isObject(node) ? flattened(node) : { id: node },
    place: `${at}[${index}]`,
  }));
}

export function linksOf({ fields, place }: Entry): Link[] {
  return Object.keys(fields)
    .filter(isLinksKey)
    .flatMap((key) => {
      const at = child(place, key);
      return asList(fields[key] ?? [], at).map((link, index) => readLink(link, `${at}[${index}]`));
    });
}

function readLink(link: unknown, place: string): Link {
  const fields = Array.isArray(link) ? { source: link[0], target: link[1] } : flattened(asObject(link, place));
  const from = asText(valueAt(fields, ...SOURCES), child(place, "source"));
  const to = asText(valueAt(fields, ...TARGETS), child(place, "target"));
  return { from, to, place };
}

function flattened(fields: Fields): Fields {
  const inner = NESTED.map((key) => fields[key]).filter(isObject);
  return inner.length > 0 ? Object.fromEntries([...inner, fields].flatMap((part) => Object.entries(part))) : fields;
}
