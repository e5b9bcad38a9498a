import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { measureSnakemake } from "#dist/advice/settings/measure-snakemake";
import { scratch, shell } from "../../support/helpers.js";
import { advised } from "../../support/advised.js";

const TIMED = { timings: [{ threads: 4, time: 10 }] };
const next = { rule: "align", threads: 8 };
const linesOf = (rules, more, flags = []) =>
  measureSnakemake(advised(rules, { next, ...more }), { path: "g", flags }).lines;

test("a pipe is rerun whole, under the user's limits, and its other rules make room", () => {
  const rules = ["align", "sort"].map((name) => ({ name, threads: 4, job: { ...TIMED, pipe: 0 } }));
  assert.is(
    linesOf(rules, { processors: 10, setup: { resources: ["gpu=1"] } })[0],
    "snakemake --cores 10 --set-threads align=8 sort=2 --resources gpu=1 --forcerun align sort --until align sort",
  );
});

test("times that are the rule's and no job's take two runs, whose logs are both read", () => {
  const lines = linesOf([{ name: "align", threads: 8 }], {}, [["--scaling", "../times.csv"]]);
  assert.equal(lines.join("\n").match(/align=\d|sed -n \dp/g), ["align=4", "align=8", "sed -n 2p", "sed -n 1p"]);
});

test("a table of the user's own gets no command of Snakemake, unless it is asked for", () => {
  const table = ["--scaling", join(scratch({ "times.csv": "" }), "times.csv")];
  assert.equal(linesOf([{ name: "align", threads: 8 }], {}, [table]), []);
  assert.match(linesOf([{ name: "align", threads: 8 }], {}, [table, ["--for", "snakemake"]]).join(), "--forcerun");
});

test("a trial is marked as one even without benchmarks, and a pipe is said to need them", () => {
  const folder = scratch();
  const rules = ["align", "sort"].map((name) => ({ name, threads: 4, job: { ...TIMED, pipe: 0 } }));
  const piped = advised(rules, { next, setup: { folder, keepBenchmarksIn: "kept" }, pipeline: { run: {} } });
  const { lines, notes } = measureSnakemake(piped, { path: folder, flags: [] });
  assert.is(shell(folder, lines[0]).status, 0);
  assert.ok(existsSync(join(folder, "kept")));
  assert.match(notes.join(" "), /usual targets and flags.*benchmark: line/);
});

test.run();
