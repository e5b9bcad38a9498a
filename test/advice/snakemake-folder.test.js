import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { isSnakemakeFolder, pipelineOfSnakemake } from "#dist/advice/sources/snakemake";
import { refuses, scratch } from "../support/helpers.js";
import { benchmark, job, log, logName, logs } from "../support/snakemake.js";

const read = (files, path = ".") => pipelineOfSnakemake(join(scratch(files), path), {}, () => {});
const idsOf = ({ jobs }) => jobs.map(({ id }) => id);
const edgesOf = ({ graph, jobs }) => Array.from(graph.edges(), ([from, to]) => `${jobs[from].id}>${jobs[to].id}`);
const timingsOf = ({ jobs }) => jobs[0].timings.map(({ threads, time, cpu }) => [threads, time, cpu]);
const said = ({ unseen }) => unseen.join("\n");

const align = (time, fields) => job("align", 0, time, { output: "a.bam", threads: 4, benchmark: "b.tsv", ...fields });
const call = (at, fields) => job("call", at, 20, { input: "a.bam", output: "a.vcf", ...fields });
const FULL = log([align(100), call(100)]);
const TRIAL = log([align(60, { threads: 8 })]);
const rules = (...names) => names.map((name) => `rule ${name}:\n    script: "x.py"\n`).join("");

test("a folder, its .snakemake and its logs all give the fullest run, and a log gives its own", () => {
  const files = logs(FULL, TRIAL, "");
  for (const path of [".", ".snakemake", ".snakemake/log"]) {
    const pipeline = read(files, path);
    assert.equal(edgesOf(pipeline), ["align>call"]);
    assert.match(pipeline.run.file, "2025-01-01");
    assert.is(pipeline.run.remark, "Of the 2 runs in which jobs succeeded, it has the most jobs.");
    assert.is(pipeline.run.cores, 8);
  }
  assert.equal(idsOf(read(files, logName(2))), ["align"]);
  assert.not(isSnakemakeFolder(scratch({ "b.tsv": benchmark([1, 1]) })));
});

test("a folder with no run to replay says why", async () => {
  await refuses(() => read({ Snakefile: "" }), /there is no log in .*run Snakemake here once/);
  await refuses(() => read(logs(log([], { unstarted: ["a"] }), "Building DAG of jobs...\n")), /with --quiet/);
});

test("a benchmark gives the CPU time and the finer time, of all its repeats", () => {
  const [timing] = read({ ...logs(FULL), "b.tsv": benchmark([98.5, 350]) }).jobs[0].timings;
  assert.equal(timing, { threads: 4, time: 98.5, overhead: 1.5, cpu: 350, peakMemory: 500 });
  const repeated = read({ ...logs(FULL), "b.tsv": benchmark([49, 170], [50, 180]) });
  assert.equal(timingsOf(repeated), [[4, 99, 350]]);
  assert.match(said(repeated), "count every repeat");
});

test("an overwritten benchmark belongs to the run that wrote it, and a kept copy to the one before", () => {
  const files = { ...logs(FULL, TRIAL), "b.tsv": benchmark([60, 400]) };
  const pipeline = read(files);
  assert.equal(timingsOf(pipeline), [
    [4, 100, undefined],
    [8, 60, 400],
  ]);
  assert.is(pipeline.jobs[0].threads, 4);
  const kept = join(read(logs(FULL)).setup.keepBenchmarksIn, "b.tsv");
  assert.equal(timingsOf(read({ ...files, [kept]: benchmark([100, 350]) })), [
    [4, 100, 350],
    [8, 60, 400],
  ]);
});

test("of two runs that took equally long, the later wrote the benchmark", () => {
  const files = { ...logs(FULL, log([align(100, { threads: 8 })])), "b.tsv": benchmark([100, 400]) };
  assert.equal(timingsOf(read(files)), [
    [4, 100, undefined],
    [8, 100, 400],
  ]);
});

test("a benchmark that a quiet or unknown run wrote is not used", () => {
  const afterQuiet = read({ ...logs(FULL, log([], { unstarted: ["align"] })), "b.tsv": benchmark([80, 600]) });
  assert.equal(timingsOf(afterQuiet), [[4, 100, undefined]]);
  assert.match(said(afterQuiet), "fit no run's times");
  for (const time of [50, 110]) {
    assert.equal(timingsOf(read({ ...logs(FULL), "b.tsv": benchmark([time, 300]) })), [[4, 100, undefined]]);
  }
});

test("another run's time makes no curve if its work or its data were other", () => {
  const others = [
    log([align(60, { threads: 8, reason: "Code has changed since last execution" })]),
    log([align(60, { threads: 8, input: "more.fq" })]),
    log([align(60, { threads: 8 })], { header: ["Provided cluster nodes: 5"] }),
    log([align(600, { threads: 8 }), { ...call(600), time: 200 }]),
  ];
  for (const other of others) assert.is(read(logs(FULL, other), logName(1)).jobs[0].timings.length, 1);
});

test("a run that only touched the files is not chosen", () => {
  assert.match(read(logs(FULL, log([align(0), { ...call(0), time: 1 }]))).run.file, "2025-01-01");
});

test("a failed run is one pipeline with the run that finished it, but not with new rules", () => {
  const failed = log([align(100), job("qc", 0, 9), job("qc2", 0, 9), call(100, { ends: "error" })]);
  const pipeline = read(logs(failed, log([call(1000), job("extra", 1000, 5)])));
  assert.equal(idsOf(pipeline), ["align", "qc", "qc2", "call"]);
  assert.equal(edgesOf(pipeline), ["align>call"]);
  assert.equal(
    pipeline.jobs.map(({ span }) => span !== undefined),
    [true, true, true, false],
  );
  assert.match(pipeline.run.remark, "It failed. The advice takes 1 more job");
  assert.match(said(read(logs(failed))), 'leave out 1 job that no run finished, of "call"');
});

test("a resumed run takes from the failed one the jobs whose files it needed", () => {
  const failed = log([align(100), job("old", 0, 5, { output: "old.txt" })], { unstarted: ["call"] });
  const resumed = log([call(1000), job("plot", 1020, 5, { input: "a.vcf" }), job("qc", 1000, 5)]);
  assert.equal(idsOf(read(logs(failed, resumed))), ["align", "call", "qc", "plot"]);
  const renamed = read({ ...logs(failed, resumed), Snakefile: rules("map", "call", "plot", "qc") });
  assert.equal(idsOf(renamed), ["call", "qc", "plot"]);
  assert.match(said(renamed), 'up to date or not asked for in this run: all of "map"');
});

test("a run of an older workflow gives way, and its rules get no setting", () => {
  const old = log([job("x", 0, 50), job("y", 0, 50), align(100)]);
  const Snakefile = rules("align", "call");
  assert.equal(idsOf(read({ ...logs(old, FULL), Snakefile })), ["align", "call"]);
  const alone = read({ ...logs(old), Snakefile });
  assert.match(alone.rules.get("x").fixedBecause, "no such rule");
  assert.match(said(alone), "another version of the workflow");
});

test("on a cluster, a benchmark tells the work from the queue", () => {
  const remote = log([align(500), call(500)], { header: ["Provided cluster nodes: 5"] });
  const pipeline = read({ ...logs(remote), "b.tsv": benchmark([100, 350]) });
  const { span, timings } = pipeline.jobs[0];
  assert.equal([span.started - span.submitted, timings[0].time, timings[0].overhead], [400, 100, 0]);
  assert.ok(pipeline.run.isOnCluster);
  assert.match(said(pipeline), "The times of 1 job without a benchmark include the wait");
});

test("threads that were cut down to the cores are known from the Snakefile, or doubted", () => {
  const withThreads = (threads) => ({
    ...logs(TRIAL),
    Snakefile: `rule align:\n  threads: ${threads}\n  script: "x"\n`,
  });
  const { jobs } = read(withThreads(24));
  assert.equal([jobs[0].threads, jobs[0].timings[0].threads], [24, 8]);
  assert.match(said(read(withThreads("workflow.cores"))), "got all the run's cores");
  assert.not.match(said(read(withThreads(8))), "got all the run's cores");
});

test("the run's limits, demands and pipes are in the pipeline", () => {
  const map = job("map", 0, 10, { output: "p (pipe)", resources: "gpu=1, runtime=5, tmpdir=/tmp", group: 1 });
  const jobs = [map, job("sort", 0, 10, { input: "p", group: 1 }), job("other", 0, 10)];
  const pipeline = read(
    logs(log(jobs, { header: ["Provided cores: 8", "Provided resources: gpu=1, mem_mb=1048576"] })),
  );
  assert.equal({ ...pipeline.limits }, { gpu: 1, memory: 1e6 });
  assert.equal(pipeline.setup.resources, ["gpu=1", "mem_mb=1048576"]);
  assert.equal({ ...pipeline.jobs[0].demands }, { gpu: 1 });
  assert.equal(
    pipeline.jobs.map(({ pipe }) => pipe),
    [0, 0, undefined],
  );
});

test("the Snakefile names the rule behind a message, whose threads are left alone", () => {
  const rule = (name, message) => `rule ${name}:\n  threads: 3\n  message: "${message}"\n  shell: "x {threads}"\n`;
  const Snakefile = rule("align", "Aligning {input} now") + rule("call", "Calling {wildcards.s}");
  const pipeline = read({
    ...logs(log([job("align", 0, 9, { message: "Aligning a.fq now" }), job("call", 9, 9, { message: "Calling A" })])),
    Snakefile,
  });
  assert.equal(
    pipeline.jobs.map(({ rule, threads }) => `${rule} ${threads}`),
    ["align 3", "call 3"],
  );
  assert.match(pipeline.rules.get("align").fixedBecause, "message:");
});

test("checkpoints, skipped jobs and missing benchmarks are said", () => {
  assert.match(said(read(logs(log([align(50, { keyword: "checkpoint" })])))), 'follow the checkpoint "align"');
  assert.match(said(read(logs(log([align(50, { id: 3 }), call(50, { id: 0 })])))), "at least 2 jobs");
  assert.match(said(read(logs(log([align(50, { benchmark: undefined })])))), 'give "align" a benchmark: line');
  assert.is(said(read({ ...logs(FULL), "b.tsv": benchmark([99, 350]) })), "");
});

test("a trial that is as full as the run before it does not set the present count", () => {
  const files = logs(log([align(100)]), TRIAL);
  assert.is(read(files).jobs[0].threads, 8);
  const kept = join(".snakemake/kept-benchmarks", basename(logName(1)), "b.tsv");
  assert.is(read({ ...files, [kept]: benchmark([100, 350]) }).jobs[0].threads, 4);
});

test("a run that held more threads than its cores is not replayed on those cores", () => {
  const wide = (count) =>
    read(logs(log(["a", "b", "c"].slice(0, count).map((rule) => job(rule, 0, 50, { threads: 4 })))));
  assert.equal([wide(2).run.cores, wide(3).run.cores], [8, undefined]);
  assert.match(said(wide(3)), "given 8 cores, but held 12 threads at once");
});

test("counts that the run had in place of the Snakefile's are kept, and said", () => {
  const withThreads = (count) =>
    read({ ...logs(log([align(100)])), Snakefile: `rule align:\n  threads: ${count}\n  script: "x"\n` });
  assert.equal([withThreads(2).setup.setThreads, withThreads(4).setup.setThreads], [["align=4"], []]);
  assert.match(said(withThreads(2)), 'The run had "align=4"');
});

test("a few whole seconds make no curve", () => {
  const countOf = (time) =>
    read(logs(log([align(time)]), log([align(2, { threads: 8 })])), logName(1)).jobs[0].timings.length;
  assert.equal([countOf(4), countOf(5)], [1, 2]);
});

test("a run that completed is not resumed by the next", () => {
  const later = log([call(1000), job("qc", 1000, 30)]);
  assert.equal(idsOf(read(logs(log([align(100)]), later))), ["call", "qc"]);
});

test.run();
