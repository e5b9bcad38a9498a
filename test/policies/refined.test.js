import { createPolicy, lowerBound, runStudy, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { randomStream } from "#dist/base/random";
import { execute } from "#dist/engine/execute";
import { Guide } from "#dist/policies/heuristic/adaptive/guide";
import { bestStyle } from "#dist/policies/heuristic/adaptive/rehearsal";
import { Annealer } from "#dist/policies/proven/refined/annealer";
import { SequenceScheduler } from "#dist/scheduling/sequence";
import { forAll, instances } from "../support/arbitraries.js";
import { atMost, close, power, reference, scratch, tabulated } from "../support/helpers.js";
import { createInstance, generate } from "../support/inside.js";

test("it is never worse than its constructions, and has the guarantee of stretch", () =>
  forAll(instances({ tasks: 20 }), 400, async (json) => {
    const instance = createInstance(json);
    for (const steps of [0, 500]) {
      const ours = await simulate(instance, createPolicy("refined", { steps }));
      for (const rival of ["jansen-zhang", "stretch", "adaptive"]) {
        atMost(ours.makespan, (await simulate(instance, rival)).makespan, rival);
      }
      assert.is(ours.guarantee, (await simulate(instance, "stretch")).guarantee);
    }
  }));

test("a rehearsal of the adaptive rule gives the checked run's makespan, and nothing is claimed for it", () =>
  forAll(instances({ tasks: 20 }), 400, async (json) => {
    const instance = createInstance(json);
    const rehearsed = bestStyle(new Guide(instance, (await lowerBound(instance)).durations));
    const { makespan, guarantee } = await simulate(instance, "adaptive");
    assert.equal([makespan, guarantee], [rehearsed.makespan, null]);
  }));

test("under noise both react, and stay ahead of a fixed plan and of greedy", async () => {
  const workloads = ["layered", "erdos-renyi", "in-tree"].map((type) => ({ graph: { type, tasks: 60 } }));
  const policies = ["adaptive", { type: "refined", steps: 3000 }, "stretch", "greedy"];
  const { summary } = await runStudy(
    { replicates: 8, processors: 32, noise: 0.7, policies, workloads },
    { out: scratch() },
  );
  const [adaptive, refined, ...others] = policies.map((_, index) =>
    summary.filter((_, row) => row % 4 === index).reduce((sum, { mean }) => sum + mean, 0),
  );
  assert.ok(Math.max(adaptive, refined) < 0.95 * Math.min(...others), `${[adaptive, refined, others]}`);
});

test("at the first failure it leaves its plan for the adaptive rule", async () => {
  // The plan keeps a processor idle for `wide`, and `long` comes last. The rule starts whatever fits.
  const json = (failures) => ({
    processors: 2,
    tasks: [
      { id: "a", times: [1], failures },
      { id: "wide", times: [1, 1], sizes: [2] },
      { id: "tail", times: [5] },
      { id: "long", times: [5] },
    ],
    edges: [
      ["a", "wide"],
      ["wide", "tail"],
    ],
  });
  const startOfLong = async (failures) => (await simulate(createInstance(json(failures)), "refined")).tasks[3].start;
  assert.equal([await startOfLong(0), await startOfLong(1)], [2, 1]);
});

test("it plans where failures are rare, and is adaptive where they are many", async () => {
  const policy = createPolicy("refined", { steps: 3000 });
  const workload = { graph: { type: "layered", tasks: 30 }, processors: 16 };
  const tasksUnder = async (each, failureRate) => (await simulate(generate({ ...workload, failureRate }), each)).tasks;
  assert.equal(await tasksUnder(policy, 1e-12), await tasksUnder(policy, undefined));
  assert.not.equal(await tasksUnder(policy, 1e-12), await tasksUnder("adaptive", 1e-12));
  assert.equal(await tasksUnder(policy, 0.005), await tasksUnder("adaptive", 0.005));
});

test("even a short effort comes near the bound, and repeats", async () => {
  const policy = createPolicy("refined", { steps: 20_000 });
  const files = [
    "layered-n50-m8-0",
    "gnp-n50-m32-0",
    "tree-n50-m128-0",
    "layered-n200-m128-0",
    "gnp-n200-m8-0",
    "tree-n200-m32-0",
  ];
  const results = [];
  for (const file of files) results.push(await simulate(reference(`${file}.json`), policy));
  assert.ok(results.reduce((sum, { ratio }) => sum + ratio, 0) / files.length <= 1.06);
  assert.equal(await simulate(reference(`${files[0]}.json`), policy), results[0]);
});

test("tasks of zero time do not upset the search", async () => {
  const instance = tabulated(1, { a: [0], b: [0], c: [10], d: [3], e: [0.08] }, "a>b b>e c>d");
  for (const policy of ["refined", "optimal"]) close((await simulate(instance, policy)).makespan, 13.08);
  const tasks = [1e-25, 1e-57, 1e-26, 0, 0, 1e37].map((time, task) =>
    power(`${task}`, time, [0.65, 0.23, 0.35, 0, 0, 0.06][task]),
  );
  const edges = ["01", "03", "12", "15", "23", "24", "34"].map((pair) => [...pair]);
  for (let seed = 0; seed < 20; seed++) {
    await simulate(createInstance({ processors: 4, tasks, edges }), createPolicy("refined", { seed }));
  }
});

// Small instances mostly meet their bound, which ends the search before it has begun. Here it has none to meet.
test("whatever the annealer does, its order respects the edges and its makespan is the engine's", async () => {
  for (const times of ["sparse", "extreme"]) {
    await forAll(instances({ shapes: "concave", times, tasks: 10, processors: 4 }), 300, (json) => {
      const instance = createInstance(json);
      const first = { order: [...instance.graph.order], allotment: instance.ids.map(() => 1) };
      const longest = Math.max(...instance.ids.map((_, task) => instance.time(task, 1)));
      const { order, allotment, makespan } = new Annealer(instance, randomStream("1"), first, longest / 5).run(600);
      for (const [from, to] of instance.graph.edges()) assert.ok(order.indexOf(from) < order.indexOf(to));
      atMost(
        execute(instance, new SequenceScheduler({ order: order.filter((task) => allotment[task] > 0), allotment }))
          .makespan,
        makespan,
      );
    });
  }
});

test.run();
