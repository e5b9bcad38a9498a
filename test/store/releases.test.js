// Folders that each release wrote, with file workloads and outside policies: finished, in shards, half done and growing.
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { compare, runStudy, table } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { mergeStudy } from "#dist/study/run-study";
import { allot, allotOk, close, fixture, read, readCsv, refuses, scratch } from "../support/helpers.js";
import { assertSameResults, snapshot } from "../support/studies.js";

const quiet = { onWarning() {} };

/** All stored figures of a row, by the row's name. Version 2 also stored copies of a fixed file's rows. */
function rowsOf(dir) {
  const rows = readCsv(dir, "runs.csv").filter(({ seed, replicate, policy }) => {
    return !seed.startsWith("file/") || replicate === "1" || policy === "shuffled";
  });
  return new Map(rows.map((row) => [`${row.instance} ${row.processors} ${row.policy}`, row]));
}

function assertSameRows(old, merged) {
  const [expected, found] = [rowsOf(old), rowsOf(merged)];
  assert.equal([...found.keys()], [...expected.keys()]);
  for (const [key, { optimum, ratio_to_optimum: stored, ...row }] of expected) {
    for (const column in row) assert.is(found.get(key)[column], row[column], `${key}: ${column}`);
    assert.is(found.get(key).optimum === "", optimum === "");
    if (stored) close(Number(found.get(key).ratio_to_optimum), row.makespan / optimum || 1);
  }
}

for (const release of ["version-1-outside", "version-2-outside", "version-3"]) {
  const dir = scratch();
  cpSync(fixture(release), dir, { recursive: true });
  const at = (...path) => join(dir, ...path);
  const folders = ["study", "shards", "half", "growing"].filter((folder) => existsSync(at(folder)));
  function copyOf(folder, name) {
    cpSync(at(folder), at(name), { recursive: true });
    return at(name);
  }

  test(`${release}: its study opens, and replays a file's row under the user's module`, () => {
    const rows = readCsv(at("study"), "runs.csv");
    assert.is(compare(at("study"), at("study"), quiet).isRegression, false);
    allotOk(dir, "report", copyOf("study", "reported"));
    const index = rows.findIndex(({ policy }) => policy.startsWith("pairs"));
    const { stdout, stderr } = allot(dir, "solve", "study", "--row", index + 1, "--json");
    assert.equal([JSON.parse(stdout).makespan, stderr], [Number(rows[index].makespan), ""]);
  });

  test(`${release}: its shards merge into its study, and a missing one is named`, async () => {
    const merged = copyOf("shards", "merged");
    allotOk(dir, "merge", merged);
    assertSameRows(at("study"), merged);
    assert.is(table(merged, quiet), table(at("study"), quiet));
    await refuses(() => mergeStudy(copyOf("half", "lacking"), () => {}), /unfinished shards: 2\/2/, "CheckError");
    if (!folders.includes("growing")) return;
    const grown = copyOf("growing", "grown");
    await mergeStudy(grown, () => {});
    const rows = rowsOf(grown);
    assert.ok([...rowsOf(at("study"))].every(([key, { makespan }]) => rows.get(key).makespan === makespan));
    assert.ok([...rows.values()].some(({ policy }) => policy === "cpa"));
  });

  test(`${release}: every folder is refused without leave, and upgrades to a fresh study`, async () => {
    const run = (out, more) => runStudy(at("grown.json"), { out, jobs: 1, ...quiet, ...more });
    assert.is((await run(at("fresh"))).failed, 0);
    for (const folder of folders) {
      const out = copyOf(folder, `upgraded-${folder}`);
      const before = snapshot(out);
      await refuses(() => run(out), /an earlier Allot made all rows/);
      assert.equal(snapshot(out), before);
      await run(out, { upgrade: true });
      assertSameResults(at("fresh"), out);
      assert.not(existsSync(join(out, "journal")));
    }
    if (!release.startsWith("version-1")) return;
    assert.is(read(at("upgraded-study/previous-1"), "runs.csv"), read(at("study"), "runs.csv"));
  });
}

test("a ratio to the optimum that version 3 stored as 1 is read as it truly is", () => {
  const study = fixture("version-3/study");
  const beaten = readCsv(study, "runs.csv").filter(({ makespan, optimum }) => makespan < 0.9 * optimum);
  assert.ok(beaten.length > 0 && beaten.every((row) => row.ratio_to_optimum === "1"));
  const least = Math.min(...beaten.map(({ makespan, optimum }) => makespan / optimum));
  assert.match(table(study, { value: "ratio_to_optimum", statistic: "min", ...quiet }), least.toFixed(3));
});

test.run();
