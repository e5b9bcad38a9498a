// Nodes and links in JSON or YAML, as NetworkX, D3, RD-Gen and SAGA write them. Either may come without the other.
import { keyAmong, valueAt, type Entry } from "../../base/entries.js";
import { listed, plural } from "../../base/errors.js";
import { asText, child, expected, fail, isObject } from "../../base/fields.js";
import { memoryOf } from "../../model/json/limits.js";
import type { Workflow } from "../../model/workflow.js";
import type { ReadContext } from "../fields/context.js";
import { textsOf } from "../fields/demands.js";
import { isTimeName } from "../fields/names.js";
import { AttributedGraph, refuseUndirected } from "./attributed.js";
import { elastisimDialect } from "./elastisim.js";
import { graphsIn, hasNodes, IDS, isLinksKey, linksOf, NODES, nodesOf, type Link } from "./graph-parts.js";
import { NodeEdges } from "./node-edges.js";

/** Where a graph without a list of nodes may say how many it has. */
const NODE_COUNTS = ["n", "num_nodes", "n_nodes", "node_count", ...NODES];

export function readNodeLink(json: unknown, context: ReadContext): Workflow {
  const holder = onlyGraphIn(json);
  const links = linksOf(holder);
  const nodes = hasNodes(holder.fields) ? nodesOf(holder) : endsOf(links, holder, context);
  if (Array.isArray(json)) refuseOurTasks(nodes);

  const graph = new AttributedGraph();
  const idKeys = nodes.map((node, index) => addNode(graph, node, index, context));
  const ownEdges = new NodeEdges(graph, nodes, context);
  for (const [node, entry] of nodes.entries()) {
    for (const [key, value] of Object.entries(entry.fields)) {
      if (key === idKeys[node] || value === null) continue;
      const isEdges = ownEdges.read(node, key);
      if (!isEdges) readAttribute(graph, node, key, entry, context);
    }
  }
  addLinks(graph, links);

  const workflow = graph.toWorkflow(context, elastisimDialect(nodes));
  if (workflow.graph.edgeCount === 0) ownEdges.remarkOnUnread(context.account.ignored);
  return workflow;
}

function onlyGraphIn(json: unknown): Entry {
  const found = graphsIn(json);
  if (found.length === 0) {
    fail("", `expected ${NODES.join(" or ")} at the top or one key down, a list of tasks with ids, or a list of edges`);
  }
  if (found.length > 1) fail("", `the graph could be any of ${listed(found.map(({ place }) => place))}; keep one`);
  const [{ fields, place }] = found;
  if (/^false$/i.test(String(valueAt(fields, "directed")))) refuseUndirected(child(place, "directed"));
  return found[0];
}

/** The nodes of a graph that has only links. */
function endsOf(links: readonly Link[], { fields }: Entry, { account }: ReadContext): Entry[] {
  const nodes = new Map<string, Entry>();
  for (const { from, to, place } of links) {
    for (const id of [from, to]) if (!nodes.has(id)) nodes.set(id, { fields: { id }, place });
  }
  const announced = valueAt(fields, ...NODE_COUNTS);
  if (typeof announced === "number" && announced > nodes.size) {
    account.leaveOut(
      announced - nodes.size,
      "task",
      `that no edge names, of the ${plural(announced, "task")} announced`,
    );
  }
  account.see(Object.keys(fields).filter((key) => typeof fields[key] === "object" && !isLinksKey(key)));
  return [...nodes.values()];
}

/** As nodes they would lose their laws. */
function refuseOurTasks(nodes: readonly Entry[]): void {
  if (nodes.some(({ fields }) => isObject(fields.law) || Array.isArray(fields.times) || isObject(fields.times))) {
    fail("", `these look like the tasks of Allot's JSON, which go under a key: { "tasks": […] }`);
  }
}

/** Returns the key of its id. A node without one goes by its position. */
function addNode(
  graph: AttributedGraph,
  { fields, place }: Entry,
  index: number,
  context: ReadContext,
): string | undefined {
  const chosen = context.columns.id && context.nameFor("id", Object.keys(fields), "");
  const key = chosen || keyAmong(fields, ...IDS);
  graph.addNode(key === undefined ? String(index) : asText(fields[key], child(place, key)), place);
  return key;
}

function readAttribute(
  graph: AttributedGraph,
  node: number,
  key: string,
  { fields, place }: Entry,
  context: ReadContext,
): void {
  const value = fields[key];
  if (typeof value !== "object") graph.set(node, key, String(value), place);
  else if (isTimeName(key)) expected(child(place, key), "one number", value);
  else readNested(graph, node, key, value!, context);
}

/** Of the objects within a node, only its `resources` mean anything. */
function readNested(graph: AttributedGraph, node: number, key: string, value: object, context: ReadContext): void {
  const amounts = textsOf({ [key]: value }).filter(([, text]) => memoryOf(text!) >= 0);
  for (const [name, text] of amounts) graph.setNested(node, name, text!);
  if (amounts.length === 0 || amounts.length < Object.keys(value).length) context.account.see([key]);
}

/** D3 and early NetworkX link by position in the list. */
function addLinks(graph: AttributedGraph, links: readonly Link[]): void {
  const isPosition = (end: string): boolean =>
    graph.find(end) === undefined && /^\d+$/.test(end) && Number(end) < graph.ids.length;
  const arePositions = links.every(({ from, to }) => isPosition(from) && isPosition(to));
  const idOf = (end: string): string => (arePositions ? graph.ids[Number(end)] : end);
  for (const { from, to, place } of links) graph.addEdge(idOf(from), idOf(to), place);
}
