import { readdirSync } from "node:fs";
import { join } from "node:path";
import * as library from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, close, fixture, readCsv, ROOT, scratch } from "../support/helpers.js";
import { SMALL } from "../support/studies.js";

const json = (dir, ...args) => JSON.parse(allotOk(dir, ...args, "--json"));

test("the library exports what it promises, and no more", () => {
  const names =
    "CheckError InputError NotApplicable advise check compare createInstance createPolicy generate listSchedule lowerBound plot readInstance readRuns runStudy search simulate startSimulation table tightBound";
  assert.is(Object.keys(library).sort().join(" "), names);
});

test("every command is listed, and has help with an example", () => {
  const overview = allotOk(ROOT, "--help");
  for (const name of readdirSync(join(ROOT, "src/cli/commands")).map((file) => file.replace(".ts", ""))) {
    assert.match(overview, `\n  ${name} `);
    assert.match(allotOk(ROOT, name, "--help"), new RegExp(`Examples?:\n  allot ${name}`));
  }
});

test("bad usage and bad input exit 2, with a cause and no stack trace", () => {
  const dir = scratch({ "broken.json": "{ nope" });
  const own = fixture("formats/own.json");
  const cases = [
    [["slove"], /did you mean "solve"/],
    [["solve"], /missing required argument/],
    [["solve", "broken.json"], /broken.json: line 1, column 3/],
    [["solve", own, "-m", "0"], /-m: expected a whole number of at least 1/],
    [["solve", own, "--gap", "much"], /--gap: expected/],
    [["solve", own, "--policy", "best"], /unknown policy "best"/],
    [["solve", own, "--policy", "greedy", "--explain"], /two-phase/],
    [["solve", own, "--law", "power:7"], /--law.d/],
    [["solve", own, "--gantt", "broken.json/g.svg"], /broken.json\/g.svg: /],
    [["bound", fixture("formats/plain.stg")], /give -m/],
    [["run", "--shard", "0/3"], /K\/N/],
    [["run", "--out", "broken.json"], /broken.json.*not a folder/],
    [["table", "."], /not a study's folder/],
    [["tables", "5"], /Allowed choices/],
  ];
  for (const [args, pattern] of cases) {
    const { status, stdout, stderr } = allot(dir, ...args);
    assert.equal([status, stdout], [2, ""], args.join(" "));
    assert.match(stderr, pattern);
    assert.not.match(stderr, /\n\s+at /);
  }
  assert.equal(readdirSync(dir), ["broken.json"]);
});

test("solve, bound, inspect and tables print their documented fields", () => {
  const file = fixture("reference/instances/gnp-n6-m4-0.json");
  const solved = json(ROOT, "solve", file, "--policy", "jansen-zhang:mu=1");
  assert.equal(Object.keys(solved).slice(0, 6), [
    "policy",
    "processors",
    "makespan",
    "lowerBound",
    "ratio",
    "guarantee",
  ]);
  assert.equal(solved.tasks[0], { id: "t0", start: 0, finish: 68.262, processors: 1 });
  const { lowerBound, certificate } = json(ROOT, "bound", file, "--solver", "highs");
  close(lowerBound, 117.3314505);
  assert.is(certificate.tasks.length, 6);
  const { tasks, edges, totalTime, criticalPath, assumptions } = json(
    ROOT,
    "inspect",
    fixture("formats/jobs.csv"),
    "--edges",
    fixture("formats/edges.csv"),
  );
  assert.equal([tasks, edges, totalTime, criticalPath, assumptions.timesDoNotRise], [4, 4, 10, 8, true]);
  assert.is(allotOk(ROOT, "tables", 3, "--format", "csv", "--max-m", 4), "m,mu,r\n2,1,4\n3,2,4\n4,2,4\n");
  assert.match(allotOk(ROOT, "solve", file, "--policy", "optimal:steps=0"), /not proven/);
});

test("generate rebuilds the instance behind a row, from the folder or from the seed", () => {
  const dir = scratch({ "s.json": { ...SMALL, noise: [0, 0.3] } });
  allotOk(dir, "run", "s.json", "--out", "out");
  const rows = readCsv(dir, "out/runs.csv");
  for (const [index, file] of [
    [4, "a.json"],
    [25, "b.dot"],
    [50, "c.json"],
  ]) {
    allotOk(dir, "generate", "out", "--row", index + 1, "--out", file);
    const { lowerBound, makespan } = json(dir, "solve", file, "--policy", rows[index].policy);
    assert.is(lowerBound, Number(rows[index].lower_bound));
    assert.is(
      rows[index].noise === "0" ? makespan : json(dir, "solve", "out", "--row", index + 1).makespan,
      Number(rows[index].makespan),
    );
  }
  const drawn = allotOk(dir, "generate", "layered", "--tasks", 12, "--seed", 7, "--replicate", 2, "-m", 4);
  assert.is(drawn, allotOk(dir, "generate", "out", "--instance", rows[4].instance));
});

test.run();
