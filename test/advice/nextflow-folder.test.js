import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { isNextflowFolder, pipelineOfNextflow } from "#dist/advice/sources/nextflow";
import { refuses, scratch } from "../support/helpers.js";
import { dag, GIB, report, task, trace } from "../support/nextflow.js";

const ALIGN = "RNA:MAP:ALIGN";
const MERGE = "RNA:MERGE";
const GRAPH = dag(`${ALIGN}>${MERGE}`);

/** Two samples are aligned at once, and then merged. */
function runOf({ at = 0, cpus = 4, time = 100, ...fields } = {}) {
  return [
    task(`${ALIGN} (a)`, { at, cpus, time, ...fields }),
    task(`${ALIGN} (b)`, { at, cpus, time, ...fields }),
    task(MERGE, { at: at + time, status: fields.status ?? "COMPLETED" }),
  ];
}

function read(files, { path = ".", ...options } = {}) {
  const warnings = [];
  const pipeline = pipelineOfNextflow(join(scratch(files), path), options, (message) => warnings.push(message));
  return { ...pipeline, said: pipeline.unseen.join("\n"), warnings: warnings.join("\n") };
}

/** A folder with these reports, named 1, 2 and so on, each with its graph. */
function runs(...reports) {
  const pairs = reports.flatMap((text, index) => [
    [`execution_report_${index + 1}.html`, text],
    [`pipeline_dag_${index + 1}.dot`, GRAPH],
  ]);
  return Object.fromEntries(pairs);
}

const timesOf = ({ jobs }, id) => jobs.find((job) => job.id === id).timings.map(({ threads, time }) => [threads, time]);
const edgesOf = ({ graph, jobs }) =>
  jobs.flatMap(({ id }, index) => Array.from(graph.successors(index), (next) => `${id}>${jobs[next].id}`)).sort();
const A = `${ALIGN} (a)`;
const EDGES = [`${A}>${MERGE}`, `${ALIGN} (b)>${MERGE}`];

test("a report and its graph give each job its cpus, times and demands", () => {
  const pipeline = read(runs(report(runOf({ setUp: 2, time: 98, load: 3, memory: 2 * GIB, accelerator: 1 }))));
  const { rule, threads, timings, demands, span } = pipeline.jobs[0];
  assert.equal([pipeline.engine, rule, threads, { ...demands }], ["nextflow", ALIGN, 4, { gpu: 1, memory: 2048 }]);
  assert.equal(timings, [{ threads: 4, time: 98, overhead: 2, cpu: 294, peakMemory: 256, law: undefined }]);
  assert.is(span.ended - span.submitted, 100);
  assert.is(pipeline.jobs[2].demands, undefined, "a peak is no demand");
});

test("the reports are found from the results, from the launch folder, and under Nextflow's own names", () => {
  const text = report(runOf());
  const results = { "out/pipeline_info/execution_report.html": text, "out/pipeline_info/pipeline_dag.dot": GRAPH };
  for (const [files, path] of [
    [results, "out/pipeline_info"],
    [results, "out"],
    [results, "."],
    [results, "out/pipeline_info/execution_report.html"],
    [{ "report-20260101-5.html": text, "dag-20260101-5.dot": GRAPH, "multiqc_report.html": "<html>" }, "."],
    [{ "report.html.1": text, "dag.dot.1": GRAPH }, "."],
  ]) {
    assert.ok(isNextflowFolder(join(scratch(files), path)), path);
    const pipeline = read(files, { path });
    assert.equal([edgesOf(pipeline), pipeline.said, pipeline.warnings], [EDGES, "", ""]);
  }
});

test("other folders are not taken for Nextflow's, and two sets of results are a question", async () => {
  assert.not(isNextflowFolder(scratch({ "report.html": "<html>Snakemake</html>", "trace.txt": "a,b\n1,2" })));
  assert.not(isNextflowFolder(scratch({ "trace-2.txt": trace(runOf()), "trace-4.txt": trace(runOf()) })));
  const text = report(runOf());
  const two = { "a/pipeline_info/report.html": text, "b/pipeline_info/report.html": text };
  await refuses(() => read(two), /several runs; give one of ".*a.pipeline_info", ".*b.pipeline_info"/);
});

test("the fullest run is used; between equals one that ended well, then one that ran its tasks, then the newest", () => {
  const whole = report(runOf());
  const later = report(runOf({ at: 1000 }));
  const chosen = (...reports) => /(\d)\.html$/.exec(read(runs(...reports)).run.file)[1];
  assert.is(chosen(whole, report(runOf({ at: 1000 }).slice(0, 2))), "1");
  assert.is(chosen(whole, report(runOf({ at: 1000 }), { endedWell: false })), "1");
  assert.is(chosen(whole, report([...runOf({ status: "CACHED" }).slice(0, 2), task(MERGE, { at: 1000 })])), "1");
  assert.is(chosen(later, whole), "1");
  assert.is(chosen(whole, report(runOf({ at: 1000 }), { command: "nextflow run x -profile test" })), "1");
  assert.is(chosen(report(runOf().slice(0, 2)), report(runOf(), { command: "nextflow run x -stub-run" })), "1");
  assert.match(read(runs(whole, later)).run.remark, /2 runs.*3 tasks.*report_1.html has as many, but is older/);
  assert.match(read(runs(whole, later), { path: "execution_report_1.html" }).run.file, /_1.html$/);
});

test("a run that failed, or that is far lighter than another, says so", () => {
  assert.match(read(runs(report(runOf(), { endedWell: false }))).run.remark, /may have more steps/);
  const test = report(runOf(), { command: "nextflow run x -profile docker,test" });
  const pipeline = read(runs(test, report(runOf({ time: 9000 }).slice(0, 2))));
  assert.match(pipeline.run.remark, /execution_report_2.html took far longer/);
  assert.match(pipeline.said, /profile test/);
});

test("a cached task has its time and no span", () => {
  const resumed = read(runs(report([...runOf({ status: "CACHED" }).slice(0, 2), task(MERGE, { at: 1000 })])));
  assert.equal([timesOf(resumed, A), resumed.jobs.map(({ span }) => !span)], [[[4, 100]], [true, true, false]]);
  assert.match(resumed.run.remark, /2 cached tasks/);
  const idle = read(runs(report(runOf({ status: "CACHED" }))));
  assert.equal([idle.jobs.some(({ span }) => span), edgesOf(idle)], [false, EDGES]);
  assert.match(idle.said, /nothing to replay/);
});

test("the same task on other cpus makes a curve, and the newest cpus are the present ones", () => {
  const wider = runOf({ at: 1000, cpus: 8, time: 60 });
  const cached = report(runOf({ at: 1000, cpus: 8, time: 60, status: "CACHED" }));
  const pipeline = read(runs(report(runOf()), report(wider.slice(0, 2), { endedWell: false }), cached));
  assert.equal(timesOf(pipeline, A).flat(), [4, 100, 8, 60]);
  assert.equal([pipeline.jobs[0].threads, timesOf(pipeline, MERGE)], [8, [[1, 10]]]);
});

test("a suggested measurement adds its times, and is neither the run nor the present settings", () => {
  const command = "nextflow run x -resume -c measure-1.config";
  const pipeline = read(runs(report(runOf()), report(runOf({ at: 1000, cpus: 8, time: 60 }), { command })));
  assert.equal([timesOf(pipeline, A).flat(), pipeline.jobs[0].threads], [[4, 100, 8, 60], 4]);
});

test("a report in the launch folder adds to those among the results", () => {
  const wider = report(runOf({ at: 1000, cpus: 8, time: 60 }).slice(0, 2));
  const pipeline = read({ "results/pipeline_info/execution_report.html": report(runOf()), "report-2.html": wider });
  assert.equal(timesOf(pipeline, A).flat(), [4, 100, 8, 60]);
});

test("cpus that were changed before a run was resumed also hold for its cached tasks", () => {
  const [cached] = runOf({ status: "CACHED" });
  const presentWith = (fields) => {
    const [, ...rest] = runOf({ at: 1000, cpus: 8, ...fields });
    return read(runs(report([cached, ...rest]))).jobs.map(({ threads }) => threads);
  };
  assert.equal(presentWith({}), [8, 8, 1]);
  assert.equal(presentWith({ attempt: 2 }), [4, 8, 1]);
});

test("other work under the same names makes no curve, and changes no present count", () => {
  for (const [own, other] of [
    [{}, { cpus: 2, time: 120, rchar: GIB / 100 }],
    [{}, { cpus: 2, time: 1 }],
    [{}, { cpus: 8, time: 5 }],
    [{ rchar: "-" }, { cpus: 8, time: 200 }],
    [{ load: 0.5 }, { cpus: 8, time: 40, load: 1.2 }],
  ]) {
    const pipeline = read(runs(report(runOf(own)), report(runOf({ at: 1000, ...other }).slice(0, 2))));
    assert.equal([timesOf(pipeline, A), pipeline.jobs[0].threads], [[[4, 100]], 4]);
    assert.match(pipeline.warnings, /on other cpus.*not used/);
  }
  const slower = read(runs(report(runOf()), report(runOf({ at: 1000, cpus: 8, time: 200 }).slice(0, 2))));
  assert.equal(timesOf(slower, A).flat(), [4, 100, 8, 200]);
});

test("tasks without tags are matched by the data that they read, and not by their numbers", () => {
  const first = [task("P (1)", { cpus: 2, time: 100 }), task("P (2)", { cpus: 2, time: 120, rchar: 2 * GIB })];
  const second = [task("P (1)", { cpus: 4, time: 70, rchar: 2 * GIB }), task("P (2)", { cpus: 4, time: 60 })];
  const files = { "report-1.html": report(first), "report-2.html": report(second) };
  assert.equal(timesOf(read(files, { path: "report-1.html" }), "P (1)").flat(), [2, 100, 4, 60]);
  const grown = { ...files, "report-2.html": report(second.map((each) => ({ ...each, rchar: 1.25 * each.rchar }))) };
  assert.equal(timesOf(read(grown, { path: "report-1.html" }), "P (1)"), [[2, 100]]);
});

test("without a graph that fits, that of another run serves, or else the times", () => {
  const text = report(runOf());
  for (const [files, remark] of [
    [{}, /left no graph, so tasks are taken to wait/],
    [{ "dag.svg": "<svg/>" }, /dag.svg is only a picture/],
    [{ "dag.dot": "digraph {" }, /dag.dot cannot be read/],
    [{ "dag.dot": dag(`${ALIGN}>OTHER`) }, /dag.dot lacks "RNA:MERGE"/],
    [{ "dag-preview.dot": GRAPH }, /that of another run is used: dag-preview.dot/],
  ]) {
    const pipeline = read({ "report.html": text, ...files });
    assert.equal(edgesOf(pipeline), EDGES);
    assert.match(pipeline.said, remark);
  }
});

test("a default trace alone needs its cpus, and says what gives them", async () => {
  const files = { "trace.txt": trace(runOf()), "dag.dot": GRAPH };
  await refuses(() => read(files), /trace.txt: .*how many cpus.*-resume -with-report.*--measured-on/);
  assert.equal(timesOf(read(files, { measuredOn: "ALIGN=6,1" }), A), [[6, 100]]);
  await refuses(() => read(files, { measuredOn: "ALGIN=6,1" }), /no rule "ALGIN"/);
  const beside = read({ ...files, "report-old.html": report(runOf().slice(0, 2)) });
  assert.match(beside.run.remark, /trace.txt has more, but does not state its cpus/);
  await refuses(() => read(runs(report([task(MERGE, { status: "FAILED" })]))), /no task succeeded/);
});

test("the report of a resumed run completes the default trace of the first, which is then replayed", () => {
  const files = { "report-2.html": report(runOf({ status: "CACHED" })), "dag-2.dot": GRAPH };
  const withTrace = (tasks) => read({ ...files, "trace-1.txt": trace(tasks, "name hash status realtime") });
  const pipeline = withTrace(runOf());
  assert.equal([timesOf(pipeline, A), pipeline.jobs.every(({ span }) => span)], [[[4, 100]], true]);
  assert.is(withTrace(runOf({ at: 1000 })).jobs[0].span, undefined, "those are other executions");
});

test("where a report omits its tasks or is cut short, the trace stands in", async () => {
  const quartiles = (value) => ({ q1: value, q2: value, q3: value });
  const summary = [{ process: "ALIGN", cpu: quartiles(350), cpuUsage: quartiles(87.5) }];
  const files = { "report.html": report(null, { summary }), "dag.dot": GRAPH };
  const pipeline = read({ ...files, "trace.txt": trace(runOf()) });
  assert.equal([timesOf(pipeline, A), timesOf(pipeline, MERGE)], [[[4, 100]], [[undefined, 10]]]);
  assert.match(pipeline.said, /lists no tasks.*lacks "cpus", "memory"/);
  await refuses(() => read(files), /more than 10,000, and there is no trace/);
  const cut = {
    "report.html": report(runOf()).slice(0, 400),
    "trace.txt": trace(runOf(), "name status realtime cpus"),
  };
  assert.match(read(cut).warnings, /cut short; its trace is read instead/);
});

test("a cluster shows in the waits or in the ids", () => {
  const isOnCluster = (fields) => read(runs(report(runOf(fields)))).run.isOnCluster;
  assert.equal([{ queue: 0.1 }, { queue: 5 }, { native_id: "77.pbs" }].map(isOnCluster), [false, true, true]);
});

test("failed attempts, wider retries, idle time and near limits of time are said", () => {
  const failed = task(A, { cpus: 2, time: 300, status: "FAILED" });
  const retried = read(runs(report([failed, ...runOf({ at: 300, attempt: 2 })])));
  assert.equal(timesOf(retried, A), [[4, 100]]);
  assert.match(retried.said, /1 attempt of "RNA:MAP:ALIGN" failed.*5 min/);
  assert.match(retried.said, /retry of "RNA:MAP:ALIGN" got more cpus/);
  assert.match(read(runs(report([...runOf().slice(0, 2), task(MERGE, { at: 160 })]))).said, /For 60 s .* no task/);
  assert.match(read(runs(report(runOf({ limit: 150 })))).said, /over half of its limit/);
  assert.is(read(runs(report(runOf({ limit: 250 })))).said, "");
});

test("maxForks shows only where tasks waited beside free cores and memory", () => {
  const inTurn = (fields) => [1, 2, 3].map((i) => task(`P (${i})`, { at: 10 * i, cpus: 2, ...fields }));
  const limitOf = (tasks, graph = dag("P", "WIDE")) =>
    read({ "report.html": report(tasks), "dag.dot": graph }).rules.get("P")?.mostAtOnce;
  const wide = task("WIDE", { cpus: 8, memory: 3 * GIB });
  assert.is(limitOf([wide, ...inTurn()]), 1);
  assert.is(limitOf(inTurn()), undefined, "the machine may have two cores");
  assert.is(limitOf([wide, ...inTurn({ memory: 2 * GIB })]), undefined, "or 3 GiB");
  const feeders = [1, 2, 3].map((i) => task(`WIDE (s${i})`, { time: 10 * i, cpus: 4 }));
  const fed = [1, 2, 3].map((i) => task(`P (s${i})`, { at: 10 * i, cpus: 2 }));
  const crowd = [1, 2, 3, 4].map((i) => task(`LAST (s${i})`, { at: 50, cpus: 4 }));
  assert.is(limitOf([...feeders, ...fed, ...crowd], dag("WIDE>P", "LAST")), undefined, "each began when it was ready");
  const beside = task("WIDE (long)", { time: 40 });
  assert.is(limitOf([wide, beside, ...inTurn()]), undefined, "the queue may hold two tasks");
  const undeclared = trace([wide, ...inTurn()], "name status cpus submit complete realtime");
  assert.is(read({ "trace.txt": undeclared, "dag.dot": dag("P", "WIDE") }).rules.size, 0, "memory may have been short");
});

test("a process whose script lacks its cpus gets no more, and keeps them if it has threads of its own", () => {
  const factsOf = (fields, other = task(MERGE, { at: 100, cpus: 3 })) =>
    read(runs(report([...runOf({ cpus: 12, ...fields }).slice(0, 2), other]))).rules.get(ALIGN);
  for (const script of ["tool in.fq 2> log", "tool --cores 8", "tool 12_S12_L1.fq s-12 in/12 lane12"]) {
    assert.match(factsOf({ script }).fixedBecause, /task\.cpus/, script);
  }
  assert.equal(factsOf({ script: "tool in.fq", load: 1 }), { mostThreads: 12, fixedBecause: undefined });
  for (const script of ["tool -t12", "tool -@ 11", "tool --cores=12", "tool -t $(nproc)", "-"]) {
    assert.is(factsOf({ script }), undefined, script);
  }
  assert.is(factsOf({ script: "tool", env: "OMP_NUM_THREADS=12" }), undefined);
  assert.is(factsOf({ script: "tool", env: "DEBUG=1", cpus: 2, load: 1 }).mostThreads, 2);
  assert.is(factsOf({ script: "run.sh" }, task(MERGE, { cpus: 3, script: "run.sh" })), undefined, "no script has them");
});

test("the memory that a resumed run's cached tasks held at once is known to fit", () => {
  const cached = runOf({ memory: 3 * GIB, status: "CACHED" }).slice(0, 2);
  const resumed = report([...cached, task(MERGE, { at: 5000, memory: GIB })]);
  assert.is(read(runs(resumed)).run.limits.memory, 6 * 1024);
  assert.is(read(runs(report(runOf({ memory: 3 * GIB })))).run.limits, undefined);
});

test("the user's limit on cpus is found in the command, the parameters and the configuration", () => {
  const limitOf = (command, files) => {
    const reports = { "out/pipeline_info/execution_report_2026-01-02_10-00-00.html": report(runOf(), { command }) };
    return read({ ...reports, ...files }).mostThreads;
  };
  const parameters = {
    "out/pipeline_info/params_2026-01-01_10-00-09.json": '{ "max_cpus": 5 }',
    "out/pipeline_info/params_2026-01-02_10-00-09.json": '{ "max_cpus": 16 }',
  };
  const limits = (cpus) => `process { resourceLimits = [ memory: 8.GB,\n cpus: ${cpus} ] }`;
  assert.is(limitOf("nextflow run x"), undefined);
  assert.is(limitOf("nextflow run x --max_cpus 6", parameters), 6);
  assert.is(limitOf("nextflow run x", parameters), 16);
  assert.is(limitOf("nextflow run x -c 'my own.config'", { "my own.config": limits(7) }), 7);
  for (const text of [limits(2), `profiles { big { ${limits(7)} } }`, `/* ${limits(7)} */`]) {
    assert.is(limitOf("nextflow run x", { "nextflow.config": text }), undefined, text);
  }
});

test("the run's command is split into its words by Nextflow's quoting", () => {
  const command = String.raw`nextflow run x --reads '*_{1,2}.fq' --title Ann\'s\ run --note a;$b`;
  const words = ["nextflow", "run", "x", "--reads", "*_{1,2}.fq", "--title", "Ann's run", "--note", "a;$b"];
  assert.equal(read(runs(report(runOf(), { command }))).run.command, words);
});

test.run();
