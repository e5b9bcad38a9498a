// The page of Cytoscape.js in which Nextflow drew its graph before version 23.10. It has a node or an edge to a line.
import { fail } from "../../base/fields.js";
import type { Workflow } from "../../model/workflow.js";
import type { ReadContext } from "../fields/context.js";
import { AttributedGraph } from "./attributed.js";

const ELEMENT = /\{\s*data:\s*\{[^\n]*?(?=\{\s*data:|\n|$)/g;
const PROPERTY = /(\w+):\s*(['"])(.*?)\2(?=\s*[,}])/g;

export function isCytoscape(text: string): boolean {
  return /^\s*</.test(text) && /\bcytoscape\(\s*\{/.test(text) && /\belements:\s*\{\s*nodes:\s*\[/.test(text);
}

export function readCytoscape(text: string, context: ReadContext): Workflow {
  if (!isCytoscape(text)) fail("", "expected Nextflow's page of a graph, drawn with Cytoscape");
  if (!/\bedges:\s*\[[^]*\]\s*,?\s*\}/.test(text)) fail("", "the page is cut short before the end of its edges");
  const graph = new AttributedGraph();
  const processes = new Set<number>();
  for (const [index, line] of text.split("\n").entries()) {
    const place = `line ${index + 1}`;
    for (const [element] of line.matchAll(ELEMENT)) {
      const properties = new Map(Array.from(element.matchAll(PROPERTY), ([, key, , value]) => [key, value]));
      const [source, target, id] = [properties.get("source"), properties.get("target"), properties.get("id")];
      if (source !== undefined && target !== undefined) {
        graph.addEdge(source, target, place);
        continue;
      }
      const node = graph.addNode(id ?? fail(place, "expected a node's id, or an edge's source and target"), place);
      if (properties.get("classes") !== "PROCESS") continue;
      processes.add(node);
      graph.set(node, "label", properties.get("label") ?? "");
    }
  }
  return graph.toWorkflow(context, { amend: (node, record) => ({ ...record, isConnector: !processes.has(node) }) });
}
