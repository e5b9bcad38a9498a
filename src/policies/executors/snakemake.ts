// Snakemake's scheduler: of the ready jobs, a set that fits and keeps the most cores busy. It knows no times.
import { readyTasks } from "../../scheduling/ready-tasks.js";
import { executorPolicy, type Executor } from "./threads.js";

export const snakemakeExecutor: Executor = (instance, sizes, ranks) => {
  const urgency = new Float64Array(instance.size).map((_, task) => -(ranks?.[task] ?? task));
  const widths = [...new Set(Array.from(sizes))].sort((a, b) => a - b);
  const waiting = new Map(widths.map((width) => [width, readyTasks(instance, width, sizes, urgency, 0)]));
  const memoryOf = (task: number): number => (instance.needs ? instance.memory(task, sizes[task]) : 0);

  /** The first jobs that fit; or if others would fill more cores, those, by a knapsack of least memory. */
  function choose(pool: readonly number[], free: number, room: number): readonly number[] {
    let [idle, left] = [free, room];
    const first = pool.filter((task) => {
      const fits = sizes[task] <= idle && memoryOf(task) <= left;
      if (fits) [idle, left] = [idle - sizes[task], left - memoryOf(task)];
      return fits;
    });
    if (idle === 0 || first.length === pool.length) return first;
    type Subset = { task: number; memory: number; rest?: Subset };
    const best: (Subset | undefined)[] = [{ task: -1, memory: 0 }];
    for (const task of pool) {
      for (let busy = Math.min(best.length - 1, free - sizes[task]); busy >= 0; busy--) {
        const rest = best[busy];
        const memory = rest ? rest.memory + memoryOf(task) : Infinity;
        if (memory <= room && memory < (best[busy + sizes[task]]?.memory ?? Infinity)) {
          best[busy + sizes[task]] = { task, memory, rest };
        }
      }
    }
    if (best.length - 1 <= free - idle) return first;
    const chosen: number[] = [];
    for (let subset = best.at(-1)!; subset.rest; subset = subset.rest) chosen.push(subset.task);
    return chosen;
  }

  return {
    decide({ ready, free, freeMemory }) {
      for (const task of ready) waiting.get(sizes[task])!.add(task);
      const pool: number[] = [];
      for (let i = 0; widths[i] <= free; i++) {
        const own = waiting.get(widths[i])!;
        for (let idle = free, left = freeMemory, task; (task = own.take(idle, left)) !== undefined; idle -= widths[i]) {
          pool.push(task);
          left -= memoryOf(task);
        }
      }
      if (pool.length > 1) pool.sort((a, b) => urgency[b] - urgency[a]);
      const chosen = pool.length > 1 ? choose(pool, free, freeMemory + instance.memorySlack) : pool;
      if (chosen.length < pool.length) {
        for (const task of pool) if (!chosen.includes(task)) waiting.get(sizes[task])!.add(task);
      }
      return chosen.map((task) => ({ task, processors: sizes[task] }));
    },
  };
};

export const snakemake = executorPolicy(
  import.meta.url,
  "a model of Snakemake: fixed threads for each kind, and the ready jobs that keep the most cores busy",
  snakemakeExecutor,
);
