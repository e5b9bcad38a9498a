// lpa, and the orders in which the online rules take their tasks.
import { createInstance, createPolicy, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { forAll, limitedInstances } from "../support/arbitraries.js";
import { close, fixture, outline, read, readCsv } from "../support/helpers.js";

test("lpa gives the makespans of its authors' program", async () => {
  const rows = readCsv(fixture("reference/failures/peer-makespans.csv"));
  assert.is(rows.length, 3);
  for (const { file, peer_makespan } of rows) {
    const { makespan } = await simulate(createInstance(JSON.parse(read(fixture(`reference/failures/${file}`)))), "lpa");
    assert.is(Number(makespan.toPrecision(6)), Number(peer_makespan), file);
  }
});

/** The definition, on every allowed size. */
function sizeByDefinition(instance, task) {
  const m = instance.processors;
  const sizes = instance.sizes(task);
  const leastTime = Math.min(...sizes.map((l) => instance.time(task, l)));
  const leastWork = Math.min(...sizes.map((l) => l * instance.time(task, l)));
  if (leastTime === 0) return undefined;
  const ratios = sizes.map((l) => {
    const alpha = (l * instance.time(task, l)) / leastWork;
    const beta = instance.time(task, l) / leastTime;
    return alpha >= beta ? 2 * alpha : (m * alpha + (m - 2) * beta) / (m - 1);
  });
  return sizes[ratios.findIndex((ratio) => ratio <= Math.min(...ratios) * (1 + 1e-11))];
}

test("lpa takes the fewest processors that minimise its ratio", async () => {
  for (const kinds of [[], ["sizes", "memory"]]) {
    await forAll(limitedInstances(kinds, { processors: 300, tasks: 6, times: "sparse" }), 150, async (json) => {
      const instance = createInstance(json);
      const { tasks } = await simulate(instance, "lpa");
      tasks.forEach(({ processors }, task) => assert.is(processors, sizeByDefinition(instance, task) ?? processors));
    });
  }
});

test("each priority puts its own task first", async () => {
  // Every task needs 3 or 4 of the 4 processors, so they run one at a time.
  const rigid = (id, time, size) => ({ id, times: [time], sizes: [size] });
  const tasks = [rigid("first", 1, 3), rigid("long", 9, 3), rigid("heavy", 8, 4), rigid("deep", 2, 3)];
  const instance = createInstance({
    processors: 4,
    tasks: [tasks[0], rigid("wide", 1, 4), ...tasks.slice(1), rigid("tail", 20, 3)],
    edges: [["deep", "tail"]],
  });
  const firsts = {
    arrival: "first",
    "longest-task": "long",
    "most-work": "heavy",
    "most-processors": "wide",
    "longest-path": "deep",
  };
  for (const type of ["greedy", "online", "online-area", "fair", "lpa", "min-time", "min-area", "jansen-zhang"]) {
    for (const [priority, id] of Object.entries(firsts)) {
      const { tasks: run } = await simulate(instance, createPolicy(type, { priority }));
      assert.is(run.find(({ start }) => start === 0).id, id, `${type} by ${priority}`);
    }
  }
});

test("a task that fails keeps its place by length, and arrives anew by arrival", async () => {
  const tasks = [
    { id: "a", times: [3], failures: 1 },
    { id: "b", times: [2] },
  ];
  const instance = createInstance({ processors: 1, tasks });
  assert.is(outline(await simulate(instance, "lpa")), "a@0x1 b@6x1");
  assert.is(outline(await simulate(instance, createPolicy("lpa", { priority: "arrival" }))), "a@0x1 b@3x1");
});

test("when the cap of fair falls, a waiting task is ranked by its new size", async () => {
  const json = (tasks) => createInstance({ processors: 100, tasks });
  const perfect = (id, time, more) => ({ id, time, law: { type: "power", d: 1 }, ...more });
  const blocker = { id: "blocker", times: [10], sizes: [100] };
  const rigid = { id: "rigid", times: [12], sizes: [90], release: 1 };
  const poor = { id: "poor", time: 1, law: { type: "power", d: 0.5 }, release: 2 };
  // On 39 processors `wide` takes 10, which is less than 12. On the 15 that `poor` leaves it, it takes 26.
  const tasks = [blocker, rigid, perfect("wide", 390, { release: 1 })];
  const policy = createPolicy("fair", { priority: "longest-task" });
  assert.is((await simulate(json(tasks), policy)).tasks[2].start, 22);
  const { start, finish } = (await simulate(json([...tasks, poor]), policy)).tasks[2];
  close(start, 10);
  close(finish, 36);
});

test.run();
