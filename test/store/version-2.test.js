// The folders here were written by the second release: one finished, one of shards, and one halfway through growing.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { compare, table } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, fixture, scratch } from "../support/helpers.js";
import { assertSameResults } from "../support/studies.js";

const copy = () => {
  const dir = scratch();
  cpSync(fixture("version-2"), dir, { recursive: true });
  return dir;
};

test("it opens whole, with the copies of a fixed file counted once", () => {
  const dir = copy();
  assert.equal(
    ["table", "merge"].map((command) => allot(dir, command, "study").stderr),
    ["", ""],
  );
  assert.match(allot(dir, "table", "growing").stderr, "earlier results");
  for (const row of [1, 5, 12, 48]) assert.is(allot(dir, "solve", "study", "--row", row).stderr, "");
  allotOk(dir, "merge", "shards");
  allotOk(dir, "run", "scenario.json", "--out", "again");
  for (const folder of ["study", "shards"]) {
    assert.is(
      table(join(dir, folder), { rows: ["m"], format: "csv" }),
      table(join(dir, "again"), { rows: ["m"], format: "csv" }),
    );
    assert.ok(
      compare(join(dir, folder), join(dir, "again")).rows.every(
        ({ verdict, change }) => verdict === "ok" && change === 0,
      ),
    );
  }
});

test("it grows with --upgrade, from any stage", () => {
  const dir = copy();
  allotOk(dir, "run", "grown.json", "--out", "fresh");
  for (const folder of ["study", "shards", "growing"]) {
    allotOk(dir, "run", "grown.json", "--out", folder, "--upgrade");
    assertSameResults(join(dir, "fresh"), join(dir, folder));
  }
});

test.run();
