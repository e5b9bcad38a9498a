import { test } from "uvu";
import * as assert from "uvu/assert";
import { estimateMean, quantile } from "#dist/theory/statistics";
import { studentQuantile, studentTail } from "#dist/theory/student";
import { close } from "../support/helpers.js";

test("t quantiles and tails match the printed tables", () => {
  const table = { 1: 12.7062, 2: 4.30265, 5: 2.57058, 9: 2.26216, 29: 2.04523, 120: 1.97993, 1_000_000: 1.95997 };
  for (const [degrees, t] of Object.entries(table)) {
    close(studentQuantile(0.975, Number(degrees)), t, 5e-6);
    close(studentTail(t, Number(degrees)), 0.025, 5e-5);
    close(studentTail(-t, Number(degrees)), 0.975, 5e-6);
  }
  close(studentTail(3, 1), 0.5 - Math.atan(3) / Math.PI, 1e-6);
  close(studentTail(3, 2), 0.5 - 3 / (2 * Math.sqrt(11)), 1e-6);
});

test("a mean's interval, and quantiles", () => {
  const { mean, low, high } = estimateMean([2, 4, 4, 4, 5, 5, 7, 9]);
  assert.equal([mean, low.toFixed(4), high.toFixed(4)], [5, "3.2125", "6.7875"]);
  assert.equal(estimateMean([0.1, 0.1, 0.1]), { mean: 0.1, error: 0, low: 0.1, high: 0.1 });
  assert.is(estimateMean([3]).low, null);
  assert.equal([0, 0.5, 0.95, 1].map((p) => quantile([10, 20, 30, 50], p).toFixed(6)).map(Number), [10, 25, 47, 50]);
});

test.run();
