// Nodes and links in JSON or YAML, as NetworkX, D3, RD-Gen and SAGA write them.
import { keyAmong, valueAt, type Entry } from "../../base/entries.js";
import { listed } from "../../base/errors.js";
import { asList, asObject, asText, child, expected, fail, isObject, type Fields } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import { memoryOf } from "../../model/json/limits.js";
import type { Workflow } from "../../model/workflow.js";
import type { ReadContext } from "../fields/context.js";
import { textsOf } from "../fields/demands.js";
import { isTimeName, sideOf, type Role } from "../fields/names.js";
import { AttributedGraph, refuseUndirected } from "./attributed.js";

const NODES = ["nodes", "tasks", "vertices", "jobs"];
export const LINKS = ["links", "edges", "dependencies", "arcs"];
const NESTED = ["data", "attributes", "attrs", "metadata", "properties"];

/** The objects that hold nodes: the document, or else those one key down. `network` holds machines. */
export function graphsIn(json: unknown): Entry[] {
  if (!isObject(json)) return [];
  const hasNodes = (fields: Fields): boolean => typeof valueAt(fields, ...NODES) === "object";
  if (hasNodes(json)) return [{ fields: json, place: "" }];
  return Object.entries(json).flatMap(([place, fields]) =>
    isObject(fields) && place.toLowerCase() !== "network" && hasNodes(fields) ? [{ fields, place }] : [],
  );
}

export function readNodeLink(json: unknown, context: ReadContext): Workflow {
  const found = graphsIn(json);
  if (found.length === 0) fail("", `expected a list of ${NODES.join(" or ")}, at the top or one key down`);
  if (found.length > 1) fail("", `the graph could be any of ${listed(found.map(({ place }) => place))}; keep one`);
  const [{ fields, place }] = found;
  if (/^false$/i.test(String(valueAt(fields, "directed")))) refuseUndirected(child(place, "directed"));

  const graph = new AttributedGraph();
  const nodesKey = keyAmong(fields, ...NODES)!;
  const nodes = nodeEntries(fields[nodesKey], child(place, nodesKey));
  for (const [index, entry] of nodes.entries()) readNode(graph, entry, index, context);
  const links = Object.keys(fields)
    .filter((key) => LINKS.includes(key.toLowerCase()))
    .flatMap((key) =>
      asList(fields[key] ?? [], child(place, key)).map((link, index) => endsOf(link, `${child(place, key)}[${index}]`)),
    );
  // D3 and early NetworkX link by position in the list.
  const isPosition = (end: string): boolean =>
    graph.find(end) === undefined && /^\d+$/.test(end) && Number(end) < nodes.length;
  const arePositions = links.every(([from, to]) => isPosition(from) && isPosition(to));
  for (const [from, to, at] of links) {
    graph.addEdge(arePositions ? graph.ids[+from] : from, arePositions ? graph.ids[+to] : to, at);
  }
  return graph.toWorkflow(context);
}

/** A list of objects or of bare ids, or an object by id. */
function nodeEntries(json: unknown, place: string): Entry[] {
  checkLimit("tasks", Object.keys(json as object).length);
  if (!isObject(json)) {
    return asList(json, place).map((node, i) => ({
      fields: isObject(node) ? node : { id: node },
      place: `${place}[${i}]`,
    }));
  }
  return Object.entries(json).map(([id, node]) => ({
    fields: { ...asObject(node ?? {}, child(place, id)), id },
    place: child(place, id),
  }));
}

function flattened(fields: Fields): Fields {
  const inner = NESTED.map((key) => fields[key]).filter(isObject);
  return inner.length > 0 ? Object.fromEntries([...inner, fields].flatMap((part) => Object.entries(part))) : fields;
}

function readNode(graph: AttributedGraph, { fields: given, place }: Entry, index: number, context: ReadContext): void {
  const fields = flattened(given);
  const chosen = (role: Role): string | undefined =>
    context.columns[role] && (context.nameFor(role, Object.keys(fields), "") || undefined);
  const idKey = chosen("id") ?? keyAmong(fields, "id", "name", "key", "task", "task_id", "label");
  const id = idKey === undefined ? String(index) : asText(fields[idKey], child(place, idKey));
  const node = graph.addNode(id, place);
  for (const [key, value] of Object.entries(fields)) {
    if (key === idKey || value === null) continue;
    const side = (["predecessors", "successors"] as const).find((role) => chosen(role) === key) ?? sideOf(key);
    if (side && (Array.isArray(value) || side === "predecessors" || chosen(side))) {
      if (!(side in context.account.used)) context.account.state({ [side]: key });
      for (const entry of [value].flat()) {
        const other = asText(entry, child(place, key));
        graph.addEdge(side === "predecessors" ? other : id, side === "predecessors" ? id : other, child(place, key));
      }
    } else if (typeof value !== "object") graph.set(node, key, String(value), place);
    else if (isTimeName(key)) expected(child(place, key), "one number", value);
    else readNested(graph, node, key, value, context);
  }
}

/** Of the objects within a node, only its `resources` mean anything. */
function readNested(graph: AttributedGraph, node: number, key: string, value: object, context: ReadContext): void {
  const amounts = textsOf({ [key]: value }).filter(([, text]) => memoryOf(text!) >= 0);
  for (const [name, text] of amounts) graph.setNested(node, name, text!);
  if (amounts.length === 0 || amounts.length < Object.keys(value).length) context.account.see([key]);
}

function endsOf(link: unknown, place: string): [from: string, to: string, place: string] {
  const fields = Array.isArray(link) ? { source: link[0], target: link[1] } : flattened(asObject(link, place));
  const from = valueAt(fields, "source", "from", "src", "parent", "u");
  const to = valueAt(fields, "target", "to", "dst", "dest", "destination", "child", "v");
  return [asText(from, child(place, "source")), asText(to, child(place, "target")), place];
}
