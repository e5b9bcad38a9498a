// One factor at a time, paired replicates, and each file's own machine.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { holdAround } from "#dist/analysis/around";
import { factorOf } from "#dist/analysis/factors";
import { runStudy, table } from "#dist/index";
import { DiskSources } from "#dist/scenario/disk-sources";
import { InstanceMaker } from "#dist/scenario/instances";
import { countRuns } from "#dist/scenario/plan";
import { readStudy } from "#dist/store/stored-study";
import { prepareStudy } from "#dist/study/locate";
import { allot, allotOk, close, read, readCsv, refuses, scratch } from "../support/helpers.js";
import { assertSameResults } from "../support/studies.js";

const GRID = {
  replicates: 3,
  processors: [2, 4, 8],
  noise: [0, 0.2],
  policies: ["greedy", "min-time"],
  workloads: [{ graph: { type: "layered", tasks: [6, 9] }, law: { type: "power", d: [0.3, 0.5, 0.9] } }],
};
const POINT = { processors: 4, "graph.tasks": 9, "law.d": 0.5, noise: 0 };
const STAR = { ...GRID, around: POINT };

const planOf = async (scenario, baseDir) => (await prepareStudy(scenario, { baseDir, warn() {} })).plan;
const distinct = (values) => [...new Set(values)];

function run(dir, scenario, options = {}) {
  return runStudy(scenario, { out: join(dir, "out"), baseDir: dir, jobs: 1, onWarning() {}, ...options });
}

async function rowsOf(scenario, files) {
  const { out } = await run(scratch(files), scenario);
  return readCsv(out, "runs.csv");
}

test("around runs just those rows of the whole grid that leave the point along one axis", async () => {
  const steps = (row) => Object.keys(POINT).filter((axis) => Number(row[axis]) !== POINT[axis]).length;
  const star = await rowsOf(STAR);
  assert.equal(
    star,
    (await rowsOf(GRID)).filter((row) => steps(row) <= 1),
  );
  // The point, and 2 + 1 + 2 + 1 other values.
  assert.is(star.length, 7 * 3 * 2);
});

test("an axis that the point does not name goes with every cell", async () => {
  const plan = await planOf({ ...GRID, around: { processors: 4, "law.d": 0.5 } });
  assert.is(countRuns(plan), 5 * 2 * 2 * 3 * 2);
});

test("a workload that lacks an axis is run along the others", async () => {
  const laws = [
    { type: "power", d: [0.5, 0.9] },
    { type: "amdahl", s: [0.1, 0.2, 0.3] },
  ];
  const rows = await rowsOf({
    processors: [2, 4],
    policies: ["greedy"],
    workloads: [{ graph: { type: "chain", tasks: 2 }, law: laws }],
    around: { processors: 4, "law.d": 0.5, "law.s": 0.2 },
  });
  assert.equal(
    rows.map((row) => `${row.processors} d${row["law.d"]} s${row["law.s"]}`),
    ["2 d0.5 s", "4 d0.5 s", "4 d0.9 s", "4 d s0.1", "2 d s0.2", "4 d s0.2", "4 d s0.3"],
  );
});

test("the grid around a point may be far past the limit on settings", async () => {
  const tenths = Array.from({ length: 10 }, (_, index) => (index + 1) / 10);
  const whole = tenths.map((_, index) => index + 1);
  const graph = { type: "layered", tasks: whole, width: tenths, density: tenths, regularity: tenths, jump: whole };
  const around = Object.fromEntries(
    Object.keys(graph)
      .map((key) => [`graph.${key}`, 1])
      .slice(1),
  );
  const scenario = { processors: 2, workloads: [{ graph, law: { type: "power", d: tenths }, time: whole }] };
  await refuses(() => planOf(scenario), /past the limit/);
  const plan = await planOf({ ...scenario, around: { ...around, "law.d": 1, time: 1 } });
  assert.is(plan.settings.length, 1 + 7 * 9);
});

test("a point's axes and values are spelt as in the scenario", async () => {
  const scenario = {
    processors: 2,
    memory: ["1G", "2G"],
    failureRate: [0, 1e-6],
    resources: { gpu: [1, 2] },
    workloads: [{ graph: { type: "chain", tasks: 2 }, time: [5, { uniform: [1, 2] }] }],
    around: { memory: "2G", failureRate: 0, "resources.gpu": 1, time: { uniform: [1, 2] } },
  };
  const { out, runs } = await run(scratch(), scenario);
  assert.is(runs, 5 * 3);
  assert.is(readStudy(out).runs.length, runs);
  assert.is((await run(scratch(), scenario, { failureRate: 1e-5 })).runs, 4 * 3);
});

test("a point that is not on the study's axes is refused", async () => {
  for (const [around, message] of [
    [{ processors: 5 }, /around\.processors: 5 is not among the values of that axis, "2", "4", "8"/],
    [{ "graph.taks": 9 }, /around: unknown axis "graph.taks"; did you mean "graph.tasks"/],
    [{ d: 0.5 }, /by its whole path: "law.d"/],
    [{ graph: { tasks: 9 } }, /such as "graph.tasks"/],
    [{ "law.d": [0.3, 0.5] }, /around\.law\.d: "\[0\.3,0\.5\]" is not among/],
    [{ "policy.rho": 0.5 }, /every policy runs in every cell/],
    [{ failureRate: 0, failure_rate: 0 }, /named twice/],
    [{}, /at least one axis/],
  ]) {
    await refuses(() => planOf({ ...GRID, around }), message);
  }
  const far = { graph: { type: "chain", tasks: 3 }, law: { type: "power", d: 1 } };
  await refuses(() => planOf({ ...STAR, workloads: [...GRID.workloads, far] }), /workloads\[1\]: all its cells differ/);
});

test("workloads that overlap in one cell are pointed to around", async () => {
  const along = (axes) => ({ name: "w", graph: { type: "layered", tasks: 10, jump: 1, ...axes } });
  const workloads = [along({ tasks: [10, 20] }), along({ jump: [1, 2] })];
  await refuses(() => planOf({ processors: 8, workloads }), /repeats instances.*"around"/);
});

test("a star grows into its grid, and a grid shrinks only with leave", async () => {
  const dir = scratch();
  const { runs } = await run(dir, STAR);
  const star = read(dir, "out/runs.csv");
  assert.is((await run(dir, GRID)).reused, runs);
  await refuses(() => run(dir, STAR), /stale or dropped:\n {2}the scenario's "around" leaves out 29 stored cells\n--/);
  assert.is((await run(dir, STAR, { update: true })).reused, runs);
  assert.is(read(dir, "out/runs.csv"), star);
});

test("shards of a paired star give the rows of one run, and a row can be run again", () => {
  const dir = scratch({ "s.json": { ...STAR, paired: true } });
  allotOk(dir, "run", "s.json", "--out", "whole");
  for (const shard of ["1/2", "2/2"]) allotOk(dir, "run", "s.json", "--out", "parts", "--shard", shard);
  allotOk(dir, "merge", "parts");
  assertSameResults(join(dir, "whole"), join(dir, "parts"));
  // This setting has only the point's machine, so it needs no -m.
  const [row] = readCsv(dir, "whole/runs.csv");
  const again = allotOk(dir, "solve", "whole", "--instance", row.instance, "--policy", row.policy, "--json");
  assert.is(JSON.parse(again).makespan, Number(row.makespan));
});

test("a table over one axis holds the others at the point", async () => {
  const study = readStudy((await run(scratch(), STAR)).out);
  const cellsOver = (shown, where) => {
    const { runs } = holdAround(study, shown, where).study;
    return distinct(
      runs.map((each) =>
        Object.keys(POINT)
          .map((axis) => factorOf(study, axis, "")(each))
          .join(" "),
      ),
    );
  };
  assert.equal(cellsOver(["m", "policy"]), ["2 9 0.5 0", "4 9 0.5 0", "8 9 0.5 0"]);
  assert.equal(cellsOver(["n"]), ["4 6 0.5 0", "4 9 0.5 0"]);
  assert.equal(cellsOver(["d"]), ["4 9 0.3 0", "4 9 0.5 0", "4 9 0.9 0"]);
  assert.equal(cellsOver(["noise"], { m: [8] }), ["2 9 0.5 0", "4 9 0.5 0", "8 9 0.5 0", "4 9 0.5 0.2"]);
  assert.is(cellsOver(["policy"]).length, 7);
  assert.equal(holdAround(study, ["m", "noise"]).held, [
    ["graph.tasks", "9"],
    ["law.d", "0.5"],
  ]);
});

/** For each setting, the edges and the times on one processor of its replicates. */
async function drawsOf(scenario, dir) {
  const plan = await planOf({ processors: 4, replicates: 2, ...scenario }, dir);
  const maker = new InstanceMaker(plan, new DiskSources(plan, dir ?? "."));
  const draws = [];
  for (const setting of plan.settings) {
    const own = { edges: "", times: "", speedups: "" };
    for (const replicate of [1, 2]) {
      const { real } = await maker.make({ setting, processors: 4, replicate });
      for (let task = 0; task < real.size; task++) {
        own.edges += `${[...real.graph.successors(task)]};`;
        own.times += `${real.time(task, 1)};`;
        own.speedups += `${real.time(task, 1) / real.time(task, 4)};`;
      }
    }
    draws.push(own);
  }
  return (part) => distinct(draws.map((own) => own[part])).length;
}

const LAWS = [
  { type: "amdahl", s: [0.1, 0.1001] },
  { type: "power", d: { uniform: [0.1, 0.9] } },
  {
    type: "mix",
    of: [
      { type: "roofline", limit: 2 },
      { type: "power", d: { "log-normal": [0.5, 0.1] } },
    ],
  },
];

test("paired replicates keep their graph and times under every law, and their graph under every time", async () => {
  const workloads = [{ graph: { type: "layered", tasks: 20 }, time: [{ daggen: {} }, { uniform: [1, 9] }], law: LAWS }];
  const paired = await drawsOf({ workloads, paired: true });
  assert.equal([paired("edges"), paired("times")], [1, 2]);
  assert.ok(paired("speedups") >= 4);
  const apart = await drawsOf({ workloads });
  assert.equal([apart("edges"), apart("times")], [8, 8]);
});

test("pairing reaches across workloads, to kinds, to a user's generator, and to a file's drawn times", async () => {
  const dir = scratch({
    "g.mjs": `export default (_, random) => {
      const tasks = Array.from({ length: 30 }, (_, index) => ({ id: "t" + index }));
      return { tasks, edges: tasks.slice(1).map(({ id }, index) => ["t" + Math.floor(random() * (index + 1)), id]) };
    };`,
    "g.dot": "digraph { a -> b; a -> c }",
  });
  const cholesky = { graph: { type: "cholesky", tiles: 3 } };
  for (const workloads of [
    LAWS.map((law, index) => ({ name: `w${index}`, graph: { type: "erdos-renyi", tasks: 20 }, law })),
    [cholesky, { ...cholesky, kinds: { gemm: { law: LAWS } } }],
    [{ graph: { module: "g.mjs" }, law: LAWS }],
    [{ file: "g.dot", time: { uniform: [1, 9] }, law: LAWS }],
  ]) {
    const count = await drawsOf({ workloads, paired: true }, dir);
    assert.equal([count("edges"), count("times")], [1, 1], JSON.stringify(workloads));
    assert.ok((await drawsOf({ workloads }, dir))("times") > 1);
  }
});

test("a paired graph is one sample under all its laws", async () => {
  const workloads = [{ graph: { type: "layered", tasks: 12 }, law: { type: "amdahl", s: [0.1, 0.1001, 0.1002] } }];
  const { out } = await run(scratch(), { replicates: 4, processors: 4, policies: ["greedy"], workloads, paired: true });
  const rows = readCsv(out, "runs.csv");
  assert.is(distinct(rows.map(({ seed }) => seed)).length, 4);
  const means = ["1", "2", "3", "4"].map((number) =>
    rows.filter(({ replicate }) => replicate === number).reduce((sum, { ratio }) => sum + ratio / 3, 0),
  );
  const mean = means.reduce((sum, each) => sum + each / 4, 0);
  const variance = means.reduce((sum, each) => sum + (each - mean) ** 2 / 3, 0);
  const quantileOfThreeDegrees = 3.182446305284263;
  const dir = scratch({ "t.csv": table(out, { rows: ["workload"], format: "csv", onWarning() {} }) });
  const [cell] = readCsv(dir, "t.csv");
  const high = Object.entries(cell).find(([column]) => /ci_high/.test(column))[1];
  close(Number(high), mean + quantileOfThreeDegrees * Math.sqrt(variance / 4), 1e-7);
});

test("pairing a stored study makes its rows stale, and gives its instances other names", async () => {
  const dir = scratch();
  await run(dir, STAR);
  const before = readCsv(dir, "out/runs.csv").map(({ instance }) => instance);
  await refuses(() => run(dir, { ...STAR, paired: true }), /"paired" has changed from false to true\n--/);
  assert.is((await run(dir, { ...STAR, paired: true }, { update: true })).reused, 0);
  assert.not.ok(readCsv(dir, "out/runs.csv").some(({ instance }) => before.includes(instance)));
});

/** Six tasks that each take one unit of time on any number of processors. */
const machine = (processors) => ({ processors, tasks: [..."abcdef"].map((id) => ({ id, times: [1] })) });
const OWN = { processors: "own", policies: ["min-area"], workloads: [{ file: "m*.json" }] };
const MACHINES = { "m2.json": machine(2), "m3.json": machine(3) };

test("each file runs on the machine that it states", async () => {
  const shown = (rows) => rows.map(({ workload, processors, makespan }) => `${workload} ${processors} ${makespan}`);
  assert.equal(shown(await rowsOf(OWN, MACHINES)), ["m2.json 2 3", "m3.json 3 2"]);
  assert.equal(shown(await rowsOf({ ...OWN, processors: ["own", 3] }, MACHINES)), [
    "m2.json 2 3",
    "m2.json 3 2",
    "m3.json 3 2",
  ]);
});

test("a file's own machine is stored with the study, and a change of it is seen", async () => {
  const dir = scratch(MACHINES);
  await run(dir, { ...OWN, processors: 3 });
  assert.is((await run(dir, { ...OWN, processors: [3, "own"] })).reused, 2);
  assert.is(JSON.parse(allotOk(dir, "solve", "out", "--row", "2", "--json")).makespan, 3);
  writeFileSync(join(dir, "m2.json"), JSON.stringify(machine(6)));
  await refuses(() => run(dir, { ...OWN, processors: [3, "own"] }), /own machine has changed from 2 to 6/);
  assert.equal(distinct(readStudy(join(dir, "out")).runs.map(({ processors }) => processors)), [3, 2]);
});

test("a workload without a machine of its own is refused by name", async () => {
  const dir = scratch({ ...MACHINES, "m.dot": "digraph { a [weight=1] }" });
  await refuses(
    () => planOf({ ...OWN, workloads: [{ file: "m*" }] }, dir),
    /m\.dot: it states no number of processors/,
  );
  await refuses(() => planOf({ ...GRID, processors: "own" }), /workloads\[0\]: .*a generated graph states none/);
  await refuses(() => planOf({ ...OWN, processors: "Own" }, dir), /processors: expected a whole number, or "own"/);
});

test("a table by law names the law that each setting used", () => {
  const amdahl = { type: "amdahl", s: 0.1 };
  const dir = scratch({
    ...MACHINES,
    "g.dot": "digraph { a [weight=1] }",
    "s.json": {
      $schema: "scenario.json",
      processors: 2,
      workloads: [
        { file: "m2.json", law: amdahl },
        { file: "g.dot", law: amdahl },
      ],
    },
  });
  assert.is(allot(dir, "run", "s.json", "--out", "out").status, 0);
  const study = readStudy(join(dir, "out"));
  assert.equal(distinct(study.runs.map(factorOf(study, "law", ""))), ["from the file", "amdahl"]);
});

test.run();
