// Our statistics against SciPy's stored answers, and against enumeration.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { comparePolicies } from "#dist/analysis/compare";
import { measured } from "#dist/analysis/measures";
import { describe, STATISTICS } from "#dist/analysis/statistics";
import { meanRanks } from "#dist/analysis/ranks";
import { randomStream } from "#dist/base/random";
import { signedRankTest } from "#dist/theory/rank-tests";
import { graphsOf, studyOf } from "../support/runs.js";

const SCIPY = JSON.parse(readFileSync(new URL("../fixtures/statistics/scipy.json", import.meta.url), "utf8"));

function agrees(ours, theirs) {
  assert.ok(Math.abs(ours - theirs) <= 1e-9 * Math.abs(theirs), `${ours} is not ${theirs}`);
}

/** Running each graph on more machines, with the same outcome, must add no evidence. */
const onceAndThrice = (cases) => [cases, [...cases, ...cases, ...cases]];

test("Wilcoxon's test is SciPy's, with ties and zeros", () => {
  for (const { differences, positive, pPositive, pNegative, p } of SCIPY.wilcoxon) {
    // Tenths make the ties inexact, as they are in real rows.
    const cases = graphsOf(differences.map((each, graph) => ({ a: (each - graph) / 10, b: -graph / 10 })));
    for (const each of onceAndThrice(cases)) {
      const [found] = comparePolicies(studyOf(each), [["a", "b"]], [], { value: "x", test: "wilcoxon" });
      assert.is(found.finding.ranks.positive, positive);
      agrees(found.finding.pAbove, pPositive);
      agrees(found.finding.pBelow, pNegative);
      agrees(found.p, p);
    }
  }
});

test("the exact p is the share of all choices of signs", () => {
  const random = randomStream("signs");
  for (let trial = 0; trial < 60; trial++) {
    const differences = Array.from({ length: trial % 12 }, () => Math.floor(7 * random()) - 3);
    const sizes = differences.filter(Boolean).map(Math.abs);
    const rankOf = (size) => (sizes.filter((s) => s < size).length + sizes.filter((s) => s <= size).length + 1) / 2;
    const seen = differences.reduce((total, each) => total + (each > 0 ? rankOf(each) : 0), 0);
    const totals = sizes.reduce((all, size) => all.flatMap((total) => [total, total + rankOf(size)]), [0]);
    const { pPositive, pNegative } = signedRankTest(differences, (a, b) => a === b);
    assert.is(pPositive, totals.filter((total) => total >= seen).length / totals.length);
    assert.is(pNegative, totals.filter((total) => total <= seen).length / totals.length);
  }
});

test("ranks, Friedman's test and the critical difference are SciPy's, with ties and negative values", () => {
  for (const { values, ranks, chiSquare, p, criticalDifference } of SCIPY.friedman) {
    for (const cases of onceAndThrice(graphsOf(values))) {
      const { policies, groups, test: found } = meanRanks(...measured(studyOf(cases), "x"));
      for (const { name, rank } of policies) agrees(rank, ranks[name]);
      agrees(found.chiSquare, chiSquare);
      agrees(found.p, p);
      agrees(found.criticalDifference, criticalDifference);
      for (const [last, { rank }] of policies.entries()) {
        for (let first = 0; first < last; first++) {
          const isJoined = groups.some(([from, to]) => from <= first && last <= to);
          assert.is(isJoined, p >= 0.05 || rank - policies[first].rank <= criticalDifference);
        }
      }
    }
  }
});

test("a geometric mean and its interval are SciPy's", () => {
  for (const { values, mean, interval } of SCIPY.geomean) {
    for (const cases of onceAndThrice(graphsOf(values.map((a) => ({ a }))))) {
      const [study, measure] = measured(studyOf(cases), "x");
      const found = describe(study.runs, measure);
      agrees(STATISTICS.geomean.of(found), mean);
      STATISTICS.geomean.fullInterval(found).forEach((end, index) => agrees(end, interval[index]));
    }
  }
});

test.run();
