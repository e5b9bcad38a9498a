import { test } from "uvu";
import * as assert from "uvu/assert";
import { judge } from "#dist/analysis/judge";
import { MEASURES } from "#dist/analysis/measures";

function best(ratios, seedOf = (index) => `graph/${index}`, measure = MEASURES.ratio) {
  const entrants = Object.entries(ratios).map(([name, values]) => ({
    name,
    score: values.reduce((a, b) => a + b) / values.length,
    runs: values.map((ratio, index) => ({
      case: index,
      replicate: 1,
      drawn: { graph: !seedOf(index).startsWith("file") },
      seed: seedOf(index),
      makespan: 10 * ratio,
      ratio,
      utilization: ratio,
    })),
  }));
  return judge(entrants, measure)
    .among.map(({ name }) => name)
    .join("");
}

// The differences of b have t = 10.4 and those of c have t = 1, where 4.30 is critical for two degrees of freedom.
const RATIOS = { a: [1, 2, 3], b: [1.05, 2.06, 3.07], c: [2, 1.5, 4] };

test("a small steady loss is told from the best, and a large erratic one is not", () => {
  assert.is(best({ ...RATIOS, c: [2, 1.5, 2.6] }), "ac");
  assert.is(best(RATIOS), "a", "c cannot be told from a, but the better b can");
  assert.is(best({ a: RATIOS.a, b: RATIOS.b }, undefined, MEASURES.utilization), "b");
});

test("the level holds for the rivals together", () => {
  // t = 5.2 and p = 0.035, which is not enough for one of two.
  const b = [1.2, 2.3, 3.4];
  assert.equal([best({ a: RATIOS.a, b }), best({ ...RATIOS, b })], ["a", ""]);
});

test("one random graph tells nothing apart, and fixed files tell all", () => {
  assert.is(
    best(RATIOS, () => "graph/1"),
    "",
  );
  assert.is(
    best({ ...RATIOS, d: RATIOS.a }, (index) => `file/h${index}`),
    "ad",
  );
});

test.run();
