import { createPolicy, NotApplicable, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { POLICY_TYPES } from "#dist/policies/registry";
import { forAll, instances } from "../support/arbitraries.js";
import { atMost, close, fixture, readCsv, reference, searched, tabulated } from "../support/helpers.js";
import { createInstance, generate } from "../support/inside.js";
import { enumerateOptimum } from "../support/oracles.js";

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
