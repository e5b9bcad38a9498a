// Users' policies that build on ours.
import { createInstance, createPolicy, listSchedule, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { outline, refuses } from "../support/helpers.js";

const jobs = (count, memory, machine) =>
  createInstance({
    processors: 4,
    memory: machine,
    tasks: Array.from({ length: count }, (_, task) => ({ id: `t${task}`, times: [4], memory })),
  });
const ones = ({ size }) => new Array(size).fill(1);
const makespanOf = async (instance, plan) => (await simulate(instance, { plan })).makespan;

test("a scheduler that was planned on another instance counts by that one", async () => {
  const real = jobs(4, 25, 100);
  assert.is(await makespanOf(real, (own) => listSchedule(own, ones(own))), 4);
  assert.is(await makespanOf(real, (own) => listSchedule(jobs(4, 50, 100), ones(own))), 8);
  const blind = (own) => listSchedule(jobs(4), ones(own));
  await refuses(() => makespanOf(jobs(4, 50, 100), blind), /overbooks/, "PolicyError");
});

test("to pass on less memory holds tasks back only where it is scarce, however many wait", async () => {
  const halved = (own) => {
    const list = listSchedule(own, ones(own));
    return { decide: (event) => list.decide({ ...event, freeMemory: event.freeMemory - own.memoryLimit + 2 }) };
  };
  for (const count of [8, 400]) {
    assert.is(await makespanOf(jobs(count, 1, 4), halved), 2 * count);
    assert.is(await makespanOf(jobs(count, 1, 1000), halved), count);
  }
});

test("LIST reads a task's size and priority when it becomes ready, from any kind of list", async () => {
  const instance = createInstance({ processors: 2, tasks: ["a", "b"].map((id) => ({ id, times: [2, 1] })) });
  function plan(own) {
    const [sizes, priorities] = [ones(own), [0, 0]];
    const list = listSchedule(own, sizes, priorities);
    return {
      decide({ ready, free }) {
        for (const task of ready) [sizes[task], priorities[task]] = [2, task];
        return list.decide({ ready: new Set(ready), free });
      },
    };
  }
  assert.is(outline(await simulate(instance, { plan })), "a@1x2 b@0x2");
});

test("a changed scheduler keeps the promises that its run is held to", async () => {
  const changed = (name) => ({
    async plan(...args) {
      const scheduler = await createPolicy(name).plan(...args);
      return { ...scheduler, decide: (event) => scheduler.decide(event) };
    },
  });
  const instance = jobs(5);
  const { guarantee } = await simulate(instance, "two-shelves");
  assert.type(guarantee, "number");
  assert.is((await simulate(instance, changed("two-shelves"))).guarantee, guarantee);
  assert.is((await simulate(instance, "optimal")).proven, true);
  assert.is((await simulate(instance, changed("optimal"))).proven, true);
});

test("a run says nothing of a proof if it is longer than the optimum, or if that is another instance's", async () => {
  const optimal = createPolicy("optimal");
  async function oneByOne(own, tools) {
    const scheduler = await optimal.plan(own, tools);
    return { ...scheduler, decide: (event) => scheduler.decide({ ...event, free: 1 }) };
  }
  const slow = await simulate(jobs(3), { plan: oneByOne });
  assert.equal([slow.makespan, slow.proven], [12, undefined]);

  const twoOf = (times) => createInstance({ processors: 2, tasks: ["a", "b"].map((id) => ({ id, times })) });
  let planned;
  async function keepPlan(own, tools) {
    planned = await optimal.plan(own, tools);
    return listSchedule(own, ones(own));
  }
  await simulate(twoOf([4]), { plan: keepPlan });
  // Both on two processors would take 2.
  const borrowed = await simulate(twoOf([4, 1]), { plan: () => planned });
  assert.equal([borrowed.makespan, borrowed.proven], [4, undefined]);
});

test("a run that beats the optimum by resizing says nothing of a proof", async () => {
  const tasks = ["a", "b", "c"].map((id) => ({ id, times: [4, 3] }));
  const instance = createInstance({ processors: 2, tasks });
  const on = (task, processors) => ({ task, processors });
  // Task b pauses halfway, and goes on when a is done: three times 4 on two processors, with no idle time.
  const script = { 0: [on(0, 1), on(1, 1)], 2: [on(1, 0), on(2, 1)], 4: [on(1, 1)] };
  async function plan(own, tools) {
    const scheduler = await createPolicy("optimal").plan(own, tools);
    return { ...scheduler, decide: ({ time }) => script[time], wakeAt: () => 2 };
  }
  const { makespan, proven } = await simulate(instance, { plan, resizes: true });
  assert.equal([makespan, proven], [6, undefined]);
});

test("to ask the time of what is no task fails, and does not give that of the first", async () => {
  const instance = jobs(2);
  await simulate(instance, "greedy");
  for (const task of ["t1", undefined, null, 0.5, 2]) assert.throws(() => instance.time(task, 1));
});

test("adaptive gives the same schedule whether or not the sum of memory is rounded", async () => {
  const law = { type: "power", d: 0.5 };
  const outlineWith = async (memory, perProcessor, base) => {
    const tasks = [
      { id: "a", time: 6, law, memory: { perProcessor } },
      { id: "b", time: 9, law, memory: base },
    ];
    return outline(await simulate(createInstance({ processors: 8, memory, tasks }), "adaptive"));
  };
  assert.is(await outlineWith(0.7, 0.1, 0.4), "a@0x3 b@0x5");
  assert.is(await outlineWith(7, 1, 4), "a@0x3 b@0x5");
});

test.run();
