import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { toCsv } from "#dist/formats/text/csv-output";
import { unguard } from "#dist/base/cell-guard";
import { refuses, scratch } from "../support/helpers.js";
import { readInstance } from "../support/inside.js";

function readPair(jobs, edges = "from,to\na,b") {
  const dir = scratch({ "jobs.csv": jobs, "edges.csv": edges });
  const instance = readInstance(join(dir, "jobs.csv"), { edges: join(dir, "edges.csv"), onWarning() {} });
  return [
    instance.ids.map((id, task) => [id, instance.time(task, 1), instance.time(task, 2)]).join(" "),
    [...instance.graph.edges()].join(" "),
  ];
}

const CLEAN = ["a,1200.5,700 b,3,2.25", "0,1"];

test("jobs read the same from any spreadsheet", () => {
  const sheets = [
    "id,p1,p2\na,1200.5,700\nb,3,2.25",
    "ID;P0;P1\na;1200,5;700\nb;3;2,25",
    "sep=;\nid;p1;p2\na;1.200,5;700\nb;3;2,25",
    'id,p1,p2\na,"1,200.5",700\nb,3,2.25',
    '"id","p1","p2"\n"a","1200,5","700"\n"b","3","2,25"',
    "Timings, March\n\nid\tp1\tp2\n\t\t\na\t1200.5\t700\n\nb\t3\t2.25\t\n",
    "My jobs;;\n;;\nid;p1;p2\na;1200.5;700\nb;3;2.25",
    ",id , p1 , p2\n, a , 1200.5 , 700\n, b , 3 , 2.25",
    "p2,note,id,p1\n700,x,a,1200.5\n2.25,,b,3",
    "Timings, run 3\ntask,1 core,2 cores\na,1200.5,700\nb,3,2.25\nTotal,1203.5,702.25",
    "job,1,2\na,1200.5,700\nb,3,2.25",
    "id,1.0,2.0\na,1200.5,700\nb,3,2.25",
    '"id"\t"p1"\t"p2"\n"a"\t"1200.5"\t"700"\n"b"\t"3"\t"2.25"',
    "a,1200.5,700\nb,3,2.25",
  ];
  for (const sheet of sheets) assert.equal(readPair(sheet), CLEAN, sheet);
});

test("edges read the same with any header, or none", () => {
  for (const sheet of [
    "a,b",
    "Edges\n\nID0;ID1\na;b\na;b",
    "successor,predecessor\nb,a",
    "u,v\na,b",
    "from,to,bytes\na,b,5",
  ]) {
    assert.equal(readPair("id,p1,p2\na,1200.5,700\nb,3,2.25", sheet), CLEAN, sheet);
  }
});

test("accents match however they are composed", () => {
  assert.equal(readPair("id,p1\n\u00e9,1\nb,2", "e\u0301,b"), ["\u00e9,1,1 b,2,2", "0,1"]);
});

test("what is ambiguous or broken is refused with its line", async () => {
  const cases = [
    ['id,p1\na,"1,200"\nb,3', /line 2: "1,200" is ambiguous/],
    ["id;p1\na;1,5\nb;2.5", /line 2: .*decimal comma.*line 3/],
    ["id,p1\na,1,5\nb,2", /line 2: 3 cells/],
    ["id,p0,p1,p4\na,4,2,1", /count up by one/],
    ["id,p1\na,fast", /"fast" is not a number/],
    ["id,p1\na,-1", /not negative/],
    ['id,p1\n"a,1', /broken CSV/],
  ];
  for (const [sheet, pattern] of cases) await refuses(() => readPair(sheet), pattern);
  await refuses(() => readPair("id,p1\na,1", "a,z"), /edges.csv: line 1: .*unknown task "z"/);
  await refuses(() => readPair("id,p1\na,1", "7,8\n"), /unknown task "7"/);
});

test("written text is never a formula, and comes back as it was", () => {
  const cells = ["=1+1", "+x", "-x", "@x", "'=quoted", "a;=b", "plain"];
  const [written] = parse(toCsv([[...cells, -1.5]]));
  assert.ok(written.slice(0, -1).every((cell) => !/^[=+\-@]/.test(cell)));
  assert.equal(written.map(unguard), [...cells, "-1.5"]);
});

test.run();
