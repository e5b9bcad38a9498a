// What the two policies share: a queue of ready tasks, in the order of their jobs.
//
// It asks about a task only once that task is ready, so it knows nothing of jobs that have yet to arrive.
// The scenario's "knowledge": "ready" would fail the run if it tried.

const MOST_PROCESSORS = 4;

/** A policy that serves the job of the lowest rank first. `rankOf` is given a task's `data`. */
export function jobQueue(name, rankOf) {
  return {
    name,
    plan(instance) {
      const queue = [];
      return {
        decide({ ready, free }) {
          for (const task of ready) queue.push({ task, rank: rankOf(instance.data(task)) });
          // Among equals, the task that has waited longest stays in front.
          queue.sort((a, b) => a.rank - b.rank);

          const starts = [];
          while (free > 0 && queue.length > 0) {
            const { task } = queue.shift();
            const processors = Math.min(free, MOST_PROCESSORS);
            starts.push({ task, processors });
            free -= processors;
          }
          return starts;
        },
      };
    },
  };
}
