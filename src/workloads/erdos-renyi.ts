import { InputError } from "../base/errors.js";
import { log, log1p } from "../base/math/exp-log.js";
import { TASKS, type Generator } from "./generator.js";

type Settings = { tasks: number; probability?: number; edgesPerTask?: number };

const DEFAULT_EDGES_PER_TASK = 2;

function edgeProbability({ tasks, probability, edgesPerTask }: Settings): number {
  if (probability !== undefined && edgesPerTask !== undefined) {
    throw new InputError('give either "probability" or "edgesPerTask"');
  }
  return probability ?? Math.min(1, (2 * (edgesPerTask ?? DEFAULT_EDGES_PER_TASK)) / Math.max(1, tasks - 1));
}

/** Each pair i < j is an edge with the same probability. */
export const erdosRenyi: Generator<Settings> = {
  parameters: {
    tasks: TASKS,
    probability: { min: 0, max: 1, optional: true },
    edgesPerTask: { min: 0, optional: true },
  },
  size: (settings) => ({
    tasks: settings.tasks,
    edges: (edgeProbability(settings) * settings.tasks * (settings.tasks - 1)) / 2,
  }),
  connect(settings, edges, random) {
    const logMiss = log1p(-edgeProbability(settings));
    if (logMiss === 0) return;
    // The gaps between edges are geometric, so the pairs in between cost nothing.
    for (let from = -1, to = 1; ;) {
      from += 1 + Math.floor(log(1 - random()) / logMiss);
      while (from >= to && to < settings.tasks) from -= to++;
      if (to >= settings.tasks) return;
      edges.add(from, to);
    }
  },
};
