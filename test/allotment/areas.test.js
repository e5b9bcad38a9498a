// Programs with two scarce resources, which no instance has.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { check } from "#dist/allotment/certificate";
import { highsSolver } from "#dist/allotment/highs";
import { jsSolver } from "#dist/allotment/js";
import { createProgram } from "#dist/allotment/program";
import { solveProgram } from "#dist/allotment/solve";
import { checkTight } from "#dist/allotment/tight/certificate";
import { solveExactly } from "#dist/allotment/tight/exact";
import { solveByPasses } from "#dist/allotment/tight/passes";
import { close, refuses, tabulated } from "../support/helpers.js";

const instance = tabulated(4, { a: [6, 4], b: [6, 4], c: [6, 4] });
const area = (name, base) => ({ name, base: new Float64Array(3).fill(base), perProcessor: new Float64Array(3) });
// Each task holds half of the first and all of the second. So they run one after another, at their fastest, in 12.
const areas = [area("disks", 2), area("licences", 4)];
const program = { ...createProgram(instance), areas, unitFree: () => program };

test("the upper value counts every resource", () => {
  const { held, upper } = check(program, { durations: program.slowest });
  assert.equal([held, upper], [[36, 72], 18]);
});

test("the general solvers have a row for every resource", async () => {
  for (const solver of [highsSolver, jsSolver]) {
    const { durations } = await solver.solve(program, { gap: 0 });
    for (const time of durations) close(time, 4, 1e-6);
  }
});

test("no solver gives a bound that would have to price two resources", async () => {
  for (const solver of ["flow", "highs", "js"]) {
    await refuses(() => solveProgram(program, { solver }), /can price one scarce resource/, "Error");
  }
});

test("the tight bound has arcs for every resource", () => {
  const problem = { graph: instance.graph, program, order: instance.graph.order };
  close(solveExactly(problem, 10).upper, 12);
  close(solveByPasses(problem).value, 12, 1e-3);
  const claim = (resource) => ({
    tasks: new Float64Array(3),
    edges: new Float64Array(0),
    arcs: [{ resource, flow: 1 }],
  });
  assert.equal(
    ["disks", "licences", "tapes"].map((resource) => checkTight(instance, program, claim(resource)).value),
    [6, 12, 0],
  );
});

test.run();
