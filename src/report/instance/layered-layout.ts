// Places the boxes of a graph in layers, with few crossings.
import dagre from "@dagrejs/dagre";

export type Link = readonly [from: number, to: number];

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Place {
  readonly x: number;
  readonly y: number;
}

export interface LayeredLayout extends Size {
  /** The middle of each box. */
  readonly boxes: readonly Place[];
  /** For each link, the points from the rim of one box to the rim of the other. */
  readonly routes: readonly (readonly Place[])[];
}

/** The layers follow each other from top to bottom, or from left to right. */
export function layOut(boxes: readonly Size[], links: readonly Link[], direction: "TB" | "LR"): LayeredLayout {
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir: direction, nodesep: 5, edgesep: 3, ranksep: 16, marginx: 3, marginy: 3 });
  boxes.forEach(({ width, height }, box) => graph.setNode(String(box), { width, height }));
  for (const [from, to] of links) graph.setEdge(String(from), String(to), {});
  dagre.layout(graph);
  return {
    width: graph.graph().width!,
    height: graph.graph().height!,
    boxes: boxes.map((_, box) => graph.node(String(box))),
    routes: links.map(([from, to]) => graph.edge(String(from), String(to)).points),
  };
}
