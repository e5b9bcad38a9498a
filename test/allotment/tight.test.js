import { lowerBound, tightBound } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedLp } from "#dist/allotment/bound";
import { check } from "#dist/allotment/certificate";
import { flowSolver } from "#dist/allotment/flow/solver";
import { createProgram } from "#dist/allotment/program";
import { solveAreas, tighten, tightOnUsersClock } from "#dist/allotment/tight/bound";
import { checkTight } from "#dist/allotment/tight/certificate";
import { forAll, LIMIT_KINDS, limitedInstances } from "../support/arbitraries.js";
import { allotOk, atMost, close, readCsv, scratch } from "../support/helpers.js";
import { createInstance, generate } from "../support/inside.js";
import { mixedLpValue } from "../support/mixed-lp.js";
import { enumerateOptimum, firstStart, tasksOf } from "../support/oracles.js";
import { resourceInstances, weightedShare, withTimesMultiplied } from "../support/resource-cases.js";

/** The certificate's formula, from the instance's public face alone. */
function valueOf(instance, { total, tasks, edges, arcs, origin = 0 }) {
  assert.ok(origin <= firstStart(instance));
  const releaseOf = (task) => Math.max(origin, instance.release(task));
  const all = tasksOf(instance);
  const pairs = [...instance.graph.edges()];
  const below = (task) => new Set([...instance.graph.successors(task)].flatMap((next) => [next, ...below(next)]));
  const holds = ({ from, to, release }, task) =>
    (to === undefined || below(task).has(to)) &&
    (from === undefined
      ? all.some((other) => releaseOf(other) >= release && (other === task || below(other).has(task)))
      : below(from).has(task));
  const flowOf = (some) => some.reduce((sum, { flow }) => sum + flow, 0);
  const links = [...arcs, ...pairs.map(([from, to], edge) => ({ from, to, flow: edges[edge] }))];
  const begun = arcs.filter(({ from }) => from === undefined);
  let [value, sent] = [begun.reduce((sum, { flow, release }) => sum + flow * release, 0), flowOf(begun)];
  for (const task of all) {
    const own = tasks[task] - flowOf(links.filter(({ to }) => to === task));
    assert.ok(own > -1e-12 && tasks[task] + 1e-12 >= flowOf(links.filter(({ from }) => from === task)));
    const holding = (name) => flowOf(arcs.filter((arc) => arc.resource === name && holds(arc, task)));
    const g = holding("processors");
    const h = Object.fromEntries(instance.scarce.map(({ name }) => [name, holding(name)]));
    const price = (l) => tasks[task] + (g * l) / instance.processors + weightedShare(instance, h, task, l);
    value += own * releaseOf(task) + Math.min(...instance.sizes(task).map((l) => price(l) * instance.time(task, l)));
    sent += own;
  }
  close(sent, total);
  return value / total;
}

const rigid = (id, time) => ({ id, times: [time] });
const STAGE = {
  processors: 2,
  tasks: [rigid("a", 10), ...["b", "c", "d", "e"].map((id) => rigid(id, 1))],
  edges: ["b", "c", "d", "e"].map((id) => ["a", id]),
};

test("a stage cannot use the processors that stood idle before it", async () => {
  const instance = createInstance(STAGE);
  close((await lowerBound(instance)).value, 11);
  const { value, isExact, certificate } = await tightBound(instance);
  close(value, 12);
  assert.ok(isExact);
  assert.equal(certificate.arcs, [{ from: 0, resource: "processors", flow: 1 }]);
});

test("each stage may be held back by another resource", async () => {
  // Two tasks share the GPU, and then two share the licence. The LP lets each resource work all the time.
  const needing = (id, name) => ({ ...rigid(id, 5), resources: { [name]: 1 } });
  const instance = createInstance({
    processors: 4,
    resources: { gpu: 1, licence: 1 },
    tasks: [needing("a", "gpu"), needing("b", "gpu"), rigid("c", 1), needing("d", "licence"), needing("e", "licence")],
    edges: ["ac", "bc", "cd", "ce"].map((pair) => [...pair]),
  });
  const lp = await lowerBound(instance);
  close(lp.value, 11);
  const { value, certificate } = await tightBound(instance);
  close(value, 21);
  assert.equal(certificate.arcs.map(({ resource }) => resource).sort(), ["gpu", "licence"]);
  close(tighten(instance, lp, 0).value, 21, 0.001);
  const relabelled = (resource) => ({ ...certificate, arcs: certificate.arcs.map((arc) => ({ ...arc, resource })) });
  const proven = (resource) => checkTight(instance, createProgram(instance), relabelled(resource)).value;
  close(proven("gpu"), 11);
  close(proven("tape"), 1);
});

const SMALL = { tasks: 10, processors: 5 };
const CASES = [
  ...[[], ...LIMIT_KINDS, ["release", "resources", "failures"]].map((kinds) => [
    kinds.join(", ") || "no limits",
    limitedInstances(kinds, SMALL),
  ]),
  ["2 to 5 resources", resourceInstances({ ...SMALL, fewest: 2 })],
];

for (const [name, cases] of CASES) {
  test(`it equals HiGHS with all arcs, and both solvers certify it: ${name}`, () =>
    forAll(cases, 60, async (json) => {
      const instance = createInstance(json);
      const multiplied = createInstance(withTimesMultiplied(json));
      const [lp, expected] = [await lowerBound(instance), await mixedLpValue(multiplied, true)];
      const shared = new SharedLp(instance);
      const byPasses = tighten(shared.instance, await shared.bound(), 0);
      const [exact, rough] = [await tightBound(instance), tightOnUsersClock(byPasses, shared.instance.clock)];
      close(exact.value, expected, 1e-6);
      atMost(rough.value, exact.value * (1 + 1e-7));
      atMost(lp.value, rough.value);
      for (const { value, certificate } of [exact, rough]) {
        if (certificate.type === "areas") close(valueOf(multiplied, certificate), value);
      }
    }));
}

test("it never exceeds the enumerated optimum", () =>
  forAll(limitedInstances(["sizes", "release", "memory"], { tasks: 4, processors: 3 }), 100, async (json) => {
    const instance = createInstance(json);
    atMost((await tightBound(instance)).value, enumerateOptimum(instance));
  }));

test("with several resources it lies between the LP bound and the enumerated optimum", () =>
  forAll(resourceInstances({ fewest: 2, tasks: 4, processors: 3 }), 100, async (json) => {
    const instance = createInstance(json);
    const { value } = await tightBound(instance);
    atMost(mixedLpValue(instance), value * (1 + 1e-6));
    atMost(value, enumerateOptimum(instance));
  }));

test("the passes come close to the exact value, in any unit", async () => {
  const instance = generate({
    graph: { type: "fork-join", tasks: 60, stages: 4 },
    law: { type: "amdahl", s: 0.1 },
    processors: 16,
  });
  const scaled = instance.withTasks({ ...instance, scales: instance.scales.map((time) => time * 1e-7) });
  const lp = await lowerBound(instance);
  const [exact, rough] = [tighten(instance, lp).value, tighten(instance, lp, 0).value];
  assert.ok(exact > 1.01 * lp.value);
  close(rough, exact, 0.003);
  close(tighten(scaled, await lowerBound(scaled), 0).value, rough * 1e-7);
});

test("an arc between tasks that are not in order counts for nothing", () => {
  const instance = createInstance(STAGE);
  const claim = {
    tasks: new Float64Array(5),
    edges: new Float64Array(4),
    arcs: [{ from: 1, to: 0, resource: "processors", flow: 1 }],
  };
  assert.is(checkTight(instance, createProgram(instance), claim).value, 0);
});

test("flow that is negative or not conserved proves nothing beyond the optimum", () => {
  // The optimum is 10, with a beside b → c.
  const instance = createInstance({
    processors: 2,
    tasks: [rigid("a", 10), rigid("b", 1), rigid("c", 9)],
    edges: [["b", "c"]],
  });
  const program = createProgram(instance);
  const proven = (tasks, edge, arcs = []) =>
    checkTight(instance, program, { tasks: Float64Array.from(tasks), edges: Float64Array.of(edge), arcs }).value;
  assert.is(proven([0, 1, 1], 1), 10);
  for (const [tasks, edge] of [
    [[1, 0, 1], 1],
    [[1, 1, 1], 2],
    [[2, -1, 0], 0],
    [[1, 0, 0], -0.5],
    [[1, NaN, Infinity], NaN],
  ]) {
    atMost(proven(tasks, edge), 10, String([tasks, edge]));
  }
});

test("no damage to a certificate, the LP's or the tight one, proves more than the optimum", () => {
  const factors = fc.array(fc.constantFrom(1, 1, 1, 0, -1, -0.3, 0.5, 3, NaN), { minLength: 31, maxLength: 31 });
  const cases = fc.tuple(resourceInstances({ fewest: 0, most: 3, times: "plain", tasks: 5, processors: 3 }), factors);
  return forAll(cases, 60, async ([json, drawn]) => {
    const lp = new SharedLp(createInstance(json));
    const { instance } = lp;
    const [bound, program] = [await lp.bound(), createProgram(instance)];
    const [lpOptimum, tightOptimum] = [mixedLpValue(instance), mixedLpValue(instance, true)];
    const { certificate: found } = solveAreas(instance, bound.value);
    const claim = await flowSolver.solve(program, { gap: 0 });
    for (let round = 0, next = 0; round < 25; round++) {
      const factor = () => drawn[(next += 1 + round) % drawn.length];
      // A flow of 0 is damaged too.
      const damaged = (flows, count) =>
        Float64Array.from({ length: count }, (_, i) => (flows?.[i] || 0.2 * (round % 2)) * factor());
      const anyTask = () => [undefined, ...tasksOf(instance)][(next += round) % (instance.size + 1)];
      const stray = {
        from: anyTask(),
        to: anyTask(),
        release: (round % 3) * bound.value,
        resource: ["memory", "r0", "r1"][round % 3],
        flow: factor(),
      };
      const arcs = [
        ...found.arcs.map((arc) => ({ ...arc, flow: arc.flow * factor() })),
        stray,
        { ...stray, resource: "processors" },
      ];
      const flow = {
        tasks: damaged(found.tasks, instance.size),
        edges: damaged(found.edges, instance.graph.edgeCount),
      };
      atMost(checkTight(instance, program, { ...flow, arcs }).value, tightOptimum * (1 + 1e-6));

      const { size, edgeCount } = program.graph;
      const lpFlow = { tasks: damaged(claim.flow?.tasks, size), edges: damaged(claim.flow?.edges, edgeCount) };
      const { lower, upper } = check(program, {
        durations: damaged(claim.durations, size),
        flow: lpFlow,
        weights: damaged(claim.weights, 1 + program.areas.length),
      });
      atMost(lower, lpOptimum * (1 + 1e-6));
      assert.not(upper < lpOptimum * (1 - 1e-6));
    }
  });
});

test("the command says which bound the upper value belongs to", () => {
  const text = allotOk(scratch({ "stage.json": STAGE }), "bound", "stage.json", "--tight");
  assert.match(
    text,
    /^lower bound +11\nupper value +11 \(of the LP behind the lower bound[^]*\n\ntight bound +12 .*\n$/,
  );
});

test("it reaches the command line, a study and its tables", () => {
  const scenario = { processors: 2, tight: true, policies: ["greedy"], workloads: [{ file: "stage.json" }] };
  const dir = scratch({ "stage.json": JSON.stringify(STAGE), "s.json": JSON.stringify(scenario) });
  const found = JSON.parse(allotOk(dir, "bound", "stage.json", "--tight", "--json"));
  assert.equal([found.lowerBound, found.tightCertificate.arcs[0].from], [11, "a"]);
  close(found.tightBound, 12);
  allotOk(dir, "run", "s.json", "--out", "out");
  const [row] = readCsv(dir, "out/runs.csv");
  close(+row.ratio, 12 / 11);
  close(+row.ratio_to_tight, 1);
  assert.match(allotOk(dir, "table", "out", "--value", "tight_to_bound"), "1.091");
});

test.run();
