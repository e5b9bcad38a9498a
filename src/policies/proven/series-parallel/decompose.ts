// Step 1: the order as a binary tree of series and parallel compositions.
import { listed, NotApplicable } from "../../../base/errors.js";
import type { Graph } from "../../../model/graph.js";
import type { Instance } from "../../../model/instance.js";

/** Children come after their parent, and the root is first. */
export type Part = { task: number } | { isSeries: boolean; left: number; right: number };

export function decompose(
  { graph, ids }: Instance,
  onProgress?: (done: number) => void,
): { parts: Part[]; levels: number } {
  const splitter = new Splitter(graph);
  const parts: Part[] = [{ task: 0 }];
  const stack = [{ at: 0, level: 1, isSeries: false, pieces: [[...graph.order]] }];
  let [levels, leaves] = [1, 0];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { at, level } = next;
    let { isSeries, pieces } = next;
    levels = Math.max(levels, level);
    if (pieces.length === 1) {
      const [tasks] = pieces;
      if (tasks.length === 1) {
        parts[at] = { task: tasks[0] };
        onProgress?.(++leaves);
        continue;
      }
      pieces = splitter.components(tasks);
      isSeries = pieces.length === 1;
      if (isSeries) pieces = splitter.cuts(tasks);
      if (pieces.length === 1) {
        throw new NotApplicable(
          `the order of the tasks ${listed(tasks.map((task) => ids[task]))} is not series-parallel`,
        );
      }
    }
    const [left, half] = [parts.length, pieces.length >> 1];
    parts[at] = { isSeries, left, right: left + 1 };
    parts.length += 2;
    stack.push(
      { at: left, level: level + 1, isSeries, pieces: pieces.slice(0, half) },
      { at: left + 1, level: level + 1, isSeries, pieces: pieces.slice(half) },
    );
  }
  return { parts, levels };
}

const [OUTSIDE, WAITING, SOURCE, SINK, PASSED] = [0, 1, 2, 3, 4];

/** Splits a set of tasks, which is in topological order, into pieces that are too. */
class Splitter {
  private readonly state: Uint8Array;
  private readonly count: Int32Array;

  constructor(private readonly graph: Graph) {
    this.state = new Uint8Array(graph.size);
    this.count = new Int32Array(graph.size);
  }

  components(tasks: readonly number[]): number[][] {
    const { graph, state, count: componentOf } = this;
    const components: number[][] = [];
    for (const task of tasks) state[task] = WAITING;
    for (const first of tasks) {
      if (state[first] === WAITING) {
        state[first] = OUTSIDE;
        for (const reached = [first]; reached.length > 0;) {
          const task = reached.pop()!;
          componentOf[task] = components.length;
          for (const { start, tasks: others } of [graph.incoming, graph.outgoing]) {
            for (let edge = start[task]; edge < start[task + 1]; edge++) {
              if (state[others[edge]] !== WAITING) continue;
              state[others[edge]] = OUTSIDE;
              reached.push(others[edge]);
            }
          }
        }
        components.push([]);
      }
      components[componentOf[first]].push(first);
    }
    return components;
  }

  /** Moves the tasks over the cut one by one, counting the edges from the sinks before it to the sources after it. */
  cuts(tasks: readonly number[]): number[][] {
    const { graph, state, count: waitsFor } = this;
    const among = (others: Int32Array, wanted: number): number =>
      others.reduce((found, other) => found + Number(state[other] === wanted), 0);
    let [sinks, sources, edges] = [0, 0, 0];
    const becomeSource = (task: number): void => {
      state[task] = SOURCE;
      sources++;
      edges += among(graph.predecessors(task), SINK);
    };
    for (const task of tasks) state[task] = WAITING;
    for (const task of tasks) waitsFor[task] = among(graph.predecessors(task), WAITING);
    for (const task of tasks) if (waitsFor[task] === 0) becomeSource(task);

    const pieces: number[][] = [[]];
    for (const task of tasks) {
      if (sinks > 0 && edges === sinks * sources) pieces.push([]);
      pieces[pieces.length - 1].push(task);
      for (const before of graph.predecessors(task)) {
        if (state[before] !== SINK) continue;
        state[before] = PASSED;
        sinks--;
        edges -= among(graph.successors(before), SOURCE);
      }
      state[task] = SINK;
      [sinks, sources] = [sinks + 1, sources - 1];
      for (const after of graph.successors(task)) {
        if (state[after] === WAITING && --waitsFor[after] === 0) becomeSource(after);
      }
    }
    for (const task of tasks) state[task] = OUTSIDE;
    return pieces;
  }
}
