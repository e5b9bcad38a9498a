import { createInstance, createPolicy, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { POLICY_TYPES } from "#dist/policies/registry";
import { forAll, instances } from "../support/arbitraries.js";
import { atMost, close, outline, power, reference, refuses, tabulated } from "../support/helpers.js";

const run = async (instance, type, options) => outline(await simulate(instance, createPolicy(type, options)));
const single = (processors, d) => createInstance({ processors, tasks: [power("a", 60, d)] });

test("a chain has the ratio (m/μ)^d", async () => {
  const tasks = [power("a", 7, 0.6), power("b", 30, 0.6), power("c", 2, 0.6)];
  for (const [m, mu] of [
    [1, 1],
    [2, 1],
    [4, 2],
    [8, 3],
    [32, 11],
  ]) {
    const result = await simulate(
      createInstance({
        processors: m,
        tasks,
        edges: [
          ["a", "b"],
          ["b", "c"],
        ],
      }),
      "jansen-zhang",
    );
    close(result.lowerBound, 39 * m ** -0.6);
    close(result.ratio, (m / mu) ** 0.6);
  }
});

test("k·m equal independent tasks have the ratio 1, whatever their speedup", async () => {
  for (const d of [0, 0.5, 1]) {
    for (const [k, solver] of [
      [1, "flow"],
      [3, "flow"],
      [1, "highs"],
      [2, "js"],
    ]) {
      const tasks = Array.from({ length: 8 * k }, (_, i) => power(`t${i}`, 5, d));
      const result = await simulate(createInstance({ processors: 8, tasks }), "jansen-zhang", { solver });
      close(result.lowerBound, 5 * k);
      assert.is(result.makespan, 5 * k);
    }
  }
});

test("jansen-zhang rounds at ρ, and tuned uses Table 4", async () => {
  // The LP gives both tasks 3.75, which is 3/8 of the way from p(2) = 3 to p(1) = 5.
  const pair = tabulated(3, { a: [5, 3], b: [5, 3] });
  assert.is(await run(pair, "jansen-zhang"), "a@0x1 b@0x1");
  assert.is(await run(pair, "jansen-zhang", { rho: 0.4 }), "a@0x2 b@3x2");
  assert.is(await run(single(9, 0.5), "jansen-zhang"), "a@0x4");
  assert.is(await run(single(9, 0.5), "jansen-zhang-tuned"), "a@0x3");
  close((await simulate(single(9, 0.5), "jansen-zhang-tuned")).guarantee, 3);
});

test("lepere and jansen-zhang-2006 take the fewest processors within 1/ρ", async () => {
  // x = p(64) = 7.5. Twice that is p(16), and 7.5/0.43 = 17.44 is just above p(12).
  assert.is(await run(single(64, 0.5), "lepere"), "a@0x16");
  assert.is(await run(single(64, 0.5), "jansen-zhang-2006"), "a@0x12");
  assert.is(await run(single(64, 0.5), "lepere", { mu: 5 }), "a@0x5");
});

test("greedy shares out the free processors", async () => {
  // 7 among 3: a takes 3; b may have 2 but gains nothing past 1; c takes the other 3. At 4, d finds 6 free.
  const instance = tabulated(7, { a: [12, 6, 4], b: [9], c: [12, 6, 4, 3], d: [60, 30, 20, 15, 12, 10, 9] }, "a>d");
  assert.is(await run(instance, "greedy"), "a@0x3 b@0x1 c@0x3 d@4x6");
});

test("min-time and min-area", async () => {
  const instance = tabulated(3, { a: [6, 4, 4], b: [9, 4, 3] });
  assert.is(await run(instance, "min-time"), "a@0x2 b@4x3");
  assert.is(await run(instance, "min-area"), "a@0x1 b@0x2");
});

test("cpa grows the critical task, and mcpa stops at a full level", async () => {
  // a grows to 2 (path 9, work 25/3) and to 3 (path 8, work 31/3). With b, its level is full at 2.
  const instance = tabulated(3, { a: [16, 9, 8], b: [7] });
  assert.is(await run(instance, "cpa"), "a@0x3 b@8x1");
  assert.is(await run(instance, "mcpa"), "a@0x2 b@0x1");
  // Of two critical tasks, b gains 8 − 2 and a only 6 − 2.5; then the path of 10 is above 14/2, and a grows too.
  assert.is(await run(tabulated(2, { a: [6, 5], b: [8, 4], c: [6] }, "a>b"), "cpa"), "a@0x1 b@6x2 c@0x1");
});

test("online takes the fewest processors within β, capped, in order of arrival", async () => {
  // β = 2.318 and the cap is ⌈2.71⌉ = 3. With u = 0.35, β = 1.319 and the cap is 4.
  const instance = tabulated(10, { a: [10, 6, 4], b: [90, 45, 30, 22.5, 18, 15, 13, 12, 10, 9], c: [2] });
  assert.is(await run(instance, "online"), "a@0x2 b@0x3 c@0x1");
  assert.is(await run(instance, "online", { u: 0.35 }), "a@0x3 b@0x4 c@0x1");
  assert.is(await run(tabulated(1, { a: [1], b: [9], c: [2] }, "a>b"), "online"), "a@0x1 b@3x1 c@1x1");
});

test("a guarantee follows the options and the assumptions", async () => {
  const guarantee = async (instance, type, options) =>
    (await simulate(instance, createPolicy(type, options))).guarantee;
  // b = 32/3, and max(2·6/1.5, 5/(1/4)) = 20, over 7.
  close(await guarantee(single(8, 0.5), "jansen-zhang", { rho: 0.5, mu: 2 }), (32 / 3 + 20) / 7);
  assert.is(await guarantee(single(8, 0.5), "jansen-zhang", { mu: 5 }), null);
  assert.is(await guarantee(single(1, 0.5), "lepere"), 1);
  assert.is(await guarantee(tabulated(3, { a: [12, 12, 8] }), "jansen-zhang"), null);
  assert.is(await guarantee(tabulated(3, { a: [12, 12, 8] }), "lepere"), 4);
  assert.is(await guarantee(tabulated(3, { a: [12, 13] }), "lepere"), null);
  const instance = reference("layered-n200-m32-0.json");
  const [exact, rough] = [
    await simulate(instance, "jansen-zhang"),
    await simulate(instance, "jansen-zhang", { gap: 0.05 }),
  ];
  assert.ok(rough.gap > 0);
  close(rough.guarantee, exact.guarantee * (1 + rough.gap));
});

test("unknown policies and options are refused", async () => {
  await refuses(() => simulate(single(2, 1), "jansen-zang"), /did you mean "jansen-zhang"/);
  await refuses(() => createPolicy("constructor"), /unknown policy/);
  await refuses(() => createPolicy("lepere", { priorty: "arrival" }), /did you mean "priority"/);
  await refuses(() => createPolicy("jansen-zhang", { rho: 2 }), /rho: expected/);
});

for (const [shapes, proven] of [
  ["concave", 5],
  ["monotone", 2],
  ["any", 0],
]) {
  test(`every policy's schedule is valid, with 1 ≤ ratio ≤ guarantee (${shapes} times)`, () =>
    forAll(instances({ shapes, tasks: 16, processors: 20 }), 200, async (json) => {
      const instance = createInstance(json);
      let guarantees = 0;
      for (const [type, { isSlow }] of Object.entries(POLICY_TYPES)) {
        const result = await simulate(instance, createPolicy(type, isSlow ? { steps: 200 } : {})).catch((error) =>
          assert.is(error.name, "NotApplicable", error.stack),
        );
        if (!result) continue;
        const { makespan, lowerBound, guarantee } = result;
        atMost(lowerBound, makespan, type);
        if (guarantee !== null) atMost(makespan, guarantee * lowerBound, type);
        guarantees += Number(guarantee !== null);
      }
      assert.ok(guarantees >= proven);
    }));
}

test.run();
