import { listSchedule, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedLp } from "#dist/allotment/bound";
import { execute } from "#dist/engine/execute";
import { forEngine } from "#dist/scheduling/boundary";
import { runPolicy } from "#dist/scheduling/run";
import { outline, power, refuses, tabulated } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";

const instance = () => tabulated(2, { a: [2], b: [2], z: [0], c: [1] }, "a>z b>z z>c");
const policy = (decide) => ({ name: "mine", plan: () => ({ decide }) });
const eager = ({ ready }) => ready.map((task) => ({ task, processors: 1 }));

test("completions of one instant come together, and tasks of zero time pass by themselves", async () => {
  const events = [];
  const result = await simulate(
    instance(),
    policy((event) => (events.push(event), eager(event))),
  );
  assert.equal(events, [
    { time: 0, free: 2, freeMemory: Infinity, freeResources: {}, ready: [0, 1], finished: [], failed: [] },
    { time: 2, free: 2, freeMemory: Infinity, freeResources: {}, ready: [3], finished: [0, 1, 2], failed: [] },
  ]);
  assert.is(outline(result), "a@0x1 b@0x1 z@2x1 c@2x1");
});

test("ready tasks come in input order, also where one follows a task of zero time at the start", async () => {
  const result = await simulate(tabulated(1, { z: [0], a: [1], b: [1] }, "z>a"), "greedy");
  assert.is(outline(result), "z@0x1 a@0x1 b@1x1");
});

test("a task of zero time does not wait for a processor", async () => {
  assert.is(outline(await simulate(tabulated(1, { a: [5], z: [0] }), "greedy")), "a@0x1 z@0x1");
  const nothing = await simulate(tabulated(2, { a: [0], b: [7, 0] }, "a>b"), "jansen-zhang");
  assert.equal([nothing.makespan, nothing.lowerBound, nothing.ratio], [0, 0, 1]);
});

test("illegal answers are refused, with the policy's name", async () => {
  const start = (task, processors) => ({ task, processors });
  const cases = [
    [() => [start(0, 2), start(1, 1)], /"mine" failed: at time 0 it starts task "b" on 1 processors, which overbooks/],
    [() => [start(3, 1)], /"c" early/],
    [() => [start(0, 1), start(0, 1)], /a second time/],
    [() => [start(0, 0.5)], /on 0.5 processors/],
    [() => [start("a", 1)], /not a task's number/],
    [() => [start(-1, 1)], /not a task's number/],
    [() => [start(4, 1)], /not a task's number/],
    [() => [start(0, 0)], /starts task "a" on 0 processors/],
    [() => [start(0, 1.5)], /starts task "a" on 1.5 processors/],
    [() => [], /stalls at time 0/],
    [() => undefined, /must return a list/],
    [() => JSON.parse("{"), /it threw/],
  ];
  for (const [decide, pattern] of cases) {
    await refuses(() => simulate(instance(), policy(decide)), pattern, "PolicyError");
  }
  await refuses(
    () => simulate(instance(), { ...policy(eager), guarantee: () => 0.5 }),
    /breaks its guarantee/,
    "PolicyError",
  );
});

test("nothing that a policy writes reaches the engine or the next policy", async () => {
  const shared = instance();
  const vandal = {
    name: "vandal",
    async plan(view, tools) {
      (await tools.fractionalDurations()).fill(0);
      assert.equal([view.scales, view.laws], [undefined, undefined]);
      view.graph.incoming.start.fill(0);
      assert.throws(() => (view.time = () => 0));
      return { decide: eager };
    },
  };
  assert.is((await simulate(shared, vandal)).makespan, 3);
  assert.equal(await simulate(shared, "jansen-zhang"), await simulate(instance(), "jansen-zhang"));
});

test("nothing recurses on the graph's depth", async () => {
  const tasks = Array.from({ length: 60_000 }, (_, i) => power(`t${i}`, i % 30_000 === 0 ? 4 : 0, 0.5));
  const chain = createInstance({
    processors: 4,
    tasks: tasks.toReversed(),
    edges: tasks.slice(1).map(({ id }, i) => [`t${i}`, id]),
  });
  const wide = { name: "wide", plan: (view) => listSchedule(view, Array(view.size).fill(4)) };
  for (const each of [wide, "optimal", "cpa"]) assert.is((await simulate(chain, each)).makespan, 4);
});

test("completions that differ by rounding are one instant, the later one, and others are not", () => {
  const events = (first) => {
    const seen = [];
    const tasks = tabulated(2, { a: [first], b: [0.3], c: [1], d: [1] }, "a>d b>c");
    execute(tasks, forEngine({ decide: (event) => (seen.push(event), eager(event)) }, tasks));
    return seen.slice(1);
  };
  assert.equal(events(0.1 + 0.2), [
    { time: 0.1 + 0.2, free: 2, freeMemory: Infinity, freeResources: {}, ready: [2, 3], finished: [0, 1], failed: [] },
  ]);
  assert.equal(
    events(0.3 + 1e-9).map(({ finished }) => finished),
    [[1], [0], [2]],
  );
});

test("what the engine itself gets wrong is caught by the validator and by the bound", async () => {
  const real = instance();
  let calls = 0;
  const shifting = Object.create(real, { time: { value: (task, l) => real.time(task, l) * (1 + ++calls) } });
  await refuses(() => execute(shifting, { decide: eager }), /invalid schedule/, "CheckError");
  const lp = new SharedLp(real);
  const bound = await lp.bound();
  lp.bound = () => ({ ...bound, value: 3.000001 });
  await refuses(() => runPolicy(policy(eager), lp), /beats the bound/, "CheckError");
});

test("a guarantee is a number, and is held to the ninth digit", async () => {
  const claiming = (guarantee) => () => simulate(instance(), { ...policy(eager), guarantee: () => guarantee });
  await refuses(claiming(1 - 1e-8), /breaks its guarantee/, "PolicyError");
  await refuses(claiming(NaN), /finite number/, "PolicyError");
});

test("what a user's scheduler claims of itself is not believed", async () => {
  const boasting = { name: "boasting", plan: () => ({ decide: eager, proven: true, makespanLimit: 3 }) };
  const { proven, guarantee } = await simulate(instance(), boasting);
  assert.equal([proven, guarantee], [undefined, null]);
});

test.run();
