// The correction for clusters of unlike sizes, held against the matrices that define it.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { clusteredMean, pDiffers } from "#dist/analysis/inference";
import { sum } from "#dist/base/arrays";
import { unevenness } from "#dist/theory/clusters";
import { close } from "../support/helpers.js";

function byMatrices(sizes) {
  const weights = sizes.map((size) => size / sum(sizes));
  // Row g gives cluster g's weighted residual from the clusters' independent means.
  const rows = weights.map((own, g) => weights.map((weight, h) => own * (Number(g === h) - weight)));
  const covariances = rows.map((a) => rows.map((b) => sum(a.map((entry, h) => entry * b[h]))));
  const trace = sum(covariances.map((row, g) => row[g]));
  const usualVariance = (trace * sizes.length) / (sizes.length - 1);
  return {
    shortfall: sum(weights.map((weight) => weight * weight)) / usualVariance,
    degrees: (trace * trace) / sum(covariances.flat().map((entry) => entry * entry)),
  };
}

test("the sums of powers give what the matrices do", () => {
  const star = [...Array(5).fill(10), ...Array(10).fill(1)];
  for (const sizes of [[1, 9], [1, 2, 3], [4, 4, 4, 3], [1000, 1, 1], star]) {
    close(unevenness(sizes).shortfall, byMatrices(sizes).shortfall, 1e-6);
    close(unevenness(sizes).degrees, byMatrices(sizes).degrees, 1e-3);
  }
});

test("clusters of one size keep the usual interval to the last digit", () => {
  for (const count of [2, 3, 49, 10_000]) {
    assert.equal(unevenness(Array(count).fill(7)), { shortfall: 1, degrees: count - 1 });
  }
});

test("two graphs of unlike weight, worked by hand", () => {
  // Their means differ by 4, so each has the variance 8. The weights are 3/4 and 1/4.
  const samples = [1, 1, 1].map((value) => ({ value, graph: "a" })).concat({ value: 5, graph: "b" });
  const found = clusteredMean(samples);
  const error = Math.sqrt(8 * (9 / 16 + 1 / 16));
  close(found.error, error);
  close(found.high, 2 + 12.7062047 * error, 1e-6);
  // With one degree of freedom, t has Cauchy's distribution.
  close(pDiffers(found), 1 - (2 * Math.atan(2 / error)) / Math.PI);
});

test.run();
