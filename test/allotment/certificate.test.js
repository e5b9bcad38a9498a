// Each condition of the check has a claim here that only it can catch.
import { createInstance, lowerBound } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { check } from "#dist/allotment/certificate";
import { createProgram } from "#dist/allotment/program";
import { solveProgram } from "#dist/allotment/solve";
import { close, refuses, tabulated } from "../support/helpers.js";
import * as inside from "../support/inside.js";
import { mixedLpValue } from "../support/mixed-lp.js";

const program = createProgram(tabulated(2, { a: [6, 4], b: [6, 4], c: [6] }, "a>b"));
const claim = (durations, tasks = [0, 0, 0], edge = 0) => ({
  durations: Float64Array.from(durations),
  flow: { tasks: Float64Array.from(tasks), edges: Float64Array.of(edge) },
});

test("durations are held to what the tasks can do, and the upper value is the greater of path and work", () => {
  const [fast, slow] = [check(program, claim([0, 0, 0])), check(program, claim([9, 9, 9]))];
  assert.equal([[...fast.durations], fast.path, fast.work, fast.upper], [[4, 4, 6], 8, 22, 11]);
  assert.equal([[...slow.durations], slow.path, slow.work, slow.upper], [[6, 6, 6], 12, 18, 12]);
});

test("a flow is made whole before it counts", () => {
  // One unit along a → b: (12 + 12 + 6)/(1 + 2). With no flow it is 18/2.
  for (const tasks of [
    [1, 1, 0],
    [0, 1, 0],
    [1, 0, 0],
    [0, 0, -1],
  ]) {
    const { lower, certificate } = check(program, claim([5, 5, 6], tasks, 1));
    assert.equal([lower, certificate.total, [...certificate.tasks]], [10, 1, [1, 1, 0]]);
  }
  for (const junk of [-1, NaN, Infinity]) assert.is(check(program, claim([5, 5, 6], [junk, 0, 0], junk)).lower, 9);
  // Without the edge they are two paths: 30/4 is below the fastest path.
  const apart = check(program, claim([5, 5, 6], [1, 1, 0]));
  assert.equal([apart.lower, apart.certificate.type], [8, "path"]);
});

test("a curve's wrong breakpoint cannot raise the bound", () => {
  const curves = program.curves.map((curve) => Object.assign(Object.create(curve), { vertexFor: () => 0 }));
  close(check({ ...program, curves }, claim([5, 5, 6], [2, 2, 0], 2)).lower, (16 + 16 + 6) / 4);
});

test("an answer is refused if its two values are apart, either way", async () => {
  const solve = (answer, subject = program) =>
    solveProgram(
      subject,
      { solver: "highs" },
      { highs: { accuracy: 1e-9, solve: () => ({ ...answer, isOnly: true }) } },
    );
  assert.is((await solve(claim([5, 5, 6], [1, 1, 0], 1))).lower, 10);
  await refuses(() => solve(claim([5, 5.000001, 6], [1, 1, 0], 1)), /failed its check/, "CheckError");
  await refuses(
    () => solve(claim([5, 5, 6]), { ...program, fastestPath: 10.000001 }),
    /failed its check/,
    "CheckError",
  );
});

test("weights are made true before they count, and wrong ones are refused", async () => {
  // Three tasks of length 6 hold a third of the processors, half of the disks and the only licence.
  const tasks = ["a", "b", "c"].map((id) => ({ id, times: [6], resources: { disk: 1, licence: 1 } }));
  const contested = createProgram(inside.createInstance({ processors: 3, resources: { disk: 2, licence: 1 }, tasks }));
  const weighted = (weights) => ({ durations: contested.slowest, weights: Float64Array.from(weights) });
  for (const [weights, lower] of [
    [[0, 0, 1], 18],
    [[0, 1, 0], 9],
    [[0, 0, 7], 18],
    [[0, 1, 1], 13.5],
    [[-1, 0, 2], 18],
    [[0, -1, 2], 18],
    [[0, NaN, Infinity], 6],
    [[0, 1e308, 1e308], 6],
    [[], 6],
  ]) {
    const checked = check(contested, weighted(weights));
    assert.equal([checked.lower, checked.upper], [lower, 18], String(weights));
  }
  const solve = (weights) =>
    solveProgram(contested, { solver: "highs" }, { highs: { accuracy: 1e-9, solve: () => weighted(weights) } });
  assert.equal((await solve([0, 0, 2])).certificate.weights, { disk: 0, licence: 1 });
  await refuses(() => solve([0, 1e-6, 1]), /failed its check/, "CheckError");
});

test("a curve that is flat to twelve digits has a bound under every solver", async () => {
  const instance = createInstance({
    processors: 8,
    tasks: [
      { id: "a", sizes: { multipleOf: 4 }, time: 34, law: { type: "power", d: 1e-12 } },
      { id: "b", time: 80, law: { type: "amdahl", s: 1e-7 } },
      { id: "c", time: 50, law: { type: "power", d: 0.4 } },
    ],
  });
  for (const solver of ["flow", "highs", "js"]) {
    close((await lowerBound(instance, { solver, onWarning: assert.unreachable })).value, mixedLpValue(instance), 1e-7);
  }
});

test.run();
