import { simulate } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedLp } from "#dist/allotment/bound";
import { explainStretch } from "#dist/analysis/explain-stretch";
import { stretchBeta, stretchLevels, stretchRatio } from "#dist/theory/stretch";
import { forAll, instances } from "../support/arbitraries.js";
import { allotOk, atMost, close, fixture, ROOT } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { hullWork, sizesOf } from "../support/oracles.js";

test("the guarantees are the known ones", () => {
  const machines = [1, 2, 3, 4, 5, 8, 16, 32, 64, 128, 1024, 65_536];
  const row = (tasks) => machines.map((m) => stretchRatio(m, tasks).toFixed(4)).join(" ");
  assert.is(row("convex"), "1.0000 2.0000 2.1609 2.1844 2.5240 2.6176 2.6995 2.7612 2.7939 2.8087 2.8273 2.8296");
  assert.is(row("monotone"), "1.0000 2.0000 3.0897 3.1796 3.6283 3.7193 3.8442 3.9234 3.9445 3.9607 3.9843 3.9880");
  assert.match(
    allotOk(ROOT, "tables", "stretch", "--format", "csv"),
    /^m,convex,monotone\n2,2,2\n3,2.16\d+,3.089\d+\n/,
  );
});

test("β is never below its function on a fine grid, and is near its peak", () => {
  for (const m of [3, 4, 7, 33, 5000]) {
    const levels = stretchLevels(m, "convex");
    const U = levels.map((_, i) => levels.slice(0, i + 1).reduce((total, { K }) => total + 1 / (8 * K), 0));
    let peak = U[7];
    levels.forEach(({ A }, i) => {
      for (let q = 0.5; q < 1 / A; q += 1e-5) {
        peak = Math.max(peak, ((U[7] + U[i] * (2 * q - 1)) * (1 - q)) / (1 - q + (1 - 1 / A) * (2 * q - 1)));
      }
    });
    assert.ok(peak <= stretchBeta(levels, "convex"));
    close(stretchBeta(levels, "convex"), peak, 1e-7);
  }
});

for (const [shapes, tasks] of [
  ["concave", "convex"],
  ["monotone", "monotone"],
]) {
  test(`the inequality for β holds for any time of any ${tasks} task`, () =>
    forAll(fc.tuple(instances({ shapes, tasks: 1, times: "plain" }), fc.nat(1000)), 3000, ([json, step]) => {
      const instance = createInstance(json);
      const [m, time] = [instance.processors, (l) => instance.time(0, l)];
      const x = time(m) + ((time(1) - time(m)) * step) / 1000;
      const levels = stretchLevels(m, tasks);
      const sizes = levels.map(({ A }) => sizesOf(instance).find((l) => time(l) <= A * x));
      atMost(
        sizes.reduce((total, l, k) => total + (l * time(l)) / (8 * levels[k].K), 0),
        stretchBeta(levels, tasks) * hullWork(instance, 0, x),
      );
    }));

  test(`every step of the proof holds on ${tasks} instances, and the best schedule is kept`, () =>
    forAll(instances({ shapes, tasks: 20, processors: 24 }), 400, async (json) => {
      const instance = createInstance(json);
      const { levels, work } = await explainStretch(new SharedLp(instance));
      for (const { makespan, limit } of levels) atMost(makespan, limit);
      atMost(work.left, work.right);
      const [ours, paper] = [await simulate(instance, "stretch"), await simulate(instance, "jansen-zhang")];
      close(ours.makespan, Math.min(paper.makespan, ...levels.map(({ makespan }) => makespan)));
      atMost(ours.makespan, stretchRatio(json.processors, tasks) * ours.lowerBound);
      atMost(ours.guarantee, stretchRatio(json.processors, tasks));
    }));
}

test("--explain shows the levels", () => {
  const text = allotOk(
    ROOT,
    "solve",
    fixture("reference/instances/layered-n50-m8-0.json"),
    "--policy",
    "stretch",
    "--explain",
  );
  assert.equal([text.match(/holds/g).length, /r = .* 2.6176/.test(text), /not hold/.test(text)], [10, true, false]);
});

test.run();
