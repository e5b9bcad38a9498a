// What each task takes from the measurements of its own job, and of the others of its kind.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fitCurves } from "#dist/formats/measurements/curves";
import { readInstance } from "#dist/formats/read-instance";
import { benchmark, dag, joined, lines, written } from "../support/joining.js";

const timesOf = (times) => new Map(Object.entries(times).map(([count, time]) => [Number(count), time]));
const rounded = (times) => Object.fromEntries([...times].map(([count, time]) => [count, Number(time.toFixed(6))]));

test("counts are linked through the jobs that share them", () => {
  const [linked, alone] = fitCurves([{ 12: 500 }, { 2: 80, 4: 40 }, { 4: 20, 8: 15 }].map(timesOf));
  assert.equal(rounded(linked.jobs.get(1)), { 2: 80, 4: 40, 8: 30 });
  assert.equal(rounded(linked.jobs.get(2)), { 2: 40, 4: 20, 8: 15 });
  assert.equal(rounded(linked.typical), { 2: 60, 4: 30, 8: 22.5 });
  assert.equal([[...alone.jobs.keys()], rounded(alone.typical)], [[0], { 12: 500 }]);
});

test("a large sample that was retried on more threads is no curve", () => {
  const files = {
    "dag.dot": dag("align sample=A", "align sample=B", "align sample=large", "align sample=new"),
    ...{ "b/A.6.tsv": benchmark(10), "b/B.6.tsv": benchmark(30), "b/large.12.tsv": benchmark(500) },
  };
  const renamed = Object.entries(files).map(([path, text]) => [path.replace("b/", "align/"), text]);
  const { times, warnings } = joined(Object.fromEntries(renamed), { scaling: "{rule}/{sample}.{threads}.tsv" });
  assert.equal(times, [{ 6: 10 }, { 6: 30 }, { 12: 500 }, { 6: 20 }]);
  assert.match(warnings, 'different jobs of "align" ran on different counts of threads');
});

test("jobs of one task's name on counts of their own are that task's runs", () => {
  const sacct = lines("JobID|JobName|Elapsed|AllocCPUS", "1|solve|01:00|1", "2|solve|00:40|2");
  const { times } = joined({ "g.dot": "digraph { solve }", "s.txt": sacct }, { scaling: "s.txt" });
  assert.equal(times, [{ 1: 60, 2: 40 }]);
});

test("jobs that differ in a wildcard, or that share a count, are not one task's runs", () => {
  const samples = { "dag.dot": dag("align"), "align/A.6.tsv": benchmark(10), "align/large.12.tsv": benchmark(500) };
  assert.equal(joined(samples, { scaling: "{rule}/{sample}.{threads}.tsv" }).times, [{ 6: 10 }]);
  const sacct = lines("JobID|JobName|Elapsed|AllocCPUS", "1|solve|00:10|6", "2|solve|00:30|6", "3|solve|09:00|12");
  assert.equal(joined({ "g.dot": "digraph { solve }", "s.txt": sacct }, { scaling: "s.txt" }).times, [{ 6: 20 }]);
});

test("with between only, one measurement allows one size", () => {
  const extended = lines("s\th:m:s\trule_name\tthreads", "10\t0:00:10\tshell\t2");
  for (const files of [{ "dag.dot": dag("shell"), "b.tsv": extended }, { "b.tsv": extended }]) {
    const { args, warnings } = written(files, { scaling: "dag.dot" in files ? "b.tsv" : [], between: "only" });
    const instance = readInstance(args[0], { ...args[1], processors: 8, onWarning: args[2] });
    assert.equal([[...instance.sizes(0)], instance.time(0, 2)], [[2], 10]);
    assert.not.match(warnings.join(), /is not used|default/);
  }
});

/** Three tasks of one kind, joined with the rows of a table. */
function ofKind(rows, { header = "id,kind,time", ownTime, ...options } = {}) {
  const tasks = ["a", "b", "c"].map((id) => ({ id, kind: "align", time: id === "c" ? ownTime : undefined }));
  const found = joined(
    { "i.json": { nodes: tasks, links: [] }, "m.csv": lines(header, ...rows) },
    { scaling: "m.csv", ...options },
  );
  return { ...found, seconds: found.times.map((times) => times?.[1] ?? null) };
}

test("rows that name tasks by id give their kind its typical time", () => {
  const { seconds, warnings } = ofKind(["a,align,10", "b,align,30"]);
  assert.equal(seconds, [10, 30, 20]);
  assert.match(warnings, /1 job without a measurement .* typical size: "c"/);
  assert.equal(ofKind(["a,10", "b,30"], { header: "id,time" }).seconds, [10, 30, 20]);
});

test("a stray row is one of several, and a row for the kind outweighs them all", () => {
  const stray = ofKind(["a,align,10", "b,align,30", "x,align,80"]);
  assert.equal(stray.seconds, [10, 30, 40]);
  assert.match(stray.warnings, 'typical size: "c"');
  const stated = ofKind(["a,align,10", "x,align,80", "align,align,7"]);
  assert.equal(stated.seconds, [10, 7, 7]);
  assert.not.match(stated.warnings, "typical");
});

test("rows for single tasks replace neither the graph's time nor the user's", () => {
  assert.equal(ofKind(["a,align,10", "b,align,30", "x,align,80"], { ownTime: 5 }).seconds, [10, 30, 5]);
  assert.equal(ofKind(["a,align,10", "b,align,30"], { time: 5 }).seconds, [10, 30, null]);
});

test("a row with an empty id is for its kind", () => {
  const tasks = [
    { id: "a", kind: "align" },
    { id: "b", kind: "align" },
    { id: "c", kind: "call" },
  ];
  const table = lines("id,kind,time", "a,align,10", ",align,7", ",call,3");
  assert.equal(joined({ "i.json": { tasks }, "m.csv": table }, { scaling: "m.csv" }).times, [
    { 1: 10 },
    { 1: 7 },
    { 1: 3 },
  ]);
});

test("a row without a time gives its demands, and a task's own row goes before its kind's", () => {
  const gpusOf = (...rows) => {
    const { workflow } = ofKind(rows, { header: "id,kind,time,gpus", ownTime: 5 });
    return workflow.ids.map((_, task) => workflow.limits.resources[task]?.gpu.base);
  };
  assert.equal(gpusOf("a,align,10,1", "b,align,,4", "c,align,,2"), [1, 4, 2]);
  assert.equal(gpusOf("a,align,10,1", "b,align,,4", "align,align,,3"), [1, 4, 3]);
});

test("speedups from one file and a time from another make a table", () => {
  const withTime = (row) => {
    const files = { "g.dot": "digraph { a }", "s.csv": lines("id,threads,speedup", "a,1,1", "a,2,2", "a,8,4") };
    return joined({ ...files, "t.csv": lines("id,threads,seconds", row) }, { scaling: ["s.csv", "t.csv"] }).times;
  };
  assert.equal(withTime("a,2,10"), [{ 1: 20, 2: 10, 8: 5 }]);
  assert.throws(() => withTime("a,3,10"), /speedups and times, but on no common size/);
});

test("rows that a second id column tells apart still name their task", () => {
  const files = { "g.dot": "digraph { ALIGN }", "m.csv": lines("rule,size,time", "ALIGN,10,9", "ALIGN,20,19") };
  assert.equal(joined(files, { scaling: "m.csv", columns: "id=rule,size" }).times, [{ 1: 14 }]);
});

test("--time-attribute reaches the measurements where the graph has no such field", () => {
  const files = { "g.dot": "digraph { a }", "m.csv": lines("id,time,cold", "a,9,12") };
  assert.equal(joined(files, { scaling: "m.csv", timeAttribute: "cold" }).times, [{ 1: 12 }]);
});

test.run();
