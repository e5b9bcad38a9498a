// The folders here were written by the first release, on Node 20.
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { compare, runStudy, table } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { hashTasks } from "#dist/model/task-hash";
import { Replayer } from "#dist/study/replay";
import { allot, allotOk, fixture, read, readCsv, scratch } from "../support/helpers.js";
import { assertSameResults, edit, snapshot, statesAtEachStep } from "../support/studies.js";

function copyOf(name) {
  const dir = scratch();
  cpSync(fixture(name), dir, { recursive: true });
  return dir;
}

let fresh;
/** The study of the fixture version-1, as this release writes it. */
function upToDate() {
  if (!fresh) allotOk((fresh = copyOf("version-1")), "run", "scenario.json", "--out", "again");
  return join(fresh, "again");
}

for (const name of ["version-1", "version-1-more"]) {
  test(`${name} opens whole, every instance comes out as stored, and it compares with a new run`, async () => {
    const dir = copyOf(name);
    for (const command of ["table", "report", "merge"]) allotOk(dir, command, "study");
    const replayer = new Replayer(join(dir, "study"), { warn() {} });
    for (const row of readCsv(dir, "study/runs.csv")) {
      assert.is(hashTasks((await replayer.instances(row.instance, Number(row.processors))).real), row.instance_hash);
    }
    allotOk(dir, "run", "scenario.json", "--out", "again");
    allotOk(dir, "compare", "study", "again", "--tolerance", name === "version-1" ? 1e-6 : 0.05, "--common");
  });
}

test("a replay says when a correction has changed its row", () => {
  const dir = copyOf("version-1-more");
  const rows = readCsv(dir, "study/runs.csv");
  allotOk(dir, "run", "scenario.json", "--out", "again");
  const now = new Map(
    readCsv(dir, "again/runs.csv").map((row) => [[row.instance, row.processors, row.policy].join(), row.makespan]),
  );
  const change = (row) => Math.abs(now.get([row.instance, row.processors, row.policy].join()) / row.makespan - 1);
  const replay = (index) => allot(dir, "solve", "study", "--row", index + 1);
  assert.match(replay(rows.findIndex((row) => change(row) > 1e-6)).stderr, /differs from the stored row.*--update/);
  assert.is(replay(rows.findIndex((row) => change(row) === 0)).stderr, "");
});

test("its finished shards are merged into the rows that it would have written", () => {
  const dir = copyOf("version-1-more");
  allotOk(dir, "merge", "shards");
  assert.is(read(dir, "shards/runs.csv"), read(dir, "study/runs.csv"));
  assert.not(existsSync(join(dir, "shards/journal")));
  assert.is(allotOk(dir, "table", "shards"), allotOk(dir, "table", "study"));
});

test("it grows with --update, and a kill at any step loses nothing", async () => {
  const first = copyOf("version-1");
  edit(first, "scenario.json", '"greedy"', '"greedy", "cpa"');
  allotOk(first, "run", "scenario.json", "--out", "fresh");
  const RUN = ["run", "scenario.json", "--out", "study", "--jobs", "1"];
  const before = snapshot(join(first, "study"));
  assert.match(allot(first, ...RUN).stderr, /an earlier Allot made all rows[^]*--upgrade/);
  assert.equal(snapshot(join(first, "study")), before);
  for (const [step, dir] of [...statesAtEachStep(first, ...RUN, "--update"), first].entries()) {
    table(join(dir, "study"), { onWarning() {} });
    if (dir !== first) {
      await runStudy(join(dir, "scenario.json"), { out: join(dir, "study"), jobs: 1, update: true, onWarning() {} });
    }
    assertSameResults(join(first, "fresh"), join(dir, "study"));
    const kept = snapshot(join(dir, "study")).map(([, , text]) => text);
    for (const [file, , text] of before) {
      assert.ok(file === "manifest.json" || kept.includes(text), `${file} at step ${step}`);
    }
  }
  assert.ok(readdirSync(join(first, "study")).includes("previous-1"));
  allotOk(first, "compare", "study/previous-1", "study", "--tolerance", 1e-6);
});

test("an upgrade that changes no row still keeps the old study, and a kill at any step leaves the old results", () => {
  const RUN = ["run", "scenario.json", "--out", "study", "--jobs", "1", "--upgrade"];
  const old = table(fixture("version-1/study"));
  const upgraded = copyOf("version-1");
  // With today's rows in the old folder, the upgrade has nothing to change in runs.csv.
  cpSync(join(upToDate(), "runs.csv"), join(upgraded, "study/runs.csv"));
  for (const [step, dir] of [...statesAtEachStep(upgraded, ...RUN), upgraded].entries()) {
    assert.is(table(join(dir, "study"), { onWarning() {} }), old, `step ${step}`);
    const previous = join(dir, "study/previous-1");
    assert.ok(dir !== upgraded || existsSync(previous));
    if (existsSync(previous)) assert.is(compare(previous, join(dir, "study"), { onWarning() {} }).isRegression, false);
  }
});

test.run();
