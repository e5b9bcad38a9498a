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
    const planned = new Map();
    while (!simulation.isDone) {
      const choices = WIDTHS.map((width) => shareOut(instance, simulation, width));
      const makespans = choices.map((starts) => rollOut(instance, simulation, starts));
      const best = choices[makespans.indexOf(Math.min(...makespans))];
      simulation.step(best);
      for (const start of best) planned.set(start.task, start);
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
  const room = roomIn(event);
  const starts = [];
  for (const [place, task] of waiting.entries()) {
    const share = Math.ceil((width * room.processors) / (waiting.length - place));
    const start = { task, processors: instance.fastestSize(task, Math.max(1, Math.min(room.processors, share))) };
    if (takeRoom(instance, room, start)) starts.push(start);
  }
  return starts;
}

/** Starts the planned tasks in their order, each as soon as it can. Without noise that gives the planned schedule. */
function follow(instance, planned) {
  const isReady = new Set();
  const rest = [...planned.values()].reverse();
  return {
    decide(event) {
      for (const task of event.ready) isReady.add(task);
      // A task that has failed goes first.
      for (const task of event.failed) rest.push(planned.get(task));
      const room = roomIn(event);
      const starts = [];
      while (rest.length > 0 && isReady.has(rest.at(-1).task) && takeRoom(instance, room, rest.at(-1))) {
        starts.push(rest.pop());
      }
      return starts;
    },
  };
}

function roomIn({ free, freeResources }) {
  return { processors: free, resources: { ...freeResources } };
}

/** Whether there is room for this start. If there is, it is taken. */
function takeRoom(instance, room, { task, processors }) {
  const names = Object.keys(instance.resources);
  const need = (name) => instance.demand(task, processors, name);
  // Sums of demands are rounded, so a task that just fits may seem not to.
  const isFree = (name) => need(name) <= room.resources[name] + 1e-12 * instance.resources[name];
  if (processors > room.processors || !names.every(isFree)) return false;
  room.processors -= processors;
  for (const name of names) room.resources[name] -= need(name);
  return true;
}
