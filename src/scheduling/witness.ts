// Looks for true starts, each within the margin of the stated one, that make a timetable valid.
// That is a scheduling problem of its own, but margins are narrow, so conflicts are few and local.
import { randomStream } from "../base/random.js";
import { NONE } from "../base/task-heap.js";
import { durationsUnder, Instance } from "../model/instance.js";
import { Load } from "./load.js";
import type { Timetable } from "./timetable.js";

/** Tasks placed in all rounds together, unless that allows fewer than the least rounds. */
const [EFFORT, LEAST_ROUNDS, MOST_ROUNDS] = [2_000_000, 30, 3000];

/** The starts, or a task that found no room. Each round places tasks by urgency, and makes those more urgent that held one up. */
export function findWitness(instance: Instance, { start, allotment, margin }: Timetable): Float64Array | number {
  const { graph, size } = instance;
  const durations = durationsUnder(instance, allotment);
  const earliest = start.map((at, task) => Math.max(instance.release(task), at - margin[task] || 0));
  const latest = start.map((at, task) => (Number.isNaN(at) ? Infinity : at + margin[task]));
  const urgency = latest.slice();
  const random = randomStream("witness");
  let stuck = NONE;
  for (let round = Math.max(LEAST_ROUNDS, Math.min(MOST_ROUNDS, EFFORT / size)); round > 0; round--) {
    const key = urgency.slice();
    for (const task of graph.order.toReversed()) {
      for (const next of graph.successors(task)) key[task] = Math.min(key[task], key[next] - durations[task]);
    }
    const load = new Load([instance.processors, instance.memoryLimit + instance.memorySlack]);
    const [found, endedBy, late] = [new Float64Array(size), new Map<number, number>(), [] as number[]];
    for (const task of graph.order.toSorted((a, b) => key[a] - key[b] || 0)) {
      const ready = graph
        .predecessors(task)
        .reduce((time, before) => Math.max(time, found[before] + durations[before]), earliest[task]);
      const needs = [allotment[task], instance.memory(task, allotment[task])];
      found[task] = load.firstFit(ready, durations[task], needs, latest[task]);
      if (found[task] > latest[task]) late.push(task);
      // A late task takes no room, or it would make all that follow late too.
      else load.add(found[task], found[task] + durations[task], needs);
      if (durations[task] > 0) endedBy.set(found[task] + durations[task], task);
      if (found[task] > latest[task]) {
        for (
          let each = task, steps = 0;
          each !== NONE && steps < 200;
          each = endedBy.get(found[each]) ?? NONE, steps++
        ) {
          if (latest[each] < Infinity) urgency[each] = latest[each] - 2 * margin[each] * random();
        }
        found[task] = latest[task];
      }
    }
    if (late.length === 0) return found;
    [stuck] = late;
  }
  return stuck;
}
