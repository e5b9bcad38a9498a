// Replacing what a file says, labels of laws that are not used, and pairs of files.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readInstance, runStudy } from "#dist/index";
import { allot, allotOk, close, power, readCsv, refuses, scratch } from "../support/helpers.js";

const OWN_LAW = 'digraph G {\n 1 [size="8e9", alpha="0.5"]\n}\n';
const SWEEP = { type: "power", d: [0, 1] };
const LINEAR = { type: "power", d: 1 };

async function study(files, workloads, warnings = []) {
  const dir = scratch(files);
  const out = join(dir, "out");
  const options = { baseDir: dir, out, jobs: 1, onWarning: (message) => warnings.push(message) };
  await runStudy({ processors: 8, policies: ["min-time"], workloads }, options);
  return readCsv(out, "runs.csv");
}

const cells = (rows, ...columns) => rows.map((row) => columns.map((column) => row[column]).join(" "));

/** Each task's times on 1, 2 and 4 processors. */
function timesOf(files, options) {
  const dir = scratch(files);
  const scaling = options.scaling && join(dir, options.scaling);
  const instance = readInstance(join(dir, Object.keys(files)[0]), {
    ...options,
    scaling,
    processors: 4,
    onWarning() {},
  });
  return instance.ids.map((_, task) => [1, 2, 4].map((size) => instance.time(task, size)));
}

const MIXED = {
  "a.json": {
    tasks: [
      { id: "law", time: 8, law: { type: "amdahl", s: 0.5 } },
      { id: "table", times: [12, 9, 9, 6] },
      { id: "sparse", times: { 2: 10, 4: 5 }, between: "only" },
      { id: "nothing", times: [0] },
    ],
  },
};

test("an overridden law keeps each task's time on the fewest processors that were measured", () => {
  assert.equal(timesOf(MIXED, { law: LINEAR, override: "law" }), [
    [8, 4, 2],
    [12, 6, 3],
    [20, 10, 5],
    [0, 0, 0],
  ]);
  const overhead = { type: "communication", overhead: 2 };
  // 10 = p(1)/2 + 2
  assert.equal(timesOf(MIXED, { law: overhead, override: ["law"] })[2], [16, 10, 10]);
});

test("an overridden time keeps each task's speedup", () => {
  const expected = [
    [4, 3, 2.5],
    [4, 3, 2],
    [4, 2, 1],
    [4, 2, 1],
  ];
  assert.equal(timesOf(MIXED, { time: 4, law: LINEAR, override: "time" }), expected);
  assert.equal(timesOf(MIXED, { time: 4, law: LINEAR, override: ["time", "law"] }), Array(4).fill([4, 2, 1]));
});

test("override reaches times on several cores and measured speedups, and leaves channels alone", () => {
  const onCores = { "a.csv": "id,time,threads\na,5,4\n" };
  assert.equal(timesOf(onCores, { time: 4, law: LINEAR, override: "time" }), [[4, 2, 1]]);
  const speedups = { "a.dot": "digraph { a [time=12] }", "s.csv": "id,threads,speedup\na,1,1\na,2,1.5\na,4,2\n" };
  assert.equal(timesOf(speedups, { scaling: "s.csv", law: LINEAR, override: "law" }), [[12, 6, 3]]);
  assert.equal(timesOf(speedups, { scaling: "s.csv", time: 6, override: "time" }), [[6, 4, 3]]);
  const channel = { "a.dot": 'digraph { c [shape=point,label="",fixedsize=true]; p [label="P", time=3]; c -> p }' };
  assert.equal(timesOf(channel, { time: 4, law: LINEAR, override: "time" }), [
    [0, 0, 0],
    [4, 2, 1],
  ]);
});

test("a sweep of a law that the file overrules is refused, and runs with override", async () => {
  const scenario = { processors: 8, policies: ["min-time"], workloads: [{ file: "dg.dot", law: SWEEP }] };
  const dir = scratch({ "dg.dot": OWN_LAW, "s.json": scenario });
  const { status, stderr } = allot(dir, "run", "s.json");
  assert.is(status, 2);
  assert.match(stderr, /workloads\[0\]: the rows of dg.dot would differ in law.d, .* Add "override": \["law"\]/);
  assert.not(existsSync(join(dir, "results")));

  const rows = await study({ "dg.dot": OWN_LAW }, [{ file: "dg.dot", law: SWEEP, override: ["law"] }]);
  assert.equal(cells(rows, "law.d", "makespan"), ["0 8", "1 1"]);
  const solved = allotOk(dir, ..."solve dg.dot -m 8 --policy min-time --law power:1 --override law --json".split(" "));
  close(JSON.parse(solved).makespan, 1);
});

test("so is any other pair of cases that differ only in what is not used", async () => {
  const files = {
    "dg.dot": OWN_LAW,
    "bare.dot": "digraph { a [time=1] }",
    "own.mjs": `export default () => (${JSON.stringify({ tasks: [power("a", 8, 0)] })});`,
  };
  const refused = (pattern, ...workloads) => refuses(() => study(files, workloads), pattern);
  await refused(/rows of dg.dot would differ in law.d/, { file: "*.dot", law: SWEEP });
  await refused(/differ in time, .*"override": \["time"\]/, { file: "dg.dot", time: [1, 2] });
  await refused(/differ in law.type/, { file: "dg.dot", law: [LINEAR, { type: "amdahl", s: 0 }] });
  await refused(/workloads\[1\].*differ in law.d/, ...[0, 1].map((d) => ({ file: "dg.dot", law: { ...LINEAR, d } })));
  await refused(/no task is of the kind "x"/, { file: "bare.dot", kinds: { x: { law: SWEEP } } });
  await refused(/"override"/, { graph: { module: "./own.mjs" }, law: SWEEP });
  const kinds = Object.fromEntries(["potrf", "trsm", "syrk", "gemm"].map((kind) => [kind, { law: LINEAR }]));
  await refused(/"kinds" gives each task its law/, { graph: { type: "cholesky", tiles: 3 }, law: SWEEP, kinds });

  const rows = await study(files, [{ graph: { module: "./own.mjs" }, law: SWEEP, override: "law" }]);
  assert.equal(cells(rows, "makespan"), ["8", "1"]);
  await refused(/override: there is no law to put in place/, { file: "dg.dot", override: "law" });
  await refused(/unknown part "laws"/, { file: "dg.dot", law: LINEAR, override: "laws" });
  await refused(/built-in graph has no laws/, { graph: { type: "chain", tasks: 1 }, law: LINEAR, override: "law" });
});

test("a single law that is not used has an empty cell", async () => {
  const workloads = [
    { file: "dg.dot", law: LINEAR },
    { file: "dg.dot", law: SWEEP, override: "law" },
  ];
  const rows = await study({ "dg.dot": OWN_LAW }, workloads);
  assert.equal(cells(rows, "override", "law.d", "makespan"), ["  4.5", "law 0 8", "law 1 1"]);
});

test("a swept law that reaches only some tasks runs, with a warning", async () => {
  const warnings = [];
  const files = { "a.json": { tasks: [power("a", 8, 1), { id: "b", time: 8 }], edges: [["a", "b"]] } };
  assert.equal(cells(await study(files, [{ file: "a.json", law: SWEEP }], warnings), "makespan"), ["9", "2"]);
  assert.match(warnings.join(), /the swept law does not reach 1 task/);
});

/** Two rigid tasks take 3 in a chain, and 2 if the edges were lost. */
const jobs = (a, b) => `id,time\n${a},1\n${b},2\n`;
const edges = (a, b) => `from,to\n${a},${b}\n`;
const pair = (file, partner, id) => ({ [file]: jobs(`${id}1`, `${id}2`), [partner]: edges(`${id}1`, `${id}2`) });
const pairs = (file, partner, more) => [{ file, edges: partner, law: { type: "power", d: 0 }, ...more }];

test("placeholders give a case for each pair of files", async () => {
  const flat = { ...pair("jobs_a.csv", "edges_a.csv", "a"), ...pair("jobs_b.1.csv", "edges_b.1.csv", "b") };
  const named = async (...given) => cells(await study(...given), "workload", "makespan");
  const warnings = [];
  const withStray = { ...flat, "edges_c.csv": edges("x", "y") };
  const usual = pairs("jobs_{name}.csv", "edges_{name}.csv");
  assert.equal(await named(withStray, usual, warnings), ["jobs_a.csv 3", "jobs_b.1.csv 3"]);
  assert.match(warnings.join(), /left out "?edges_c.csv/);
  assert.equal(await named(flat, pairs("./jobs_{n}.{csv,tsv}", "edges_{n}.csv", { name: "{n}" })), ["a 3", "b.1 3"]);

  const inFolders = { ...pair("in/x/1/j.csv", "e/1-x.csv", "a"), ...pair("in/y/2/j.csv", "e/2-y.csv", "b") };
  assert.equal(await named(inFolders, pairs("in/{a}/{b}/j.csv", "e/{b}-{a}.csv")), ["x/1/j.csv 3", "y/2/j.csv 3"]);
  assert.equal(await named(pair("a.csv", "a_edges.csv", "a"), pairs("{n}.csv", "{n}_edges.csv")), ["a.csv 3"]);
  assert.equal(await named(pair("j{n}.csv", "e{n}.csv", "a"), pairs("j{n}.csv", "e{n}.csv")), ["j{n}.csv 3"]);
});

test("scaling takes the file's placeholders, and keeps its own", async () => {
  const graph = 'digraph snakemake_dag { 0[label = "align"] }';
  const files = {
    "a.dot": graph,
    "b.dot": graph,
    "a/align.tsv": "s\th:m:s\n5\t0:00:05\n",
    "b/align.tsv": "s\th:m:s\n7\t0:00:07\n",
  };
  const rows = await study(files, pairs("{run}.dot", undefined, { scaling: "{run}/{rule}.tsv" }));
  assert.equal(cells(rows, "workload", "makespan"), ["a.dot 5", "b.dot 7"]);
});

test("a file without exactly one partner is refused", async () => {
  const files = { ...pair("jobs_a.csv", "edges_a.csv", "a"), "jobs_b.csv": jobs("x", "y") };
  await refuses(() => study(files, pairs("jobs_{n}.csv", "edges_{n}.csv")), /jobs_b.csv has no partner; .*edges_b.csv/);
  await refuses(() => study(files, pairs("jobs_*.csv", "edges_{n}.csv")), /\{n\} must be in "file" too/);
  await refuses(() => study(files, pairs("job_{n}.csv", "edges_{n}.csv")), /no file matches/);
  await refuses(() => study(files, pairs("[z-a]{n}.csv", "edges_{n}.csv")), /no file matches/);
  const twice = { ...pair("x_y_z.csv", "x/y_z.csv", "a"), "x_y/z.csv": edges("a1", "a2") };
  await refuses(() => study(twice, pairs("{a}_{b}.csv", "{a}/{b}.csv")), /could be any of/);
});

test.run();
