// A policy that looks ahead. Before each decision it tries a few ways to share out the free processors, plays each to
// the end with a simple rule, and keeps the way that ends first. That takes time in the square of the tasks, or more.
//
//   allot solve graph.json --policy ./rollout.mjs
import { startSimulation } from "allot-sim/core";

/** The most processors that one task gets, as multiples of an equal share. The first is the simple rule's. */
const WIDTHS = [1, 0.5, 2, 4];

export default {
  name: "rollout",
  plan(instance) {
    // A policy knows only the estimated times. So it plans the whole run on those, and then follows its plan.
    const simulation = startSimulation(instance);
    const planned = [];
    while (!simulation.isDone) {
      const choices = WIDTHS.map((width) => shareOut(instance, simulation, width));
      const makespans = choices.map((starts) => rollOut(instance, simulation, starts));
      const best = choices[makespans.indexOf(Math.min(...makespans))];
      simulation.step(best);
      planned.push(...best);
    }
    return follow(instance, planned);
  },
};

/** The makespan if these tasks start now, and the simple rule decides all the rest. */
function rollOut(instance, simulation, starts) {
  const trial = simulation.clone();
  trial.step(starts);
  while (!trial.isDone) trial.step(shareOut(instance, trial, WIDTHS[0]));
  return trial.time;
}

/** Starts the waiting tasks in order of arrival, as far as they fit. */
function shareOut(instance, { event, waiting }, width) {
  let { free, freeMemory } = event;
  const starts = [];
  for (const [place, task] of waiting.entries()) {
    const share = Math.ceil((width * free) / (waiting.length - place));
    const processors = instance.fastestSize(task, Math.max(1, Math.min(free, share)));
    if (!fits(instance, { task, processors }, free, freeMemory)) continue;
    starts.push({ task, processors });
    free -= processors;
    freeMemory -= instance.memory(task, processors);
  }
  return starts;
}

/** Starts the planned tasks in their order, each as soon as it can. Without noise that gives the planned schedule. */
function follow(instance, planned) {
  const isReady = new Set();
  let next = 0;
  return {
    decide({ ready, free, freeMemory }) {
      for (const task of ready) isReady.add(task);
      const starts = [];
      for (; next < planned.length; next++) {
        const start = planned[next];
        if (!isReady.has(start.task) || !fits(instance, start, free, freeMemory)) break;
        starts.push(start);
        free -= start.processors;
        freeMemory -= instance.memory(start.task, start.processors);
      }
      return starts;
    },
  };
}

function fits(instance, { task, processors }, free, freeMemory) {
  // Sums of memory are rounded, so a task that just fits may seem not to.
  return processors <= free && instance.memory(task, processors) <= freeMemory + 1e-12 * instance.memoryLimit;
}
