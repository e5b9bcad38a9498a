// Looks for an order of starts that keeps each within its window. That is a scheduling problem of its own, but
// windows are narrow, so conflicts are few and local.
import { randomStream } from "../../base/random.js";
import type { Instance } from "../../model/instance.js";
import { releaseOf, type Timetable } from "../../scheduling/timetable/timetable.js";
import { Load } from "./load.js";

/** Tasks placed in all rounds together, unless that allows fewer than the least rounds. */
const EFFORT = 2_000_000;
const LEAST_ROUNDS = 30;
const MOST_ROUNDS = 3000;
/** How far back a chain of tasks that held each other up is followed. */
const LONGEST_BLAME = 200;

/** Each round places the tasks by urgency, and makes those more urgent that held one up. */
export function reorder(
  instance: Instance,
  timetable: Timetable,
  durations: Float64Array,
): { starts: Float64Array } | { stuck: number } {
  const { graph, size } = instance;
  const windows = timetable.map(([{ start }]) => start);
  const urgency = Float64Array.from(windows, ({ latest }) => latest);
  const random = randomStream("witness");

  function inOrderOfUrgency(): Int32Array {
    const key = urgency.slice();
    for (const task of graph.order.toReversed()) {
      for (const next of graph.successors(task)) key[task] = Math.min(key[task], key[next] - durations[task]);
    }
    return graph.order.toSorted((a, b) => key[a] - key[b]);
  }

  function blame(late: number, starts: Float64Array, endedBy: ReadonlyMap<number, number>): void {
    let task: number | undefined = late;
    for (let steps = 0; task !== undefined && steps < LONGEST_BLAME; steps++) {
      const { earliest, latest } = windows[task];
      urgency[task] = latest - (latest - earliest) * random();
      task = endedBy.get(starts[task]);
    }
  }

  function placeAll(): { starts: Float64Array } | { stuck: number } {
    const load = new Load(instance);
    const starts = new Float64Array(size);
    const endedBy = new Map<number, number>();
    let stuck: number | undefined;
    for (const task of inOrderOfUrgency()) {
      const [{ processors, start: window }] = timetable[task];
      let ready = Math.max(releaseOf(instance, task), window.earliest);
      for (const before of graph.predecessors(task)) ready = Math.max(ready, starts[before] + durations[before]);
      const start =
        durations[task] > 0 ? load.firstFit(task, processors, ready, durations[task], window.latest) : ready;
      starts[task] = start;
      if (durations[task] > 0) endedBy.set(start + durations[task], task);
      if (start > window.latest) {
        // A late task takes no room, or it would make all that follow late too.
        stuck ??= task;
        blame(task, starts, endedBy);
        starts[task] = window.latest;
      } else if (durations[task] > 0) load.add(task, processors, start, start + durations[task]);
    }
    return stuck === undefined ? { starts } : { stuck };
  }

  const rounds = Math.max(LEAST_ROUNDS, Math.min(MOST_ROUNDS, EFFORT / size));
  let found = placeAll();
  for (let round = 1; round < rounds && "stuck" in found; round++) found = placeAll();
  return found;
}
