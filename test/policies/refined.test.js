import { createInstance, createPolicy, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { forAll, instances } from "../support/arbitraries.js";
import { reference } from "../support/helpers.js";

test("it is never worse than jansen-zhang, and has its guarantee", () =>
  forAll(instances({ tasks: 20 }), 200, async (json) => {
    const instance = createInstance(json);
    const [paper, ours] = [
      await simulate(instance, "jansen-zhang"),
      await simulate(instance, createPolicy("refined", { steps: 500 })),
    ];
    assert.ok(ours.makespan <= paper.makespan);
    assert.is(ours.guarantee, paper.guarantee);
  }));

test("even a short effort comes near the bound, and repeats", async () => {
  const policy = createPolicy("refined", { steps: 20_000 });
  const files = [
    "layered-n50-m8-0",
    "gnp-n50-m32-0",
    "tree-n50-m128-0",
    "layered-n200-m128-0",
    "gnp-n200-m8-0",
    "tree-n200-m32-0",
  ];
  const results = [];
  for (const file of files) results.push(await simulate(reference(`${file}.json`), policy));
  assert.ok(results.reduce((sum, { ratio }) => sum + ratio, 0) / files.length <= 1.06);
  assert.equal(await simulate(reference(`${files[0]}.json`), policy), results[0]);
});

test.run();
