import { createInstance, listSchedule, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { outline, power, refuses, tabulated } from "../support/helpers.js";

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
    { time: 0, free: 2, ready: [0, 1], finished: [] },
    { time: 2, free: 2, ready: [3], finished: [0, 1, 2] },
  ]);
  assert.is(outline(result), "a@0x1 b@0x1 z@2x1 c@2x1");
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
      view.scales.fill(0);
      view.graph.incoming.start.fill(0);
      assert.throws(() => (view.laws[0].at = () => 0));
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

test.run();
