// Values other than the makespan: compared, ranked, and relative to a policy.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { comparePolicies, compareStudies } from "#dist/analysis/compare";
import { measured, MEASURES } from "#dist/analysis/measures";
import { describe, STATISTICS } from "#dist/analysis/statistics";
import { meanRanks } from "#dist/analysis/ranks";
import { normal, randomStream } from "#dist/base/random";
import { close, refuses } from "../support/helpers.js";
import { graphsOf, studyOf } from "../support/runs.js";

const times = (count, valueOf) => Array.from({ length: count }, (_, index) => valueOf(index));
const duel = (study, options) => comparePolicies(study, [["a", "b"]], [], { value: "x", ...options })[0];
const runsOf = (study, name) => study.runs.filter(({ policy }) => policy === name);

test("the verdict and the bars follow the ranks, where the mean leans the other way", () => {
  const study = studyOf(graphsOf(times(20, (graph) => ({ a: graph === 0 ? 1e6 : 99 - graph / 10, b: 100 }))));
  assert.ok(duel(study).estimate.mean > 0);
  assert.is(duel(study).verdict, "not significant");
  assert.is(duel(study, { test: "wilcoxon" }).verdict, "better");
  const { verdict, wins, losses } = duel(study, { test: "wilcoxon", better: "higher" });
  assert.equal([verdict, wins, losses], ["worse", 1, 19]);
  assert.equal(meanRanks(...measured(study, "x")).groups, []);
});

test("Wilcoxon's test takes fixed files for samples, and needs two", () => {
  const files = (count) => studyOf(graphsOf(times(count, (file) => ({ a: 2 + file, b: 1 }))), { drawn: {} });
  assert.equal([duel(files(6)).p, duel(files(6), { test: "wilcoxon" }).p], [null, 2 / 64]);
  assert.is(duel(files(1), { test: "wilcoxon" }).p, null);
});

test("changes that cancel on a graph are a zero", () => {
  const cases = [0.1, 0.2, -0.3].map((a) => ({ graph: "even", values: { a, b: 0 } }));
  const study = studyOf([...cases, ...graphsOf([{ a: 1, b: 0 }])]);
  assert.is(duel(study, { test: "wilcoxon" }).finding.ranks.ranked, 1);
});

test("the gate's tolerance is a fraction, whichever way is better and whatever the sign", async () => {
  const studyWith = (value, options) => studyOf(graphsOf(times(10, () => ({ a: value }))), options);
  for (const name of ["t", "wilcoxon"]) {
    // The new study has its metric in another column.
    const gate = (before, after, tolerance, better) =>
      compareStudies(studyWith(before), studyWith(after, { metrics: ["metric.a", "metric.x"] }), {
        value: "x",
        test: name,
        tolerance,
        better,
      })[0].verdict;
    assert.equal([gate(100, 110, 0.09), gate(100, 110, 0.11), gate(100, 90, 0)], ["worse", "ok", "better"]);
    assert.equal([gate(100, 90, 0.099, "higher"), gate(100, 90, 0.101, "higher")], ["worse", "ok"]);
    assert.equal([gate(-100, -90, 0.09), gate(-100, -90, 0.11), gate(0, 1, 0.5)], ["worse", "ok", "worse"]);
    assert.equal([gate(100, 110, 0, "higher"), gate(0, 0, 0)], ["better", "ok"]);
    await refuses(() => gate(100, 90, 1, "higher"), /must be below 1/);
  }
  const lacking = { ...studyWith(null), dir: "new" };
  await refuses(() => compareStudies(studyWith(1), lacking, { value: "x", tolerance: 0 }), /new: no run has a value/);
});

test("a case without a baseline above 0 is left out, and counted", async () => {
  const study = studyOf(
    graphsOf([
      { a: 3, b: 2 },
      { a: 0, b: 4 },
      { a: 1, b: 0 },
      { a: 1, b: -1 },
      { a: 1, b: null },
    ]),
  );
  const [relative, measure] = measured(study, "x", "b");
  const runs = runsOf(relative, "a");
  assert.equal(runs.map(measure.of), [1.5, 0, null, null, null]);
  assert.match(measure.notes(runs).join(" "), /1 case in which b has no value.*2 cases in which the value of b is 0/);
  await refuses(() => STATISTICS.geomean.of(describe(runs, measure)), /needs values above 0.*case 1/);
});

test("a baseline that draws on a fixed file gives the interval its width, and makespans count from the origin", () => {
  const run = (policy, replicate, length) => ({
    ...{ case: "file", seed: "file", policy, replicate, drawn: { policy: policy === "b" } },
    ...{ status: "ok", origin: 1e9, makespan: 1e9 + length },
  });
  const study = { runs: [run("a", 1, 4), run("b", 1, 2), run("b", 2, 8)], policies: ["a", "b"], metrics: [] };
  const [relative, measure] = measured(study, "makespan", "b");
  const { mean, error } = describe(runsOf(relative, "a"), measure);
  assert.equal([mean, error], [1.25, 0.75]);
  assert.equal(runsOf(relative, "b").map(measure.of), [1, 1]);
});

test("a drawn interval stops at what the value can be", () => {
  const study = studyOf(graphsOf(times(3, () => ({ a: 0 }))));
  const runs = study.runs.map((run, index) => ({ ...run, ratio: [1, 1, 4][index] }));
  const found = describe(runs, MEASURES.ratio);
  close(STATISTICS.mean.fullInterval(found)[0], 2 - 4.302652729749, 1e-9);
  assert.equal(STATISTICS.mean.interval(found), [1, found.high]);
  assert.is(STATISTICS.geomean.interval(found)[0], 1);
});

test("the caption of ranks says for how many the graphs count", () => {
  const cases = times(12, (graph) => times(graph < 2 ? 10 : 1, () => ({ graph, values: { a: 1, b: 2 } })));
  const captionOf = (own) => meanRanks(...measured(studyOf(own.flat()), "x")).notes.join(" ");
  // 30² / (2·10² + 10)
  assert.match(captionOf(cases), /each of 12 graphs.* count as 4.3\. With fewer than 10/);
  assert.not.match(captionOf(cases.slice(2)), /count as|fewer than/);
});

test("the tests keep their level where graphs recur in unlike numbers of cells", () => {
  const TRIALS = 1500;
  const random = randomStream("designs");
  const counts = { t: 0, wilcoxon: 0, friedman: 0, uncovered: 0 };
  for (let trial = 0; trial < TRIALS; trial++) {
    // As under around and paired: the five graphs of the point are in ten cells, and the others in one.
    const cases = times(15, (graph) => {
      const luck = times(3, () => normal(random));
      const valueOf = (policy) => Math.exp(0.1 * luck[policy] + 0.03 * normal(random));
      return times(graph < 5 ? 10 : 1, () => ({ graph, values: { a: valueOf(0), b: valueOf(1), c: valueOf(2) } }));
    });
    const [study, measure] = measured(studyOf(cases.flat()), "metric.x");
    for (const name of ["t", "wilcoxon"]) counts[name] += duel(study, { value: "metric.x", test: name }).p < 0.05;
    counts.friedman += meanRanks(study, measure).test.p < 0.05;
    const [low, high] = STATISTICS.geomean.interval(describe(runsOf(study, "a"), measure));
    counts.uncovered += low > 1 || high < 1;
  }
  // Three standard errors of so many trials are 1.7%.
  for (const [name, count] of Object.entries(counts)) {
    assert.ok(Math.abs(count / TRIALS - 0.05) < 0.017, `${name}: ${count / TRIALS}`);
  }
});

test.run();
