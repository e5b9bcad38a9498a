import type { Graph } from "../../model/graph.js";
import { Arena } from "./arena.js";

export const SOURCE = 0;
export const NO_TASK = -1;

/**
 * The graph with tasks on arcs and instants on nodes. An edge that is a task's only way in or out needs no arc
 * of its own, which halves a tree. Nodes are in topological order, with the sink last; arcs are grouped by head.
 */
export interface Network {
  /** For all the working arrays of the solve on this network. */
  readonly arena: Arena;
  readonly nodes: number;
  /** Not counting the return arc from sink to source, which has the number `arcs`. */
  readonly arcs: number;
  /** The arcs into node v are firstArc[v] to firstArc[v + 1] − 1. */
  readonly firstArc: Int32Array;
  readonly tail: Int32Array;
  readonly head: Int32Array;
  /** NO_TASK for an arc that is only a precedence. */
  readonly taskOf: Int32Array;
  /** The arc that carries each task's flow, and each edge's. */
  readonly arcOfTask: Int32Array;
  readonly arcOfEdge: Int32Array;
  /** In a slice of a larger network: what each node receives from outside, less what it sends there. */
  readonly supply?: Float64Array;
}

export function buildNetwork({ size, edgeCount, incoming, outgoing, order }: Graph): Network {
  const arena = new Arena();
  const room = size + edgeCount + 1;
  const tail = arena.ints(room);
  const head = arena.ints(room);
  const taskOf = arena.ints(room);
  const firstArc = arena.ints(2 * size + 3);
  const arcOfTask = arena.ints(size);
  const arcOfEdge = arena.ints(edgeCount);
  const startNode = arena.ints(size);
  // Stays SOURCE for a task whose arc ends where its only successor starts.
  const finishNode = arena.ints(size);
  let node = SOURCE;
  let arcs = 0;

  const inDegree = (task: number): number => incoming.start[task + 1] - incoming.start[task];
  const outDegree = (task: number): number => outgoing.start[task + 1] - outgoing.start[task];
  const openNode = (): number => {
    firstArc[++node] = arcs;
    return node;
  };
  const addArc = (from: number, task: number): number => {
    tail[arcs] = from;
    head[arcs] = node;
    taskOf[arcs] = task;
    if (task !== NO_TASK) arcOfTask[task] = arcs;
    return arcs++;
  };

  for (let i = 0; i < size; i++) {
    const task = order[i];
    const first = incoming.start[task];
    if (inDegree(task) === 1) startNode[task] = finishNode[incoming.tasks[first]];
    else if (inDegree(task) > 1) {
      startNode[task] = openNode();
      for (let edge = first; edge < incoming.start[task + 1]; edge++) {
        const before = incoming.tasks[edge];
        const from = finishNode[before];
        arcOfEdge[edge] = from === SOURCE ? addArc(startNode[before], before) : addArc(from, NO_TASK);
      }
    }
    if (outDegree(task) > 1 || (outDegree(task) === 1 && inDegree(outgoing.tasks[outgoing.start[task]]) === 1)) {
      finishNode[task] = openNode();
      addArc(startNode[task], task);
    }
  }
  const sink = openNode();
  for (let task = 0; task < size; task++) {
    if (outDegree(task) === 0) addArc(startNode[task], task);
    if (inDegree(task) === 1) arcOfEdge[incoming.start[task]] = arcOfTask[task];
  }
  firstArc[sink + 1] = arcs;
  tail[arcs] = sink;
  head[arcs] = SOURCE;
  taskOf[arcs] = NO_TASK;
  return { arena, nodes: sink + 1, arcs, firstArc, tail, head, taskOf, arcOfTask, arcOfEdge };
}
