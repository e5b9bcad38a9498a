import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readFile } from "#dist/formats/read-file";
import { readWorkflow } from "#dist/formats/read";
import { close, refuses, scratch } from "../support/helpers.js";
import { GIB, report, task, trace } from "../support/nextflow.js";

const fileWith = (text) => join(scratch({ "file.txt": text }), "file.txt");
const contentOf = (text) => readFile(fileWith(text), { speed: 1, columns: {}, matched: new Set() }, () => {});
const table = (...lines) => lines.map((line) => `${line.replaceAll("|", "\t")}\n`).join("");

function workflowOf(text, options = {}) {
  const warnings = [];
  const { workflow } = readWorkflow(fileWith(text), options, (message) => warnings.push(message));
  return { times: [...workflow.recorded], ids: workflow.ids, warnings: warnings.join("\n") };
}

test("a report gives each task's process, cpus, demands and moments", () => {
  const fields = { at: 5, queue: 30, setUp: 2, time: 100, cpus: 4, load: 3.5, memory: 6 * GIB, accelerator: 2 };
  const { format, measurements } = contentOf(report([task("A:B:ALIGN (s1)", fields), task("X", { status: "FAILED" })]));
  const [{ key, kind, wildcards, time, processors, cpu, memory, overhead, span, limits }] = measurements;
  assert.equal([format, measurements.length], ["nextflow-report", 1]);
  assert.equal([key, kind, wildcards], ["A:B:ALIGN (s1)", "A:B:ALIGN", { tag: "s1" }]);
  assert.equal([time, processors, cpu, memory, overhead], [100, 4, 350, 256, 2]);
  assert.equal(span, { submitted: 1700000005, started: 1700000035, ended: 1700000137 });
  assert.equal([limits.memory.base, limits.resources.gpu.base], [6144, 2]);
});

test("a report and a raw trace of the same run agree", () => {
  const tasks = [task("A (x)", { cpus: 2, setUp: 1 }), task("B (1)", { at: 11, status: "CACHED" })];
  const read = (text) => contentOf(text).measurements.map((each) => ({ ...each, place: "" }));
  const fromReport = read(report(tasks));
  assert.equal(fromReport, read(trace(tasks, Object.keys(tasks[0]).join(" "))));
  assert.equal([fromReport[0].isCached, fromReport[1].isCached], [false, true]);
});

test("a script's quotes, brackets and backslashes stay text", () => {
  const script = String.raw`sed 's/\\'/]}]/' "a\" ] window.data = { "trace":null </script> \\`;
  const name = String.raw`P (it's a\b/c)`;
  assert.equal(workflowOf(report([task(name, { script }), task("Q")])).ids, [name, "Q"]);
});

test("a report without its tasks is refused with the cause", async () => {
  const whole = report([task("A")]);
  await refuses(() => contentOf(report(null)), /past 10,000; give the run's trace/);
  await refuses(() => contentOf(whole.slice(0, whole.indexOf("window"))), /cut short/);
  await refuses(() => contentOf(whole.slice(0, whole.indexOf("realtime"))), /does not end/);
  await refuses(() => contentOf(whole.replace('"A"', "alert(1)")), /list of tasks is broken/);
  await refuses(() => contentOf(report([])), /no tasks/);
});

test("a default trace gives spans, whose rounded ends never pass the submission that waited for them", () => {
  const [first, second, queued] = contentOf(
    table(
      "task_id|hash|native_id|name|status|submit|duration|realtime",
      "1|aa/1|900|A|COMPLETED|2026-01-01 23:59:00.000|2m|1m 50s",
      "2|aa/2|901|B|COMPLETED|2026-01-02 00:00:59.700|10s|10s",
      "3|aa/3|12.pbs|C|COMPLETED|2026-01-02 00:02:00.000|1h|10m",
    ),
  ).measurements;
  assert.is(first.span.ended, second.span.submitted);
  close(first.overhead, 9.7, 1e-6);
  assert.equal([second.span.ended - second.span.submitted, second.overhead], [10, 0]);
  assert.equal([queued.span.started - queued.span.submitted, queued.overhead], [3000, 0]);
});

test("one execution that is listed again is one task, and tasks that only share a name are several", () => {
  const repeated = "1|ab/000001|ALIGN (s1)|CACHED|10s";
  const header = "task_id|hash|name|status|realtime";
  const once = workflowOf(table(header, repeated, repeated, repeated, "2|cd/000002|CALL (s1)|COMPLETED|5s"));
  assert.equal(once.times, [10, 5]);
  assert.match(once.warnings, /2 repeated/);
  assert.equal(workflowOf(table(header, repeated, "2|ab/000002|ALIGN (s1)|CACHED|30s")).times, [10, 30]);
  const resumed = ["1|ab/1|A|COMPLETED|9s|1700000000000", "7|ab/1|A|CACHED|9s|1700000000000"];
  assert.equal(workflowOf(table(`${header}|submit`, ...resumed)).times, [9]);
});

test("a trace without realtime is refused as a trace, and the flag that it names works", async () => {
  const text = table("name|status|exit|duration|cpus", "A|COMPLETED|0|1m|2", "B|FAILED|1|5s|2");
  await refuses(() => workflowOf(text), /no column "realtime".*--time-attribute duration/);
  assert.equal(workflowOf(text, { timeAttribute: "duration" }).times, [60]);
  await refuses(
    () => workflowOf(table("name|status|%cpu|peak_rss|cpus", "A|COMPLETED|99%|1 GB|2")),
    /"realtime", which holds the times$/,
  );
});

test("a user's table that shares a few of its words stays a table", () => {
  for (const lines of [
    ["name|cpus|time|peak_rss", "a|2|10|100"],
    ["name|exit|time", "a|0|10"],
    ["name|duration|%cpu", "a|10|99"],
  ]) {
    assert.is(contentOf(table(...lines)).format, "csv", lines[0]);
  }
});

test("without a status, the exit code tells which attempts failed", () => {
  const { times, warnings } = workflowOf(table("task_id|name|exit|realtime", "1|A|137|5s", "2|A|0|20s", "3|B|0|5s"));
  assert.equal(times, [20, 5]);
  assert.match(warnings, /1 attempt that failed/);
});

test("a trace of processes, tags and durations is no plain table, which would count its failures", async () => {
  const text = table("process|tag|cpus|duration|status", "A|s1|2|5s|FAILED", "A|s2|2|20s|COMPLETED");
  await refuses(() => workflowOf(text), /no column "realtime".*--time-attribute duration/);
  assert.equal(workflowOf(text, { timeAttribute: "duration" }).times, [20]);
});

test("a figure that comes again is read alike, and one that is broken is refused on its own line", async () => {
  const lines = ["task_id|name|realtime|%cpu|peak_rss", "1|A|1m|50%|1 GB", "2|B|30s|50%|2 GB", "3|C|1m|200%|1 GB"];
  assert.equal(
    contentOf(table(...lines)).measurements.map(({ time, cpu, memory }) => [time, cpu, memory]),
    [
      [60, 30, 1024],
      [30, 15, 2048],
      [60, 120, 1024],
    ],
  );
  await refuses(() => workflowOf(table(...lines, "4|D|1m|1 GB|1 GB")), /line 5: %cpu is "1 GB"/);
});

test.run();
