// PSPLIB and Patterson, as other libraries spell them, and with parts missing.
import { simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { refuses } from "../support/helpers.js";
import { readText } from "../support/reading.js";

// Job 2 takes 9 on one processor or 3 on two, and job 3 takes 4 on three of the four.
const PROJECT = `****************
jobs (incl. supersource/sink ):  4
RESOURCES
  - renewable                 :  1   R
****************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
  1 1 2 2 3
  2 2 1 4
  3 1 1 4
  4 1 0
****************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1
----------------
  1 1 0 0
  2 1 9 1
    2 3 2
  3 1 4 3
  4 1 0 0
****************
RESOURCEAVAILABILITIES:
  R 1
    4
****************
`;

const optimumOf = async (...file) => (await simulate(readText(...file).instance(), "optimal")).makespan;

test("colons, spaces and letter case in a heading do not count", async () => {
  const mmlib = PROJECT.replace("DURATIONS:", "DURATIONS").replace(
    "RESOURCEAVAILABILITIES:",
    " RESOURCE AVAILABILITIES ",
  );
  for (const text of [PROJECT, mmlib, mmlib.replace("RELATIONS:", "RELATIONS").toLowerCase()]) {
    assert.is(await optimumOf("a.mm", text), 7);
  }
});

test("a project that is not what it announces is refused", async () => {
  for (const [old, changed, pattern] of [
    ["    2 3 2\n", "", /line 9: job 2 announces 2 modes but has 1/],
    ["  2 2 1 4", "  2 1 1 4", /line 9: job 2 announces 1 mode but has 2/],
    ["  3 1 1 4", "  2 1 1 4", /line 10: repeated job 2, first at line 9/],
    ["  4 1 0\n", "  4 1\n", /line 11: expected a job, its number of modes and its successors/],
    ["):  4", "):  5", /announces 5 jobs but has 4/],
    ["RESOURCEAVAILABILITIES:", "LIMITS:", /the section RESOURCE AVAILABILITIES is missing/],
  ]) {
    await refuses(() => readText("a.mm", PROJECT.replace(old, changed)), pattern);
  }
});

test("a Patterson project needs no dummy jobs", async () => {
  assert.is(await optimumOf("a.txt", "2 1\n4\n3 2 1 2\n4 3 0\n", { format: "patterson" }), 7);
  // Without its name, this would begin like a Standard Task Graph.
  assert.is(await optimumOf("a.rcp", "2 3\n4 4 4\n3 2 0 3 0\n5 1 1 2 0\n"), 8);
});

test("a damaged Patterson project is told what it lacks", async () => {
  for (const [text, pattern] of [
    ["3 1\n4\n3 2 1 2\n4 3 0\n", /ends before the duration and demands of job 3, of 3 announced/],
    ["2 1\n4\n3 2 1 2\n4 3 2 1\n", /ends before the 2 successors of job 2/],
    ["1 1\n4\n3 2 0\n4 3 0\n", /announces 1 job, and has 3 numbers after the last/],
    ["1 1\n4\n3.5 2 0\n", /line 3.*expected only whole numbers, found "."/],
    ["999999999999 1\n4\n", /ends before/],
  ]) {
    await refuses(() => readText("a.rcp", text), pattern);
  }
});

test("RCPSP/max is refused by name", async () => {
  const text = "1\t1\t0\t0\n0\t1\t1\t1\t[0]\n1\t1\t1\t2\t[3]\n2\t1\t0\n0\t1\t0\t0\n1\t1\t3\t2\n2\t1\t0\t0\n4\n";
  await refuses(() => readText("a.sch", text), /RCPSP\/max is not supported/);
});

test.run();
