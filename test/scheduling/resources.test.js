// The kernel on a machine with several resources, which no input can state yet.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { randomStream } from "#dist/base/random";
import { NONE } from "#dist/base/task-heap";
import { execute } from "#dist/engine/execute";
import { Capacity } from "#dist/model/capacity";
import { Resource } from "#dist/model/resources";
import { spansOf } from "#dist/model/schedule";
import { scheduleFault } from "#dist/model/validator";
import { listSchedule } from "#dist/scheduling/list";
import { Precedence } from "#dist/scheduling/ready/queue";
import { ReadyTasks } from "#dist/scheduling/ready/ready-tasks";
import { forAll } from "../support/arbitraries.js";
import { refuses, tabulated } from "../support/helpers.js";
import { scheduleOf } from "../support/schedules.js";

const resource = (name, capacity, demands) =>
  new Resource(
    name,
    name,
    capacity,
    demands.map(([base, perProcessor = 0]) => ({ base, perProcessor })),
  );

const withResources = (instance, resources) =>
  Object.create(instance, { resources: { value: resources }, scarce: { value: resources } });

const three = () =>
  withResources(tabulated(8, { a: [3], b: [2], c: [1] }), [
    resource("disks", 2, [[1], [1], [1]]),
    resource("licences", 10, [[6], [2, 1.5], [0]]),
  ]);

test("by hand: a capacity counts the processors and every resource", () => {
  const free = new Capacity(three());
  assert.equal([free.largestSize(1, 8), free.largestSize(1, 3), free.largestSize(2, 9)], [5, 3, 8]);
  free.take(0, 4);
  assert.equal([free.processors, ...free.amounts], [4, 1, 4]);
  assert.equal([free.fits(1, 1), free.fits(1, 2), free.fits(2, 4), free.fits(2, 5)], [true, false, true, false]);
  free.take(2, 1);
  assert.equal([free.largestSize(1, 8), free.lacking(1, 1)], [0, 0]);
  free.pause(4);
  assert.equal([free.processors, ...free.amounts], [7, 0, 4]);
  free.resume(0, 4, 4);
  free.give(0, 4);
  free.give(2, 1);
  assert.equal([free.processors, ...free.amounts], [8, 2, 10]);
});

test("a capacity forgives the rounding of a sum, and no more", () => {
  const demands = [[0.1], [0.2], [0.2 + 1e-10]];
  const free = new Capacity(withResources(tabulated(4, { a: [1], b: [1], c: [1] }), [resource("r", 0.3, demands)]));
  free.take(0, 1);
  assert.equal([free.fits(1, 1), free.largestSize(1, 3), free.fits(2, 1), free.largestSize(2, 3)], [true, 3, false, 0]);
});

test("LIST, the engine and the validator each hold to the second resource", async () => {
  const instance = three();
  assert.equal([...spansOf(execute(instance, listSchedule(instance, [1, 2, 1]))).start], [0, 3, 0]);
  const together = [1, 2].map((processors, task) => ({ task, processors }));
  await refuses(() => execute(instance, { decide: () => together }), /5 licences, which overbooks the 4/, "CheckError");
  const tasks = [
    { start: 0, finish: 3, processors: 1 },
    { start: 1, finish: 3, processors: 2 },
    { start: 0, finish: 1, processors: 1 },
  ];
  assert.match(scheduleFault(instance, scheduleOf(tasks)) ?? "valid", /11 of 10 licences are in use at time 1/);
});

test("the ready tasks give what a search of all would, however many wait and whatever they need", () => {
  const TASKS = 900;
  const plain = tabulated(40, { ...Array(TASKS).fill([1]) });
  const cases = fc.record({
    seed: fc.nat(),
    resources: fc.nat(3),
    levels: fc.constantFrom(1, 4, 1000),
    shuffled: fc.boolean(),
  });
  return forAll(cases, 40, ({ seed, resources, levels, shuffled }) => {
    const random = randomStream(String(seed));
    const draw = (count) => Math.floor(count * random());
    const perTask = (valueOf) => Array.from({ length: TASKS }, (_, task) => valueOf(task));
    const kinds = Array.from({ length: resources }, () =>
      resource(
        "r",
        100,
        perTask(() => [draw(30), draw(2)]),
      ),
    );
    const instance = withResources(plain, kinds);
    const sizes = Int32Array.from(perTask(() => 1 + draw(40)));
    const urgencies = Float64Array.from(perTask(() => draw(levels)));
    const ties = shuffled ? Int32Array.from(perTask((rank) => (7 * rank) % TASKS)) : undefined;
    const rank = perTask((task) => ties?.indexOf(task) ?? task);
    const queue = new ReadyTasks(instance, sizes, new Precedence(urgencies, 0, ties));
    const free = new Capacity(instance);
    const idle = perTask((task) => task);
    const waiting = new Set();

    // The queue swells past the length of its list and drains again, twice.
    for (let step = 0; step < 4400; step++) {
      const isSwelling = step % 2200 < 700;
      if (random() < (isSwelling ? 0.85 : 0.1)) {
        const [task] = idle.splice(draw(idle.length), 1);
        queue.add(task);
        waiting.add(task);
        continue;
      }
      const processors = draw(60);
      kinds.forEach((_, index) => (free.amounts[index] = draw(150)));
      const fits = (task) =>
        sizes[task] <= processors &&
        kinds.every((kind, index) => kind.demand(task, sizes[task]) <= free.amounts[index]);
      const better = (a, b) => ((urgencies[b] - urgencies[a] || rank[a] - rank[b]) < 0 ? a : b);
      const fitting = [...waiting].filter(fits);
      const expected = fitting.length > 0 ? fitting.reduce(better) : NONE;
      assert.is(queue.take(free, processors), expected);
      if (waiting.delete(expected)) idle.push(expected);
    }
    assert.equal(queue.drain().sort(), [...waiting].sort());
  });
});

test.run();
