import { createPolicy, NotApplicable, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { POLICY_TYPES } from "#dist/policies/registry";
import { forAll, instances } from "../support/arbitraries.js";
import { atMost, close, fixture, readCsv, reference, searched, tabulated } from "../support/helpers.js";
import { createInstance, generate } from "../support/inside.js";
import { enumerateOptimum } from "../support/oracles.js";
import { contendedInstances, project } from "../support/projects.js";
import { resourceInstances } from "../support/resource-cases.js";

test("it matches the reference optima", async () => {
  const rows = readCsv(fixture("reference/bounds.csv")).filter(({ optimum }) => optimum);
  assert.is(rows.length, 6);
  for (const { file, optimum } of rows) {
    const { makespan, proven } = await simulate(reference(file), "optimal");
    assert.is(proven, true);
    close(makespan, Number(optimum));
    close(searched(reference(file)), Number(optimum));
  }
});

test("it matches a plain enumeration, and bound ≤ optimum ≤ every policy that does not resize", () =>
  forAll(instances({ tasks: 5, processors: 3 }), 250, async (json) => {
    const instance = createInstance(json);
    const optimum = enumerateOptimum(instance);
    close(searched(instance), optimum);
    const { makespan, lowerBound, proven } = await simulate(instance, "optimal");
    assert.is(proven, true);
    close(makespan, optimum);
    atMost(lowerBound, optimum);
    for (const type of Object.keys(POLICY_TYPES).filter((name) => !POLICY_TYPES[name].resizes)) {
      const result = await simulate(instance, type).catch((error) => assert.instance(error, NotApplicable));
      if (result) atMost(optimum, result.makespan, type);
    }
  }));

async function matchesEnumeration(json) {
  const instance = createInstance(json);
  const optimum = enumerateOptimum(instance);
  // The policy's first guess is mostly optimal already, and would hide a wrong pruning. So the search also runs alone.
  close(searched(instance), optimum);
  const { makespan, proven } = await simulate(instance, "optimal");
  assert.is(proven, true);
  close(makespan, optimum);
}

test("it matches a plain enumeration with three resources", async () => {
  await forAll(contendedInstances({ tasks: 6, widest: 1 }), 120, matchesEnumeration);
  await forAll(contendedInstances({ tasks: 5, widest: 2 }), 80, matchesEnumeration);
  for (const times of ["whole", "sparse"]) {
    await forAll(resourceInstances({ fewest: 3, most: 3, times, tasks: 5, processors: 3 }), 60, matchesEnumeration);
  }
});

test("tasks that differ only in their last resource are not taken for twins", () => {
  // `b` must go first, beside `c`, so that `a` can run beside `d`.
  const jobs = { a: [1, 1, 0, 1], b: [1, 1, 0, 0], c: [1, 0, 1, 1], d: [1, 0, 1, 0] };
  assert.is(searched(createInstance(project([1, 1, 1], jobs, "c>d"))), 2);
});

test("where tasks fail it retries them in its order, and claims no proof", async () => {
  const json = project([1, 1], { a: [2, 1, 0], b: [3, 1, 0], c: [4, 0, 1] }, "a>c");
  json.tasks[0].failures = 1;
  const { tasks, makespan, proven } = await simulate(createInstance(json), "optimal");
  assert.equal([tasks.map(({ start }) => start), makespan, proven], [[0, 4, 4], 8, false]);
  const atRisk = createInstance({ ...project([1, 1], { a: [2, 1, 0] }), failureRate: 1e-12 });
  assert.is((await simulate(atRisk, "optimal")).proven, false);
});

test("it leaves a processor idle where that is best", async () => {
  // Starting `long` at once would hold up the wide task, and the tail behind it.
  const instance = tabulated(2, { a: [1], wide: [99, 1], tail: [5], long: [5] }, "a>wide wide>tail");
  const { makespan, tasks } = await simulate(instance, "optimal");
  assert.equal([makespan, tasks[3].start], [7, 2]);
});

test("it says so when its budget runs out", async () => {
  assert.is((await simulate(reference("gnp-n6-m4-0.json"), createPolicy("optimal", { steps: 10 }))).proven, false);
  assert.is((await simulate(reference("gnp-n50-m32-0.json"), "optimal")).proven, false);
});

test("without a proof it is no worse than refined", async () => {
  // The search is skipped above 40 tasks. Below that, a hundred of its steps buy one of refined.
  for (const [tasks, options] of [
    [25, { steps: 6_000_000 }],
    [45, {}],
  ]) {
    const instance = generate({ graph: { type: "layered", tasks }, processors: 16 });
    const { makespan, proven } = await simulate(instance, createPolicy("optimal", options));
    const refined = await simulate(instance, createPolicy("refined", { steps: options.steps && options.steps / 100 }));
    assert.is(proven, false);
    atMost(makespan, refined.makespan);
  }
});

test.run();
