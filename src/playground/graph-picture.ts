// Lays out the playground's picture of a graph. Every task is a dot of its own, so that a run can be followed on it.
import { largest, sum } from "../base/arrays.js";
import type { Graph } from "../model/graph.js";
import { depths } from "../model/paths.js";
import { layOut, type Link } from "../report/instance/layered-layout.js";
import { membersOf, type GraphPicture } from "./pictures.js";

/** With more edges for each task, those that the others imply are left out. */
const DENSE = 3;
/** More edges would only make a grey patch. */
const MOST_EDGES = 1500;
/** The layout of `allot draw` takes a time that grows quickly with the tasks and the layers that edges cross. */
const MOST_EFFORT = 700;
const DOT = { width: 10, height: 10 };
/** How often plain layers are sorted, forwards and then backwards. */
const SWEEPS = 2;

export function graphPicture({ graph }: { readonly graph: Graph }): GraphPicture {
  const links = graph.edgeCount > DENSE * graph.size ? essentialEdges(graph) : [...graph.edges()];
  const layers = Array.from(depths(graph), (depth) => depth - 1);
  if (links.length > MOST_EDGES) {
    return { ...plainLayers(graph, layers), edges: [], note: "Pick a task to see its edges." };
  }
  const note = links.length < graph.edgeCount ? "Edges that others imply are left out." : undefined;
  const effort = graph.size + sum(links.map(([from, to]) => layers[to] - layers[from]));
  if (effort <= MOST_EFFORT) return { ...routed(graph.size, links), note };
  return { ...plainLayers(graph, layers), edges: links.map(([from, to]) => ({ from, to, bends: [] })), note };
}

/** The transitive reduction: the edges for which there is no longer path. */
function essentialEdges(graph: Graph): Link[] {
  const position = new Int32Array(graph.size);
  graph.order.forEach((task, index) => (position[task] = index));
  // By task: a bit for itself, and one for each task before it.
  const ancestors: bigint[] = [];
  const links: Link[] = [];
  for (const task of graph.order) {
    let reached = 1n << BigInt(task);
    const latestFirst = graph.predecessors(task).toSorted((a, b) => position[b] - position[a]);
    for (const before of latestFirst) {
      const joined = reached | ancestors[before];
      if (joined !== reached) links.push([before, task]);
      reached = joined;
    }
    ancestors[task] = reached;
  }
  return links;
}

/** The layout of `allot draw`, in which edges go round the tasks. */
function routed(tasks: number, links: readonly Link[]): GraphPicture {
  const sizes = Array.from({ length: tasks }, () => DOT);
  const { boxes, routes } = layOut(sizes, links, "LR");
  const columns = [...new Set(boxes.map(({ x }) => x))].sort((a, b) => a - b);
  const layers = boxes.map(({ x }) => columns.indexOf(x));
  const bends = routes.map((points) => points.filter(({ x }) => columns.includes(x)).map(({ y }) => y));
  const heights = [...boxes.map(({ y }) => y), ...bends.flat()];
  const top = Math.min(...heights);
  const range = Math.max(...heights) - top;
  const share = (y: number): number => (range > 0 ? (y - top) / range : 0.5);
  return {
    layers,
    across: boxes.map(({ y }) => share(y)),
    edges: links.map(([from, to], link) => ({ from, to, bends: bends[link].map(share) })),
  };
}

/** Each layer is sorted by where its tasks' neighbours are, and is as wide as its number of tasks. */
function plainLayers(graph: Graph, layers: readonly number[]): Pick<GraphPicture, "layers" | "across"> {
  const members = membersOf(layers);
  const widest = largest(members.map((own) => own.length));
  const across = new Array<number>(graph.size);
  const spread = (own: readonly number[]): void => {
    const width = Math.sqrt(own.length / widest);
    own.forEach((task, index) => (across[task] = 0.5 + width * ((index + 0.5) / own.length - 0.5)));
  };
  const sortBy = (own: number[], neighboursOf: (task: number) => Int32Array): void => {
    const pulls = new Map(own.map((task) => [task, meanAcross(neighboursOf(task), across) ?? across[task]]));
    own.sort((a, b) => pulls.get(a)! - pulls.get(b)!);
    spread(own);
  };
  members.forEach(spread);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const own of members) sortBy(own, (task) => graph.predecessors(task));
    for (const own of members.toReversed()) sortBy(own, (task) => graph.successors(task));
  }
  return { layers, across };
}

function meanAcross(tasks: Int32Array, across: readonly number[]): number | undefined {
  if (tasks.length === 0) return undefined;
  return tasks.reduce((total, task) => total + across[task], 0) / tasks.length;
}
