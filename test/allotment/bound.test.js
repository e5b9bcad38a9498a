import { lowerBound } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedLp } from "#dist/allotment/bound";
import { check } from "#dist/allotment/certificate";
import { highsSolver } from "#dist/allotment/highs";
import { createProgram } from "#dist/allotment/program";
import { solveProgram } from "#dist/allotment/solve";
import { forAll, instances } from "../support/arbitraries.js";
import { atMost, close, fixture, power, readCsv, reference, refuses, tabulated } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { certifiedValue, hullWork, longestPath, tasksOf } from "../support/oracles.js";

const solve = (instance, curve, solver) => solveProgram(createProgram(instance, { curve }), { solver });

test("every solver matches both columns of the reference", async () => {
  const rows = readCsv(fixture("reference/bounds.csv"));
  assert.is(rows.length, 60);
  for (const row of rows) {
    for (const solver of row.optimum ? ["flow", "highs", "js"] : ["flow", "highs"]) {
      for (const [curve, column] of [
        ["hull", "lower_bound"],
        ["relaxed", "relaxed_bound"],
      ]) {
        const solution = await solve(reference(row.file), curve, solver);
        assert.is(solution.solver, solver);
        close(solution.lower, Number(row[column]), 1e-7, `${row.file} ${solver} ${curve}`);
      }
    }
  }
});

test("the solvers agree on the value and on the least work", () =>
  forAll(instances(), 400, async (json) => {
    const instance = createInstance(json);
    for (const curve of ["hull", "relaxed"]) {
      const flow = await solve(instance, curve, "flow");
      assert.is(flow.solver, "flow");
      for (const solver of ["highs", "js"]) {
        const other = await solve(instance, curve, solver);
        close(other.lower, flow.lower, 1e-7, solver);
        close(other.work, flow.work, 1e-5, `work of ${solver}`);
      }
    }
  }));

test("the certificate and the durations enclose the value, by brute force on the raw times", () =>
  forAll(instances({ tasks: 40, processors: 24 }), 300, async (json) => {
    const instance = createInstance(json);
    const { value, certificate, durations, solver, simple } = await lowerBound(instance);
    assert.is(solver, "flow");
    close(certifiedValue(instance, certificate), value, 1e-11);
    const work = tasksOf(instance).reduce((sum, task) => sum + hullWork(instance, task, durations[task]), 0);
    close(Math.max(longestPath(instance, durations), work / instance.processors), value, 1e-8);
    atMost(simple, value);
  }));

test("a gap is certified and kept", async () => {
  for (const row of readCsv(fixture("reference/bounds.csv"))) {
    const instance = reference(row.file);
    const { value, upper, gap, certificate } = await lowerBound(instance, { gap: 0.01 });
    atMost(value, Number(row.lower_bound));
    atMost(Number(row.lower_bound), upper);
    assert.ok(gap <= 0.01);
    close(upper, value * (1 + gap), 1e-8);
    close(certifiedValue(instance, certificate), value);
  }
});

test("hand-worked bounds", async () => {
  // Two tasks on 3 processors: x = 3 + 2t has work 6 − t each, and x = 2(6 − t)/3 at t = 3/8.
  close((await lowerBound(tabulated(3, { a: [5, 3], b: [5, 3] }))).value, 3.75);
  const serial = await lowerBound(tabulated(8, { a: [6, 4], b: [1] }, "a>b"));
  assert.equal([serial.value, serial.certificate.type], [5, "path"]);
  // The idle task beside the long one stays on one processor.
  assert.equal([...(await lowerBound(tabulated(8, { a: [10], b: [8, 5] }))).durations], [10, 8]);
});

test("nearly flat and nearly perfect speedups need no fallback", async () => {
  const laws = [1e-9, 1e-4, 0.5, 1 - 1e-9, 1 - 1e-15];
  for (let shift = 0; shift < 40; shift++) {
    const tasks = Array.from({ length: 6 + shift }, (_, i) =>
      power(`t${i}`, 1 + ((7 * i * i + shift) % 23), laws[(i * shift + i) % 5]),
    );
    const edges = tasks.flatMap(({ id }, i) =>
      i > 0 && (i + shift) % 3 > 0 ? [[`t${((i * shift) % (i + 7)) % i}`, id]] : [],
    );
    assert.is((await lowerBound(createInstance({ processors: [3, 8, 200][shift % 3], tasks, edges }))).solver, "flow");
  }
});

test("no claim, however wrong, gives a bound that is too high", async () => {
  const instance = reference("gnp-n6-m4-0.json");
  const { value } = await lowerBound(instance);
  for (const junk of [1e9, 3, -5, NaN, Infinity]) {
    const flow = {
      tasks: new Float64Array(6).fill(junk),
      edges: new Float64Array(instance.graph.edgeCount).fill(junk, 3),
    };
    const { lower, upper } = check(createProgram(instance), { durations: new Float64Array(6), flow });
    atMost(lower, value);
    atMost(value, upper);
  }
});

test("a flow answer that fails its check falls back to highs, and says so", async () => {
  const broken = { accuracy: 1e-9, solve: ({ slowest }) => ({ durations: slowest.slice() }) };
  const [program, warnings] = [createProgram(reference("gnp-n6-m4-0.json")), []];
  const solution = await solveProgram(
    program,
    { onWarning: (text) => warnings.push(text) },
    { flow: broken, highs: highsSolver },
  );
  close(solution.lower, 117.3314505);
  assert.is(solution.solver, "highs");
  assert.match(warnings.join(), /failed its check.*falling back to highs/);
  await refuses(() => solveProgram(program, { solver: "highs" }, { highs: broken }), /failed its check/, "CheckError");
});

test("js refuses a large LP and names the alternative", () =>
  refuses(() => lowerBound(reference("gnp-n200-m128-0.json"), { solver: "js" }), /use the solver flow or highs/));

test("an instance's LP is solved once", async () => {
  const lp = new SharedLp(reference("gnp-n6-m4-0.json"));
  assert.is(await lp.solve(), await lp.solve("hull"));
});

test.run();
