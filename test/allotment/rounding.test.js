import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedLp } from "#dist/allotment/bound";
import { workAt } from "#dist/allotment/curve";
import { createProgram } from "#dist/allotment/program";
import { relaxedCurve } from "#dist/allotment/relaxed";
import { roundAtCriticalPoint, roundWithinStretch } from "#dist/allotment/rounding";
import { SOLVER_ROUNDING } from "#dist/base/tolerance";
import { PowerLaw } from "#dist/model/speedup/laws";
import { fewestWithin } from "#dist/model/speedup/sizes";
import { forAll, instances } from "../support/arbitraries.js";
import { atMost, close, power, tabulated } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { hullWork, sizesOf, tasksOf } from "../support/oracles.js";

const rho = fc.integer({ min: 0, max: 100 }).map((n) => n / 100);

test("times round at the critical point, and noise at a breakpoint changes nothing", () => {
  const round = (x, at, times = [12, 8, 6, 6]) => roundAtCriticalPoint(tabulated(4, { a: times }), [x], at)[0];
  assert.equal(
    [9, 8.99, 8, 6].map((x) => round(x, 0.25)),
    [1, 2, 2, 3],
  );
  assert.equal(
    [8 + 1e-12, 8.01].map((x) => round(x, 0)),
    [2, 1],
  );
  assert.equal(
    [12 - 1e-12, 11.9].map((x) => round(x, 1)),
    [1, 2],
  );
  assert.equal(
    [9, 7].map((x) => round(x, 0.5, [12, 13, 11, 4])),
    [1, 4],
    "between the sizes of the hull",
  );
});

test("Lemmas 4.1 and 4.2", () =>
  forAll(fc.tuple(instances({ shapes: "concave" }), rho), 300, async ([json, at]) => {
    const instance = createInstance(json);
    const { durations } = await new SharedLp(instance).solve();
    const allotment = roundAtCriticalPoint(instance, durations, at);
    for (const task of tasksOf(instance).filter((each) => durations[each] > 0)) {
      const [x, size] = [durations[task], allotment[task]];
      const work = hullWork(instance, task, x);
      const more = sizesOf(instance).find((l) => instance.time(task, l) <= x * (1 + 1e-12));
      atMost(more - 1, work / x);
      atMost(work / x, more);
      atMost(instance.time(task, size), (2 * x) / (1 + at));
      atMost(size * instance.time(task, size), (2 * work) / (2 - at));
    }
  }));

test("the relaxed curve is Skutella's formula, and rounding stretches by 1/ρ and 1/(1 − ρ)", () =>
  forAll(
    fc.tuple(
      instances({ shapes: "monotone" }),
      rho.filter((at) => at > 0 && at < 1),
    ),
    300,
    async ([json, at]) => {
      const instance = createInstance(json);
      const { durations } = await new SharedLp(instance).solve("relaxed");
      const { curves, scales } = createProgram(instance, { curve: "relaxed" });
      const allotment = roundWithinStretch(instance, durations, at);
      for (const task of tasksOf(instance).filter((each) => durations[each] > 0)) {
        const [x, p] = [durations[task], (l) => instance.time(task, l)];
        const term = (l) => ((l + 1) * p(l + 1) - l * p(l)) * Math.max(0, 1 - x / p(l));
        const relaxed = sizesOf(instance)
          .slice(0, -1)
          .reduce((sum, l) => sum + term(l), p(1));
        close(workAt(curves[task], scales[task], x, 0), relaxed);
        atMost(p(allotment[task]), x / at);
        atMost(allotment[task] * p(allotment[task]), relaxed / (1 - at));
      }
    },
  ));

test("a relaxed curve that stores few breakpoints gives the very same ones", () => {
  const [dense, sparse] = [1, 7].map((stride) => relaxedCurve(new PowerLaw(0.6), 50, stride));
  for (const vertex of [30, 0, 48, 6, 7, 13]) assert.is(sparse.breakpoint(vertex), dense.breakpoint(vertex));
});

test("inverting a power law finds the size that a search finds, even at the edge of the tolerance", () => {
  for (const d of [1e-14, 1e-6, 0.1, 0.5, 0.93, 1]) {
    const instance = createInstance({ processors: 300, tasks: [power("a", 7, d)] });
    for (let l = 1; l <= 310; l++) {
      for (const factor of [0, 1, 0.999, 2, 1 / (1 + SOLVER_ROUNDING), (1 - 2e-16) / (1 + SOLVER_ROUNDING)]) {
        const x = factor * instance.time(0, l);
        assert.is(roundWithinStretch(instance, [x], 1)[0], fewestWithin(instance, 0, x, SOLVER_ROUNDING));
      }
    }
  }
});

test.run();
