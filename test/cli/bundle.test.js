import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, CLI, readCsv, ROOT, scratch } from "../support/helpers.js";
import { edit } from "../support/studies.js";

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

const STUDY = {
  replicates: 1,
  processors: 2,
  policies: ["greedy", "cpa"],
  workloads: [{ graph: { type: "chain", tasks: 2 } }],
};

/** A copy of the build, in which a study has run. */
function copyOfBuild() {
  const dir = scratch({ "s.json": STUDY });
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(dir, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(dir, "node_modules"));
  const run = (...flags) =>
    spawnSync(process.execPath, ["dist/cli/main.js", "run", "s.json", "--out", "out", "--jobs", "1", ...flags], {
      cwd: dir,
      encoding: "utf8",
    });
  const { status, stderr } = run();
  assert.equal([status, stderr], [0, ""]);
  return { dir, run, makespans: () => readCsv(dir, "out/runs.csv").map(({ makespan }) => Number(makespan)) };
}

test("a change to the code that makes rows makes them stale, and the old bundle does not run in its place", () => {
  const { dir, run, makespans } = copyOfBuild();
  const before = makespans();
  edit(dir, "dist/study/unit-runner.js", "status, makespan, ratio", "status, makespan: 2 * makespan, ratio");
  assert.match(run().stderr, /bundle is stale[^]*an earlier Allot made all rows/);
  assert.is(run("--upgrade").status, 0);
  assert.equal(
    makespans(),
    before.map((makespan) => 2 * makespan),
  );
});

test("a damaged or unfinished bundle is set aside, and the results stay the same", () => {
  const { dir, run, makespans } = copyOfBuild();
  const before = makespans();
  const flipBytes = (path) =>
    writeFileSync(
      path,
      readFileSync(path).map((byte, at) => (at % 5000 === 4999 ? byte ^ 1 : byte)),
    );
  for (const [file, damage, warning] of [
    ["bundle.cache", flipBytes, /^$/],
    ["bundle.cache", rmSync, /^$/],
    ["bundle.cjs", flipBytes, /bundle is stale or damaged/],
    ["bundle.cjs", rmSync, /bundle is stale or damaged/],
    ["bundle.seal", rmSync, /bundle is stale or damaged/],
  ]) {
    damage(join(dir, "dist", file));
    const { status, stderr } = run("--force");
    assert.equal([status, makespans()], [0, before], stderr);
    assert.match(stderr, warning);
    cpSync(join(ROOT, "dist", file), join(dir, "dist", file));
  }
});

test("each file of the code makes just the rows stale that it has a part in", async () => {
  const dir = scratch();
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(dir, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(dir, "node_modules"));
  const { OwnCode } = await import(pathToFileURL(join(dir, "dist/scenario/code.js")));
  function hashes() {
    const code = new OwnCode();
    return { core: code.core(), cpa: code.builtIn("cpa"), greedy: code.builtIn("greedy"), library: code.library() };
  }
  function staleAfter(change) {
    const before = hashes();
    change();
    return Object.entries(hashes()).flatMap(([name, hash]) => (hash === before[name] ? [] : [name]));
  }
  const append = (file, text) => () => appendFileSync(join(dir, "dist", `${file}.js`), text);
  for (const file of ["study/worker", "store/rows", "store/summary", "scenario/plan", "policies/outside/modules"]) {
    assert.ok(staleAfter(append(file, "0;")).includes("core"), file);
  }
  assert.ok(staleAfter(append("system/node-platform", "0;")).includes("core"));
  assert.equal(staleAfter(append("policies/heuristic/cpa/growth", "0;")), ["cpa", "library"]);
  assert.equal(staleAfter(append("report/tables/latex", "0;")), ["library"]);
  assert.equal(staleAfter(append("cli/terminal", "0;")), []);
  assert.equal(staleAfter(append("engine/simulation", "\n// Better words.\n")), []);
  // Node would find these first. The second is loaded by require(), when a formula needs it.
  for (const name of ["seedrandom", "mathjs"]) {
    const another = scratch({ "package.json": { version: "99.0.0" } });
    const install = () => cpSync(another, join(dir, "dist/node_modules", name), { recursive: true });
    assert.ok(staleAfter(install).includes("core"), name);
  }
});

test.run();
