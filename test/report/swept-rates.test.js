import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sweepAxis, ticksOn, valueAxis } from "#dist/report/figures/axis";
import { colourOf } from "#dist/report/figures/style";
import { inOneNotation } from "#dist/report/tables/notation";
import { allotOk, findProgram, needing, scratch } from "../support/helpers.js";

const pdflatex = findProgram("pdflatex");
const dir = scratch({
  "rates.json": {
    replicates: 2,
    processors: 4,
    failureRate: [0, 5e-7, 1e-6, 0.0025],
    policies: ["greedy", "lpa"],
    workloads: [{ graph: { type: "chain", tasks: 3 } }],
  },
});
const SHOWN = ["0", "5e-7", "1e-6", "2.5e-3"];

const output = (line) => allotOk(dir, ...line.split(" "));
/** The words in one place of the four rows under the header. */
const wordsAt = (place, text, separator = / +/) =>
  text
    .split("\n")
    .slice(1, 5)
    .map((line) => line.split(separator)[place]);

let summary;
test.before(() => {
  summary = output("run rates.json --out rates");
});

test("only a column in which some number needs an exponent changes", () => {
  const rows = [
    ["1e-7", "0.00001", "1e-7", "0.5"],
    ["0.5", "0.5", "0.5", "1e-7"],
    ["0.5", "3", "", "0.5"],
  ];
  assert.equal(inOneNotation(["workload", "noise", "law.c"], rows), [rows[0], ["0.5", "0.5", "5e-1", "1e-7"], rows[2]]);
});

test("every table lists swept rates in one notation", () => {
  assert.equal(wordsAt(0, output("table rates --rows failure_rate")), SHOWN);
  assert.match(output("table rates --rows policy --columns failure_rate"), /λ = 5e-7 +λ = 1e-6 +λ = 2\.5e-3/);
  assert.equal(wordsAt(2, output("compare rates --by failure_rate")), SHOWN);
  assert.match(summary, / 1e-6 /);
});

test("an axis has one notation too", () => {
  const textsOn = (axis) => ticksOn(axis, 100, () => 0).map(({ text }) => text);
  assert.equal(textsOn(sweepAxis("", [0, 1e-5, 0.001, 0.0025])), ["0", "1e-5", "1e-3", "2.5e-3"]);
  assert.equal(textsOn(sweepAxis("", [0.001, 0.01, 0.1])), ["0.001", "0.01", "0.1"]);
  assert.equal(textsOn(valueAxis("", [1e5, 1e8])), ["1e5", "1e6", "1e7", "1e8"]);
});

test("a user's label and the CSV go by the value in runs.csv", () => {
  assert.is(wordsAt(0, output("table rates --rows failure_rate --label 0.000001=high"))[2], "high");
  assert.is(wordsAt(0, output("table rates --rows failure_rate --format csv"), ",")[2], "0.000001");
});

const latexTables = () =>
  ["--rows failure_rate", "--rows policy --columns failure_rate"].map((flags) =>
    output(`table rates ${flags} --format latex`),
  );

test("LaTeX gets powers of ten", () => {
  for (const table of latexTables()) assert.ok(table.includes("2.5${\\times}10^{-3}$"), table);
});

needing(
  test,
  pdflatex,
  "pdflatex",
)("they fit a paper's column", () => {
  const preamble = "\\documentclass{article}\\usepackage{booktabs}\\textwidth=8cm";
  writeFileSync(join(dir, "paper.tex"), `${preamble}\\begin{document}\n${latexTables().join("\n")}\\end{document}`);
  const { status, stdout } = spawnSync(pdflatex, ["-halt-on-error", "paper.tex"], { cwd: dir, encoding: "utf8" });
  assert.is(status, 0, stdout);
  assert.not.match(stdout, /Overfull/);
});

test("lpa's colour is far from those of its rivals in the published figure", () => {
  const channels = (policy) => Buffer.from(colourOf(policy).slice(1), "hex");
  for (const rival of ["adaptive", "online-area"]) {
    const gaps = Array.from(channels("lpa"), (value, index) => value - channels(rival)[index]);
    assert.ok(Math.hypot(...gaps) > 100, rival);
  }
});

test.run();
