// Where around, paired and override meet each other, and the older parts of a scenario.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { holdAround } from "#dist/analysis/around";
import { generate, runStudy } from "#dist/index";
import { readStudy } from "#dist/store/stored-study";
import { close, refuses, scratch } from "../support/helpers.js";

const FILES = { "own.dot": 'digraph G {\n 1 [size="8e9", alpha="0.5"]\n}\n' };
const CHAIN = { type: "chain", tasks: 3 };
const distinct = (values) => [...new Set(values)];

async function study(scenario, files = FILES, warnings = []) {
  const baseDir = scratch(files);
  const options = { baseDir, out: join(baseDir, "out"), jobs: 1, onWarning: (message) => warnings.push(message) };
  const { out } = await runStudy({ processors: 8, policies: ["min-time"], ...scenario }, options);
  return readStudy(out);
}

test("a column that tells an axis's values apart is a table over that axis", async () => {
  const star = await study({
    processors: [2, 4],
    workloads: [{ graph: [CHAIN, { type: "independent", tasks: 5 }] }],
    around: { processors: 4, "graph.type": "chain" },
  });
  const cellsOver = (...shown) => holdAround(star, shown).study.runs.map((run) => `${run.workload} ${run.processors}`);
  assert.equal(cellsOver("workload"), ["chain 4", "independent 4"]);
  assert.equal(cellsOver("tasks"), ["chain 4", "independent 4"]);
  assert.equal(cellsOver("workload", "m"), ["chain 2", "chain 4", "independent 4"]);
  assert.equal(cellsOver("m", "policy"), ["chain 2", "chain 4"]);
});

test("a law that is not used cannot set a workload apart from the point", async () => {
  const scenarioWith = (d) => ({
    processors: [4, 8],
    workloads: [
      { file: "own.dot", law: { type: "power", d } },
      { graph: CHAIN, law: { type: "power", d: [0.5, 0.9] } },
    ],
    around: { processors: 8, "law.d": 0.5 },
  });
  await refuses(() => study(scenarioWith(0.9)), /own.dot would differ from "around" in law.d, .*"override"/);
  const { runs } = await study(scenarioWith(0.5));
  assert.equal(distinct(runs.filter((run) => run.workload === "own.dot").map((run) => run.processors)), [4, 8]);
});

test("a file is one sample, with the same noise, under its own law and under one that overrides it", async () => {
  const workloads = [{ file: "own.dot" }, { file: "own.dot", law: { type: "power", d: 1 }, override: "law" }];
  const [own, linear] = (await study({ workloads, paired: true, noise: 0.5 })).runs;
  assert.is(own.seed, linear.seed);
  // Amdahl's law with s = 0.5 leaves 4.5 of 8, and a linear speedup 1.
  close(own.makespan / linear.makespan, 4.5);
  const fixed = await study({ workloads });
  assert.is(distinct(fixed.runs.map(({ seed }) => seed)).length, 1);
});

test("a point can name a generator's own parameter that is called exponential", async () => {
  const files = { "g.mjs": 'export default () => ({ tasks: [{ id: "a" }] });' };
  const workloads = [{ graph: { module: "./g.mjs", gap: [{ exponential: 1 }, { exponential: 2 }] } }];
  const { runs } = await study({ workloads, around: { "graph.gap": { exponential: 2 } } }, files);
  assert.equal(
    runs.map(({ parameters }) => parameters.join()),
    ['{"exponential":1}', '{"exponential":2}'],
  );
});

test("a rigid job of a log keeps the time that it ran for, under any law", async () => {
  const files = { "log.swf": "; MaxProcs: 16\n1 0 0 100 8 -1 -1 8 -1 -1 1 1 1 1 1 1 -1 -1\n" };
  const warnings = [];
  const workloads = [{ file: "log.swf", law: { type: "power", d: 1 }, override: "law" }];
  const [run] = (await study({ processors: "own", workloads }, files, warnings)).runs;
  assert.equal([run.processors, run.makespan], [16, 100]);
  assert.match(warnings.join(), /log.swf: each task may run on one processor count only/);
});

test("a misspelt draw in data gets one warning, and the user's own words get none", async () => {
  const data = { weight: { unifrom: [1, 10] }, cost: { price: 3 }, user: { choice: ["a", "b"] } };
  const expected = 'data.weight: "unifrom" is no draw, so it is kept as data; did you mean "uniform"?';
  const warnings = [];
  await study({ workloads: [{ graph: { type: "chain", tasks: [2, 3] }, data }] }, {}, warnings);
  generate({ graph: CHAIN, data, processors: 2, onWarning: (message) => warnings.push(message) });
  assert.equal(warnings, [`scenario: workloads[0].${expected}`, expected]);
});

test("a symbol in a point, and a wildcard for pairs, are told what to write", async () => {
  const workloads = [{ graph: CHAIN }];
  await refuses(() => study({ workloads, around: { m: 8 } }), /"m" by its whole path: "processors"/);
  await refuses(() => study({ workloads, around: { n: 3 } }), /"n" by its whole path: "graph.tasks"/);
  await refuses(() => study({ workloads: [{ file: "*.dot", edges: "edges_*.csv" }] }), /edges: .*edges_\{name\}.csv/);
});

test("a value that no cell near the point has gets a warning", async () => {
  const law = [
    { type: "power", d: [0.5, 0.9] },
    { type: "amdahl", s: [0.1, 0.2] },
  ];
  const warningsAround = async (around) => {
    const warnings = [];
    await study({ workloads: [{ graph: CHAIN, law }], around }, {}, warnings);
    return warnings.join();
  };
  assert.match(await warningsAround({ "law.type": "power", "law.s": 0.1 }), /^around: no row has law.s = "0.2"; /);
  assert.is(await warningsAround({ "law.d": 0.5, "law.s": 0.1 }), "");
});

/** The first `own` of its two tasks have a law. */
const GENERATOR = {
  "g.mjs": `const law = { type: "amdahl", s: 0.5 };
    export default ({ own }) => ({ tasks: [0, 1].map((task) => ({ id: "t" + task, time: 1, ...(task < own && { law }) })) });`,
};

test("a generator's study grows by a setting that uses more of the workload", async () => {
  const baseDir = scratch(GENERATOR);
  const run = (own) =>
    runStudy(
      { processors: 2, policies: ["min-time"], workloads: [{ graph: { module: "./g.mjs", own } }] },
      { baseDir, out: join(baseDir, "out"), jobs: 1 },
    );
  await run([2]);
  assert.is((await run([2, 1])).reused, 1);
});

test("a swept law that reaches only some of a generator's tasks gets a warning", async () => {
  const warnings = [];
  const workloads = [{ graph: { module: "./g.mjs", own: [0, 1] }, law: { type: "power", d: [0, 1] } }];
  await study({ workloads }, GENERATOR, warnings);
  assert.is(warnings.length, 1);
  assert.match(warnings[0], /g.mjs: the swept law does not reach 1 task/);
});

test("a law that reaches only tasks without any time is not used", async () => {
  const own = { id: "a", time: 8, law: { type: "amdahl", s: 0.5 } };
  const files = { "a.json": { tasks: [own, { id: "end", kind: "end", time: 0 }] } };
  const workload = { file: "a.json", law: { type: "power", d: [0, 1] } };
  await refuses(() => study({ workloads: [workload] }, files), /would differ in law.d, .*"override"/);
  const { runs } = await study({ workloads: [{ ...workload, kinds: { end: { time: 8 } } }] }, files);
  assert.not.equal(runs[0].makespan, runs[1].makespan);
});

test("a policy's own option that says exponential keeps its name as JSON", async () => {
  const waits = [2, 3].map((base) => ({ exponential: true, base }));
  const decide = "({ ready }) => ready.map((task) => ({ task, processors: 1 }))";
  const files = { "p.mjs": `export default () => ({ name: "p", plan: () => ({ decide: ${decide} }) });` };
  const scenario = { policies: [{ module: "./p.mjs", sweep: { wait: waits } }], workloads: [{ graph: CHAIN }] };
  assert.equal(
    (await study(scenario, files)).policies,
    waits.map((wait) => `p wait=${JSON.stringify(wait)}`),
  );
});

test.run();
