import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, readdirSync, rmSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { runStudy, table } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, fixture, read, readCsv, refuses, ROOT, scratch } from "../support/helpers.js";
import { assertSameResults, edit, policySource, SMALL, snapshot, statesAtEachStep } from "../support/studies.js";

const counting = (name) => policySource(`fs.appendFileSync(beside("calls"), "${name}");`);
const MODULES = Object.fromEntries([..."abcdef"].map((name) => [`${name}.mjs`, counting(name)]));
const modules = (names) => [...names].map((name) => ({ module: `./${name}.mjs` }));
const run = (dir, scenario, options) =>
  runStudy(scenario, { out: join(dir, "out"), baseDir: dir, jobs: 1, onWarning() {}, ...options });

async function assertAsFresh(dir, scenario) {
  await run(dir, scenario, { out: join(dir, "fresh"), force: true });
  assertSameResults(join(dir, "fresh"), join(dir, "out"));
}

test("a sixth policy is the only one that is called, but for a few rows of the others", async () => {
  const dir = scratch(MODULES);
  await run(dir, { ...SMALL, policies: modules("abcde") });
  const timings = readCsv(dir, "out/timings.csv");
  rmSync(join(dir, "calls"));
  const grown = { ...SMALL, policies: modules("abfcde") };
  assert.is((await run(dir, grown)).reused, 120);
  assert.is(read(dir, "calls"), "abcde".repeat(8) + "f".repeat(24));
  assert.equal(
    readCsv(dir, "out/timings.csv").filter(({ policy }) => policy !== "f"),
    timings,
  );
  await assertAsFresh(dir, grown);
});

test("each kind of growth keeps all rows, also where it adds columns", async () => {
  const dir = scratch();
  const chain = { name: 'a,"b"\n=c', graph: { type: "chain", tasks: 4 } };
  let scenario = {
    seed: 'x,"y',
    replicates: 2,
    processors: [4],
    policies: ["greedy", { type: "lepere", mu: [1] }],
    workloads: [chain],
  };
  let { runs } = await run(dir, scenario);
  for (const growth of [
    { replicates: 3 },
    { processors: [2, 4] },
    { noise: [0.2, 0] },
    { workloads: [{ graph: { type: "in-tree", tasks: 5 } }, { ...chain, graph: { type: "chain", tasks: [3, 4] } }] },
    { policies: ["optimal", { type: "lepere", mu: [2, 1] }, "greedy"] },
    { name: "renamed" },
  ]) {
    const result = await run(dir, (scenario = { ...scenario, ...growth }));
    assert.is(result.reused, runs, JSON.stringify(growth));
    await assertAsFresh(dir, scenario);
    runs = result.runs;
  }
  assert.equal(readdirSync(join(dir, "out")).sort(), ["manifest.json", "runs.csv", "summary.csv", "timings.csv"]);
});

/** The edit is refused with its cause, and --update keeps so many rows. */
async function assertStale(finished, [file, from, to, cause, kept]) {
  const dir = scratch();
  cpSync(finished, dir, { recursive: true });
  const before = snapshot(join(dir, "out"));
  edit(dir, file, from, to);
  await refuses(() => run(dir, join(dir, "s.json")), cause);
  await refuses(() => run(dir, join(dir, "s.json"), { upgrade: true }), cause);
  assert.equal(snapshot(join(dir, "out")), before);
  assert.is((await run(dir, join(dir, "s.json"), { update: true })).reused, kept, String(cause));
  await assertAsFresh(dir, join(dir, "s.json"));
}

async function finishedWith(module, files) {
  const scenario = {
    replicates: 2,
    processors: [4, 8],
    policies: [{ type: "lepere", mu: 2 }, { module }],
    workloads: [{ file: "own.json" }, { graph: { type: "chain", tasks: [3, 5] } }],
  };
  const dir = scratch({ ...files, "s.json": scenario, "own.json": read(fixture("formats/own.json")) });
  await run(dir, join(dir, "s.json"));
  return dir;
}

test("stale or dropped rows are refused with their cause, and --update runs just those", async () => {
  const finished = await finishedWith("./plain.mjs", { "plain.mjs": policySource() });
  for (const change of [
    ["s.json", "[4,8]", "[4,6]", /"processors" has dropped 8/, 10],
    ["s.json", '"replicates":2', '"replicates":1', /replicates above 1/, 12],
    ["s.json", "[3,5]", "[3]", /"chain" with graph.tasks=5 is dropped/, 12],
    ["s.json", '"mu":2', '"mu":3', /"lepere": its options/, 10],
    ["s.json", ',{"module":"./plain.mjs"}', "", /"plain" is dropped/, 10],
    ["s.json", "{", '{"seed":"other",', /"seed" has changed/, 0],
    ["s.json", "{", '{"solver":"highs",', /"solver" has changed/, 0],
    ["own.json", "0.7", "0.8", /the file own.json has changed/, 16],
  ]) {
    await assertStale(finished, change);
  }
});

test("so are the rows of a policy in TypeScript, when a file that it imports is edited", async () => {
  const files = Object.fromEntries(["halves.ts", "share.ts"].map((name) => [name, read(fixture(`policies/${name}`))]));
  const finished = await finishedWith("./halves.ts", files);
  await assertStale(finished, ["share.ts", /$/, "// more", /"halves": the file share.ts has changed/, 10]);
});

test("another build keeps the rows that it would make alike, and merges any", () => {
  const dir = scratch({ "s.json": SMALL });
  for (const part of ["dist", "package.json"]) cpSync(join(ROOT, part), join(dir, "other", part), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(dir, "other/node_modules"));
  const other = (...args) =>
    spawnSync(process.execPath, ["other/dist/cli/main.js", ...args], { cwd: dir, encoding: "utf8" });
  const RUN = ["run", "s.json", "--out", "out"];
  allotOk(dir, ...RUN);
  allotOk(dir, "run", "s.json", "--out", "shards", "--shard", "1/2");
  appendFileSync(join(dir, "other/dist/engine/simulation.js"), "// Better words.\n");
  appendFileSync(join(dir, "other/dist/report/tables/table.js"), "export const more = 1;\n");
  assert.match(other(...RUN).stderr, /kept 72 of 72/);

  edit(dir, "other/dist/policies/online/greedy.js", "Math.ceil(free.processors / this.waitingCount)", "1");
  for (const refused of [other(...RUN), other("run", "shards", "--shard", "2/2")]) {
    assert.is(refused.status, 2);
    assert.match(refused.stderr, /dropped:\n {2}policy "greedy": Allot's code for it has changed\n.*--upgrade/);
  }
  assert.match(other("solve", "out", "--row", "3").stderr, /differs from the stored row.*allot run out --update/);
  allotOk(dir, "run", "shards", "--shard", "2/2");
  assert.is(other("merge", "shards").status, 0);
  assertSameResults(join(dir, "out"), join(dir, "shards"));
  assert.match(other(...RUN, "--upgrade").stderr, /kept 48 of 72/);

  appendFileSync(join(dir, "other/dist/engine/simulation.js"), "export const more = 1;\n");
  assert.match(other(...RUN).stderr, /all rows depend on/);
  assert.match(JSON.parse(read(ROOT, "package.json")).scripts.start, /run --upgrade$/);
});

test("a growing study can be killed at every step, or sharded", async () => {
  const grown = { ...SMALL, policies: [...modules("a"), "greedy"] };
  const first = scratch({ ...MODULES, "s.json": grown });
  await run(first, grown, { out: join(first, "fresh") });
  await run(first, { ...SMALL, policies: modules("a") });
  rmSync(join(first, "calls"));
  const RUN = ["run", "s.json", "--out", "out", "--jobs", "1"];
  const finished = scratch();
  cpSync(first, finished, { recursive: true });
  for (const [step, dir] of [...statesAtEachStep(finished, ...RUN), finished].entries()) {
    const shown = table(join(dir, "out"), { onWarning() {} });
    assert.ok([table(join(first, "out")), table(join(first, "fresh"))].includes(shown), `step ${step}`);
    assert.is((await run(dir, grown)).reused >= 24, true);
    assertSameResults(join(first, "fresh"), join(dir, "out"));
    assert.equal([read(dir, "calls").length, readdirSync(join(dir, "out")).length], [16, 4]);
  }

  allotOk(first, ...RUN, "--shard", "1/2");
  const written = () =>
    ["manifest.json", "journal/next-manifest.json"].map((name) => statSync(join(first, "out", name)).ino);
  const before = written();
  assert.match(allot(first, "table", "out").stderr, /earlier results/);
  allotOk(first, "run", "out", "--shard", "2/2");
  assert.equal(written(), before);
  allotOk(first, "merge", "out");
  assertSameResults(join(first, "fresh"), join(first, "out"));
  assert.is(read(first, "calls").length, 16);
});

test.run();
