// What a table of a study shows, and what its note says.
import { dirname } from "node:path";
import { parse } from "csv-parse/sync";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compare, table } from "#dist/index";
import { FigureStyle } from "#dist/report/tables/figure-style";
import { latexTable } from "#dist/report/tables/latex";
import { BY_HAND, FILES, studyFolder } from "../support/by-hand.js";
import { allot, allotOk, close, read, readCsv, refuses, scratch } from "../support/helpers.js";

const chain = (name, tasks) => ({ name, graph: { type: "chain", tasks } });
const DRAWN = { replicates: 3, processors: 4, policies: ["greedy", "lpa"] };
const METRIC = `export default (_, { makespan }) =>
  ({ tiny: makespan * 1e-9, huge: makespan * 1e15, zero: 0, some: makespan - 4, negative: -makespan });`;

/** The cells of the rows below the header. */
const cellsOf = (text) =>
  text
    .split("\n\n")[0]
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(/ {2,}/));

function withWarnings(dir, options) {
  const warnings = [];
  return { text: table(dir, { ...options, onWarning: (warning) => warnings.push(warning) }), warnings };
}

let byHand, uneven, even;
test.before(async () => {
  byHand = await studyFolder({ ...BY_HAND, metrics: [{ module: "./m.mjs" }] }, { "m.mjs": METRIC });
  uneven = await studyFolder({ ...DRAWN, workloads: [chain("a", [2, 3]), chain("b", [2, 4])] });
  even = await studyFolder({ ...DRAWN, processors: [2, 4, 8], workloads: [chain("a", [2, 3]), chain("b", [2, 3])] });
});

test("rows that pool unlike workloads and numbers of runs get a notice, and like ones none", () => {
  const text = table(uneven, { rows: ["n"] });
  assert.match(text, "Taken together: all values of workload.");
  assert.match(text, "The workloads differ from one n to the next");
  assert.match(text, "Unlike numbers of runs are pooled from one n to the next (3 to 6).");
  assert.match(table(uneven, { rows: ["workload"] }), "The values of n differ from one workload to the next");
  assert.not.match(table(uneven), /Taken together|differ|nlike/);
  assert.not.match(table(even, { rows: ["n"] }), /differ|nlike/);
});

test("a cell in which one workload outweighs another says so", async () => {
  const dir = await studyFolder({ ...DRAWN, workloads: [chain("a", [2, 3]), chain("b", 2)] });
  assert.match(table(dir, { rows: ["m"] }), "Some cells pool workloads with unlike numbers of runs (3 to 6)");
});

test("the note says what --where chose", () => {
  const text = table(even, { rows: ["n"], where: { m: [2, 8], workload: ["b"] } });
  assert.match(text, "Only workload = b; m = 2 or 8.\nTaken together: the chosen values of m.");
});

test("warnings go to the user where the table has no note, and only there", () => {
  assert.equal(withWarnings(uneven, { rows: ["n"] }).warnings, []);
  assert.equal(withWarnings(even, { rows: ["n"], format: "csv" }).warnings, []);
  for (const options of [{ format: "csv" }, { note: false }, { note: false, format: "latex" }]) {
    const { text, warnings } = withWarnings(uneven, { rows: ["n"], ...options });
    assert.not.match(text, /Mean|differ|marks/);
    assert.match(warnings[0], "The workloads differ");
  }
  const { stdout, stderr } = allot(dirname(uneven), "table", "out", "--rows", "n", "--no-note");
  assert.is(stdout.trim().split("\n").length, 4);
  assert.match(stderr, "warning: The workloads differ");
});

test("a scenario can turn the note off in three spellings", () => {
  const keys = [{ "no-note": true }, { noNote: true }, { note: false }, { noNote: false }, { note: true }];
  const outputs = keys.map((key, index) => ({ out: `${index}.txt`, ...key }));
  const both = [{ out: "t.txt", note: true, noNote: true }];
  const dir = scratch({ ...FILES, "s.json": { ...BY_HAND, outputs }, "both.json": { ...BY_HAND, outputs: both } });
  allotOk(dir, "run", "s.json", "--out", "out");
  assert.equal(
    outputs.map(({ out }) => read(dir, out).includes("Mean makespan")),
    [false, false, false, true, true],
  );
  assert.match(allot(dir, "run", "both.json", "--out", "both").stderr, "give one of them");
});

test("values relative to a policy, and their geometric mean, worked by hand", async () => {
  const relative = { relativeTo: "min-area", policies: ["min-time"] };
  assert.equal(cellsOf(table(byHand, relative)), [
    ["pair", "2", "1.500"],
    ["one", "2", "0.625"],
  ]);
  const pooled = { ...relative, rows: ["m"], statistic: "geomean" };
  const [, [, mean, low, high]] = parse(table(byHand, { ...pooled, format: "csv" }));
  // Two samples: the error of the logarithms is half their distance, and t is 12.7062 for one degree of freedom.
  const factor = (1.5 / 0.625) ** (12.7062047 / 2);
  close(Number(mean), Math.sqrt(1.5 * 0.625));
  close(Number(low), mean / factor, 1e-6);
  close(Number(high), mean * factor, 1e-6);
  assert.equal(cellsOf(table(byHand, pooled)), [["2", "0.968 [0.004, 252.062]"]]);
  assert.match(table(byHand, { ...relative, labels: ["ratio=C"] }), "Mean C relative to min-area.");
  await refuses(() => table(byHand, { ...relative, guarantee: true }), /a guarantee is a ratio to the bound/);
});

test("a metric of any size keeps its digits, and its best is marked", () => {
  const firstRow = (value, options) => cellsOf(table(byHand, { value, ...options }))[0].slice(2);
  assert.equal(firstRow("metric.tiny"), ["*4.000e-9", "6.000e-9"]);
  assert.equal(firstRow("tiny", { digits: 1 }), ["*4.0e-9", "6.0e-9"]);
  assert.equal(firstRow("huge"), ["*4.000e15", "6.000e15"]);
  assert.equal(firstRow("zero"), ["*0.000", "*0.000"]);
  assert.equal(firstRow("negative"), ["-4.000", "*-6.000"]);
  assert.equal(firstRow("negative", { better: "higher" }), ["*-4.000", "-6.000"]);
  assert.match(table(byHand, { value: "tiny", labels: ["tiny=Wait"] }), /Mean Wait\.[^]*Lower counts as better/);
  assert.match(table(byHand, { value: "tiny", format: "latex" }), "\\textbf{4.000${\\times}10^{-9}$}");
});

test("small figures get more decimals, instants keep theirs, and no zero is negative", () => {
  const texts = (figures, digits, hasInstants = false) =>
    figures.map((figure) => new FigureStyle(figures, digits, hasInstants).text(figure));
  assert.equal(texts([0.00123456, 0.0005]), ["0.00123", "0.00050"]);
  assert.equal(texts([0.05, 0.004]), ["0.050", "0.004"]);
  assert.equal(texts([2e12, 0.00014, 0]), ["2000000000000.000", "1.400e-4", "0.000"]);
  assert.equal(texts([12, -0.0014], 1), ["12.0", "0.0"]);
  assert.equal(texts([1.7e15 + 5], undefined, true), ["1700000000000005.000"]);
});

test("a table announces no interval and no test that it lacks", async () => {
  assert.not.match(table(byHand), /interval|t test/);
  const single = await studyFolder({ ...DRAWN, replicates: 1, workloads: [chain("a", 3)] });
  assert.not.match(table(single), /interval|t test/);
  assert.match(table(even), /95% interval[^]*t test/);
});

test("a note says which way a metric counts, and one of ours only if the user has said so", () => {
  assert.match(table(byHand, { value: "tiny", better: "higher" }), "Higher counts as better.");
  assert.match(table(byHand, { value: "utilization", better: "lower" }), "Lower counts as better.");
  assert.not.match(table(byHand, { value: "utilization" }), "counts as better");
});

test("a dagger blames no failure where a baseline is not above 0", async () => {
  const options = { rows: ["m"], value: "some", relativeTo: "min-time" };
  assert.match(table(byHand, options), "† Over fewer instances, since some runs have no such value.");
  assert.not.match(withWarnings(byHand, { ...options, format: "csv" }).warnings.join(), "failed");
  await refuses(() => table(byHand, { ...options, relativeTo: "min-area" }), /value of min-area is 0 or negative/);
});

test("on fixed files the notes say that no test was made, and what the interval is for", () => {
  assert.match(table(byHand, { rows: ["m"] }), /exact for these files[^]*no test is made/);
  assert.match(compare(byHand).notes.join(" "), /no test was made.*other files like them/);
  assert.not.match(compare(byHand, undefined, { test: "wilcoxon" }).notes.join(" "), "no test");
  assert.not.match(table(even) + compare(even).notes, /no test|these files/);
});

test("a LaTeX table in blocks says what would keep it whole, and a figure's output what would make it a table", () => {
  assert.match(table(even, { format: "latex", width: "3cm" }), "% Too wide for one block");
  assert.not.match(table(even, { format: "latex", width: "17cm" }), "Too wide");
  const dir = scratch({ ...FILES, "s.json": { ...BY_HAND, outputs: [{ out: "t.tex", rows: "m" }] } });
  assert.match(allot(dir, "run", "s.json").stderr, /outputs\[0\]: unknown key "rows" .* needs "type": "table"/);
});

test("two studies that differ in their design are refused with that reason", async () => {
  const scenario = { ...DRAWN, workloads: [chain("a", 2)] };
  const plain = await studyFolder(scenario);
  const paired = await studyFolder({ ...scenario, paired: true });
  await refuses(() => compare(plain, paired), /scenarios differ in: paired/);
});

test("a policy that stands in each row of an option that it lacks is named", async () => {
  const policies = ["greedy", { type: "jansen-zhang", rho: [0.1, 0.5] }];
  const dir = await studyFolder({ ...BY_HAND, policies });
  assert.match(table(dir, { rows: ["rho"] }), "ρ is not swept for greedy, so the same figure stands at each ρ.");
  assert.not.match(table(dir), "not swept");
});

test("a label finds a number in any spelling", async () => {
  const dir = await studyFolder({ ...DRAWN, failureRate: [0, 1e-6], workloads: [chain("a", 2)] });
  assert.is(cellsOf(table(dir, { rows: ["failure_rate"], labels: ["1e-6=rare"] }))[1][0], "rare");
  await refuses(() => table(dir, { labels: ["2e-6=rare"] }), /2e-6/);
});

test("a table over one axis of around holds the others, and the usual one has the whole star", async () => {
  const around = { processors: 4, "graph.tasks": 3 };
  const dir = await studyFolder({ ...DRAWN, processors: [2, 4, 8], around, workloads: [chain("a", [2, 3, 5])] });
  const atPoint = readCsv(dir, "summary.csv").find(
    (row) => row.processors === "4" && row["graph.tasks"] === "3" && row.policy === "lpa",
  );
  const byTasks = parse(table(dir, { rows: ["n"], format: "csv" }), { columns: true });
  close(Number(byTasks[1].lpa), Number(atPoint.mean));
  assert.match(table(dir, { rows: ["policy"], columns: ["n"] }), "Held at m = 4.");
  assert.is(cellsOf(table(dir)).length, 5);
  assert.match(table(dir, { rows: ["n"], columns: ["m"], policies: ["lpa"] }), /m = 2 +m = 4 +m = 8/);
  assert.match(table(dir, { rows: ["workload"] }), "one factor at a time");
});

test("LaTeX breaks no word, however narrow the table", () => {
  const names = ["greedy-filling", "equipartition", "lp-filling", "adaptive", "greedy"];
  const rows = [["montage_mosaicking", "8", ...names.map(() => "1.000")]];
  for (const room of [60, 120, 227, 400]) {
    const latex = latexTable({ header: ["workload", "m", ...names], rows, labelColumns: 2 }, room);
    for (const word of ["montage", "mosaicking", "equipartition", "filling", "adaptive"]) {
      assert.ok(latex.includes(word), `${word} in ${room} points`);
    }
  }
});

test.run();
