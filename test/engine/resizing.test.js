import { join } from "node:path";
import { check, createInstance, simulate, startSimulation } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { forAll, instances, inUnit, LIMIT_KINDS, limitedInstances } from "../support/arbitraries.js";
import { allotOk, atMost, close, findProgram, needing, readCsv, refuses, ROOT, scratch } from "../support/helpers.js";
import { asUserSees } from "../support/inside.js";

const RESIZING = ["lp-filling", "equipartition", "greedy-filling"];
const linear = (id, time, more) => ({ id, time, law: { type: "power", d: 1 }, ...more });
const segmentsOf = ({ tasks }) =>
  tasks.map(({ segments }) =>
    segments
      .map(({ start, finish, processors }) => `${+start.toFixed(6)}-${+finish.toFixed(6)}:${processors}`)
      .join(" "),
  );

/** Gives the sizes `plan[time]`, by task. */
const scripted = (plan) => ({
  resizes: true,
  plan() {
    let now;
    return {
      decide: ({ time }) =>
        Object.entries(plan[(now = time)] ?? {}).map(([task, processors]) => ({ task: +task, processors })),
      wakeAt: () =>
        Math.min(
          ...Object.keys(plan)
            .map(Number)
            .filter((time) => time > now),
        ),
    };
  },
});

test("by hand: a cost, a change during the cost, and a pause", async () => {
  const instance = createInstance({ processors: 4, resizeCost: 1, tasks: [linear("a", 12)] });
  // 2 of 12 are done by time 2, none by 2.5, and 2 more by 4.5. The rest takes 1 + 8/4.
  const result = await simulate(instance, scripted({ 0: [1], 2: [4], 2.5: [2], 4.5: [0], 6: [4] }));
  assert.equal(segmentsOf(result), ["0-2:1 2-2.5:4 2.5-4.5:2 6-9:4"]);
  assert.equal([result.resizes, result.work], [3, 20]);
});

test("shrinking comes first, and a paused task keeps its memory", async () => {
  const json = { processors: 2, tasks: [linear("a", 2, { memory: 6 }), linear("b", 4, { memory: 6 })] };
  const policy = scripted({ 0: { 1: 2 }, 1: [2, 0], 2: { 1: 2 } });
  assert.equal(segmentsOf(await simulate(createInstance(json), policy)), ["1-2:2", "0-1:2 2-3:2"]);
  await refuses(() => simulate(createInstance({ ...json, memory: 10 }), policy), /overbooks the 4/, "PolicyError");
});

test("a paused task keeps its memory when all else has finished and the machine is idle", async () => {
  const tasks = [
    linear("paused", 4, { memory: 6 }),
    linear("short", 1, { memory: 1 }),
    linear("next", 1, { memory: 6 }),
  ];
  const policy = scripted({ 0: [1, 1], 0.5: [0], 2: { 2: 1 }, 4: [1] });
  const instance = createInstance({ processors: 2, memory: 10, tasks });
  await refuses(() => simulate(instance, policy), /at time 2 it starts task "next" .*overbooks the 4/, "PolicyError");
});

test("a policy fails that wakes without end, resizes without saying so, or resizes a finished task", async () => {
  const instance = createInstance({ processors: 2, resizeCost: 1, tasks: [linear("a", 4), linear("b", 40)] });
  let now = 0;
  const restless = { decide: ({ time }) => [{ task: 0, processors: 1 + ((now = time) % 2) }], wakeAt: () => now + 1 };
  await refuses(() => simulate(instance, { resizes: true, plan: () => restless }), /has woken/, "PolicyError");
  await refuses(
    () => simulate(instance, { ...scripted({ 0: [1], 1: [2] }), resizes: false }),
    /a second time/,
    "PolicyError",
  );
  await refuses(() => simulate(instance, scripted({ 0: [1, 1], 5: [1] })), /after it has finished/, "PolicyError");
});

test("by hand: equal shares, and filling by remaining path", async () => {
  const roof = (id, time, limit) => ({ id, time, law: { type: "roofline", limit } });
  const instance = createInstance({ processors: 7, tasks: [roof("a", 2, 1), roof("b", 6, 7), roof("c", 24, 6)] });
  assert.equal(segmentsOf(await simulate(instance, "equipartition")), ["0-2:1", "0-2:3", "0-2:3 2-5:6"]);
  assert.equal(segmentsOf(await simulate(instance, "greedy-filling")), ["0-2:1", "2-4:1 4-4.571429:7", "0-4:6"]);
});

/** Steps from instant to instant of the result, and adds up each task's progress and the load. */
function replaySlowly(instance, { tasks }) {
  const instants = [
    ...new Set(tasks.flatMap(({ segments }) => segments.flatMap(({ start, finish }) => [start, finish]))),
  ].sort((a, b) => a - b);
  const states = tasks.map(() => ({ size: 0, done: 0, owed: 0, memory: 0, hasBegun: false }));
  instants.slice(1).forEach((until, i) => {
    const now = instants[i];
    states.forEach((state, task) => {
      const size = tasks[task].segments.find(({ start, finish }) => start <= now && now < finish)?.processors ?? 0;
      if (size > 0) {
        assert.ok(
          instance.sizes(task).includes(size) &&
            now >= instance.release(task) &&
            instance.graph.predecessors(task).every((before) => tasks[before].finish <= now),
        );
      }
      if (size > 0 && size !== state.size && state.hasBegun) state.owed = instance.resizeCost;
      const paid = Math.min(state.owed, until - now);
      if (size > 0) {
        Object.assign(state, {
          hasBegun: true,
          memory: asUserSees(instance).memory(task, size),
          done: state.done + (until - now - paid) / instance.time(task, size),
        });
      }
      Object.assign(state, { size, owed: state.owed - paid }, now >= tasks[task].finish && { memory: 0 });
    });
    atMost(
      states.reduce((sum, { size }) => sum + size, 0),
      instance.processors,
    );
    atMost(
      states.reduce((sum, { memory }) => sum + memory, 0),
      asUserSees(instance).memoryLimit,
    );
  });
  // A short task late in a long schedule has few digits of its own.
  const tolerance = (task) => 1e-9 + (1e-14 * tasks[task].finish) / instance.time(task, instance.fastestSize(task));
  states.forEach(({ done, hasBegun }, task) => hasBegun && close(done, 1, tolerance(task)));
}

for (const policy of RESIZING) {
  test(`${policy} agrees with a slow simulation and with check, under all limits and in any unit`, () =>
    forAll(
      fc.tuple(
        fc.oneof(instances(), ...LIMIT_KINDS.map((kinds) => limitedInstances(kinds))),
        fc.constantFrom(0, 0, 0.05, 2),
      ),
      250,
      async ([json, resizeCost]) => {
        const instance = createInstance({ ...json, resizeCost });
        const result = await simulate(instance, policy);
        replaySlowly(instance, result);
        close((await check(instance, result)).makespan, result.makespan);
        close(
          (await simulate(createInstance({ ...inUnit(json, 1e-3), resizeCost: resizeCost * 1e-3 }), policy)).ratio,
          result.ratio,
          1e-6,
        );
      },
    ));
}

test("lp-filling is within 2 on monotone tasks, and claims nothing with a cost", () =>
  forAll(instances({ shapes: "monotone", tasks: 25 }), 400, async (json) => {
    const { makespan, lowerBound, guarantee } = await simulate(createInstance(json), "lp-filling");
    assert.is(guarantee, 2);
    atMost(makespan, 2 * lowerBound);
    const costly = createInstance({ ...json, resizeCost: 0.5 });
    const result = await simulate(costly, "lp-filling");
    assert.is(result.guarantee, null);
    atMost(result.makespan, (await simulate(costly, "adaptive")).makespan);
  }));

test("check recomputes the progress of rows", async () => {
  const instance = createInstance({ processors: 2, resizeCost: 1, tasks: [linear("a", 6)] });
  const rows = (finish, processors = 2) => [
    { id: "a", start: 0, finish: 2, processors: 1 },
    { id: "a", start: 2, finish, processors },
  ];
  assert.is((await check(instance, rows(5))).makespan, 5);
  assert.is((await check(instance, rows(6, 1))).makespan, 6);
  await refuses(() => check(instance, rows(4)), /66.66.*% of it done/, "CheckError");
});

needing(
  test,
  findProgram("python3"),
  "Python",
)("a program resizes, under noise, and its study counts how often", () => {
  const policies = ["greedy", { name: "shares", command: ["python3", join(ROOT, "examples/shares.py")] }];
  const dir = scratch({
    "s.json": JSON.stringify({
      processors: 8,
      noise: 0.5,
      resizeCost: 0.1,
      policies,
      workloads: [{ graph: { type: "layered", tasks: 20 } }],
    }),
  });
  allotOk(dir, "run", "s.json", "--out", "out");
  const [greedy, shares] = readCsv(dir, "out/runs.csv");
  assert.ok(greedy.resizes === "0" && shares.resizes > 0 && shares.status === "ok");
});

test("a change of size that leaves a task's memory as it is leaves the free memory so, to the last digit", () => {
  const tasks = [0.2, 0.4, 0.1].map((memory, task) => ({ id: `t${task}`, times: [12, 6], memory }));
  const simulation = startSimulation(createInstance({ processors: 6, memory: 1, tasks }), { resizes: true });
  const freeMemoryOn = (processors) => {
    const changes = tasks.map((_, task) => ({ task, processors }));
    simulation.step(changes, simulation.time + 1);
    return simulation.event.freeMemory;
  };
  assert.equal([1, 1, 2, 0, 1].map(freeMemoryOn), Array(5).fill(1 - 0.2 - 0.4 - 0.1));
});

test.run();
