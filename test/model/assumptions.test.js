import { test } from "uvu";
import * as assert from "uvu/assert";
import { assumptionWarning, isConvex, isMonotone, violations } from "#dist/model/speedup/assumptions";
import { forAll, instances } from "../support/arbitraries.js";
import { atMost, tabulated } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { hullWork, sizesOf, tasksOf } from "../support/oracles.js";

const broken = (times) => Object.keys(violations(tabulated(times.length, { a: times }))).sort();

test("each assumption fails where it should", () => {
  assert.equal(broken([12, 6, 4, 4]), []);
  assert.equal(broken([10, 11]), ["timesDoNotRise"]);
  assert.equal(broken([10, 4]), ["concaveSpeedup", "workDoesNotFall"]);
  assert.equal(broken([12, 12, 8]), ["concaveSpeedup", "convexWork"]);
  assert.ok(isMonotone(tabulated(3, { a: [12, 12, 8] })));
  assert.not(isConvex(tabulated(3, { a: [12, 12, 8] })));
  assert.ok(isConvex(tabulated(2, { a: [12, 12, 8] })), "sizes beyond the machine do not count");
});

test("the warning names the first offending task", () => {
  assert.match(assumptionWarning(tabulated(3, { a: [4, 3], b: [9, 4], c: [1, 2] })), /task "b".*l = 2 its work falls/);
});

test("Theorems 2.1 and 2.2: concave speedup gives work that does not fall and is convex in time", () =>
  forAll(instances({ shapes: "concave" }), 200, (json) => {
    const instance = createInstance(json);
    const sizes = sizesOf(instance);
    const asTables = tabulated(instance.processors, {
      ...tasksOf(instance).map((task) => sizes.map((l) => instance.time(task, l))),
    });
    assert.equal(violations(asTables), {});
    for (const task of tasksOf(instance)) {
      for (const l of sizes.slice(1)) {
        const [time, earlier] = [instance.time(task, l), instance.time(task, l - 1)];
        atMost((l - 1) * earlier, l * time);
        if (time < earlier * (1 - 1e-9)) atMost(l * time, hullWork(instance, task, time));
      }
    }
  }));

test.run();
