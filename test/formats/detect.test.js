// Which reader a file goes to.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { refuses } from "../support/helpers.js";
import { readText } from "../support/reading.js";

const DOT = 'digraph snakemake_dag {\n\t0[label = "all"];\n\t1[label = "fit } it"];\n\t1 -> 0\n}            \n';
const CHART = "---\ntitle: DAG\n---\nflowchart TB\n\tid0[all]\n\tid1[fit]\n\tstyle id0 fill:#57D957\n\tid1 --> id0\n";

/** What Snakemake itself says, and what a Snakefile may print. Most of it opens like some other format. */
const CHATTER = [
  "Building DAG of jobs...",
  "['A', 'B']",
  "{'genome': 'hg38'}",
  "jobs: 3",
  "<Config object>",
  "  sample  unit\n0      A     1",
  'the 3" pipe, a digraph',
];

test("text around a graph is left out with a count", () => {
  for (const chatter of CHATTER) {
    const count = chatter.split("\n").length;
    for (const [graph, format, edges] of [
      [DOT, "dot", "1>0"],
      [CHART, "mermaid", "id1>id0"],
    ]) {
      const found = readText("dag", `${chatter}\n${graph}Done\n${chatter.replace(", a digraph", "")}\n`);
      assert.equal([found.format, found.edges, found.workflow.ids.length], [format, edges, 2], chatter);
      assert.match(found.warnings, new RegExp(`left out ${count} lines? of other text before`));
      assert.match(found.warnings, `left out ${count + 1} lines of other text after`);
    }
  }
});

test("comments are no chatter, and errors keep their lines", async () => {
  assert.equal(readText("dag", `// made today\n${DOT}/* the end */`).leftOut, []);
  assert.equal(readText("dag", CHART).leftOut, []);
  await refuses(() => readText("dag", "hello\nthere\ndigraph {\na -> ?\n}"), /line 4: broken DOT/);
});

test("tasks after the closing brace are refused, and not skipped", async () => {
  for (const rest of ["b -> c;", "c [time=3];", "c;\n} ", "c; }", "digraph { c }\nDone"]) {
    await refuses(() => readText("dag.dot", `digraph {\na -> b\n}\n${rest}`), /expected the end of the file/);
  }
});

test("a table or a document that only mentions a graph is not one", () => {
  for (const [text, format] of [
    ["digraph,id,time\nyes,a,3", "csv"],
    ["id,time\ndigraph,3", "csv"],
    ['id,time,notes\na,3,"drawn as\ndigraph {\nx -> y\n}"', "csv"],
    ["tasks:\n  - id: a\n    time: 3\n    notes: |\n      digraph {\n        x -> y\n      }", "node-link"],
  ]) {
    const found = readText("f", text);
    assert.equal([found.format, found.total], [format, 3], text);
  }
});

test("a page that no reader knows is called a page", async () => {
  const timeline = "<!--\n Licence\n-->\n<html><body><h3>Processes execution timeline</h3></body></html>";
  await refuses(() => readText("t.html", timeline), /this is Nextflow's timeline.*execution report/);
  await refuses(() => readText("t.csv", "<!DOCTYPE html>\n<title>Not found</title>"), /this is an HTML page/);
});

test("a tool's file that lacks a column is refused as that tool's", async () => {
  for (const [text, missing] of [
    ["JobName|AllocCPUS|CPUTime\nfit|4|00:40:00", /no column Elapsed/],
    ["JobID|JobName|State|TRESUsageOutMax\n7|fit|COMPLETED|energy=0", /no column Elapsed/],
    ["command,median,min,parameter_n\nfit 1,3,2,1", /no column "mean"/],
    ["rule\tmax_vms\tmean_load\tcpu_time\nfit\t9\t100\t7", /no column "s"/],
    ['{"max_vms": 9, "mean_load": 100, "cpu_time": 7}', /no column "s"/],
    ["name\tstatus\texit\tduration\t%cpu\tpeak_rss\nFIT\tCOMPLETED\t0\t3s\t90%\t1 MB", /no column "realtime"/],
    ["command,median,user,system\nfit,3,2,1", /no column "mean"/],
    ['{"results": [{"command": "fit", "times": [1, 2]}]}', /no column "mean"/],
    ["mean,stddev,median,user,system\n3,0,3,2,1", /it has no command/],
    ["name,iterations,cpu_time,time_unit\nfit,5,3,ms", /no column "real_time"/],
    ['{"benchmarks": [{"name": "fit", "cpu_time": 3, "time_unit": "ms"}]}', /no column "real_time"/],
  ]) {
    await refuses(() => readText("f", text), missing);
  }
});

test("a table that shares some words with a tool is still a table", () => {
  for (const text of [
    "Name,Elapsed,State\na,3,done",
    "job_name,elapsed,state\na,3,done",
    "JobName,Elapsed\na,3",
    "job_id,elapsed,cores\na,3,1",
    "JobID,Elapsed,predecessors\na,3,",
    "JobID,JobName,State,duration\na,fit,done,3",
    "task,MaxRSS,Elapsed,State\na,5,3,done",
    "task,time,max_vms,mean_load\na,3,9,100",
    "name,iterations,real_time\na,9,3",
    "name,command,user,time\na,make,kim,3",
    "name,status,duration,cpus\na,done,3,1",
    "JobID,JobName,User,Length\na,fit,kim,3",
    "task,p1,p2,io_in,io_out\na,3,2,0,0",
  ]) {
    const { format, times } = readText("f", text);
    assert.equal([format, times], ["csv", { a: 3 }], text);
  }
});

test("a stated format settles it either way", () => {
  const text = "JobID,Elapsed,State\na,3,FAILED\nb,4,COMPLETED";
  assert.equal([readText("f", text).total, readText("f", text, { format: "csv" }).total], [4, 7]);
  assert.is(readText("f", "jobname,elapsed,state\na,3,FAILED\nb,4,COMPLETED", { format: "sacct" }).total, 4);
});

test.run();
