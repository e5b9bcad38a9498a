import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, CLI, scratch } from "../support/helpers.js";

const unbundled = (cwd, ...args) =>
  spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8", env: { ...process.env, ALLOT_DEBUG: "1" } });

test("the bundle prints what the separate files do, also with what it loads on demand", () => {
  const dir = scratch({ "g.dot": "digraph { a [time=3]; b [time=4]; a -> b }" });
  allotOk(dir, "generate", "layered", "--tasks", 20, "-m", 8, "--out", "g.json");
  for (const words of [
    "solve g.json --json --policy lp-filling",
    "solve g.json --explain --solver highs",
    "bound g.json --tight --json",
    "solve g.dot -m 4 --law formula:1/sqrt(l)",
  ]) {
    assert.is(allotOk(dir, ...words.split(" ")), unbundled(dir, ...words.split(" ")).stdout, words);
  }
});

test("an error from a module that is loaded on demand is still bad input, and a user's stack names their file", () => {
  const dir = scratch({
    "bad.dot": "digraph { a -> ",
    "g.dot": "digraph { a [time=3] }",
    "p.mjs": "export default { plan() { null.x; } };",
  });
  const { status, stderr } = allot(dir, "solve", "bad.dot", "-m", 2);
  assert.equal([status, /\n +at /.test(stderr)], [2, false]);
  assert.match(unbundled(dir, "solve", "g.dot", "-m", "2", "--policy", "./p.mjs").stderr, /p\.mjs\S*:1:/);
});

test.run();
