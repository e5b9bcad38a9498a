// The rule of modes.py as a module. A whole schedule becomes a scheduler that starts the tasks in its order.
import { listSchedule } from "allot-sim";

function size(instance, task) {
  let l = 1;
  while (l < instance.processors && (l + 1) * instance.time(task, l + 1) <= 1.5 * instance.time(task, 1)) l++;
  return l;
}

function inOrder(instance, sizes) {
  const placed = new Set();
  while (placed.size < instance.size) {
    for (const task of sizes.keys()) {
      if (instance.graph.predecessors(task).every((other) => placed.has(other))) placed.add(task);
    }
  }
  const order = [...placed].filter((task) => instance.time(task, 1) > 0);
  const isReady = new Set();
  return {
    decide({ ready, free }) {
      for (const task of ready) isReady.add(task);
      const starts = [];
      for (; isReady.has(order[0]) && sizes[order[0]] <= free; free -= sizes[order.shift()]) {
        starts.push({ task: order[0], processors: sizes[order[0]] });
      }
      return starts;
    },
  };
}

function online(sizes) {
  const waiting = [];
  return {
    decide({ ready, free }) {
      for (const task of ready) waiting.push(task);
      const starts = [];
      for (; waiting.length > 0 && free > 0; free -= starts.at(-1).processors) {
        const task = waiting.shift();
        starts.push({ task, processors: Math.min(free, sizes[task]) });
      }
      return starts;
    },
  };
}

export default ({ mode = "allotment" }) => ({
  plan(instance) {
    const sizes = instance.ids.map((_, task) => size(instance, task));
    if (mode === "online") return online(sizes);
    return mode === "schedule" ? inOrder(instance, sizes) : listSchedule(instance, sizes);
  },
});
