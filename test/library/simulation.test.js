import {
  check,
  CheckError,
  createInstance,
  createPolicy,
  generate,
  listSchedule,
  lowerBound,
  simulate,
  startSimulation,
  tightBound,
} from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import rollout from "../../examples/rollout.mjs";
import restless from "../fixtures/policies/restless.mjs";
import { forAll, LIMIT_KINDS, limitedInstances } from "../support/arbitraries.js";
import { atMost, outline, refuses } from "../support/helpers.js";
import { brokenRules } from "../support/schedules.js";

const linear = (id, time, more) => ({ id, time, law: { type: "power", d: 1 }, ...more });
const on = (task, processors) => ({ task, processors });

const diamond = () =>
  createInstance({
    processors: 4,
    memory: 10,
    tasks: [linear("a", 8, { memory: 6 }), linear("b", 4, { memory: 6 }), linear("c", 2), linear("d", 4)],
    edges: ["a", "b", "c"].map((id) => [id, "d"]),
  });

const stateOf = ({ isDone, time, event, waiting, running }) => ({ isDone, time, event, waiting, running });

test("by hand: each step shows what a policy would be given", async () => {
  const simulation = startSimulation(diamond());
  assert.equal(simulation.event, {
    time: 0,
    free: 4,
    freeMemory: 10,
    freeResources: { memory: 10 },
    ready: [0, 1, 2],
    finished: [],
    failed: [],
  });
  simulation.step([on(0, 2), on(2, 2)]);
  assert.equal(simulation.event, {
    time: 1,
    free: 2,
    freeMemory: 4,
    freeResources: { memory: 4 },
    ready: [],
    finished: [2],
    failed: [],
  });
  assert.equal([simulation.waiting, simulation.running], [[1], [on(0, 2)]]);
  simulation.step([], 2.5);
  assert.equal(simulation.event, {
    time: 2.5,
    free: 2,
    freeMemory: 4,
    freeResources: { memory: 4 },
    ready: [],
    finished: [],
    failed: [],
  });
  simulation.step([]);
  simulation.step([on(1, 4)]);
  await refuses(() => simulation.result(), /1 task still to finish/, "CheckError");
  simulation.step([on(3, 4)]);
  assert.equal([simulation.isDone, simulation.time], [true, 6]);
  const result = await simulation.result();
  assert.is(outline(result), "a@0x2 b@4x4 c@0x2 d@5x4");
  assert.equal([result.lowerBound, result.ratio, result.guarantee], [4.5, 6 / 4.5, null]);
  await refuses(() => simulation.step([]), /after all tasks had finished/, "CheckError");
});

test("a refused step changes nothing, even where its first starts were legal", async () => {
  for (const resizes of [false, true]) {
    const simulation = startSimulation(diamond(), { resizes });
    const before = stateOf(simulation);
    for (const [starts, cause, wakeAt] of [
      [[on(2, 2), on(0, 3)], /"a" on 3 processors, which overbooks the 2/],
      [[on(0, 1), on(1, 1)], /"b" with 6 MiB of memory, which overbooks the 4/],
      [[on(0, 1), on(3, 1)], /"d" early/],
      [[on(0, 1), on(0, 1)], /"a" a second time/],
      [[on(0, 1), on(9, 1)], /not a task's number/],
      [[on(0, 1), on(2, 1.5)], /on 1.5 processors/],
      [[on(0, "2")], /on "2" processors, which is not a whole number/],
      [[on(0, 1), null], /list of { task, processors }/],
      [on(0, 1), /list of { task, processors }/],
      [[on(0, 1)], /must be a time/, "soon"],
      [[], /stalls at time 0/],
    ]) {
      await refuses(() => simulation.step(starts, wakeAt), cause, "CheckError");
      assert.equal(stateOf(simulation), before);
    }
    for (const starts of [[on(0, 4)], [on(1, 4)], [on(2, 4)], [on(3, 4)]]) simulation.step(starts);
    assert.is(outline(await simulation.result()), "a@0x4 b@2x4 c@3x4 d@3.5x4");
  }
});

test("a refused resize leaves a task that would have shrunk as it was", async () => {
  const simulation = startSimulation(diamond(), { resizes: true });
  simulation.step([on(0, 4)], 1);
  await refuses(() => simulation.step([on(0, 1), on(2, 4)]), /overbooks the 3/, "CheckError");
  await refuses(() => simulation.step([on(0, 0)]), /stalls at time 1/, "CheckError");
  simulation.step([]);
  assert.equal(simulation.event, {
    time: 2,
    free: 4,
    freeMemory: 10,
    freeResources: { memory: 10 },
    ready: [],
    finished: [0],
    failed: [],
  });
});

/** Every decision of a checked run, with the event that it answered. */
async function recorded(instance, policy, options) {
  const turns = [];
  const plan = async (...args) => {
    const scheduler = await policy.plan(...args);
    return {
      decide: (event) => (turns.push({ event, starts: scheduler.decide(event) }), turns.at(-1).starts),
      wakeAt: () => (turns.at(-1).wakeAt = scheduler.wakeAt?.()),
    };
  };
  return { turns, result: await simulate(instance, { name: "stepped", resizes: policy.resizes, plan }, options) };
}

test("the same decisions give the result of simulate(), through copies and among refused steps", async () => {
  const cases = fc.record({
    json: limitedInstances(LIMIT_KINDS[3], { tasks: 10 }),
    offset: fc.constantFrom(0, 0, 1.7e9),
    resizeCost: fc.constantFrom(0, 0.25),
    noise: fc.constantFrom(0, 0.3),
    policy: fc.constantFrom(createPolicy("greedy"), createPolicy("lp-filling"), restless),
  });
  await forAll(cases, 200, async ({ json, offset, resizeCost, noise, policy }) => {
    const tasks = json.tasks.map((task) => ({ ...task, release: offset + (task.release ?? 0) }));
    const instance = createInstance({ ...json, tasks, resizeCost });
    const { turns, result } = await recorded(instance, policy, { noise, seed: "a" });
    let simulation = startSimulation(instance, { noise, seed: "a", resizes: policy.resizes });
    for (const { event, starts, wakeAt } of turns) {
      assert.throws(
        () => simulation.step([...starts, on(-1, 1)], event.time + 1e-3),
        (error) => error instanceof CheckError,
      );
      // The run goes on in the copy, after the original has gone elsewhere.
      const original = simulation;
      simulation = original.clone();
      assert.equal(stateOf(simulation), stateOf(original));
      original.step(starts, 2 * event.time + 1);
      assert.equal(simulation.event, event);
      simulation.step(starts, wakeAt);
    }
    assert.equal(await simulation.result(), result);
  });
});

test("noise comes from the seed, and the bound is that of the real times", async () => {
  const instance = createInstance({ processors: 1, tasks: [{ id: "a", times: [5] }] });
  const resultOf = (options) => {
    const simulation = startSimulation(instance, options);
    simulation.step([on(0, 1)]);
    return simulation.result();
  };
  const results = await Promise.all(["a", "a", "b"].map((seed) => resultOf({ noise: 0.5, seed })));
  assert.equal(results[0], results[1]);
  assert.is(new Set([5, ...results.map(({ makespan }) => makespan)]).size, 3);
  for (const { ratio } of results) assert.is(ratio, 1);
  await refuses(() => resultOf({ noise: -1 }), /noise/);
  await refuses(() => resultOf({ resizes: "yes" }), /resizes/);
  await refuses(() => startSimulation({ processors: 1, tasks: [] }), /needs an instance from createInstance/);
});

test("a paused task is running on 0 processors, and to pause one that waits does nothing", async () => {
  const simulation = startSimulation(diamond(), { resizes: true });
  simulation.step([on(0, 4)], 1);
  simulation.step([on(0, 0), on(1, 0), on(2, 1)], 2);
  assert.equal([simulation.waiting, simulation.running], [[1], [on(0, 0), on(2, 1)]]);
  const rigid = startSimulation(diamond());
  rigid.step([on(0, 4)], 1);
  await refuses(() => rigid.step([on(0, 2)]), /needs resizes: true/, "CheckError");
});

test("a refusal says that it is a step's, and why a task of zero time cannot be started", async () => {
  const plan = (instance) => startSimulation(instance).step([on(0, 5)]);
  await refuses(() => simulate(diamond(), { plan }), /step\(\) refuses this decision: at time 0/, "PolicyError");
  const tasks = [
    { id: "z", times: [3, 0] },
    { id: "a", times: [1] },
  ];
  const simulation = startSimulation(createInstance({ processors: 2, tasks }, { onWarning() {} }));
  assert.equal(simulation.event.finished, [0]);
  await refuses(() => simulation.step([on(0, 1)]), /"z" after it has finished; a task of zero time/, "CheckError");
  await refuses(() => startSimulation(diamond(), "greedy"), /options of startSimulation\(\): expected an object/);
});

test("LIST can take over a run that is under way, if it is told of all waiting tasks", async () => {
  const instance = diamond();
  const simulation = startSimulation(instance);
  simulation.step([on(0, 4)]);
  const list = listSchedule(instance, [4, 4, 4, 4], [0, 1, 2, 0]);
  simulation.step(list.decide({ ...simulation.event, ready: simulation.waiting }));
  while (!simulation.isDone) simulation.step(list.decide(simulation.event));
  assert.is(outline(await simulation.result()), "a@0x4 b@2.5x4 c@2x4 d@3.5x4");
});

test("anything but an object in place of the options gets one warning", async () => {
  const warnings = [];
  const listen = ({ message }) => warnings.push(message);
  process.on("warning", listen);
  for (const options of ["highs", 0.01, ["flow"], null]) await lowerBound(diamond(), options);
  await new Promise(setImmediate);
  process.off("warning", listen);
  const ignoring = (text) => `lowerBound() takes its options as an object, and ignores "${text}"`;
  assert.equal(warnings, ["highs", "0.01", "flow", "null"].map(ignoring));
});

test("a misspelt option gets a warning", async () => {
  const warnings = [];
  const onWarning = (message) => warnings.push(message.split(",")[0]);
  const simulation = startSimulation(diamond(), { nois: 0.3, seed: 1, onWarning });
  for (const task of [0, 1, 2, 3]) simulation.step([on(task, 4)]);
  await simulation.result({ solvr: "highs", gap: 0, onWarning });
  await simulate(diamond(), "greedy", { resizes: true, noise: 0, onWarning });
  createInstance({ processors: 1, tasks: [{ id: "a", times: [1] }] }, { taskMemory: 4, memory: 4, onWarning });
  await lowerBound(diamond(), { solvr: "highs", onWarning });
  await tightBound(diamond(), { gaps: 0.1, onWarning });
  await check(diamond(), await simulation.result(), { noise: 0.3, onWarning });
  assert.equal(warnings, [
    'startSimulation() has no option "nois"',
    'result() has no option "solvr"',
    'simulate() has no option "resizes"',
    'createInstance() has no option "taskMemory"',
    'lowerBound() has no option "solvr"',
    'tightBound() has no option "gaps"',
    'check() has no option "noise"',
  ]);
});

test("what a user does to an event does not reach the run", () => {
  const simulation = startSimulation(diamond());
  const before = structuredClone(stateOf(simulation));
  simulation.event.ready.length = 0;
  simulation.waiting.length = 0;
  assert.equal(stateOf(simulation), before);
  assert.equal(Reflect.ownKeys(simulation), []);
});

test("no array that a user is given shares its buffer with the engine's", async () => {
  const owners = [];
  const collect = (value) => {
    if (ArrayBuffer.isView(value)) owners.push(value.buffer.byteLength < 1024);
    else if (value && typeof value === "object") Object.values(value).forEach(collect);
  };
  const limits = { memory: { uniform: [0, 5] }, memoryLimit: 10, release: { uniform: [0, 9] } };
  for (const more of [{}, limits]) {
    for (const type of ["layered", "independent", "chain"]) {
      const instance = generate({ graph: { type, tasks: 12 }, processors: 4, ...more });
      collect([
        instance,
        await lowerBound(instance),
        await lowerBound(instance, { gap: 0.1 }),
        await tightBound(instance),
      ]);
      const plan = async (_, { fractionalDurations }) => {
        for (const shape of [{}, { curve: "relaxed" }, { cap: 2 }]) collect(await fractionalDurations(shape));
        return listSchedule(instance, new Array(12).fill(1));
      };
      await simulate(instance, { plan });
    }
  }
  assert.equal(new Set(owners), new Set([true]));
});

test("the example that looks ahead keeps every limit, under noise too", () =>
  forAll(limitedInstances(LIMIT_KINDS[3], { tasks: 10 }), 100, async (json) => {
    const instance = createInstance(json);
    assert.equal(brokenRules(instance, await simulate(instance, rollout), 1e-9), []);
    atMost(1, (await simulate(instance, rollout, { noise: 0.5 })).ratio);
  }));

test("the example beats greedy, whose rule it plays its trials with", async () => {
  for (const seed of ["a", "b", "c"]) {
    const instance = generate({ graph: { type: "layered", tasks: 40 }, processors: 16, seed });
    assert.ok((await simulate(instance, rollout)).makespan < (await simulate(instance, "greedy")).makespan);
  }
});

test.run();
