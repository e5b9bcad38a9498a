// The LP bound with several scarce resources.
import { lowerBound } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BlendSearch } from "#dist/allotment/flow/blends";
import { flowSolver } from "#dist/allotment/flow/solver";
import { createProgram } from "#dist/allotment/program";
import { solveProgram } from "#dist/allotment/solve";
import { forAll, inUnit, limitedInstances } from "../support/arbitraries.js";
import { allotOk, atMost, close, scratch } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { mixedLpValue } from "../support/mixed-lp.js";
import { contestedInstance, provenBy, resourceInstances, withTimesMultiplied } from "../support/resource-cases.js";

const SOLVERS = ["flow", "highs", "js"];
/** A warning would mean that HiGHS had to take over. */
const bound = (instance, options) => lowerBound(instance, { onWarning: assert.unreachable, ...options });

for (const [solver, cases, tiny] of [
  ["flow", 150, 1e-9],
  ["highs", 40, 1e-9],
  ["js", 100, 1e-4],
]) {
  test(`${solver} equals HiGHS on the LP in which each task mixes its sizes, with 1 to 5 resources`, () =>
    forAll(resourceInstances({ tiny }), cases, async (json) => {
      const instance = createInstance(json);
      const { value, upper, gap, simple, certificate } = await bound(instance, { solver });
      close(value, mixedLpValue(instance), 1e-6);
      close(provenBy(instance, certificate), value);
      close(upper, value, solver === "flow" ? 1e-9 : 1e-7);
      atMost(simple, value * (1 + 1e-7));
      assert.is(gap, 0);
    }));
}

test("the scarcest resource sets the bound", async () => {
  // Each task holds half of the disks and the only licence. So they run one after another, at their fastest.
  const tasks = ["a", "b", "c"].map((id) => ({ id, times: [6, 4], resources: { disk: 1, licence: 1 } }));
  const instance = createInstance({ processors: 4, resources: { disk: 2, licence: 1 }, tasks });
  for (const solver of SOLVERS) {
    const { value, certificate, durations } = await bound(instance, { solver });
    close(value, 12);
    for (const time of durations) close(time, 4, 1e-6);
    assert.equal([certificate.theta, certificate.weights], [0, { disk: 0, licence: 1 }]);
  }
});

/** So many tasks that take 6 on one processor and 4 on two. */
const sixOrFour = (count, prefix, resources) =>
  Array.from({ length: count }, (_, index) => ({ id: prefix + index, times: [6, 4], resources }));

async function expectBound(json, { value, theta, weights }) {
  for (const solver of SOLVERS) {
    const found = await bound(createInstance(json), { solver });
    close(found.value, value, 1e-7);
    close(1 + found.certificate.theta, 1 + theta, 1e-7);
    assert.equal(Object.keys(found.certificate.weights), Object.keys(weights));
    for (const [name, weight] of Object.entries(weights)) close(found.certificate.weights[name], weight, 1e-7);
  }
}

test("one resource wants fast tasks and another cheap ones", () =>
  // If the share φ runs on two processors, the GPUs need 10·(6 − 2φ)/3 and the licences 10·(6 + 2φ)/4. So φ = 3/7.
  expectBound(
    {
      processors: 100,
      resources: { gpu: 3, licence: 4, tape: 0, disk: 50 },
      tasks: sixOrFour(10, "t", { gpu: 1, licence: { perProcessor: 1 }, tape: 0, disk: 1 }),
    },
    { value: 120 / 7, theta: 0, weights: { gpu: 3 / 7, licence: 4 / 7 } },
  ));

test("the processors and two resources all bind", () =>
  // Each resource needs 5·(6 − 2φ)/2, and the processors 10·(6 + 2φ)/5. So φ = 1/3.
  expectBound(
    {
      processors: 5,
      resources: { gpu: 2, licence: 2 },
      tasks: [...sixOrFour(5, "g", { gpu: 1 }), ...sixOrFour(5, "l", { licence: 1 })],
    },
    { value: 40 / 3, theta: 5 / 9, weights: { gpu: 2 / 9, licence: 2 / 9 } },
  ));

test("tasks that need no scarce resource waste no work, though the processors have no price", async () => {
  // The GPU takes 12. To end by then, the chain must save 4, which costs less work in the longer task.
  const chain = [
    { id: "long", times: [10, 5.5] },
    { id: "short", times: [6, 5] },
  ];
  const tasks = [...sixOrFour(3, "g", { gpu: 1, disk: 1 }), ...chain];
  for (const edge of [
    ["long", "short"],
    ["short", "long"],
  ]) {
    const instance = createInstance({ processors: 50, resources: { gpu: 1, disk: 2 }, tasks, edges: [edge] });
    for (const solver of SOLVERS) {
      const { durations } = await bound(instance, { solver });
      [4, 4, 4, 6, 6].forEach((time, task) => close(durations[task], time, 1e-6));
    }
  }
});

test("js keeps its first optimum where it finds none of least work", async () => {
  const law = { type: "communication", c: 0.0012 };
  const demands = [{ base: 1e-9, perProcessor: 0.25 }, 0, 0, { perProcessor: 0.1 }];
  const tasks = demands.map((disk, index) => ({ id: `t${index}`, time: 0.01, law, resources: { disk } }));
  const edges = [1, 2, 3].map((index) => [`t${index - 1}`, `t${index}`]);
  const instance = createInstance({ processors: 5, resources: { disk: 1 }, tasks, edges });
  close((await bound(instance, { solver: "js" })).value, mixedLpValue(instance), 1e-7);
});

test("where a path sets the bound, no task hurries to free a resource that nobody lacks", async () => {
  const tasks = [{ id: "long", times: [20] }, ...sixOrFour(3, "g", { gpu: 1, disk: 1 })];
  const { durations } = await bound(createInstance({ processors: 8, resources: { gpu: 2, disk: 2 }, tasks }));
  assert.equal([...durations], [20, 6, 6, 6]);
});

test("resources that do not bind leave the solution as it is without them", async () => {
  // Linear speedup leaves the LP many optima.
  const tasks = [40, 8, 8, 5].map((time, index) => ({ id: `t${index}`, time, law: { type: "roofline", limit: 4 } }));
  const json = { processors: 4, tasks, edges: [["t1", "t2"]] };
  const needy = tasks.map((task) => ({ ...task, resources: { gpu: 1, disk: 1 } }));
  const plain = await bound(createInstance(json));
  const found = await bound(createInstance({ ...json, tasks: needy, resources: { gpu: 3, disk: 3.5 } }));
  assert.equal([found.certificate.theta, found.certificate.weights], [1, { disk: 0, gpu: 0 }]);
  plain.durations.forEach((time, task) => close(found.durations[task], time));
});

test("tasks that are as cheap on fewer processors are as slow as the resources allow", async () => {
  // The work sets the bound at 4·8/4. On one processor each, the tasks would hold the two GPUs for 16.
  const law = { type: "roofline", limit: 4 };
  const tasks = ["a", "b", "c", "d"].map((id) => ({ id, time: 8, law, resources: { gpu: 1, disk: 1 } }));
  const { value, durations } = await bound(createInstance({ processors: 4, resources: { gpu: 2, disk: 3 }, tasks }));
  close(value, 8);
  for (const time of durations) close(time, 4);
});

test("an optimum that spares the resources is not moved to fill them", async () => {
  // In the time x, the last task does the work 12 − x. So the work sets the bound where 8 + 8 + 12 − x = 4x.
  // The other two cost the same on any count. With one GPU between them, they may take from 2 to 2.8 each.
  const law = { type: "roofline", limit: 4 };
  for (const resources of [{ gpu: 1 }, { gpu: 1, disk: 1.2, tape: 1.5 }]) {
    const demands = Object.fromEntries(Object.keys(resources).map((name) => [name, 1]));
    const tasks = [...["a", "b"].map((id) => ({ id, time: 8, law, resources: demands })), ...sixOrFour(1, "c")];
    const { value, durations } = await bound(createInstance({ processors: 4, resources, tasks }));
    close(value, 5.6);
    [2, 2, 5.6].forEach((time, task) => close(durations[task], time));
  }
});

test("where the resources have room for every optimum, the solution is the one without them", async () => {
  let compared = 0;
  await forAll(resourceInstances({ times: "plain" }), 150, async (json) => {
    const program = createProgram(createInstance(json));
    const plain = await solveProgram({ ...program, areas: [] });
    // No optimum has a longer time than the slowest, or a task with more work than all have together.
    const mostOf = ({ base, perProcessor }) =>
      base.reduce((area, held, task) => area + held * Math.min(plain.upper, program.slowest[task]), 0) +
      Math.max(...perProcessor) * plain.work;
    const isRoomy = (area) => mostOf(area) < 0.999 * program.processors * plain.lower;
    const areas = program.areas.filter(isRoomy);
    if (areas.length === 0) return;
    const keepAreas = (whole) => ({ ...whole, areas: whole.areas.filter((_, k) => isRoomy(program.areas[k])) });
    const roomy = { ...keepAreas(program), unitFree: (bits) => keepAreas(program.unitFree(bits)) };
    const { durations } = await solveProgram(roomy, { onWarning: assert.unreachable });
    plain.durations.forEach((time, task) => close(plain.lower + durations[task], plain.lower + time, 1e-6));
    compared++;
  });
  assert.ok(compared >= 20, `${compared}`);
});

const GRAPHS = ["layered", "erdos-renyi", "in-tree", "fork-join"];
const LAWS = [
  { type: "power", d: { uniform: [0.1, 0.95] } },
  { type: "amdahl", s: { uniform: [0.01, 0.3] } },
  { type: "power", d: 0.5 },
];

/** Every third has identical tasks. */
const contested = (count, seed) =>
  contestedInstance(count, {
    graph: { type: GRAPHS[seed % GRAPHS.length], tasks: 50 },
    law: LAWS[seed % LAWS.length],
    ...(seed % 3 === 2 && { time: 10 }),
    ...(seed % 5 === 3 && { release: { uniform: [0, 20] }, sizes: { only: "powers-of-two" } }),
    processors: 12,
    seed: String(seed),
  });

const pricedBy = ({ weights = {} }) => Object.values(weights).filter((weight) => weight > 0).length;

test("where many resources have a price at once, flow equals HiGHS, also to a gap", async () => {
  const priced = [];
  for (const [seed, count] of [2, 3, 3, 3, 4, 4, 5, 5, 5, 5, 12, 40, 40].entries()) {
    const instance = await contested(count, seed);
    const { value, certificate } = await bound(instance);
    close(value, mixedLpValue(instance), 1e-7);
    close(provenBy(instance, certificate), value);
    priced.push(pricedBy(certificate));
    const rough = await bound(instance, { gap: 0.003 });
    close(provenBy(instance, rough.certificate), rough.value);
    atMost(value, rough.upper);
    atMost(rough.upper, 1.003 * rough.value);
  }
  assert.ok(priced.filter((count) => count >= 3).length >= 5 && Math.max(...priced) >= 6, priced.join());
});

test("a mix keeps the last digit of a time on a curve that is all but flat", async () => {
  const instance = await contestedInstance(3, {
    graph: { type: "erdos-renyi", tasks: 20 },
    law: { type: "power", d: { choice: [0, 1e-9, 1e-4, 0.5, 1] } },
    time: { choice: [0, 1, 2] },
    processors: 4,
    seed: "204",
  });
  close((await bound(instance)).value, mixedLpValue(instance), 1e-7);
});

test("the LPs of other shapes price every resource too", async () => {
  const instance = await contested(4, 2);
  for (const shape of [{ curve: "relaxed" }, { cap: 6 }, { workWeight: 0.8 }]) {
    const program = createProgram(instance, shape);
    const own = await solveProgram(program, { onWarning: assert.unreachable });
    close(own.lower, (await solveProgram(program, { solver: "highs" })).lower, 1e-7);
    assert.ok(pricedBy(own.certificate) > 0, JSON.stringify(shape));
  }
});

test("rigid tasks need only a few blends", async () => {
  const tasks = Array.from({ length: 30 }, (_, j) => ({
    id: `t${j}`,
    times: [1 + (j % 7)],
    resources: { R1: j % 3, R2: j % 4, R3: j % 5, R4: j % 2 },
  }));
  const resources = { R1: 4, R2: 5, R3: 8, R4: 2 };
  const areaOf = (name) => tasks.reduce((area, task) => area + task.times[0] * task.resources[name], 0);
  const program = createProgram(createInstance({ processors: 30, resources, tasks }));
  let blends = 0;
  const solveBlend = (blended) => {
    blends++;
    return flowSolver.solve(blended, { gap: 0 });
  };
  new BlendSearch(program, 1e-9, solveBlend).run();
  assert.ok(blends <= 3, `${blends}`);
  const most = Math.max(...Object.entries(resources).map(([name, capacity]) => areaOf(name) / capacity));
  close((await solveProgram(program)).lower, most, 1e-14);
});

test("the unit of time changes neither the bound nor the durations", () =>
  forAll(resourceInstances({ fewest: 2, times: "plain" }), 40, async (json) => {
    const own = await bound(createInstance(json));
    const other = await bound(createInstance(inUnit(json, 1e-3 / 7)));
    close(other.value, (own.value * 1e-3) / 7);
    own.durations.forEach((time, task) => close(other.durations[task], (time * 1e-3) / 7));
  }));

test("with failures, the bound and its certificate are those of the multiplied times", () =>
  forAll(limitedInstances(["sizes", "release", "resources", "failures"]), 60, async (json) => {
    const multiplied = createInstance(withTimesMultiplied(json));
    const { value, simple, certificate } = await bound(createInstance(json));
    close(value, mixedLpValue(multiplied), 1e-6);
    close(provenBy(multiplied, certificate), value);
    close(simple, (await bound(multiplied)).simple);
  }));

test("the command prints all that is needed to recompute a certificate with drawn failures", () => {
  const json = {
    processors: 5,
    resources: { gpu: 2, licence: 2 },
    failureRate: 0.05,
    tasks: [...sixOrFour(8, "g", { gpu: 1 }), ...sixOrFour(8, "l", { licence: 1 })],
  };
  const printed = JSON.parse(allotOk(scratch({ "a.json": json }), "bound", "a.json", "--seed", 2, "--json"));
  assert.ok(printed.attempts.some((count) => count > 1));
  const tasks = json.tasks.map((task, index) => ({ ...task, failures: printed.attempts[index] - 1 }));
  const multiplied = createInstance(withTimesMultiplied({ ...json, tasks, failureRate: undefined }));
  const certificate = { ...printed.certificate, tasks: printed.certificate.tasks.map(({ flow }) => flow) };
  assert.ok(pricedBy(certificate) > 0);
  close(provenBy(multiplied, certificate), printed.lowerBound);
  close(mixedLpValue(multiplied), printed.lowerBound, 1e-7);
});

test.run();
