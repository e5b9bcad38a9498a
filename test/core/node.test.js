// allot-sim/core under Node.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import * as library from "allot-sim";
import * as core from "allot-sim/core";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { platform } from "#platform";
import { createProgram } from "#dist/allotment/program";
import { solveProgram } from "#dist/allotment/solve";
import { platform as portable } from "#dist/base/portable-platform";
import { packageEntries } from "#dist/system/package-entries";
import { allotOk, read, readCsv, reference, refuses, ROOT, scratch } from "../support/helpers.js";

test("allot-sim has the very same objects", () => {
  const names = "createInstance generate createPolicy listSchedule simulate check lowerBound tightBound";
  for (const name of `${names} InputError CheckError NotApplicable`.split(" ")) assert.type(core[name], "function");
  for (const [name, value] of Object.entries(core)) assert.is(library[name], value, name);
});

test("the portable hash is Node's, also of a part of an array and of broken text", () => {
  const parts = ["é😀\ud800", Int32Array.of(1, -2, 3).subarray(1), Float64Array.of(0.1), new Uint8Array(0)];
  assert.is.not(portable, platform);
  assert.is(portable.sha256(parts), platform.sha256(parts));
});

test("formulas and HiGHS need no asking, and are loaded only at their first use", () => {
  const program = `
    import { generate, lowerBound } from "allot-sim/core";
    const graph = { type: "layered", tasks: 9 };
    await lowerBound(generate({ graph, processors: 4 }));
    console.log("plain");
    const instance = generate({ graph, processors: 4, law: { type: "formula", expression: "1/sqrt(l)" } });
    console.log((await lowerBound(instance, { solver: "highs" })).solver);`;
  const run = (cwd) =>
    spawnSync(process.execPath, ["--input-type=module", "--eval", program], { cwd, encoding: "utf8" });
  assert.is(run(ROOT).stdout, "plain\nhighs\n");

  const lacking = scratch();
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(lacking, name), { recursive: true });
  mkdirSync(join(lacking, "node_modules"));
  for (const name of ["fastest-levenshtein", "seedrandom", "typescript-collections"]) {
    symlinkSync(join(ROOT, "node_modules", name), join(lacking, "node_modules", name));
  }
  const { stdout, stderr } = run(lacking);
  assert.is(stdout, "plain\n", stderr);
  assert.match(stderr, /Cannot find module 'mathjs/);
});

test("if flow fails its check and there is no highs, the error says both", async () => {
  const program = createProgram(reference("gnp-n6-m4-0.json"));
  const flow = { accuracy: 0, solve: ({ slowest }) => ({ durations: slowest }) };
  const { loadHighs } = platform;
  platform.loadHighs = undefined;
  try {
    await refuses(() => solveProgram(program, {}, { flow }), /flow solver failed its check.*enableHighs\(\)/);
  } finally {
    platform.loadHighs = loadHighs;
  }
});

test("a study's module may import any entry, wherever it lies, and then depends on the library", () => {
  const exported = Object.keys(JSON.parse(read(ROOT, "package.json")).exports).filter((key) => !key.endsWith(".json"));
  assert.equal(
    Object.keys(packageEntries()),
    exported.map((key) => key.replace(".", "allot-sim")),
  );

  const body = `export default { async plan(instance) {
    if (instance.processors === 3) throw new NotApplicable("not on three");
    await lowerBound(instance, { solver: "highs" });
    return listSchedule(instance, instance.ids.map(() => 2));
  } };`;
  const names = "{ listSchedule, lowerBound, NotApplicable }";
  const asking = `import { enableFormulas } from "allot-sim/core/formulas"; enableFormulas();
    import { enableHighs } from "allot-sim/core/highs"; enableHighs({ wasmUrl: "only/in/a/browser.wasm" });`;
  const modules = {
    "whole.mjs": `import ${names} from "allot-sim"; ${body}`,
    "core.mjs": `import ${names} from "allot-sim/core"; ${body}`,
    "typed.ts": `import ${names} from "allot-sim/core"; ${asking} ${body}`,
  };
  const policies = Object.keys(modules).map((module) => ({ module }));
  const workloads = [{ graph: { type: "layered", tasks: 8 } }];
  const dir = scratch({ ...modules, "s.json": { processors: [3, 4], policies, workloads } });
  allotOk(dir, "run", "s.json", "--out", "out", "--jobs", 2);

  const rows = readCsv(dir, "out/runs.csv");
  const outcomes = (name) => rows.filter(({ policy }) => policy === name).map((row) => [row.status, row.makespan]);
  assert.equal(
    outcomes("whole").map(([status]) => status),
    ["not applicable", "ok"],
  );
  assert.equal(outcomes("core"), outcomes("whole"));
  assert.equal(outcomes("typed"), outcomes("whole"));
  const hashes = JSON.parse(read(dir, "out/manifest.json")).behaviour.policies.map(({ hash }) => hash);
  assert.type(hashes[0], "string");
  assert.equal(hashes, Array(3).fill(hashes[0]));
});

test.run();
