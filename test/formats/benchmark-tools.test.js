// hyperfine, Google Benchmark and Snakemake's benchmarks.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readFile } from "#dist/formats/read-file";
import { parseColumns } from "#dist/formats/fields/account";
import { followAdvice } from "../support/following.js";
import { close, refuses, scratch } from "../support/helpers.js";

/** `curves` has each task's times by thread count. */
function read(text, columns = {}) {
  const warnings = [];
  const settings = { columns: parseColumns(columns, "columns"), matched: new Set(), speed: 1 };
  const { format, measurements } = readFile(join(scratch({ f: text }), "f"), settings, (each) => warnings.push(each));
  const curves = {};
  for (const { key, processors, time } of measurements) ((curves[key] ??= {})[processors ?? "?"] ??= []).push(time);
  return { format, measurements, curves, warnings: warnings.join("\n") };
}

const hyperfine = (...rows) =>
  JSON.stringify({ results: rows.map(([command, mean, parameters]) => ({ command, mean, stddev: 0, parameters })) });

/** What `hyperfine -L threads 1,2 COMMANDS` exports, where command number n takes 10 n seconds on one thread. */
const scan = (...commands) =>
  [1, 2].flatMap((threads) =>
    commands.map((command, index) => [
      command.replaceAll("{threads}", threads),
      (10 * (index + 1)) / threads,
      { threads: String(threads) },
    ]),
  );

test("hyperfine: each command of a scan is a task, in any order of the rows", () => {
  for (const commands of [
    ["pack -j {threads}", "squeeze -j {threads}"],
    ["pack -1 -j{threads}", "pack -2 -j{threads}"],
    ["first", "second"],
  ]) {
    const expected = { [commands[0]]: { 1: [10], 2: [5] }, [commands[1]]: { 1: [20], 2: [10] } };
    assert.equal(read(hyperfine(...scan(...commands))).curves, expected);
    assert.equal(read(hyperfine(...scan(...commands).sort((a, b) => a[1] - b[1]))).curves, expected);
  }
});

test("hyperfine: one command stays one task, however its text varies", () => {
  const curve = { task: { 1: [10], 2: [5] } };
  assert.equal(read(hyperfine(...scan("pack -j {threads} --buffer {threads}00 in1"))).curves, curve);
  assert.equal(read(hyperfine(["serial", 10, { threads: "1" }], ["pair", 5, { threads: "2" }])).curves, curve);
  assert.equal(read(hyperfine(...scan("pack {threads}", "pack {threads}"))).curves.task[1], [10, 20]);
});

test("hyperfine: two programs on different counts are no curve", () => {
  const { curves } = read(hyperfine(["pack -j1", 10, { threads: "1" }], ["squeeze -j2", 50, { threads: "2" }]));
  assert.equal(Object.values(curves), [{ 1: [10] }, { 2: [50] }]);
});

test("hyperfine: 0 threads, and a reference without any, are left out with a count", () => {
  const more = [
    ["pack -j0", 1, { threads: "0" }],
    ["pack -j-1", 1, { threads: "-1" }],
    ["old-pack", 99],
  ];
  const { curves, warnings } = read(hyperfine(...more, ...scan("pack -j{threads}")));
  assert.equal(curves, { task: { 1: [10], 2: [5] } });
  assert.match(warnings, "left out 3 commands whose number of threads is 0");
  assert.equal(read(hyperfine(["a --threads=0", 1], ["a --threads=1", 8])).curves, { task: { 1: [8] } });
});

test("hyperfine: another parameter makes other tasks, unless it is declared a repeat", () => {
  const rows = ["1", "2"].flatMap((threads) =>
    ["1", "2"].map((salt) => [`hash -j ${threads} -s ${salt}`, 12 / threads + Number(salt), { threads, salt }]),
  );
  assert.equal(read(hyperfine(...rows)).curves, { 1: { 1: [13], 2: [7] }, 2: { 1: [14], 2: [8] } });
  assert.equal(read(hyperfine(...rows), "repeat=salt").curves, { task: { 1: [13, 14], 2: [7, 8] } });
});

test("hyperfine: a parameter that is no number counts no threads", () => {
  const { curves } = read(hyperfine(["gcc a.c", 3, { cc: "gcc" }], ["tcc a.c", 1, { cc: "tcc" }]));
  assert.equal(Object.keys(curves), ["gcc a.c", "tcc a.c"]);
});

const google = (context, ...rows) =>
  JSON.stringify({
    context,
    benchmarks: rows.map(([name, time, more]) => ({ name, real_time: time, time_unit: "s", ...more })),
  });

const GOOGLE_HEADER =
  "name,iterations,real_time,cpu_time,time_unit,bytes_per_second,items_per_second,label,error_occurred,error_message";

test("Google Benchmark: ->Threads(n) gets the notice of the library's version", () => {
  const rows = [1, 2].map((threads) => [`sum/real_time/threads:${threads}`, 4, { threads }]);
  const noticeIn = (version) => read(google({ library_version: version }, ...rows)).warnings;
  for (const version of ["v1.9.0", "v1.10.2", "2.0.0"]) assert.match(noticeIn(version), /own; since version 1\.9/);
  for (const version of ["v1.8.5", undefined]) assert.match(noticeIn(version), /own; before version 1\.9/);
  assert.match(noticeIn("v0.0.0"), /Since version 1\.9.*Before it/);
  assert.is(read(google({}, ["sum/threads:2", 4, { threads: 1 }])).warnings, "");
});

test("Google Benchmark: old files have no field for the threads", async () => {
  const old = google({}, ["set/8", 1], ["set/64", 7]);
  assert.equal(read(old, "processors=threads").curves, { "set/8": { 1: [1] }, "set/64": { 1: [7] } });
  assert.equal(read(google({}, ["set", 2])).curves, { set: { 1: [2] } });
  await refuses(() => read(google({}, ["set", 2]), "processors=name"), /the names hold no number/);
});

test("Google Benchmark: CSV, below its chatter, without aggregates and failures", () => {
  const { format, curves, warnings } = read(
    [
      "2031-05-06T10:00:00+02:00\nRunning ./suite\nCPU Caches:\n  L2 Unified 512 KiB (x4)\nLoad Average: 0.52, 0.58, 0.59",
      GOOGLE_HEADER,
      '"sort/workers:1",9,500,500,ms,,,,,\n"sort/workers:1",9,1500,1500,ms,,,,,',
      '"sort/workers:1_mean",2,1000,1000,ms,,,,,\n"sort/workers:1_stddev",2,707,707,ms,,,,,',
      '"sort/workers:1_cv",2,0.7,0.7,,,,,,\n"sort/workers:1_max",2,1500,1500,ms,,,,,',
      '"sort/workers:2",9,250000,500000,us,,,,,\n"sort/workers:0",9,1,1,ms,,,,,',
      '"running_mean",9,2,2,s,,,,,',
      '"broken",,,,,,,,true,"no input"\n"skipped",,,,,,,,false,"no GPU"',
    ].join("\n"),
  );
  assert.is(format, "google-benchmark");
  assert.equal(curves, { sort: { 1: [0.5, 1.5], 2: [0.25] }, running_mean: { 1: [2] } });
  assert.match(warnings, /4 aggregates[^]*2 runs that failed[^]*1 run whose number of threads is 0/);
});

test("Google Benchmark: two benchmarks of one name are not repetitions", async () => {
  const twins = google({}, ["copy", 1, { family_index: 0 }], ["copy", 9, { family_index: 1 }]);
  await refuses(() => read(twins), /differ in "family_index"/);
  assert.is(Object.keys(read(twins, "id=name,family_index").curves).length, 2);
});

const tabbed = (...rows) => rows.map((row) => row.join("\t")).join("\n");

test("Snakemake: the CPU time is the larger of its two figures", () => {
  const cpuOf = (load, cpu) =>
    read(tabbed(["s", "h:m:s", "mean_load", "cpu_time"], [200, "0:03:20", load, cpu])).measurements[0].cpu;
  assert.equal([cpuOf(650, 2), cpuOf(10, 700), cpuOf("NA", 5), cpuOf(0, 0)], [1300, 700, 5, undefined]);
});

test("Snakemake: mem_mb is in millions of bytes, max_rss in MiB, and a GPU is kept", () => {
  const header = ["s", "h:m:s", "max_rss", "rule_name", "resources"];
  const [{ memory, limits }] = read(
    tabbed(header, [5, "0:00:05", 700, "fold", "{'gpu': 1, 'mem_mb': 1048.576}"]),
  ).measurements;
  assert.equal([memory, limits.resources.gpu.base], [700, 1]);
  close(limits.memory.base, 1000);
});

const merged = (name) =>
  tabbed([name, "threads", "s", "h:m:s"], ["quick", 2, 3, "0:00:03"], ["slow", 2, 70, "0:01:10"]);

test("Snakemake: the rows of a merged table are repeats only if they agree", async () => {
  const apart = { quick: { 2: [3] }, slow: { 2: [70] } };
  for (const name of ["tool", "rule"]) assert.equal(read(merged(name)).curves, apart);
  await refuses(() => read(merged("flavour")), /could be a repeat of line 2 or another task/);
  assert.equal(read(merged("flavour"), "id=flavour").curves, apart);
  assert.equal(read(merged("flavour"), "repeat=flavour").curves, { task: { 2: [3, 70] } });
});

test("Snakemake: a merged table may call the threads otherwise", () => {
  const text = "s,h:m:s,rule,threads_per_rule,repeat\n8,0:00:08,fold,1,1\n9,0:00:09,fold,1,2\n3,0:00:03,fold,4,1";
  assert.equal(read(text).curves, { fold: { 1: [8, 9], 4: [3] } });
});

test("Snakemake: one job of two runs is a repeat, whatever its number", () => {
  const row = (time, jobid) => [time, "0:00:00", jobid, "fold", "{'n': 'A'}", 1000 + time];
  const text = tabbed(["s", "h:m:s", "jobid", "rule_name", "wildcards", "cpu_usage"], row(4, 3), row(6, 8));
  assert.equal(read(text).curves, { "fold (n A)": { "?": [4, 6] } });
});

test("Snakemake: either column of the wall time will do, and cpu_time never", async () => {
  const rest = ["max_vms", "mean_load", "cpu_time"];
  const timeIn = (name, value) => read(tabbed([name, ...rest], [value, 9, 100, 999])).measurements[0].time;
  assert.equal([timeIn("s", 12.5), timeIn("h:m:s", "1 day, 0:01:05")], [12.5, 86465]);
  await refuses(() => timeIn("max_rss", 3), /there is no column "s"/);
});

test("every flag that these readers suggest leads on", () => {
  const sizes = ["1", "2"].map((n) => [`run ${n} x`, 3, { n, mode: "x" }]);
  const unused = ["a", "b"].map((mode) => ["run", 3, { mode }]);
  for (const [text, args] of [
    [hyperfine(...sizes)],
    [hyperfine(...unused)],
    [hyperfine(["run 1", 3], ["run 2", 2])],
    [hyperfine(...scan("a {threads}", "b {threads}")), ["--columns", "id=parameter_threads"]],
    ["command,median,user,system\nrun,3,2,1"],
    [google({}, ["set/8/2", 1], ["set/64/2", 7])],
    [google({}, ["set/iterations:5", 1], ["set/iterations:9", 7])],
    ["name,iterations,cpu_time,time_unit\nset,5,3,ms"],
    [merged("flavour")],
    ["JobID|Cluster|Elapsed|NCPUS\n1|north|01:00|1\n1|south|03:00|1"],
  ]) {
    const { messages, faults } = followAdvice({ files: { f: text }, args });
    assert.match(messages[0], /--(columns|time-attribute) /, text);
    assert.equal(faults, []);
  }
});

test("hyperfine: a column of threads may be added to merged exports", () => {
  assert.equal(read("command,threads,mean,stddev\nzip,1,10,0\nzip,2,6,0").curves, { task: { 1: [10], 2: [6] } });
});

test("Google Benchmark: a benchmark that reports only aggregates keeps its mean beside the others", () => {
  const aggregate = { run_type: "aggregate" };
  const rows = [
    ["copy", 1],
    ["copy", 3],
    ["copy_mean", 2, aggregate],
    ["sort_mean", 7, aggregate],
    ["sort_stddev", 1, aggregate],
  ];
  assert.equal(read(google({}, ...rows)).curves, { copy: { 1: [1, 3] }, sort: { 1: [7] } });
});

test.run();
