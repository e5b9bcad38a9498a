// How the path of a file of measurements is cut into a rule and its wildcards.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { filesAlone } from "#dist/formats/measurements/path-choice";
import { measuredFiles } from "#dist/formats/measurements/paths";
import { benchmark, dag, joined, lines, written } from "../support/joining.js";

/** The time of each job, from benchmarks that are given by their paths and were measured on one thread. */
function secondsOf(graph, benchmarks, scaling, options = {}) {
  const files = Object.entries(benchmarks).map(([path, time]) => [
    path,
    typeof time === "number" ? benchmark(time) : time,
  ]);
  const found = joined({ "dag.dot": graph, ...Object.fromEntries(files) }, { scaling, measuredOn: 1, ...options });
  return { ...found, seconds: found.times.map((times) => times?.[1] ?? null) };
}

test("a wildcard holds a slash where the graph has that value", () => {
  const graph = dag("align sample=run1/A", "align sample=run2/A");
  const files = { "b/align/run1/A.tsv": 10, "b/align/run2/A.tsv": 30 };
  for (const scaling of ["b/{rule}/{sample}.tsv", "b/align/{sample}.tsv", "b", "b/align"]) {
    const { seconds, warnings } = secondsOf(graph, files, scaling);
    assert.equal(seconds, [10, 30], scaling);
    assert.not.match(warnings, "typical");
  }
});

test("without a graph, deeper files are listed, but read only if there are no others", () => {
  const { dir } = written({ "b/align/A.tsv": benchmark(1), "b/align/x/B.tsv": benchmark(2) });
  const pattern = join(dir, "b/{rule}/{sample}.tsv");
  assert.equal(
    measuredFiles(pattern).map(({ inner }) => inner),
    ["align/A.tsv", "align/x/B.tsv"],
  );
  assert.equal(
    filesAlone(pattern).map(({ key }) => key),
    ["align (sample A)"],
  );
});

test("a deeper file that is no job of the graph does not match a pattern", () => {
  const files = { "b/align/A.tsv": 10, "b/align/old/A.tsv": 900, "b/align/x/B.tsv": 30 };
  const graph = dag("align sample=A", "align sample=x/B", "align sample=C");
  assert.equal(secondsOf(graph, files, "b/{rule}/{sample}.tsv").seconds, [10, 30, 20]);
});

test("with a graph of rules, a wildcard holds a slash where the rule has no other file", () => {
  const files = { "b/align/r1/A.tsv": 10, "b/align/r2/A.tsv": 30, "b/call/A.tsv": 5, "b/call/old/A.tsv": 900 };
  assert.equal(secondsOf(dag("align", "call"), files, "b/{rule}/{sample}.tsv").seconds, [20, 5]);
});

test("the graph's rules and values say where a name is cut", () => {
  const graph = dag("bwa sample=A", "bwa sample=B_1", "bwa_mem sample=A", "bwa_mem sample=B_1");
  const files = { "b/bwa_A.tsv": 1, "b/bwa_B_1.tsv": 2, "b/bwa_mem_A.tsv": 3, "b/bwa_mem_B_1.tsv": 4 };
  for (const scaling of ["b/{rule}_{sample}.tsv", "b/{rule}_{other}.tsv", "b", "b/*.tsv"]) {
    assert.equal(secondsOf(graph, files, scaling).seconds, [1, 2, 3, 4], scaling);
  }
  const ruleLast = {
    "b/A-bwa.benchmark.txt": 1,
    "b/B_1.bwa.txt": 2,
    "b/A_bwa_mem.txt": 3,
    "b/B_1_bwa_mem_benchmark.txt": 4,
  };
  assert.equal(secondsOf(graph, ruleLast, "b").seconds, [1, 2, 3, 4]);
});

test("two wildcards are cut where the graph has a job", () => {
  const graph = dag("map sample=A unit=x_1", "map sample=B_2 unit=y");
  const files = { "b/map/A_x_1.tsv": 1, "b/map/B_2_y.tsv": 2 };
  for (const scaling of ["b/{rule}/{sample}_{unit}.tsv", "b"]) {
    assert.equal(secondsOf(graph, files, scaling).seconds, [1, 2], scaling);
  }
});

test("of two cuts into known values, that of a job wins", () => {
  const graph = dag("map sample=A unit=x_1", "map sample=A_x unit=2", "map sample=B unit=1");
  const files = { "b/map/A_x_1.tsv": 1, "b/map/A_x_2.tsv": 2, "b/map/B_1.tsv": 6 };
  assert.equal(secondsOf(graph, files, "b/{rule}/{sample}_{unit}.tsv").seconds, [1, 2, 6]);
});

test("a sample that is named like a rule stays a sample", () => {
  const graph = dag("call sample=all", "call sample=B", "all");
  assert.equal(secondsOf(graph, { "b/call/all.tsv": 1, "b/call/B.tsv": 2 }, "b").seconds, [1, 2, null]);
});

test("a longer name that the graph does not know is no job of a shorter one", () => {
  const files = { "b/align/A.tsv": 10, "b/align/A_1.tsv": 50, "b/merge.tsv": 3, "b/merge_index.tsv": 900 };
  const { seconds, warnings } = secondsOf(dag("align sample=A", "align sample=B", "merge"), files, "b");
  assert.equal(seconds, [10, 30, 3]);
  assert.match(warnings, 'no task has the id or kind "b/merge_index"');
});

test("a graph of rules cuts a name only in a folder that has no plainer way", () => {
  const graph = dag("bwa_mem", "merge", "qc");
  const flat = { "b/bwa_mem_A.tsv": 10, "b/bwa_mem_B.tsv": 30, "b/merge.tsv": 3 };
  assert.equal(secondsOf(graph, flat, "b").seconds, [20, 3, null]);
  assert.equal(secondsOf(graph, { "b/bwa_mem/A.tsv": 10, "b/qc_summary.tsv": 900 }, "b").seconds, [10, null, null]);
});

test("a path that could name two jobs is left out, and both are named", () => {
  const graph = dag("bwa", "bwa_mem");
  for (const scaling of ["b/{rule}_{sample}.tsv", "b"]) {
    const { seconds, warnings } = secondsOf(graph, { "b/bwa_A.tsv": 1, "b/bwa_mem_A.tsv": 900 }, scaling);
    assert.equal(seconds, [1, null], scaling);
    assert.match(warnings, /could name "bwa \(.*mem_A\)" or "bwa_mem \(.*A\)"; left out 1 such file/);
    assert.throws(() => secondsOf(graph, { "b/bwa_mem_A.tsv": 900 }, scaling), /could name .* snakemake --dag/);
  }
});

test("each file goes to the pattern that gives it a known rule, in either order", () => {
  const files = {
    "dag.dot": dag("align sample=A", "align sample=B", "merge"),
    ...{ "b/align.A.t2.tsv": benchmark(100), "b/align.B.t2.tsv": benchmark(60), "b/merge.t4.tsv": benchmark(5) },
  };
  const patterns = ["b/{rule}.{sample}.t{threads}.tsv", "b/{rule}.t{threads}.tsv"];
  for (const scaling of [patterns, patterns.toReversed()]) {
    const { times, warnings } = joined(files, { scaling });
    assert.equal(times, [{ 2: 100 }, { 2: 60 }, { 4: 5 }]);
    assert.not.match(warnings, "no task has");
  }
});

test("the threads in a path do not make two jobs of one", () => {
  const files = { "dag.dot": dag("align"), "b/align.t2.tsv": benchmark(100), "b/align.t4.tsv": benchmark(60) };
  assert.equal(joined(files, { scaling: "b/*.t{threads}.tsv" }).times, [{ 2: 100, 4: 60 }]);
});

test("a folder may hold other files, but not a damaged benchmark", () => {
  const graph = dag("align sample=A", "align sample=B");
  const others = {
    "b/align/A.log": "[main] Real time: 3 sec\n{",
    "b/plot.png": "\0\0\x01PNG",
    "b/dag.dot": graph,
    "b/empty": "",
  };
  const files = { "b/align/A.tsv": 10, "b/align/B.tsv": 30, ...others };
  const { seconds, warnings } = secondsOf(graph, files, "b");
  assert.equal(seconds, [10, 30]);
  assert.match(warnings, "left out 4 files that cannot be read as measurements, such as /b/align/A.log");
  assert.match(warnings, 'Also "dag.dot", "empty", "plot.png"');
  assert.throws(() => secondsOf(graph, { ...files, "b/align/B.tsv": benchmark("soon") }, "b"), /B\.tsv.*soon/);
  assert.throws(() => secondsOf(graph, files, ["b/align/A.tsv", "b/empty"]), /empty/);
});

test("rows that a column tells apart stay apart", () => {
  const table = (column, first, second) =>
    lines(`s\th:m:s\t${column}`, `10\t0:00:10\t${first}`, `1000\t0:16:40\t${second}`);
  const samples = dag("align sample=A", "align sample=B");
  assert.equal(secondsOf(samples, { "b/align.tsv": table("sample", "A", "B") }, "b").seconds, [10, 1000]);
  const tools = "digraph { fast -> slow }";
  assert.equal(secondsOf(tools, { "all.tsv": table("tool", "fast", "slow") }, "all.tsv").seconds, [10, 1000]);
});

test("one job is one job, however its sources spell it", () => {
  const extended = lines("s\th:m:s\trule_name\twildcards\tthreads", "60\t0:01:00\talign\t{'sample': 'A'}\t4");
  const files = { "b/align/A.tsv": benchmark(100), "b/align/B.tsv": benchmark(50), "new.tsv": extended };
  const expected = [
    { 2: 100, 4: 60 },
    { 2: 50, 4: 30 },
  ];
  for (const graph of [dag("align sample=A", "align sample=B"), dag("align")]) {
    for (const old of ["b", "b/{rule}/{s}.tsv"]) {
      const options = { scaling: [old, "new.tsv"], measuredOn: 2, isPipeline: true };
      assert.equal(joined({ "dag.dot": graph, ...files }, options).times, expected, old);
    }
  }
});

test("two jobs whose values are the same in another order stay two", () => {
  const graph = dag("diff one=A other=B", "diff one=B other=A", "index sample=A", "index sample=B");
  const files = { "b/diff/A-B.tsv": 1, "b/diff/B-A.tsv": 2, "c/index/A.tsv": 3, "c/index/B.tsv": 4 };
  assert.equal(secondsOf(graph, files, ["b/{rule}/{one}-{other}.tsv", "c"]).seconds, [1, 2, 3, 4]);
});

test.run();
