// GraphML and GXL.
import { fail } from "../../base/fields.js";
import type { Workflow } from "../../model/workflow.js";
import type { ReadContext } from "../fields/context.js";
import { requiredAttribute, walkXml, type XmlElement } from "../text/xml.js";
import { AttributedGraph, refuseUndirected } from "./attributed.js";

/** Collects nodes as they open, since their attributes close before they do. */
class XmlGraph extends AttributedGraph {
  private readonly nodes = new WeakMap<XmlElement, number>();
  private graphs = 0;

  nodeOf(element: XmlElement): number {
    if (!this.nodes.has(element)) {
      this.nodes.set(element, this.addNode(requiredAttribute(element, "id"), element.place));
    }
    return this.nodes.get(element)!;
  }

  /** What both formats spell alike. */
  close(element: XmlElement, ancestors: readonly XmlElement[]): void {
    const { name, place } = element;
    if (name === "node" && ancestors.at(-1)?.name === "graph") this.nodeOf(element);
    if (name === "hyperedge" || name === "rel") {
      fail(place, `<${name}> joins more than two nodes, which is no precedence`);
    }
    if (name !== "graph") return;
    if (ancestors.length > 1) fail(place, "a graph inside a node could be one task or many; flatten it");
    if (++this.graphs > 1) fail(place, "the file holds several graphs; keep one");
  }
}

export function readGraphMl(text: string, context: ReadContext): Workflow {
  const graph = new XmlGraph();
  const names = new Map<string, string>();
  const defaults = new Map<string, string>();
  const nameOf = (key: XmlElement): string => key.attributes.get("attr.name") ?? requiredAttribute(key, "id");
  walkXml(text, "graphml", (element, ancestors) => {
    const [{ name, attributes, place }, parent] = [element, ancestors.at(-1)];
    graph.close(element, ancestors);
    if (name === "key") names.set(requiredAttribute(element, "id"), nameOf(element));
    else if (
      name === "default" &&
      parent?.name === "key" &&
      /^(node|all)$/i.test(parent.attributes.get("for") ?? "all")
    ) {
      defaults.set(nameOf(parent), element.text);
    } else if (name === "data" && parent?.name === "node") {
      const key = requiredAttribute(element, "key");
      graph.set(graph.nodeOf(parent), names.get(key) ?? key, element.text, place);
    } else if (name === "edge" && parent?.name === "graph") {
      if (/^(false|undirected)$/i.test(attributes.get("directed") ?? parent.attributes.get("edgedefault") ?? "")) {
        refuseUndirected(place);
      }
      graph.addEdge(requiredAttribute(element, "source"), requiredAttribute(element, "target"), place);
    }
  });
  for (const [name, value] of defaults) {
    for (const node of graph.ids.keys()) {
      if (graph.column(name.toLowerCase())?.byNode[node] === undefined) graph.set(node, name, value);
    }
  }
  return graph.toWorkflow(context);
}

export function readGxl(text: string, context: ReadContext): Workflow {
  const graph = new XmlGraph();
  walkXml(text, "gxl", (element, ancestors) => {
    const [{ name, attributes, place }, parent, owner] = [element, ancestors.at(-1), ancestors.at(-2)];
    graph.close(element, ancestors);
    if (parent?.name === "attr" && owner?.name === "node" && name !== "attr") {
      graph.set(graph.nodeOf(owner), requiredAttribute(parent, "name"), element.text, place);
    } else if (name === "edge" && parent?.name === "graph") {
      if (
        /^(false|(default)?undirected)$/i.test(attributes.get("isdirected") ?? parent.attributes.get("edgemode") ?? "")
      ) {
        refuseUndirected(place);
      }
      graph.addEdge(requiredAttribute(element, "from"), requiredAttribute(element, "to"), place);
    }
  });
  return graph.toWorkflow(context);
}
