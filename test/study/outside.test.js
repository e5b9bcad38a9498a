// A user's policy can change in ways that no hash shows.
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { runStudy } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, CLI, read, readCsv, refuses, scratch } from "../support/helpers.js";
import { assertSameResults, edit, SMALL, snapshot } from "../support/studies.js";

/** A program that allots `size.json` processors. It finds that file by itself. */
const program = (extra = "") => `const fs = require("fs");
require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const { tasks, processors, serial } = JSON.parse(line);
  const size = Math.min(processors, JSON.parse(fs.readFileSync("size.json")));
  const answer = { allotment: tasks.map(({ times }) => 1 + (Math.floor(times[0]) % size)) };
  fs.appendFileSync("calls", ".");
  ${extra}
  console.log(JSON.stringify(answer));
});`;
const SCENARIO = { ...SMALL, replicates: 3, policies: ["greedy", { command: [process.execPath, "p.cjs"], name: "p" }] };
const setUp = (extra) => scratch({ "s.json": SCENARIO, "p.cjs": program(extra), "size.json": "4" });
const RUN = ["run", "s.json", "--out", "out", "--jobs", 1];
const run = (dir, options) =>
  runStudy(SCENARIO, { out: join(dir, "out"), baseDir: dir, jobs: 1, onWarning() {}, ...options });

async function assertAsFresh(dir) {
  await run(dir, { out: join(dir, "fresh"), force: true });
  assertSameResults(join(dir, "fresh"), join(dir, "out"));
}

test("an edit that no file list shows is found by running some rows again", async () => {
  const dir = setUp();
  await run(dir);
  assert.is((await run(dir)).reused, 24);
  const before = snapshot(join(dir, "out"));
  // The rows on 4 processors stay as they are.
  writeFileSync(join(dir, "size.json"), "5");
  for (const options of [{}, { upgrade: true }]) {
    await refuses(() => run(dir, options), /"p": run again on .*m = 16, it gives[^]*--update/);
  }
  assert.equal(snapshot(join(dir, "out")), before);
  assert.is((await run(dir, { update: true })).reused, 12);
  await assertAsFresh(dir);
});

test("so it is among shards, of which --force and --rerun discard just their own rows", async () => {
  const dir = setUp();
  allotOk(dir, ...RUN, "--shard", "1/2");
  writeFileSync(join(dir, "size.json"), "2");
  assert.is(allot(dir, ...RUN, "--shard", "2/2").status, 2);
  allotOk(dir, ...RUN, "--shard", "2/2", "--update");
  assert.match(allot(dir, "merge", "out").stderr, /lacks 6 runs.*1\/2/);
  assert.match(allot(dir, ...RUN, "--shard", "1/2").stderr, "kept 6 of 12");
  assert.match(allot(dir, ...RUN, "--shard", "1/2", "--rerun", "greedy").stderr, "kept 6 of 12");
  allotOk(dir, "merge", "out");
  assert.not.match(allot(dir, ...RUN, "--shard", "2/2", "--force").stderr, "kept");
  allotOk(dir, "merge", "out");
  await assertAsFresh(dir);
});

test("--rerun runs one policy again", async () => {
  const dir = setUp();
  await run(dir);
  writeFileSync(join(dir, "size.json"), "2");
  rmSync(join(dir, "calls"));
  assert.equal([(await run(dir, { rerun: "p" })).reused, read(dir, "calls").length], [12, 12]);
  await assertAsFresh(dir);
  await refuses(() => run(dir, { rerun: "gredy" }), /did you mean "greedy"/);
});

test("an edit during the run stops it, and no row comes from the edited program", async () => {
  const dir = setUp('if (fs.readFileSync("calls").length === 5) fs.appendFileSync("p.cjs", "// edited");');
  const original = read(dir, "p.cjs");
  await refuses(() => run(dir), /p.cjs: the file has changed since the study began/);
  writeFileSync(join(dir, "p.cjs"), original);
  assert.ok((await run(dir)).reused <= 8);
});

test("mending a policy with failed rows needs no flag, and renews all its rows", async () => {
  const dir = setUp('if (processors > 4) throw new Error("bug");');
  assert.is((await run(dir)).failed, 6);
  writeFileSync(join(dir, "p.cjs"), program());
  const { failed, reused } = await run(dir);
  assert.equal([failed, reused], [0, 12]);
});

test("a late second answer is never taken for the next one", async () => {
  const late =
    "if (global.last) console.log(global.last); global.last = !global.once && JSON.stringify(answer); global.once = true;";
  const slow = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 40);";
  const [right, dir] = [setUp(), setUp(late + slow)];
  await run(right);
  const warnings = [];
  await run(dir, { onWarning: (message) => warnings.push(message) });
  assertSameResults(join(right, "out"), join(dir, "out"));
  assert.match(warnings.join(), "more answers than it was asked for");
  const { failures } = await run(setUp(`answer.serial = serial; ${late}${slow}`));
  assert.match(failures.map(({ reason }) => reason).join(), "it answers message 1, and this is message 2");
});

test("a program may decline", async () => {
  const dir = setUp('if (processors > 4) return console.log(JSON.stringify({ decline: "too wide", serial }));');
  assert.is((await run(dir)).failed, 0);
  const declined = readCsv(dir, "out/runs.csv").filter(({ status }) => status === "not applicable");
  assert.equal(
    declined.map(({ note }) => note),
    Array(6).fill("too wide"),
  );
});

test("a rename that is refused leaves the earlier results whole, and a passing refusal costs nothing", () => {
  const dir = scratch({ "s.json": SMALL });
  allotOk(dir, ...RUN);
  const results = () =>
    ["runs.csv", "summary.csv", "timings.csv", "manifest.json"].map((name) => read(dir, "out", name));
  const before = results();
  edit(dir, "s.json", '"replicates":6', '"replicates":7');
  for (const [refusals, status] of [
    [99, 2],
    [2, 0],
  ]) {
    const hook = `const fs = require("fs"), plain = fs.renameSync; let left = ${refusals};
fs.renameSync = (from, to) => { if (to.endsWith("runs.csv") && left-- > 0) throw Object.assign(new Error(), { code: "EPERM", syscall: "rename" }); plain(from, to); };
require("module").syncBuiltinESMExports();`;
    writeFileSync(join(dir, "hook.cjs"), hook);
    assert.is(spawnSync(process.execPath, ["-r", "./hook.cjs", CLI, ...RUN], { cwd: dir }).status, status);
    if (status > 0) assert.equal(results(), before);
  }
  assert.is(readCsv(dir, "out/runs.csv").length, 84);
});

test("a silent lock expires where its process number may have been reused", () => {
  const dir = scratch({ "s.json": SMALL });
  const lock = join(dir, "out", `.lock-${randomUUID()}`);
  mkdirSync(dirname(lock));
  writeFileSync(lock, JSON.stringify({ scope: "whole", study: "", host: hostname(), pid: process.pid }));
  assert.match(allot(dir, ...RUN).stderr, "another run is using");
  utimesSync(lock, new Date(Date.now() - 70_000), new Date(Date.now() - 70_000));
  allotOk(dir, ...RUN);
});

test.run();
