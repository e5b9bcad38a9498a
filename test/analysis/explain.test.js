import { spansOf } from "#dist/model/schedule";
import { createPolicy } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedLp } from "#dist/allotment/bound";
import { explain } from "#dist/analysis/explain";
import { runPolicy } from "#dist/scheduling/run";
import { forAll, instances } from "../support/arbitraries.js";
import { allot, allotOk, atMost, close, scratch, tabulated } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";

async function explained(instance, policy) {
  const lp = new SharedLp(instance);
  const { schedule } = await runPolicy(policy, lp);
  return { schedule, ...(await explain(policy, lp, schedule)) };
}

test("a case worked by hand", async () => {
  // C* = 6 + 2 is the path. With μ = 2, a and b share 5 processors for 3, a goes on alone to 6, and c takes 4 more.
  const instance = tabulated(5, { a: [6], b: [3], c: [8, 4, 8 / 3, 2] }, "a>c");
  const { lengths, heavyPath, rounded, capped, lemma43, lemma44 } = await explained(
    instance,
    createPolicy("jansen-zhang"),
  );
  assert.equal([lengths, heavyPath, rounded[2], capped[2]], [[3, 7, 0], [0, 2], 4, 2]);
  close(lemma43.left, 0.63 * 3 + 0.4 * 7);
  close(lemma44.right, (2 * 5 * 8) / 1.74 + 3 * 3 + 2 * 7);
  assert.equal([lemma43.right, lemma44.left], [8, 40]);
});

for (const [type, shapes] of [
  ["jansen-zhang", "concave"],
  ["jansen-zhang-2006", "monotone"],
]) {
  test(`Lemmas 4.3 and 4.4 hold for ${type}, and the heavy path covers T1 and T2`, () =>
    forAll(
      fc.tuple(instances({ shapes, tasks: 25, processors: 16 }), fc.nat(), fc.integer({ min: 1, max: 99 })),
      400,
      async ([json, draw, percent]) => {
        const instance = createInstance(json);
        const policy = createPolicy(type, { mu: 1 + (draw % Math.ceil(json.processors / 2)), rho: percent / 100 });
        const { schedule, lengths, slots, heavyPath, lemma43, lemma44, applies } = await explained(instance, policy);
        assert.ok(applies);
        atMost(lemma43.left, lemma43.right);
        atMost(lemma44.left, lemma44.right);
        close(lengths[0] + lengths[1] + lengths[2], schedule.makespan);
        heavyPath
          .slice(1)
          .forEach((task, index) => assert.ok(instance.graph.predecessors(task).includes(heavyPath[index])));
        for (const { start, finish } of slots.filter((slot) => slot.type < 3)) {
          const overlaps = heavyPath.map((task) =>
            Math.max(
              0,
              Math.min(finish, spansOf(schedule).finish[task]) - Math.max(start, spansOf(schedule).start[task]),
            ),
          );
          close(start + overlaps.reduce((a, b) => a + b), finish, 1e-9);
        }
      },
    ));
}

test("--explain claims no proof under a scarce resource, and declines where tasks can fail", () => {
  const task = (id, more) => ({ id, times: [2], resources: { gpu: 1 }, ...more });
  const machine = { processors: 4, resources: { gpu: 1 } };
  const dir = scratch({
    "gpu.json": { ...machine, tasks: [task("a"), task("b")] },
    "stated.json": { ...machine, tasks: [task("a", { failures: 1 })] },
    "rate.json": { ...machine, failureRate: 1e-9, tasks: [task("a")] },
  });
  for (const policy of ["jansen-zhang", "stretch"]) {
    const flags = ["--policy", policy, "--explain"];
    assert.match(allotOk(dir, "solve", "gpu.json", ...flags), /guarantee +none[^]*(need not|none of this need) hold/);
    for (const file of ["stated.json", "rate.json"]) {
      const { status, stdout, stderr } = allot(dir, "solve", file, ...flags);
      assert.equal([status, stdout], [2, ""]);
      assert.match(stderr, "without noise or failures");
    }
  }
});

test.run();
