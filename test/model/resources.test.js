// Resources by name: how an instance states them, and what a policy sees of them.
import { createInstance, listSchedule, simulate, startSimulation } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { hashTasks } from "#dist/model/task-hash";
import { outline, refuses } from "../support/helpers.js";
import { createInstance as inside } from "../support/inside.js";

const task = (id, resources, more) => ({ id, times: [6, 3, 2], resources, ...more });
const machine = (resources, ...tasks) => ({ processors: 3, resources, tasks });

function warningsOf(json, options) {
  const warnings = [];
  createInstance(json, { ...options, onWarning: (message) => warnings.push(message) });
  return warnings;
}

test("a policy sees the capacities, each demand and what is free", async () => {
  const licence = { base: 1, perProcessor: 1.5 };
  const json = machine({ licence: 4, gpu: 2 }, task("a", { gpu: 2, licence }), task("b", { gpu: 1 }, { memory: 7 }));
  const instance = createInstance(json, { memory: "1G" });
  assert.equal(instance.resources, { memory: 1024, gpu: 2, licence: 4 });
  const demands = ["gpu", "licence", "memory", "constructor"].map((name) => instance.demand(0, 2, name));
  assert.equal([demands, instance.demand(1, 1, "memory"), instance.sizes(0)], [[2, 4, 0, 0], 7, [1, 2]]);
  await refuses(() => instance.demand(0, "gpu"), /a task, its processors and a resource's name/);

  const simulation = startSimulation(instance);
  simulation.step([{ task: 0, processors: 1 }], 1);
  assert.equal(simulation.event.freeResources, { memory: 1024, gpu: 0, licence: 1.5 });
  const overbooking = /task "b" with 1 .*"gpu", which overbooks the 0/;
  await refuses(() => simulation.step([{ task: 1, processors: 1 }]), overbooking, "CheckError");
});

test("a user's policy can keep part of a resource from LIST", async () => {
  const instance = createInstance(machine({ gpu: 3 }, ...["a", "b", "c", "d"].map((id) => task(id, { gpu: 1 }))));
  const keeping = (kept) => ({
    plan(view) {
      const list = listSchedule(view, [1, 1, 1, 1]);
      return { decide: (event) => list.decide({ ...event, freeResources: { gpu: event.freeResources.gpu - kept } }) };
    },
  });
  assert.is(outline(await simulate(instance, keeping(0))), "a@0x1 b@0x1 c@0x1 d@6x1");
  assert.is(outline(await simulate(instance, keeping(1))), "a@0x1 b@0x1 c@6x1 d@6x1");
});

test("memory among the resources is memory, and the order of the names changes nothing", async () => {
  const own = { ...machine({ a: 2, b: 3 }), memory: "2G" };
  own.tasks = ["x", "y"].map((id) => task(id, { a: 1, b: 1 }, { memory: "1.5G" }));
  const among = machine(
    { b: 3, memory: "2G", a: 2 },
    ...["x", "y"].map((id) => task(id, { b: 1, memory: "1.5G", a: 1 })),
  );
  const results = await Promise.all([own, among].map((json) => simulate(createInstance(json), "min-area")));
  assert.is(outline(results[0]), "x@0x1 y@6x1");
  assert.is(JSON.stringify(results[1]), JSON.stringify(results[0]));
});

test("a capacity that is given replaces that one alone", () => {
  const json = machine({ gpu: 1, licence: 5 }, task("a", { gpu: 1, licence: 1 }));
  assert.equal(createInstance(json, { resources: { gpu: 4 } }).resources, { gpu: 4, licence: 5 });
});

test("a demand is part of an instance's hash only where the machine has a limit on it", () => {
  const hashOf = (capacities, demands) =>
    hashTasks(inside(machine(capacities, task("a", demands)), { onWarning() {} }));
  assert.is(hashOf({}, { gpu: 1 }), hashOf(undefined, undefined));
  assert.is.not(hashOf({ gpu: 2 }, { gpu: 1 }), hashOf({ gpu: 2 }, { gpu: 2 }));
  assert.is.not(hashOf({ gpu: 2 }, { gpu: 1 }), hashOf({ gpu: 3 }, { gpu: 1 }));
});

test("a name that only the tasks or only the machine has gets a warning", () => {
  const json = machine({ gpus: 1 }, task("a", { gpu: 1 }, { memory: 5 }), task("b", { gpu: 1 }));
  const [unlimited, unused, ...rest] = warningsOf(json);
  assert.match(unlimited, /no limit on "gpu", which is needed by 2 tasks.*--resources gpu=N/);
  assert.match(unused, /a limit on "gpus", which no task needs/);
  assert.equal([rest, warningsOf({ ...json, resources: undefined }, { resources: { gpu: 1 } })], [[], []]);
});

test("an impossible demand or name is refused, with the place and the cause", async () => {
  for (const [json, pattern] of [
    [
      machine({ gpu: 2 }, task("a", { gpu: 3 })),
      /task "a" needs 3 units of "gpu" even on 1 processor, and the machine has 2/,
    ],
    [machine({ gpu: 0 }, task("a", { gpu: 1 })), /task "a" needs 1 unit of "gpu"/],
    [machine({ gpu: 2 }, task("a", { gpu: { perProcessor: 1 } }, { sizes: [3] })), /task "a" needs 3 .*"gpu"/],
    [machine({ gpu: 2 }, task("a", { gpu: -1 })), /tasks\[0\] \("a"\)\.resources\.gpu/],
    [machine({ gpu: 2 }, task("a", { gpu: "1G" })), /\("a"\)\.resources\.gpu/],
    [machine({ gpu: 2 }, task("a", { gpu: { perProcesor: 1 } })), /perProcessor/],
    [machine({ gpu: [1, 2] }, task("a")), /resources\.gpu/],
    [machine({ processors: 2 }, task("a")), /"processors" cannot name a resource/],
    [machine({ "a,b": 2 }, task("a")), /"a,b" cannot name a resource/],
    [machine(JSON.parse('{ "__proto__": 1 }'), task("a")), /"__proto__" cannot name a resource/],
    [machine({}, task("a", { memory: 1 }, { memory: 1 })), /memory is given here and as "memory"/],
  ]) {
    await refuses(() => createInstance(json), pattern);
  }
});

test.run();
