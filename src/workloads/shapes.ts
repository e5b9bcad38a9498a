// Chains, trees and the other graphs that a sentence defines.
import { below, type Random } from "../base/random.js";
import { TASKS, type Generator } from "./generator.js";

type Sized = { tasks: number };

const treeSize = ({ tasks }: Sized): { tasks: number; edges: number } => ({ tasks, edges: tasks - 1 });

export const independent: Generator<Sized> = {
  parameters: { tasks: TASKS },
  size: ({ tasks }) => ({ tasks, edges: 0 }),
  connect() {},
};

export const chain: Generator<Sized> = {
  parameters: { tasks: TASKS },
  size: treeSize,
  connect({ tasks }, edges) {
    for (let task = 1; task < tasks; task++) edges.add(task - 1, task);
  },
};

type TreeSettings = Sized & { reach?: number };

const TREE_PARAMETERS = { tasks: TASKS, reach: { min: 1, integer: true, optional: true } };

/** One of the `reach` tasks before this one, or any of them. */
function treeParent(task: number, random: Random, reach = Infinity): number {
  return task - 1 - below(random, Math.min(task, reach));
}

export const outTree: Generator<TreeSettings> = {
  parameters: TREE_PARAMETERS,
  size: treeSize,
  connect({ tasks, reach }, edges, random) {
    for (let task = 1; task < tasks; task++) edges.add(treeParent(task, random, reach), task);
  },
};

export const inTree: Generator<TreeSettings> = {
  parameters: TREE_PARAMETERS,
  size: treeSize,
  connect({ tasks, reach }, edges, random) {
    const last = tasks - 1;
    for (let task = 1; task < tasks; task++) edges.add(last - task, last - treeParent(task, random, reach));
  },
};

/** Stages of parallel tasks, each between two single tasks. A small graph has as many stages as fit. */
export const forkJoin: Generator<Sized & { stages: number }> = {
  parameters: { tasks: TASKS, stages: { min: 1, integer: true, default: 1 } },
  size: ({ tasks }) => ({ tasks, edges: 2 * tasks }),
  connect({ tasks, stages: wanted }, edges) {
    const stages = Math.min(wanted, Math.floor((tasks - 1) / 2));
    if (tasks === 2) edges.add(0, 1);
    for (let stage = 0, fork = 0; stage < stages; stage++) {
      const join = Math.floor(((stage + 1) * (tasks - 1)) / stages);
      for (let task = fork + 1; task < join; task++) {
        edges.add(fork, task);
        edges.add(task, join);
      }
      fork = join;
    }
  },
};

/** Two-terminal series-parallel: each new task goes into a random edge, or with probability `parallel` beside it. */
export const seriesParallel: Generator<Sized & { parallel: number }> = {
  parameters: { tasks: TASKS, parallel: { min: 0, max: 1, default: 0.5 } },
  size: ({ tasks }) => ({ tasks, edges: 2 * tasks }),
  connect({ tasks, parallel }, edges, random) {
    if (tasks === 1) return;
    const [from, to] = [[0], [1]];
    // A linked list in topological order: a new task goes straight after its predecessor.
    const next = new Int32Array(tasks).fill(1, 0, 1);
    for (let task = 2; task < tasks; task++) {
      const edge = below(random, from.length);
      const [before, after] = [from[edge], to[edge]];
      if (random() < parallel) {
        from.push(before);
        to.push(task);
      } else to[edge] = task;
      from.push(task);
      to.push(after);
      next[task] = next[before];
      next[before] = task;
    }
    const rank = new Int32Array(tasks);
    for (let task = 0, position = 0; position < tasks; task = next[task]) rank[task] = position++;
    from.forEach((before, edge) => edges.add(rank[before], rank[to[edge]]));
  },
};
