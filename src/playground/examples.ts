// The policies that the editor offers to start from. Each runs on any instance, here and under `allot run`.
// Their lines are short, since the editor is narrow.

export interface Example {
  /** The policy's name in the rows. */
  readonly name: string;
  readonly title: string;
  readonly code: string;
}

const CAPPED = `import { listSchedule } from "allot-sim";

// A task's share of the machine. Try 0.5.
const SHARE = 0.25;

export default {
  name: "mine",
  plan(instance) {
    const cap = Math.ceil(SHARE * instance.processors);
    // Each task's processors. Do long tasks need more?
    // instance.time(task, size) is how long one takes.
    const sizes = instance.ids.map((id, task) => {
      return instance.fastestSize(task, cap);
    });
    // Tasks start once they fit, longest path first.
    return listSchedule(instance, sizes, "longest-path");
  },
};
`;

const ONE_EACH = `import { listSchedule } from "allot-sim";

export default {
  name: "one-each",
  plan(instance) {
    // One processor each, or the fewest that it allows.
    const sizes = instance.ids.map(() => 1);
    return listSchedule(instance, sizes, "arrival");
  },
};
`;

const SHARES = `export default {
  name: "shares",
  plan(instance) {
    const waiting = new Set();

    // Called at time 0, and when tasks have finished.
    function decide({ ready, free, freeResources }) {
      for (const task of ready) waiting.add(task);
      const starts = [];
      for (const task of waiting) {
        if (free === 0) break;
        // Each gets an equal share of what is free.
        const share = Math.ceil(free / waiting.size);
        const size = instance.fastestSize(task, share);
        if (size > free) continue;
        if (!reserve(task, size, freeResources)) continue;
        starts.push({ task, processors: size });
        waiting.delete(task);
        free -= size;
      }
      return starts;
    }

    // Takes a task's memory or GPUs, if they are free.
    // Only an instance from a file has such resources.
    function reserve(task, size, left) {
      const need = (n) => instance.demand(task, size, n);
      const slack = (n) => 1e-12 * instance.resources[n];
      const fits = (n) => need(n) <= left[n] + slack(n);
      const names = Object.keys(left);
      if (!names.every(fits)) return false;
      for (const name of names) left[name] -= need(name);
      return true;
    }

    return { decide };
  },
};
`;

const CRITICAL_PATH = `import { listSchedule } from "allot-sim";

export default {
  name: "critical-path",
  plan(instance) {
    const { graph, ids, processors } = instance;
    const sizes = ids.map((_, t) => instance.sizes(t)[0]);
    const time = (t) => instance.time(t, sizes[t]);
    const work = (sum, size, t) => sum + size * time(t);

    // The longest path from each task to the end.
    function levels() {
      const level = [];
      for (const task of graph.order.reverse()) {
        const next = graph.successors(task);
        const after = next.map((t) => level[t]);
        level[task] = time(task) + Math.max(0, ...after);
      }
      return level;
    }

    // Widen the longest path, while it takes longer than
    // all the work would on the whole machine.
    for (let round = 0; round < 100; round++) {
      const level = levels();
      const area = sizes.reduce(work, 0) / processors;
      if (Math.max(...level) <= area) break;
      const top = (a, b) => (level[b] > level[a] ? b : a);
      let tasks = graph.order;
      while (tasks.length > 0) {
        const task = tasks.reduce(top);
        const more = sizes[task] + 1;
        sizes[task] = instance.fastestSize(task, more);
        tasks = graph.successors(task);
      }
    }
    return listSchedule(instance, sizes, levels());
  },
};
`;

const ROUNDED_LP = `import { listSchedule } from "allot-sim";

// A task may take so much longer than in the LP,
const SLACK = 1.2;
// and gets at most this share of the machine.
const SHARE = 0.5;

export default {
  name: "rounded-lp",
  async plan(instance, tools) {
    // Phase 1: solve the LP, and round its times.
    const durations = await tools.fractionalDurations();
    const cap = Math.ceil(SHARE * instance.processors);
    const sizes = instance.ids.map((id, task) => {
      const limit = SLACK * durations[task];
      const size = instance.sizes(task).find((each) => {
        return instance.time(task, each) <= limit;
      });
      return Math.min(size ?? cap, cap);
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
