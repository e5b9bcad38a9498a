// Instances with several resources, and what their bound's certificate proves, from the raw times.
import { lowerBound } from "allot-sim";
import fc from "fast-check";
import * as assert from "uvu/assert";
import { limitedInstances } from "./arbitraries.js";
import { asUserSees, generate } from "./inside.js";
import { allowedByJson, firstStart, longestPath, tasksOf } from "./oracles.js";

/** As shares of the capacity. Few values make ties, and most of them are large, so that resources bind. */
const share = (tiny) =>
  fc.record({
    base: fc.constantFrom(0, 0, tiny, 0.1, 0.25, 0.5, 0.5, 0.7, 1),
    perProcessor: fc.constantFrom(0, 0, 0, 0.01, 0.1, 0.25),
  });

const resource = (tasks, tiny) =>
  fc.record({
    capacity: fc.constantFrom(1, 1, 4, 0.3, 1e-6, 1e9, 0),
    shares: fc.array(share(tiny), { minLength: tasks, maxLength: tasks }),
  });

function withResources(json, resources) {
  const tasks = json.tasks.map((task, index) => {
    const [smallest] = allowedByJson(json, task);
    const demands = resources.map(({ capacity, shares }, k) => {
      const { base, perProcessor } = shares[index];
      const fits = base + perProcessor * smallest < 1;
      return [`r${k}`, { base: capacity * base, perProcessor: fits ? capacity * perProcessor : 0 }];
    });
    return { ...task, resources: Object.fromEntries(demands) };
  });
  return { ...json, tasks, resources: Object.fromEntries(resources.map(({ capacity }, k) => [`r${k}`, capacity])) };
}

/**
 * Instances as JSON, with from `fewest` to `most` named resources, and now and then with each of the other limits.
 * `tiny` is the least share of a resource that some tasks hold.
 */
export function resourceInstances({ fewest = 1, most = 5, tasks = 12, tiny = 1e-9, ...options } = {}) {
  return fc
    .subarray(["sizes", "release", "memory"])
    .chain((kinds) =>
      fc.tuple(
        limitedInstances(kinds, { tasks, ...options }),
        fc.array(resource(tasks, tiny), { minLength: fewest, maxLength: most, size: "max" }),
      ),
    )
    .map(([json, resources]) => withResources(json, resources));
}

const DEMANDS = [
  { base: { choice: [0, 0, 1] }, perProcessor: 0 },
  { base: { uniform: [0, 1] }, perProcessor: 0 },
  { base: { choice: [0, 0, 0, 1] }, perProcessor: { choice: [0, 0.02] } },
  { base: 0, perProcessor: { choice: [0, 0, 0.1] } },
];
/** No demand above is greater on a task's smallest size. */
const LEAST_CAPACITY = 1.1;

/**
 * A generated instance on which many resources have a price at once, which chance alone seldom brings about.
 * Each capacity is a little below the mean use of a solution that ignores them all.
 */
export async function contestedInstance(count, options) {
  const names = Array.from({ length: count }, (_, k) => `r${k}`);
  const resources = Object.fromEntries(names.map((name, k) => [name, DEMANDS[k % DEMANDS.length]]));
  const on = (capacityOf) =>
    generate({ ...options, resources, resourceLimits: Object.fromEntries(names.map((k) => [k, capacityOf(k)])) });
  const roomy = asUserSees(on(() => 1e9));
  const { value, durations } = await lowerBound(roomy);
  const sizeOf = (task) => roomy.sizes(task).find((l) => roomy.time(task, l) <= durations[task] * (1 + 1e-9));
  const areaOf = (name) =>
    tasksOf(roomy).reduce((area, task) => area + roomy.demand(task, sizeOf(task), name) * durations[task], 0);
  return on((name) => Math.max(LEAST_CAPACITY, (0.9 * areaOf(name)) / value));
}

/** The same tasks, each as long as all its attempts. */
export function withTimesMultiplied(json) {
  const tasks = json.tasks.map(({ failures = 0, ...task }) =>
    task.times
      ? { ...task, times: task.times.map((time) => time * (failures + 1)) }
      : { ...task, time: task.time * (failures + 1) },
  );
  return { ...json, tasks };
}

/** The share of each resource that `task` holds on l processors, summed with these weights by name. */
export function weightedShare(instance, weights, task, l) {
  const view = asUserSees(instance);
  return Object.entries(weights).reduce(
    (total, [name, weight]) => total + (weight * view.demand(task, l, name)) / view.resources[name],
    0,
  );
}

/** The manual's formula. It fails unless the flow is a flow and the weights are weights. */
export function provenBy(instance, certificate) {
  const m = instance.processors;
  const least = (task, price) => Math.min(...instance.sizes(task).map((l) => price(l) * instance.time(task, l)));
  if (certificate.type === "path") {
    return longestPath(
      instance,
      tasksOf(instance).map((task) => least(task, () => 1)),
    );
  }
  const { tasks, edges, theta = 1, weights = {}, origin = 0 } = certificate;
  const allWeights = [theta, ...Object.values(weights)];
  assert.ok([...allWeights, ...tasks, ...edges].every((amount) => amount >= 0));
  assert.ok(Math.abs(allWeights.reduce((total, weight) => total + weight) - 1) < 1e-12);
  assert.ok(origin <= firstStart(instance));
  const arriving = Array(instance.size).fill(0);
  const leaving = Array(instance.size).fill(0);
  [...instance.graph.edges()].forEach(([from, to], edge) => {
    leaving[from] += edges[edge];
    arriving[to] += edges[edge];
  });
  let cost = 0;
  let total = 0;
  for (const task of tasksOf(instance)) {
    assert.ok(Math.max(arriving[task], leaving[task]) <= tasks[task] * (1 + 1e-12));
    const begun = tasks[task] - arriving[task];
    total += begun;
    cost += least(task, (l) => tasks[task] + theta * l + m * weightedShare(instance, weights, task, l));
    cost += begun * Math.max(0, instance.release(task) - origin);
  }
  return origin + cost / (total + m);
}
