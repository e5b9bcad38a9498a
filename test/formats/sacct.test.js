// Slurm's accounting, with the many sets of columns that people ask sacct for.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { refuses } from "../support/helpers.js";
import { readText } from "../support/reading.js";

function read(rows, options) {
  const found = readText("jobs.txt", rows.join("\n"), options);
  const { workflow } = found;
  const ofTasks = (valueOf) => workflow.ids.map((_, task) => valueOf(task));
  return Object.assign(found, {
    cpus: ofTasks((task) => workflow.cores?.[task] ?? 1),
    memory: ofTasks((task) => workflow.limits?.memory?.[task]?.base),
    releases: ofTasks((task) => workflow.limits?.release?.[task]),
    kinds: workflow.kinds,
  });
}

/** As sacct prints by default: a value that is too long for its column ends in a plus. */
function fixedWidth(header, ...rows) {
  const widthOf = (column) => (header[column] === "JobID" ? 12 : 10);
  const fit = (text, width) => (text.length > width ? `${text.slice(0, width - 1)}+` : text.padStart(width));
  const rule = header.map((_, column) => "-".repeat(widthOf(column)));
  return [header, rule, ...rows].map((row) => row.map((text, column) => fit(text, widthOf(column))).join(" "));
}

const NAMED = ["JobID", "JobName", "Elapsed", "MaxRSS"];

test("a step whose id is cut before its dot is no job, and gives its peak to the job above", () => {
  const { times, memory } = read(
    fixedWidth(
      NAMED,
      ["90000007_10", "map", "00:05:00", ""],
      ["90000007_10.batch", "batch", "00:05:00", "3G"],
      ["90000007_10.extern", "extern", "00:05:00", "0"],
      ["90000007_11", "map", "00:07:00", ""],
      ["90000007_11.batch", "batch", "00:07:00", "1G"],
    ),
  );
  assert.equal(times, { "90000007_10": 300, "90000007_11": 420 });
  assert.equal(memory, [3072, 1024]);
});

test("jobs whose ids are cut to the same text stay apart", () => {
  const job = (id, time) => [
    [id, "map", time, ""],
    [`${id}.batch`, "batch", time, ""],
  ];
  const { times } = read(fixedWidth(NAMED, ...job("90000007_1001", "00:10"), ...job("90000007_1002", "00:30")));
  assert.equal(times, { "90000007_10+": 10, "90000007_10+ #2": 30 });
});

test("a cut id of a step of srun needs a column that only jobs fill", async () => {
  const rows = (...partitions) =>
    [
      ["90000007_10", "map", "00:50"],
      ["90000007_10.batch", "batch", "00:50"],
      ["90000007_10.0", "python", "00:40"],
    ].map((row, index) => [...row, partitions[index] ?? ""]);
  const header = ["JobID", "JobName", "Elapsed", "Partition"];
  assert.is(read(fixedWidth(header, ...rows("short"))).total, 50);
  const doubt = /line 5: this could be a job or a step.*--parsable2/;
  await refuses(() => read(fixedWidth(NAMED, ...rows())), doubt);
  await refuses(() => read(fixedWidth(header, ...rows("short", "short", "short"))), doubt);
});

test("the cut id of an array that still waits is a job's", () => {
  const rows = fixedWidth(
    ["JobID", "Elapsed", "State"],
    ["6", "00:10", "COMPLETED"],
    ["7_[1-500%20,9]", "00:00", "PENDING"],
  );
  assert.equal(read(rows).leftOut, ["1 job that did not complete"]);
});

test("the plus of a heterogeneous job is no cut", () => {
  assert.equal(read(["JobID|Elapsed", "5+0|00:10", "5+0.0|00:09", "5+1|00:20"]).times, { "5+0": 10, "5+1": 20 });
});

test("names that are cut short get a warning", () => {
  assert.match(read(fixedWidth(NAMED, ["1", "call_variants", "00:10", ""])).warnings, /"JobName" are cut short/);
});

test("several steps without a row for their job are left out with a count", () => {
  const { times, warnings } = read(["JobID|Elapsed", "3.0|05:00", "3.1|06:00", "4|00:30"]);
  assert.equal(times, { 4: 30 });
  assert.match(warnings, "left out 2 steps without a row for their job");
});

test("a failed batch step is not saved by the extern step beside it", () => {
  const rows = ["3.batch|batch|05:00|FAILED", "3.extern|extern|05:00|COMPLETED", "4.batch|batch|00:30|COMPLETED"];
  const { times, kinds } = read(["JobID|JobName|Elapsed|State", ...rows]);
  assert.equal([times, kinds], [{ 4: 30 }, undefined]);
});

test("the efficiency report of Snakemake's Slurm plugin has a step for each job", () => {
  const { times, cpus, kinds, workflow, warnings } = read([
    ",JobID,JobName,RuleName,Elapsed,TotalCPU,NNodes,NCPUS,MaxRSS,ReqMem,Elapsed_sec,MainJobID,CPU Efficiency (%)",
    "2,81.0,python3,rule_map_reads_wildcards_A,00:02:10,07:00.500,1,4,2048K,,130.0,81,80.9",
    "5,82.0,python3,rule_count,00:00:45,00:40.000,1,1,1024K,,45.0,82,88.9",
  ]);
  assert.equal([times, cpus, kinds], [{ 81: 130, 82: 45 }, [4, 1], ["map_reads", "count"]]);
  assert.equal(workflow.labels[0], "map_reads (A)");
  assert.match(warnings, "no row for 2 jobs");
  assert.match(warnings, "does not say which jobs failed");
});

test("without Elapsed, a job lasts from Start to End", async () => {
  const header = "JobID|Start|End|AllocCPUS";
  const { times, cpus, warnings } = read([
    header,
    "1|2024-02-28T23:50:00|2024-03-01T00:00:30|6",
    "2|1700000000|1700000007|1",
  ]);
  assert.equal([times, cpus], [{ 1: 86400 + 630, 2: 7 }, [6, 1]]);
  assert.match(warnings, "times run from Start to End");
  await refuses(() => read([header, "1|2024-10-27T02:50:00|2024-10-27T02:10:00|6"]), /End is before its Start/);
});

test("what a spreadsheet makes of ids and dates is not misread", async () => {
  assert.equal(read(["JobID;Elapsed", "7;10:00", "7,0;09:00"]).times, { 7: 600 });
  await refuses(() => read(["JobID,Start,End", "7,45352.25,45352.5"]), /Start is "45352.25"; expected a date/);
});

test("the command may stand above its output", () => {
  assert.is(read(["$ sacct -j 1", ...fixedWidth(NAMED, ["1", "map", "00:10", ""])]).total, 10);
});

test("without any time, the refusal asks for Elapsed", async () => {
  for (const header of ["JobID|JobName|MaxRSS|State", "JobName|AllocCPUS|CPUTime|State", "JobID|JobName|Start|User"]) {
    await refuses(() => read([header, "1|2|3|COMPLETED"]), /there is no column Elapsed; add it/);
  }
});

test("MaxRSS counts once for each task of its step", () => {
  const header = "JobID|Elapsed|NNodes|NTasks|MaxRSS";
  const { memory, warnings } = read([
    header,
    "1|09:00|1||",
    "1.batch|09:00|1|1|5G",
    "1.0|08:00|1|6|1G",
    "2|01:00|1|1|1G",
  ]);
  assert.equal(memory, [6144, 1024]);
  assert.match(warnings, "for 1 job it is multiplied by NTasks");
  assert.match(read(["JobID|Elapsed|NNodes|MaxRSS", "1|09:00|4|", "1.0|08:00|4|1G"]).warnings, "too little for 1 job");
});

test("the CPUs are those given, or else those asked for", () => {
  const cpusIn = (names, values) => read([`JobID|Elapsed|${names}`, `1|01:00|${values}`]).cpus[0];
  assert.is(cpusIn("AllocTRES", "billing=3,cpu=12,mem=8G"), 12);
  assert.is(cpusIn("ReqCPUS", "6"), 6);
  assert.is(cpusIn("ReqTRES", "cpu=5"), 5);
  assert.is(cpusIn("ReqCPUS|AllocTRES", "3|cpu=4"), 4);
  assert.is(cpusIn("ReqCPUS|AllocTRES", "24|cpu=2+"), 24);
  assert.is(cpusIn("cores", "7"), 7);
});

test("without JobID, it is still sacct's", async () => {
  const header = "JobName|AllocCPUS|Elapsed|State";
  const mesh = "mesh|4|1-02:00:00|COMPLETED";
  const batch = "batch|4|1-02:00:00|COMPLETED";
  const { times, cpus } = read([header, mesh, "plot|1|00:03|FAILED", "mesh|2|00:20|COMPLETED"]);
  assert.equal([times, cpus], [{ mesh: 93600, "mesh #2": 20 }, [4, 2]]);
  assert.is(read([header, mesh, batch, mesh, batch]).total, 2 * 93600);
  await refuses(() => read([header, mesh, batch, "a.out|4|00:10|COMPLETED"]), /no column JobID; add it/);
});

test("Submit gives the releases only on request, from the first job on", () => {
  const rows = ["JobID|Submit|Elapsed", "1|2024-03-02T08:00:05|01:00", "2|2024-03-01T08:00:00|01:00"];
  assert.equal(read(rows).releases, [undefined, undefined]);
  const { releases, warnings } = read(rows, { columns: "release=Submit" });
  assert.equal([releases[0], releases[1] ?? 0], [86405, 0]);
  assert.match(warnings, "count from the first Submit, 2024-03-01T08:00:00");
});

test("GPUs are read, and a deadline gets a warning", () => {
  const { workflow, warnings } = read(["JobID|Elapsed|Deadline|ReqGPU", "1|01:00|500|3"]);
  assert.is(workflow.limits.resources[0].gpu.base, 3);
  assert.match(warnings, 'ignored "Deadline"');
});

test("one id on two clusters is not a repeat", async () => {
  const rows = ["JobID|Cluster|Elapsed|NodeList", "1|north|01:00|a", "1|south|03:00|b"];
  await refuses(() => read(rows), /differ in "Cluster"/);
  assert.is(read(rows, { columns: "id=JobID,Cluster" }).total, 240);
});

test("with another column as the id, steps are still no jobs", () => {
  const rows = ["JobID|JobName|Elapsed", "1|fit|00:10", "1.batch|batch|00:10", "2|fit|00:20"];
  assert.equal(read(rows, { columns: "id=JobName" }).times, { fit: 15 });
});

test("renamed columns do not make failed jobs and steps count", () => {
  const rows = ["7,600,4,COMPLETED", "7.batch,600,4,COMPLETED", "8,5,4,FAILED"];
  const { times, cpus } = read(["job_id,elapsed,cores,state", ...rows]);
  assert.equal([times, cpus], [{ 7: 600 }, [4]]);
});

test("an id that Slurm has used again is another job, and one job that is listed twice is not", () => {
  const early = "7|00:10:00|2030-01-01T00:00:00";
  const { times } = read(["JobID|Elapsed|Start", early, "7|01:00:00|2031-01-01T00:00:00", early]);
  assert.equal(times, { 7: 600, "7 #2": 3600 });
});

test.run();
