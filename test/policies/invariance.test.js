import { createInstance, createPolicy, lowerBound, simulate } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { POLICY_TYPES } from "#dist/policies/registry";
import { forAll, inUnit, instances } from "../support/arbitraries.js";
import { close, drawn, outline, tabulated } from "../support/helpers.js";

const UNITS = [0.1, 1 / 3600, 7.3, 1e-9, 1e12 / 7];

const POLICIES = [
  ...Object.entries(POLICY_TYPES).map(([type, { options }]) =>
    createPolicy(type, "steps" in options ? { steps: 300 } : {}),
  ),
  ...["arrival", "longest-task"].map((priority) => createPolicy("jansen-zhang", { priority, rho: 0.5 })),
  ...["jansen-zhang", "greedy", "online"].map((type) => createPolicy(type, { ties: "random" })),
];

async function ratioOf(instance, policy, options) {
  try {
    return (await simulate(instance, policy, options)).ratio;
  } catch (error) {
    if (error.name === "NotApplicable") return 0;
    throw error;
  }
}

async function assertUnitFree(json, unit, options, policies = POLICIES) {
  const [plain, scaled] = [json, inUnit(json, unit)].map((each) => createInstance(each));
  for (const policy of policies) {
    close(await ratioOf(scaled, policy, options), await ratioOf(plain, policy, options), 1e-8, policy.name);
  }
}

test("no ratio moves with the unit, under any policy and law, on times with many ties", () =>
  forAll(
    fc.tuple(instances({ times: "whole", tasks: 24, processors: 16 }), fc.constantFrom(...UNITS)),
    Number(process.env.ALLOT_CASES ?? 400),
    ([json, unit]) => assertUnitFree(json, unit),
  ));

test("nor on larger graphs of identical tasks, nor with a gap", async () => {
  const laws = [
    { type: "power", d: 0.5 },
    { type: "power", d: 1 },
    { type: "amdahl", s: 0.25 },
    { type: "roofline", limit: { uniform: [1, 16] } },
  ];
  const graphs = [
    { type: "cholesky", tiles: 8 },
    { type: "fft", points: 16 },
    { type: "layered", tasks: 120 },
  ];
  const quick = POLICIES.filter(({ name }) => name !== "cpr");
  for (const [index, graph] of graphs.entries()) {
    for (const law of laws) {
      for (const gap of [0, 0.01]) {
        await assertUnitFree(drawn({ graph, time: 10, law }, 32), UNITS[index], { gap }, quick);
      }
    }
  }
});

test("nor where memory binds, and the LP has many optima", async () => {
  const roofline = (id, time, limit, memory) => ({ id, time, law: { type: "roofline", limit }, memory });
  const tasks = [roofline("a", 3, 4, 3), roofline("b", 7, 2, 3), roofline("c", 3, 4, 4), roofline("d", 2, 6, 4)];
  const edges = [
    ["a", "c"],
    ["a", "d"],
  ];
  for (const unit of [3600, ...UNITS]) await assertUnitFree({ processors: 8, memory: 8, tasks, edges }, unit);
});

test("nor that of adaptive and the policies that build on it, on round times with few laws", () => {
  const policies = [createPolicy("adaptive"), createPolicy("refined", { steps: 1500 }), createPolicy("lp-filling")];
  const laws = [
    ...[0.5, 1].map((d) => ({ type: "power", d })),
    ...[2, 4].map((limit) => ({ type: "roofline", limit })),
    { type: "amdahl", s: 0.25 },
  ];
  const cases = fc.record({
    times: fc.array(fc.constantFrom(1, 2, 3, 4, 7), { minLength: 25, maxLength: 25 }),
    few: fc.array(fc.constantFrom(...laws), { minLength: 1, maxLength: 2 }),
    pairs: fc.array(fc.tuple(fc.nat(24), fc.nat(24)), { maxLength: 60, size: "max" }),
    processors: fc.constantFrom(4, 6, 8, 12, 16),
    resizeCost: fc.constantFrom(0, 0.05, 0.25),
  });
  return forAll(cases, Number(process.env.ALLOT_CASES ?? 120), async ({ times, few, pairs, ...machine }) => {
    const tasks = times.map((time, id) => ({ id, time, law: few[id % few.length] }));
    const json = { ...machine, tasks, edges: pairs.filter(([from, to]) => from < to) };
    for (const unit of [0.1, 1 / 3600]) await assertUnitFree(json, unit, {}, policies);
  });
});

test("adaptive schedules tasks whose memory differs by twelve digits", async () => {
  const tasks = [
    { id: "all", time: 20, law: { type: "roofline", limit: 1 }, memory: 1e12 },
    { id: "none", time: 60, law: { type: "amdahl", s: 0.05 } },
    { id: "one", time: 100, law: { type: "roofline", limit: 5 }, memory: 1 },
  ];
  assert.is((await simulate(createInstance({ processors: 16, memory: 1e12, tasks }), "adaptive")).makespan, 20);
});

test("sums that differ by rounding are one instant, and one optimum", async () => {
  const events = tabulated(2, { a: [0.6], b: [0.2], c: [0.4], d: [0.8, 0.4] }, "a>d");
  close((await simulate(events, "greedy")).ratio, 1);
  const optima = tabulated(3, { a: [0.6], b: [0.4, 0.2], c: [0.6], d: [0.2, 0.1] }, "b>d");
  close((await simulate(optima, "jansen-zhang")).ratio, 1);
  const apart = tabulated(2, { a: [0.6 + 1e-9], b: [0.2], c: [0.4], d: [0.8, 0.4] }, "a>d");
  assert.is((await simulate(apart, "greedy")).tasks[3].processors, 2);
  const first = tabulated(2, { a: [0.6 - 1e-9], b: [0.2], c: [0.4], d: [0.8, 0.4] }, "a>d");
  assert.is((await simulate(first, "greedy")).tasks[3].processors, 1);
});

test("every solver chooses the same optimum", () =>
  forAll(instances({ times: "whole" }), Number(process.env.ALLOT_CASES ?? 300), async (json) => {
    const instance = createInstance(json);
    const { durations, value } = await lowerBound(instance);
    for (const solver of ["highs", "js"]) {
      const other = await lowerBound(instance, { solver });
      durations.forEach((x, task) =>
        assert.ok(Math.abs(other.durations[task] - x) <= 1e-6 * value, `${solver}, task ${task}`),
      );
    }
  }));

test("on roofline instances flow and highs give one mean ratio", async () => {
  const totals = { flow: 0, highs: 0 };
  for (let seed = 0; seed < 60; seed++) {
    const graph = { type: ["layered", "erdos-renyi", "in-tree"][seed % 3], tasks: 60 };
    const instance = createInstance(drawn({ graph, law: { type: "roofline", limit: { uniform: [1, 32] } } }, 32, seed));
    for (const solver in totals) totals[solver] += (await simulate(instance, "jansen-zhang", { solver })).ratio;
  }
  close(totals.highs, totals.flow, 1e-6);
});

test("free tasks in a row share the slack in proportion", async () => {
  const linear = (time) => [1, 2, 3, 4].map((l) => time / l);
  const { durations } = await lowerBound(tabulated(9, { long: [6], a: linear(8), b: linear(4) }, "a>b"));
  [6, 4, 2].forEach((x, task) => close(durations[task], x));
});

test("random ties vary with their seed, repeat, and leave real priorities alone", async () => {
  const instance = tabulated(1, { a: [1], b: [1], c: [1], long: [2] });
  const run = async (options) => outline(await simulate(instance, createPolicy("min-time", options)));
  assert.is(await run({}), "a@2x1 b@3x1 c@4x1 long@0x1");
  const seen = new Set();
  for (let seed = 0; seed < 60; seed++) seen.add(await run({ ties: "random", seed }));
  assert.is(seen.size, 6);
  assert.ok([...seen].every((schedule) => schedule.endsWith("long@0x1")));
  assert.is(await run({ ties: "random", seed: 3 }), await run({ ties: "random", seed: 3 }));
});

test("cpa and mcpa stop at a task's fastest size", async () => {
  const instance = createInstance({
    processors: 512,
    tasks: [{ id: "a", time: 1, law: { type: "communication", c: 0.01 } }],
  });
  for (const policy of ["cpa", "mcpa"]) assert.is(outline(await simulate(instance, policy)), "a@0x10");
});

test.run();
