// What differs on Windows. scripts/check-windows.sh runs it, with a folder of the overview study made on Linux.
import { appendFileSync, copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, ROOT, scratch, startAllot, until } from "./support/helpers.js";
import { assertSameResults, edit, journalFiles, policySource, SMALL } from "./support/studies.js";

test("a study has the same bytes as on Linux, and gives a table, a figure and a report", () => {
  assert.is(process.platform, "win32");
  const dir = scratch();
  allotOk(dir, "run", join(ROOT, "scenarios", "overview.json"), "--out", "a\\b");
  assertSameResults(process.argv[2], join(dir, "a", "b"));
  assert.match(allotOk(dir, "table", "a\\b"), "jansen-zhang");
  allotOk(dir, "plot", "a\\b", "--out", "figure.pdf");
  allotOk(dir, "report", "a\\b");
});

test("globs with backslashes, modules, programs without .exe, growth and shards", () => {
  const scenario = {
    processors: 4,
    workloads: [{ file: "graphs\\*.json" }],
    policies: [{ module: ".\\lib\\p.mjs" }, { command: ["./mine", "one.cjs"], name: "mine", files: ["lib\\*.txt"] }],
  };
  const graph = (time) => ({ tasks: [{ id: "a", times: [time] }] });
  const dir = scratch({
    "s.json": scenario,
    "graphs/a.json": graph(1),
    "graphs/b.json": graph(2),
    "lib/p.mjs": policySource(),
    "lib/x.txt": "1",
    "one.cjs": `process.stdin.on("data", () => console.log('{"allotment":[1]}'));`,
  });
  copyFileSync(process.execPath, join(dir, "mine.exe"));
  assert.match(allotOk(dir, "run", "s.json"), "4 runs");
  edit(dir, "s.json", '"processors":4', '"processors":[4,8]');
  for (const shard of ["1/2", "2/2"]) allotOk(dir, "run", "s.json", "--shard", shard);
  assert.match(allotOk(dir, "merge", "results\\s"), "8 runs");
  appendFileSync(join(dir, "mine.exe"), "more");
  appendFileSync(join(dir, "lib", "x.txt"), "more");
  assert.match(allot(dir, "run", "s.json").stderr, /mine.exe has changed[^]*lib\/x.txt has changed/);
});

test("a killed run's lock is cleared, and the study goes on", async () => {
  const dir = scratch({
    "s.json": { ...SMALL, policies: [{ module: "p.mjs" }] },
    "p.mjs": policySource('while (fs.existsSync(beside("wait")));'),
    wait: "",
  });
  const { child, ended } = startAllot(dir, "run", "s.json", "--out", "out");
  await until(() => journalFiles(join(dir, "out")).length > 0);
  child.kill("SIGKILL");
  await ended;
  rmSync(join(dir, "wait"));
  assert.match(allotOk(dir, "run", "s.json", "--out", "out"), "24 runs");
});

test.run();
