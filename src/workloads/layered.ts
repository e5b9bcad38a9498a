import { pow } from "../base/math/pow.js";
import { below } from "../base/random.js";
import { TASKS, type Generator } from "./generator.js";

type Settings = {
  tasks: number;
  width: number;
  density: number;
  regularity: number;
  jump: number;
  maxParents?: number;
};

/** In the manner of DAGGEN, with its defaults. */
export const layered: Generator<Settings> = {
  parameters: {
    tasks: TASKS,
    width: { min: 0, max: 1, default: 0.5 },
    density: { min: 0, max: 1, default: 0.5 },
    regularity: { min: 0, max: 1, default: 0.9 },
    jump: { min: 1, integer: true, default: 1 },
    maxParents: { min: 1, integer: true, optional: true },
  },
  size({ tasks, width, density, maxParents = Infinity }) {
    const level = pow(tasks, width);
    return { tasks, edges: (tasks - level) * (1 + Math.min(density * level, maxParents - 1) / 2) };
  },
  connect({ tasks, width, density, regularity, jump, maxParents = Infinity }, edges, random) {
    const usualSize = pow(tasks, width);
    const firstOf = [0];
    for (let first = 0; first < tasks; firstOf.push(first)) {
      const count = Math.round(usualSize * (1 + (1 - regularity) * (2 * random() - 1)));
      first = Math.min(tasks, first + Math.max(1, count));
    }
    const sizeOf = (level: number): number => firstOf[level + 1] - firstOf[level];
    const lastChild = new Int32Array(tasks);
    for (let level = 1; level < firstOf.length - 1; level++) {
      const above = sizeOf(level - 1);
      for (let task = firstOf[level]; task < firstOf[level + 1]; task++) {
        let parents = Math.min(above, 1 + below(random, Math.min(density * above, maxParents)));
        while (parents > 0) {
          const from = level - 1 - below(random, Math.min(jump, level));
          const parent = firstOf[from] + below(random, sizeOf(from));
          if (lastChild[parent] === task) continue;
          lastChild[parent] = task;
          edges.add(parent, task);
          parents--;
        }
      }
    }
  },
};
