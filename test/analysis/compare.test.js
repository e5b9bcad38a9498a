import { test } from "uvu";
import * as assert from "uvu/assert";
import { comparePolicies, compareStudies, isRegression } from "#dist/analysis/compare";
import { clusteredMean, holm, pDiffers } from "#dist/analysis/inference";
import { normal, randomStream } from "#dist/base/random";
import { allot, allotOk, close, refuses, scratch, shell } from "../support/helpers.js";
import { SMALL } from "../support/studies.js";

/** A study in memory, with a makespan for each graph, machine and policy. */
function studyOf(makespanOf, { graphs = 12, machines = [4, 8, 16], policies = ["a", "b", "c"], seed = "s" } = {}) {
  const runs = Array.from({ length: graphs }, (_, graph) =>
    machines.flatMap((processors) =>
      policies.map((policy) => {
        const makespan = makespanOf(graph, policy, processors);
        const status = makespan === null ? "failed" : "ok";
        return {
          case: `${graph} ${processors}`,
          replicate: 1,
          drawn: { graph: seed === "s" },
          instance: `g${graph}`,
          seed: `${seed}${graph}`,
          hash: "h",
          processors,
          policy,
          makespan,
          status,
        };
      }),
    ),
  ).flat();
  return { dir: "d", runs, policies, parameters: [], manifest: { scenario: {} } };
}
const verdicts = (base, next, options) =>
  compareStudies(base, next, { tolerance: 0, ...options })
    .map(({ verdict }) => verdict)
    .join();

test("the paired test gives the textbook result for Student's sleep data", () => {
  const gains = [1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4];
  const samples = gains.map((value, graph) => ({ value, graph }));
  for (const estimate of [clusteredMean(samples), clusteredMean([...samples, ...samples, ...samples])]) {
    close(estimate.mean / estimate.error, 4.0621, 2e-5);
    close(pDiffers(estimate), 0.002833, 1e-4);
    close(estimate.low, 0.7001142, 1e-6);
    close(estimate.high, 2.4598858, 1e-6);
  }
});

test("Holm's correction", () => {
  assert.equal(
    holm([0.01, 0.04, null, 0.03, 0.005]).map((p) => p && Number(p.toFixed(9))),
    [0.03, 0.06, null, 0.06, 0.02],
  );
});

test("the gate's false-alarm rate is 5%, though machine sizes move together", () => {
  const random = randomStream("alarms");
  const base = studyOf(() => 100);
  const alarms = (shift, tolerance, trials) => {
    let count = 0;
    for (let trial = 0; trial < trials; trial++) {
      const effects = {};
      const next = studyOf(
        (graph, policy) =>
          100 * (1 + shift) * Math.exp((effects[graph + policy] ??= 0.05 * normal(random)) + 0.01 * normal(random)),
      );
      count += Number(compareStudies(base, next, { tolerance }).some(isRegression));
    }
    return count / trials;
  };
  // Three standard errors of 4,000 trials are 1%.
  for (const rate of [alarms(0, 0, 4000), alarms(0.02, 0.02, 4000)]) {
    assert.ok(Math.abs(rate - 0.05) < 0.011, `${rate}`);
  }
  assert.ok(alarms(0.06, 0, 200) > 0.95);
});

test("verdicts", () => {
  const base = studyOf(() => 100);
  const changed = studyOf((_, policy) => ({ a: 100, b: 90, c: 103 })[policy]);
  assert.is(verdicts(base, changed), "ok,better,worse");
  assert.is(verdicts(base, changed, { tolerance: 0.05 }), "ok,better,ok");
  assert.is(
    verdicts(
      base,
      studyOf((graph, policy) => (graph === 3 && policy === "b" ? null : 100), { policies: ["b", "c", "d"] }),
    ),
    "missing,failed,ok,new",
  );
  const [{ wins, ties, losses, estimate }] = comparePolicies(changed, [["b", "c"]]);
  assert.equal([wins, ties, losses, estimate.graphs], [36, 0, 0, 12]);
  // One drawn graph in two proves nothing, but two fixed files are all that there is.
  const pair = (seed) =>
    [() => 100, (graph) => 100 + 50 * graph].map((makespan) => studyOf(makespan, { graphs: 2, policies: ["a"], seed }));
  assert.equal([verdicts(...pair("s")), verdicts(...pair("file/h"))], ["not significant", "worse"]);
});

test("studies whose instances differ are refused", async () => {
  const [base, fewer] = [studyOf(() => 1), studyOf(() => 1, { graphs: 10 })];
  await refuses(() => verdicts(base, fewer), /only one of them has 6 cases/);
  assert.is(verdicts(base, fewer, { common: true }), "ok,ok,ok");
  await refuses(
    () => verdicts(base, { ...base, runs: base.runs.map((run) => ({ ...run, hash: "other" })) }, { common: true }),
    /other tasks or times/,
  );
});

test("allot compare exits by the verdict, and its worst case replays", () => {
  const scenarios = {
    good: { policies: ["jansen-zhang"] },
    bad: { policies: [{ type: "jansen-zhang", mu: 1 }] },
    other: { seed: "8" },
  };
  const dir = scratch(
    Object.fromEntries(Object.entries(scenarios).map(([name, change]) => [`${name}.json`, { ...SMALL, ...change }])),
  );
  for (const name in scenarios) allotOk(dir, "run", `${name}.json`, "--out", name);
  const status = (...args) => allot(dir, "compare", ...args).status;
  assert.equal(
    [status("good", "good"), status("bad", "good"), status("good", "bad", "--tolerance", 5), status("other")],
    [0, 0, 0, 0],
  );
  assert.match(allot(dir, "compare", "good", "other").stderr, /instances differ.*differ in: seed/);
  const { status: code, stdout } = allot(dir, "compare", "good", "bad");
  assert.is(code, 1);
  const [, makespan, command] = /jansen-zhang: ([\d.]+) against.*\n +(allot .*)/.exec(stdout);
  close(JSON.parse(shell(dir, `${command} --json`).stdout).makespan, Number(makespan), 1e-6);
});

test.run();
