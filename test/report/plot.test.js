import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { POLICY_TYPES } from "#dist/policies/registry";
import { sweepAxis, ticksOn, valueAxis } from "#dist/report/figures/axis";
import { studyChart } from "#dist/report/figures/study-chart";
import { colourOf, stylesOf } from "#dist/report/figures/style";
import { sweptPolicies } from "#dist/store/old-formats";
import { readStudy } from "#dist/store/stored-study";
import { allot, allotOk, close, read, readCsv, scratch } from "../support/helpers.js";

const law = { type: "power", d: [0.9, 0.3] };
const workloads = [
  { graph: { type: "layered", tasks: 12 }, law },
  { graph: { type: "chain", tasks: 3 }, law: { type: "amdahl", s: 0.1 } },
];
const policies = [{ type: "jansen-zhang", rho: [1, 0, 0.5] }, "greedy", "two-shelves"];

let dir, study, rows;
test.before(() => {
  dir = scratch({ "s.json": { replicates: 4, processors: [4, 16], policies, workloads } });
  allotOk(dir, "run", "s.json", "--out", "out");
  [study, rows] = [readStudy(join(dir, "out")), readCsv(dir, "out/runs.csv")];
});
const mean = (isIn) => rows.filter(isIn).reduce((sum, { ratio }, _, all) => sum + ratio / all.length, 0);
const pointsOf = (panel, kind, series) =>
  panel.marks.find((mark) => mark.kind === kind && mark.series === series).points;

test("a swept option is one line, and a policy without it is level", () => {
  const { panels, series, notes } = studyChart(study, { x: "rho", facet: "m" });
  assert.equal(
    series.map(({ name }) => name),
    ["jansen-zhang", "greedy", "two-shelves†"],
  );
  assert.equal([panels.map(({ title }) => title), panels[0].x.title], [["m = 4", "m = 16"], "rounding point ρ"]);
  assert.match(notes.join(), "not applicable");
  const line = pointsOf(panels[1], "line", 0);
  assert.equal(
    line.map(([x]) => x),
    [0, 0.5, 1],
  );
  for (const [x, y] of line) {
    close(
      y,
      mean((row) => row.processors === "16" && row["policy.rho"] === String(x)),
    );
  }
  const level = pointsOf(panels[1], "line", 1);
  level.forEach(([x], end) => close(x, panels[1].x.domain[end]));
  for (const [, y] of level) {
    close(
      y,
      mean((row) => row.processors === "16" && row.policy === "greedy"),
    );
  }
});

test("a band is the summary's interval, and workloads without the parameter are said to be left out", () => {
  const { panels, notes } = studyChart(study, { x: "d", policies: ["greedy"], where: { m: [4] } });
  const cell = readCsv(dir, "out/summary.csv").find((row) => row.policy === "greedy" && row["law.d"] === "0.3");
  const band = pointsOf(panels[0], "band", 0);
  close(band[0][1], Number(cell.ci_low));
  close(band.at(-1)[1], Number(cell.ci_high));
  assert.match(notes.join(), 'Left out, since they have no d: "chain"');
});

test("a box has the quartiles", () => {
  const { panels } = studyChart(study, { kind: "box", policies: ["greedy"], where: { m: [16], d: ["0.30"] } });
  const [a, b, c, d] = rows
    .filter((row) => row.policy === "greedy" && row.processors === "16" && row["law.d"] === "0.3")
    .map(({ ratio }) => Number(ratio))
    .sort();
  close(pointsOf(panels[0], "box", 0)[0][0], a + 0.75 * (b - a));
  close(pointsOf(panels[0], "box", 0)[1][0], c + 0.25 * (d - c));
  close(pointsOf(panels[0], "markers", 0)[0][0], (b + c) / 2);
});

test("each policy has a usual colour of its own, and twelve have twelve markers", () => {
  const names = [...Object.keys(POLICY_TYPES), "mine", "constructor"];
  assert.is(new Set(names.map(colourOf)).size, names.length);
  assert.is(stylesOf(["mine"])[0].colour, colourOf("mine"));
  assert.is(new Set(stylesOf(names.slice(-12)).map(({ shape, isHollow }) => shape + isHollow)).size, 12);
});

test("axes suit their values", () => {
  const texts = (axis) =>
    ticksOn(axis, 120, () => 10)
      .map(({ text }) => text)
      .join(" ");
  assert.equal(
    [
      [8, 32, 128],
      [2, 4, 6, 8],
      [0.1, 0.5, 0.9],
    ].map((values) => sweepAxis("", values).isLog),
    [true, false, false],
  );
  assert.is(texts(valueAxis("", [1, 2])), "1.0 1.2 1.4 1.6 1.8 2.0");
  assert.is(texts(valueAxis("", [1, 1 + 1e-15])), "0.999 1.000 1.001 1.002");
  assert.is(texts(valueAxis("", [1, 30])), "1 2 5 10 20");
  assert.is(texts(valueAxis("", [0.0007, 0.0043])), "0.0007 0.001 0.002 0.003");
  assert.is(texts(valueAxis("", [3125, 19510])), "3000 5000 7000 10000 20000");
});

test("each format has the width that was asked for, and the same bytes every time", () => {
  const plot = (name) => {
    allotOk(
      dir,
      "plot",
      "out",
      "--x",
      "d",
      "--width",
      "3in",
      "--label",
      "d=slope",
      "--label",
      "jansen-zhang rho=0=<a=b>",
      "--out",
      name,
    );
    return readFileSync(join(dir, name));
  };
  const pdf = plot("f.pdf").toString("latin1");
  assert.match(pdf, "/MediaBox [0 0 216 ");
  assert.equal([/FontFile2/.test(pdf), /Type3|Helvetica|\/Image\b/.test(pdf)], [true, false]);
  assert.is(plot("again.pdf").toString("latin1"), pdf);
  assert.is(plot("f.png").readUInt32BE(16), 900);
  plot("f.svg");
  for (const part of ['width="216pt"', ">slope<", ">&lt;a=b&gt;<", ">jansen-zhang ρ=1<"]) {
    assert.match(read(dir, "f.svg"), part);
  }
});

test("what cannot be drawn is refused with the cause", () => {
  for (const [words, cause] of [
    ["--out f.jpg", /must end in \.pdf, \.svg, \.png, \.tex/],
    ["--out f.pdf --x procesors", /did you mean "processors"/],
    ["--out f.pdf --width 8.5", /a length such as 8.5cm/],
    ["--out f.pdf --label gredy=G", /did you mean "greedy"/],
    ["--out f.pdf --where m=5", /value of m/],
    ["--out f.pdf --x m --facet processors", /on the x axis already/],
    ["--out f.pdf --policy two-shelves", /no run has a value/],
    ["--out f.pdf --facet instance --width 3cm", /no room for its panels/],
  ]) {
    const { status, stderr } = allot(dir, "plot", "out", ...words.split(" "));
    assert.is(status, 2, words);
    assert.match(stderr, cause);
  }
});

test("bold compares policies and never machines, and a sweep can be the rows", () => {
  const table = (...args) => allotOk(dir, "table", "out", "--format", "markdown", ...args);
  assert.not.match(table("--policy", "greedy", "--rows", "d", "--columns", "m"), "**");
  const bold = (text) => text.match(/\*\*.*?\*\*/g).sort();
  const two = ["--where", "workload=chain"];
  assert.equal(bold(table(...two, "--rows", "policy", "--columns", "m")), bold(table(...two, "--rows", "m")));
  assert.match(table("--rows", "rho"), "| ρ | jansen-zhang | greedy | two-shelves |");
  const lines = table("--rows", "rho")
    .match(/^\| [^ρ].*/gm)
    .slice(1)
    .map((line) => line.split(" | "));
  assert.equal(
    lines.map(([rho]) => rho),
    ["| 1", "| 0", "| 0.5"],
  );
  for (const line of lines) assert.match(line[2], mean(({ policy }) => policy === "greedy").toFixed(3));
});

test("a sweep of format version 1 is known by its name", () => {
  const swept = (name) =>
    sweptPolicies({
      behaviour: { core: "format-1" },
      scenario: { policies: [{ type: "jansen-zhang", name, rho: 0.5, mu: 3 }] },
    })[0].swept;
  assert.equal(["jz rho=0.5", "jz mu=3 rho=0.5", "jz rho=1", "jz"].map(swept), [
    ["rho"],
    ["mu", "rho"],
    undefined,
    undefined,
  ]);
});

test.run();
