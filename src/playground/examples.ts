// The policies that the editor offers to start from. Each runs on any instance, here and under `allot run`.

export interface Example {
  /** The policy's name in the rows. */
  readonly name: string;
  readonly title: string;
  readonly code: string;
}

const CAPPED = `import { listSchedule } from "allot-sim";

// No task gets more than this share of the machine. Try 0.5.
const SHARE = 0.25;

export default {
  name: "mine",
  plan(instance) {
    const cap = Math.ceil(SHARE * instance.processors);
    // Each task's processors. Should long tasks get more?
    // instance.time(task, size) says how long one takes.
    const sizes = instance.ids.map((id, task) => {
      return instance.fastestSize(task, cap);
    });
    // Tasks start as soon as they fit, longest path first.
    return listSchedule(instance, sizes, "longest-path");
  },
};
`;

const ONE_EACH = `import { listSchedule } from "allot-sim";

export default {
  name: "one-each",
  plan(instance) {
    // One processor for each task, or the fewest that it allows.
    const sizes = instance.ids.map(() => 1);
    return listSchedule(instance, sizes, "arrival");
  },
};
`;

const SHARES = `export default {
  name: "shares",
  plan(instance) {
    const waiting = new Set();
    return {
      // Called at time 0, and whenever tasks have finished.
      decide({ ready, free, freeResources }) {
        for (const task of ready) waiting.add(task);
        const starts = [];
        for (const task of waiting) {
          if (free === 0) break;
          // Each task gets an equal share of what is free.
          const share = Math.ceil(free / waiting.size);
          const wanted = instance.fastestSize(task, share);
          const fewest = instance.sizes(task)[0];
          const processors = [wanted, fewest].find((size) => {
            return size <= free && reserve(task, size, freeResources);
          });
          if (!processors) continue;
          starts.push({ task, processors });
          waiting.delete(task);
          free -= processors;
        }
        return starts;
      },
    };

    // Takes a task's memory, GPUs and so on, if they are free.
    // Only an instance from a file has such resources.
    function reserve(task, size, left) {
      const names = Object.keys(left);
      const need = (name) => instance.demand(task, size, name);
      const slack = (name) => 1e-12 * instance.resources[name];
      if (names.some((name) => need(name) > left[name] + slack(name))) return false;
      for (const name of names) left[name] -= need(name);
      return true;
    }
  },
};
`;

const CRITICAL_PATH = `import { listSchedule } from "allot-sim";

export default {
  name: "critical-path",
  plan(instance) {
    const { graph, processors } = instance;
    const sizes = instance.ids.map((_, task) => instance.sizes(task)[0]);
    const time = (task) => instance.time(task, sizes[task]);

    // The longest path from each task to the end, found backwards.
    function levels() {
      const level = [];
      for (const task of graph.order.reverse()) {
        const after = graph.successors(task).map((next) => level[next]);
        level[task] = time(task) + Math.max(0, ...after);
      }
      return level;
    }

    // Widen the longest path until the work takes as long as it does.
    for (let round = 0; round < 100; round++) {
      const level = levels();
      const highest = (tasks) => tasks.reduce((a, b) => (level[b] > level[a] ? b : a));
      const work = sizes.reduce((sum, size, task) => sum + size * time(task), 0);
      if (Math.max(...level) <= work / processors) break;
      for (let tasks = graph.order; tasks.length > 0; ) {
        const task = highest(tasks);
        sizes[task] = instance.fastestSize(task, Math.min(processors, sizes[task] + 1));
        tasks = graph.successors(task);
      }
    }
    return listSchedule(instance, sizes, levels());
  },
};
`;

const ROUNDED_LP = `import { listSchedule } from "allot-sim";

const SLACK = 1.2; // a task may take so much longer than in the LP
const CAP = 0.5; // and gets at most this share of the machine

export default {
  name: "rounded-lp",
  async plan(instance, tools) {
    // Phase 1: solve the LP, and round each task's time to a size.
    const durations = await tools.fractionalDurations();
    const cap = Math.ceil(CAP * instance.processors);
    const sizes = instance.ids.map((_, task) => {
      const isQuick = (size) => instance.time(task, size) <= SLACK * durations[task];
      return Math.min(cap, instance.sizes(task).find(isQuick) ?? cap);
    });
    // Phase 2: list scheduling.
    return listSchedule(instance, sizes);
  },
};
`;

/** The page opens on the first. */
export const EXAMPLES: readonly Example[] = [
  { name: "mine", title: "Cap each task's share", code: CAPPED },
  { name: "one-each", title: "One processor each", code: ONE_EACH },
  { name: "shares", title: "Decide event by event", code: SHARES },
  { name: "critical-path", title: "Widen the critical path", code: CRITICAL_PATH },
  { name: "rounded-lp", title: "Round the LP, as in the paper", code: ROUNDED_LP },
];
