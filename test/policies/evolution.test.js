import { createPolicy, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { below, randomStream } from "#dist/base/random";
import { execute } from "#dist/engine/execute";
import { childrenFor, Evolution } from "#dist/policies/proven/refined/evolution";
import { Packer } from "#dist/policies/proven/refined/packer";
import { Population } from "#dist/policies/proven/refined/population";
import { SequenceScheduler } from "#dist/scheduling/sequence";
import { forAll, inUnit } from "../support/arbitraries.js";
import { atMost, close } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { enumerateOptimum } from "../support/oracles.js";
import { contendedInstances, project } from "../support/projects.js";
import { resourceInstances } from "../support/resource-cases.js";

function packInOrder(json) {
  const instance = createInstance(json);
  const order = Int32Array.from(instance.ids.keys());
  return new Packer(instance, 1e-9).pack(order, new Int32Array(instance.size).fill(1));
}

function replay(instance, { order, allotment }) {
  const timed = order.filter((task) => instance.instantSize(task) === undefined);
  return execute(instance, new SequenceScheduler({ order: timed, allotment }));
}

/** From the tasks in topological order on their smallest sizes, and with no bound to stop at. */
function evolve(instance, children) {
  const allotment = instance.ids.map((_, task) => instance.smallestSize(task));
  const order = [...instance.graph.order];
  const { makespan } = replay(instance, { order, allotment });
  const found = new Evolution(instance, randomStream("1"), { order, allotment, makespan }, -1).run(children);
  return { found, before: makespan };
}

test("a task fills a gap of its own length, though the sums differ in the last digit", () => {
  // `wait` leaves R1 free until 0.3, and 0.1 + 0.2 is a little more.
  const jobs = { wait: [0.3, 0, 1], long: [1, 1, 1], first: [0.1, 1, 0], second: [0.2, 1, 0] };
  close(packInOrder(project([1, 1], jobs, "wait>long first>second")).makespan, 1.3);
});

test("packing both ways mends a poor order", () => {
  // In this order `head` waits for `filler`, and the end is at 5.
  const { start, makespan } = packInOrder(
    project([1, 1], { filler: [2, 1, 0], head: [1, 1, 0], tail: [2, 0, 1] }, "head>tail"),
  );
  assert.equal([[...start], makespan], [[1, 0, 1], 3]);
});

test("a newcomer replaces the member that is like it, and otherwise the longest", () => {
  const schedule = (start, makespan) => ({ start: Float64Array.of(start), makespan });
  const population = new Population(2, schedule(0, 10), 0);
  const makespans = () => population.members.map(({ makespan }) => makespan);
  population.offer(schedule(5, 12), 0.1);
  population.offer(schedule(0.5, 11), 0.1);
  assert.equal(makespans(), [10, 12]);
  population.offer(schedule(0.5, 9), 0.1);
  assert.equal(makespans(), [9, 12]);
  population.offer(schedule(8, 11), 0.1);
  assert.equal([makespans(), population.best.makespan], [[9, 11], 9]);
});

test("its order respects the edges, its makespan is the engine's, and it loses nothing", async () => {
  const check = (json) => {
    const instance = createInstance(json);
    const { found, before } = evolve(instance, 30);
    for (const [from, to] of instance.graph.edges()) assert.ok(found.order.indexOf(from) < found.order.indexOf(to));
    // Each task may be off by the width within which instants are one.
    const blur = 1e-6 * instance.size * before;
    atMost(replay(instance, found).makespan, found.makespan + blur);
    atMost(found.makespan, before + blur);
  };
  await forAll(contendedInstances({ tasks: 12, widest: 2 }), 150, check);
  for (const times of ["plain", "sparse", "extreme"]) await forAll(resourceInstances({ fewest: 2, times }), 150, check);
});

test("on a few tasks it finds the best order and the best sizes", () =>
  forAll(contendedInstances({ tasks: 5, widest: 2 }), 40, (json) => {
    const instance = createInstance(json);
    close(replay(instance, evolve(instance, 600).found).makespan, enumerateOptimum(instance));
  }));

test("it leaves alone an instance with fewer than two scarce resources, or too many tasks for its effort", () => {
  const jobs = { a: [1, 1, 1], b: [1, 1, 1] };
  assert.is(childrenFor(createInstance(project([1, 2], jobs)), 1e6), 0);
  assert.ok(childrenFor(createInstance(project([1, 1], jobs)), 1e6) > 0);
  const many = Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [index, jobs.a]));
  assert.is(childrenFor(createInstance(project([1, 1], many)), 1e4), 0);
});

/** Jobs that fill three resources exactly for `length`, as lanes that are each cut at random. So that is the optimum. */
function perfectPacking(seed, lanes, length) {
  const random = randomStream(seed);
  const capacities = [0, 0, 0];
  const jobs = [];
  for (let lane = 0; lane < lanes; lane++) {
    const demands = capacities.map(() => 1 + below(random, 9));
    for (const [index, amount] of demands.entries()) capacities[index] += amount;
    for (let left = length; left > 0;) {
      const time = Math.min(left, 1 + below(random, 9));
      jobs.push({ place: random(), job: [time, ...demands] });
      left -= time;
    }
  }
  jobs.sort((a, b) => a.place - b.place);
  return project(capacities, Object.fromEntries(jobs.map(({ job }, index) => [`j${index}`, job])));
}

test("refined finds a perfect packing of three resources, the same in any unit", async () => {
  const policy = createPolicy("refined", { steps: 40_000 });
  // Annealing alone ends at 31 to 33 on these.
  for (const seed of ["a", "b", "d"]) {
    const json = perfectPacking(seed, 6, 30);
    const whole = await simulate(createInstance(json), policy);
    assert.is(whole.makespan, 30, seed);
    const scaled = await simulate(createInstance(inUnit(json, 0.37)), policy);
    for (const [task, { start }] of whole.tasks.entries()) close(scaled.tasks[task].start, 0.37 * start);
  }
});

test("a child takes sizes from both of its parents", () => {
  const tasks = Array.from({ length: 40 }, (_, task) => ({ id: `t${task}`, time: 8, law: { type: "power", d: 0.5 } }));
  const instance = createInstance({ processors: 8, tasks });
  const order = Int32Array.from(tasks.keys());
  const parents = [1, 8].map((size) => ({ order, allotment: new Int32Array(40).fill(size), makespan: 1000 }));
  const evolution = new Evolution(instance, randomStream("cross"), parents[0], 0);
  for (let child = 0; child < 20; child++) {
    const chosen = [...parents];
    const { allotment } = evolution.childOf({ choose: () => chosen.shift() });
    // Each parent gives at least a quarter of the tasks, and at most two are then resized.
    for (const size of [1, 8]) atMost(8, allotment.filter((own) => own === size).length);
  }
});

test.run();
