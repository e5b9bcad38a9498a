import { existsSync, readdirSync, rmSync, statSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { randomStream } from "#dist/base/random";
import { formatRanges, shardOf } from "#dist/scenario/shards";
import { allot, allotOk, read, scratch, shell, startAllot, until } from "../support/helpers.js";
import { assertSameResults, journalBytes, journalFiles, policySource, SMALL } from "../support/studies.js";

/** While the file `slow` exists each run dawdles, so that a kill lands in the middle on any machine. */
const dawdling = policySource(
  `if (fs.existsSync(beside("slow"))) await new Promise((resolve) => setTimeout(resolve, 30));`,
);
const FILES = {
  "s.json": { ...SMALL, replicates: 150, policies: ["jansen-zhang", "lepere", { module: "./dawdle.mjs" }] },
  "dawdle.mjs": dawdling,
};
const RUN = ["run", "s.json", "--out", "out", "--jobs", 2];

let whole;
test.before(() => {
  const dir = scratch(FILES);
  allotOk(dir, ...RUN);
  whole = join(dir, "out");
});

async function startedRun(dir) {
  const before = journalBytes(join(dir, "out"));
  const run = startAllot(dir, ...RUN);
  await until(() => journalBytes(join(dir, "out")) > before);
  return run;
}

function finish(dir) {
  rmSync(join(dir, "slow"), { force: true });
  const { status, stderr } = allot(dir, ...RUN);
  assert.is(status, 0, stderr);
  assertSameResults(whole, join(dir, "out"));
  assert.equal(readdirSync(join(dir, "out")).sort(), readdirSync(whole).sort());
  return Number(/kept (\d+) of/.exec(stderr)?.[1] ?? 0);
}

test("a run killed at 20 random points and resumed gives the same bytes", async () => {
  const dir = scratch({ ...FILES, slow: "" });
  const random = randomStream("kills");
  for (let kill = 0; kill < 20; kill++) {
    // Every fourth kill falls in the start-up, among the lock and the manifest.
    const { child, ended } = kill % 4 === 0 ? startAllot(dir, ...RUN) : await startedRun(dir);
    await sleep(random() * (kill % 4 === 0 ? 600 : 120));
    child.kill("SIGKILL");
    assert.is((await ended).signal, "SIGKILL");
    assert.not(existsSync(join(dir, "out/runs.csv")));
  }
  assert.ok(finish(dir) >= 45);
});

test("Ctrl-C keeps the work, a second run is kept out, and a torn or damaged record is redone", async () => {
  const dir = scratch({ ...FILES, slow: "" });
  const { child, ended } = await startedRun(dir);
  const rival = allot(dir, ...RUN);
  assert.is(rival.status, 2);
  assert.match(rival.stderr, /another run is using this folder/);
  child.kill("SIGINT");
  assert.is((await ended).status, 130);
  const [journal] = journalFiles(join(dir, "out"));
  const records = read(journal).trimEnd().split("\n").length;
  writeFileSync(journal, read(journal).replace('"ok",', '"ok",9'));
  truncateSync(journal, statSync(journal).size - 25);
  assert.is(finish(dir), 3 * (records - 2));
});

test("a disk that fills, in the journal or in the results, loses nothing", () => {
  const dir = scratch(FILES);
  const limited = () => shell(dir, `trap '' XFSZ; ulimit -f 300; allot ${RUN.join(" ")}`);
  for (let attempt = 0, stderr = ""; !stderr.includes("runs.csv"); attempt++) {
    assert.ok(attempt < 20, stderr);
    ({ stderr } = limited());
    assert.match(stderr, /error: .*(\.log|runs\.csv): the file is larger than the system allows/);
    assert.not(existsSync(join(dir, "out/runs.csv")));
  }
  assert.is(finish(dir), 1800);
});

test("a lock from another host holds until it falls silent by the folder's clock, whatever ours says", () => {
  const lock = "out/.lock-00000000-0000-0000-0000-000000000000";
  const dir = scratch({
    ...FILES,
    [lock]: { scope: "whole", study: "other", host: "elsewhere", pid: 1 },
    "ahead.cjs": "const { now } = Date; Date.now = () => now() + 3_600_000;",
  });
  assert.match(shell(dir, `NODE_OPTIONS="-r ./ahead.cjs" allot ${RUN.join(" ")}`).stderr, /process 1 on elsewhere/);
  utimesSync(join(dir, lock), 0, 0);
  assert.is(finish(dir), 0);
});

test("three shards merged give the same bytes, and a missing one is listed", async () => {
  const dir = scratch(FILES);
  const shards = await Promise.all(["1/3", "3/3"].map((shard) => startAllot(dir, ...RUN, "--shard", shard).ended));
  assert.equal(
    shards.map(({ status }) => status),
    [0, 0],
  );
  const early = allot(dir, "merge", "out");
  assert.is(early.status, 1);
  assert.match(early.stderr, /lacks 600 runs; missing or unfinished shards: 2\/3\n/);
  allotOk(dir, "run", "out", "--shard", "2/3");
  rmSync(join(dir, "dawdle.mjs"));
  assert.is(allotOk(dir, "merge", "out"), allotOk(dir, "merge", "out"));
  assertSameResults(whole, join(dir, "out"));
});

test("shards are balanced, also over alternating machine sizes", () => {
  const odd = Array.from({ length: 50 }, (_, index) => shardOf(2 * index + 1, 2));
  assert.is(odd.filter((shard) => shard === 1).length, 25);
  assert.is(formatRanges([1, 2, 3, 5, 7, 8]), "1-3,5,7-8");
});

test.run();
