// Attempts that fail: how they are drawn, run, bounded, and kept from policies.
import { inspect } from "node:util";
import { createInstance, createPolicy, lowerBound, simulate, startSimulation, tightBound } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { failuresAt } from "#dist/model/attempts";
import { close, refuses } from "../support/helpers.js";

const attemptsOf = (task) =>
  (task.attempts ?? [task]).map(({ start, finish, processors }) => `${start}-${finish}x${processors}`).join(" ");
const countsOf = ({ tasks }) => tasks.map(({ attempts }) => (attempts?.length ?? 1) - 1);
const alike = (count, time, more) => Array.from({ length: count }, (_, i) => ({ id: `t${i}`, times: [time], ...more }));

const PIPELINE = {
  processors: 2,
  resources: { gpu: 1 },
  tasks: [
    { id: "train", times: [4, 3], resources: { gpu: 1 }, failures: 2 },
    { id: "score", times: [2], resources: { gpu: 1 } },
    { id: "plot", times: [1] },
  ],
  edges: [["train", "plot"]],
};

test("a failed attempt runs in full, frees all that it held, and may be followed by another size", async () => {
  const simulation = startSimulation(createInstance(PIPELINE));
  simulation.step([{ task: 0, processors: 1 }]);
  const { time, free, freeResources, ready, finished, failed } = simulation.event;
  assert.equal([time, free, freeResources, ready, finished, failed], [4, 2, { gpu: 1 }, [0], [], [0]]);
  assert.equal([simulation.waiting, simulation.running], [[1, 0], []]);
  await refuses(() => simulation.step([{ task: 2, processors: 1 }]), /before its predecessors/, "CheckError");

  const copy = simulation.clone();
  assert.equal(copy.event.failed, [0]);
  for (const run of [simulation, copy]) {
    for (const [task, processors] of [
      [1, 1],
      [0, 2],
      [0, 1],
      [2, 1],
    ]) {
      run.step([{ task, processors }]);
    }
    const result = await run.result();
    assert.equal(result.tasks.map(attemptsOf), ["0-4x1 6-9x2 9-13x1", "4-6x1", "13-14x1"]);
    assert.equal([result.tasks[0].start, result.tasks[0].finish, result.failures, result.work], [0, 13, 2, 17]);
    // The GPU is held for 3·3 + 2 at the least.
    close(result.lowerBound, 11);
  }
});

test("an attempt after a failure begins from nothing, and pays no cost of resizing", async () => {
  const json = { processors: 2, resizeCost: 1, tasks: [{ id: "a", times: [8, 4], failures: 1 }] };
  const simulation = startSimulation(createInstance(json), { resizes: true });
  simulation.step([{ task: 0, processors: 1 }], 4);
  simulation.step([{ task: 0, processors: 2 }]);
  assert.equal([simulation.time, simulation.event.failed], [7, [0]]);
  simulation.step([{ task: 0, processors: 1 }]);
  const { tasks, resizes, failures } = await simulation.result();
  assert.equal([attemptsOf(tasks[0]), tasks[0].segments.length, resizes, failures], ["0-7x1 7-15x1", 3, 1, 1]);
});

test("a task of zero time goes through its attempts by itself", async () => {
  const tasks = [
    { id: "gate", times: [0], failures: 2 },
    { id: "work", times: [3] },
  ];
  const result = await simulate(createInstance({ processors: 1, tasks, edges: [["gate", "work"]] }), "greedy");
  assert.equal([result.tasks.map(attemptsOf), result.failures], [["0-0x1 0-0x1 0-0x1", "0-3x1"], 2]);
});

test("a fixed sequence retries a failed task before it goes on", async () => {
  const tasks = [
    { id: "a", times: [4], failures: 1 },
    { id: "b", times: [4] },
    { id: "c", times: [4] },
  ];
  const { tasks: run } = await simulate(createInstance({ processors: 1, tasks }), "two-shelves");
  assert.is(run[0].finish - run[0].start, 8);
});

test("both bounds are those of the instance with multiplied times", async () => {
  const multiplied = structuredClone(PIPELINE);
  multiplied.tasks[0] = { id: "train", times: [12, 9], resources: { gpu: 1 } };
  for (const bound of [lowerBound, tightBound]) {
    assert.equal(await bound(createInstance(PIPELINE)), await bound(createInstance(multiplied)));
  }
});

test("the number of failures is geometric, with the chance 1 − exp(−λ·p(1))", async () => {
  // At λ·p(1) = ln 2, a task fails at least k times if 1 − u ≤ 2^−k.
  const counts = [0, 0.49, 0.51, 0.74, 0.76, 0.99].map((uniform) => failuresAt(Math.LN2, uniform));
  assert.equal(counts, [0, 0, 1, 1, 2, 6]);
  assert.equal([failuresAt(1e-300, 1 - 2 ** -53), failuresAt(0, 0.9)], [0, 0]);

  for (const exposure of [0.1, 2]) {
    const instance = createInstance({ processors: 64, failureRate: exposure / 5, tasks: alike(4000, 5) });
    const drawn = countsOf(await simulate(instance, "greedy"));
    const chance = 1 - Math.exp(-exposure);
    for (const least of [1, 2, 5]) {
      const expected = chance ** least;
      const share = drawn.filter((count) => count >= least).length / drawn.length;
      assert.ok(Math.abs(share - expected) <= 4 * Math.sqrt(expected / drawn.length), `${share} for ${expected}`);
    }
  }
});

test("failures follow the seed alone, rise with the rate, and yield to those that are stated", async () => {
  const json = { processors: 4, failureRate: 0.2, tasks: alike(40, 3) };
  const draw = async (changes, policy, seed) =>
    countsOf(await simulate(createInstance({ ...json, ...changes }), policy, { seed }));
  const usual = await draw({}, "greedy", "a");
  assert.equal(await draw({ processors: 9 }, "jansen-zhang", "a"), usual);
  assert.not.equal(await draw({}, "greedy", "b"), usual);
  assert.ok((await draw({ failureRate: 0.3 }, "greedy", "a")).every((count, task) => count >= usual[task]));
  const tasks = json.tasks.with(0, { ...json.tasks[0], failures: 17 });
  assert.equal(await draw({ tasks }, "greedy", "a"), usual.with(0, 17));

  const instance = createInstance(json);
  const { seed, lowerBound: ofRun, guarantee } = await simulate(instance, "jansen-zhang", { seed: "a" });
  assert.equal([seed, guarantee, (await lowerBound(instance, { seed })).value], ["a", null, ofRun]);
});

test("no guarantee is claimed where tasks could have failed, even if none did", async () => {
  const result = await simulate(createInstance({ processors: 2, failureRate: 1e-12, tasks: alike(3, 1) }), "lepere");
  assert.equal([result.failures, result.guarantee], [0, null]);
});

/** All that a policy can find out before its first decision, also by the library's functions on its view. */
async function foresight(json, seed) {
  let seen;
  const spy = {
    async plan(view, tools) {
      const handle = view[Object.getOwnPropertySymbols(view)[0]];
      seen = {
        printed: [view, tools, handle.copy()].map((each) => inspect(each, { depth: 8, showHidden: true })),
        tools: [tools.seed, await tools.lowerBound(), await tools.fractionalDurations()],
        bound: (await lowerBound(view, { seed })).value,
        trial: countsOf(await simulate(view, "greedy", { seed })),
      };
      return createPolicy("greedy").plan(view, tools);
    },
  };
  const real = countsOf(await simulate(createInstance(json), spy, { seed }));
  return { seen, real };
}

test("nothing that a policy can reach tells of a stated failure", async () => {
  for (const failureRate of [undefined, 0.1]) {
    const [plain, failing] = await Promise.all(
      [undefined, 3].map((failures) =>
        foresight({ processors: 2, failureRate, tasks: alike(4, 2, { failures }) }, "a"),
      ),
    );
    assert.equal(failing.real, [3, 3, 3, 3]);
    assert.equal(failing.seen, plain.seen);
  }
});

test("a policy that tries its own view with the run's seed draws other failures", async () => {
  const { seen, real } = await foresight({ processors: 2, failureRate: 0.3, tasks: alike(40, 2) }, "a");
  assert.ok(seen.trial.some(Boolean));
  assert.not.equal(seen.trial, real);
});

test("an impossible rate or count is refused, with the task and the cause", async () => {
  const tasks = [...alike(2, 1), { id: "long", times: [20] }];
  const refused = (json, pattern) => refuses(() => createInstance({ processors: 1, tasks, ...json }), pattern);
  await refused(
    { failureRate: 1 },
    /"long" needs 485,165,195 attempts, on average, at the failure rate 1 .* 5,000,000/,
  );
  await refused({ failureRate: 1e300 }, /task "t0" needs more than 1e15 attempts/);
  await refused({ failureRate: -1 }, /failureRate/);
  await refused({ tasks: alike(1, 1, { failures: 1.5 }) }, /"t0"\)\.failures/);
  await refused({ tasks: alike(2, 1, { failures: 3_000_000 }) }, /"t0" needs 3,000,001 attempts/);
});

test.run();
