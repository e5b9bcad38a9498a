import { createPolicy, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { stagesOf } from "#dist/policies/proven/refined/stages";
import { forAll, instances } from "../support/arbitraries.js";
import { atMost, tabulated } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";

test("the rules among the LP's optima, by hand, under any solver and unit", async () => {
  // `free` may take from 1 to 4 at no cost in work: 4, 2.5 and 1 under the three rules.
  for (const unit of [1, 1e-7]) {
    const tasks = [
      { id: "long", times: [10 * unit] },
      { id: "free", time: 4 * unit, law: { type: "roofline", limit: 4 } },
    ];
    for (const solver of ["flow", "highs"]) {
      const sizes = [];
      for (const optimum of ["slowest", "middle", "fastest"]) {
        const policy = createPolicy("jansen-zhang", { optimum, mu: 8 });
        sizes.push((await simulate(createInstance({ processors: 16, tasks }), policy, { solver })).tasks[1].processors);
      }
      assert.equal(sizes, [1, 2, 4]);
    }
  }
});

test("every rule keeps the guarantee", () =>
  forAll(instances({ shapes: "concave" }), 100, async (json) => {
    for (const optimum of ["middle", "fastest"]) {
      const { ratio, guarantee } = await simulate(createInstance(json), createPolicy("jansen-zhang", { optimum }));
      atMost(ratio, guarantee);
    }
  }));

test("stages are cut only where all before precede all after", async () => {
  const tasks = Object.fromEntries([..."abcde"].map((id) => [id, [1]]));
  assert.equal(stagesOf(tabulated(2, tasks, "a>b a>c b>d c>d b>e c>e"), 1), [[0], [1, 2], [3, 4]]);
  assert.equal(
    stagesOf(tabulated(2, tasks, "a>b a>c b>d c>d b>e"), 1).map(({ length }) => length),
    [1, 4],
  );
  await forAll(instances({ tasks: 8 }), 300, (json) => {
    const instance = createInstance(json);
    const reaches = (from, to) => from === to || instance.graph.successors(from).some((next) => reaches(next, to));
    const stages = stagesOf(instance, 1);
    assert.is(stages.flat().length, instance.size);
    stages.slice(1).forEach((stage, index) => assert.ok(stages[index].every((a) => stage.every((b) => reaches(a, b)))));
  });
});

test.run();
