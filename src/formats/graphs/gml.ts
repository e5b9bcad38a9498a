// The Graph Modelling Language: keys with values, which may be lists of more.
import { quote } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import { checkLimit } from "../../base/limits.js";
import type { Workflow } from "../../model/workflow.js";
import type { ReadContext } from "../fields/context.js";
import { AttributedGraph, refuseUndirected } from "./attributed.js";

const TOKEN = /(?:\s+|#[^\n]*)+|"[^"]*"|[[\]]|[^\s[\]"]+/y;
const ENTITIES = new Map(Object.entries({ amp: "&", quot: '"', lt: "<", gt: ">", apos: "'" }));

export function readGml(text: string, context: ReadContext): Workflow {
  const graph = new AttributedGraph();
  /** The lists that are open, with the plain values of each. */
  const open: { key: string; place: string; values: [string, string][] }[] = [];
  let [key, line, graphs]: [string | undefined, number, number] = [undefined, 1, 0];

  const close = (): void => {
    const { key: name, place, values } = open.pop() ?? fail(`line ${line}`, 'broken GML: a "]" closes nothing');
    if (open.length !== 1 || open[0].key !== "graph") return;
    const required = (wanted: string): string =>
      values.find(([own]) => own.toLowerCase() === wanted)?.[1] ?? fail(place, `this ${name} has no ${wanted}`);
    if (name === "edge") graph.addEdge(required("source"), required("target"), place);
    if (name !== "node") return;
    const node = graph.addNode(required("id"), place);
    for (const [attribute, value] of values) graph.set(node, attribute, value, place);
  };

  for (let at = 0; at < text.length;) {
    TOKEN.lastIndex = at;
    const [token] = TOKEN.exec(text) ?? fail(`line ${line}`, "broken GML: a quote is never closed");
    const place = `line ${line}`;
    at += token.length;
    for (let end = token.indexOf("\n"); end >= 0; end = token.indexOf("\n", end + 1)) line++;
    if (/^[\s#]/.test(token)) continue;
    if (key === undefined) {
      if (token === "]") close();
      else key = /^[\p{L}_]/u.test(token) ? token : fail(place, `broken GML: expected a key, found ${quote(token)}`);
      continue;
    }
    const name = key.toLowerCase();
    if (token === "]") fail(place, `broken GML: ${quote(key)} has no value`);
    if (token === "[") {
      if (open.length === 0 && name === "graph" && ++graphs > 1) fail(place, "the file holds several graphs; keep one");
      checkLimit("levels of nesting", open.push({ key: name, place, values: [] }));
    } else if (open.length === 1 && name === "directed" && token === "0") refuseUndirected(place);
    else if (open.length === 2) {
      open[1].values.push([key, token.startsWith('"') ? unescaped(token.slice(1, -1)) : token]);
    }
    key = undefined;
  }
  if (open.length > 0 || key !== undefined) fail(`line ${line}`, "broken GML: the file ends in the middle of a list");

  // Edges refer to ids, which mostly only count. People know the tasks by their labels.
  const labels = graph.column("label")?.byNode ?? [];
  if (!/\bdirected\s+1\b/i.test(text)) {
    context.warn(
      'it does not say "directed 1", and a GML graph is undirected by default; each edge is read from its source to its target',
    );
  }
  const areNames = new Set(labels.filter(Boolean)).size === graph.ids.length;
  return graph.toWorkflow(context, areNames ? { idOf: (node) => labels[node]! } : {});
}

function unescaped(text: string): string {
  return text.replace(/&(#x[\da-f]{1,5}|#\d{1,6}|\w+);/gi, (entity, name: string) =>
    name.startsWith("#") ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : (ENTITIES.get(name) ?? entity),
  );
}
