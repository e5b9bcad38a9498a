import { appendFileSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { planOutputs } from "#dist/report/outputs/scenario";
import { prepareStudy } from "#dist/study/locate";
import { allot, allotOk, read, refuses, scratch } from "../support/helpers.js";
import { SMALL } from "../support/studies.js";

const OUTPUTS = [
  { out: "fig/a.svg", x: "m", logY: true, colour: { greedy: "#123456" }, "y-range": [1, 3] },
  { out: "t.tex", type: "table", rows: ["m", "n"], where: { m: [4] } },
];

async function planned(output, scenario = SMALL) {
  return planOutputs(await prepareStudy({ ...scenario, outputs: [output] }, { baseDir: scratch(), warn() {} }));
}

test("run makes what the commands would, then only what is out of date, and never over an edit", () => {
  const dir = scratch({ "paper/s.json": { ...SMALL, outputs: OUTPUTS } });
  const run = (more) => {
    if (more) writeFileSync(join(dir, "paper/s.json"), JSON.stringify({ ...SMALL, outputs: OUTPUTS, ...more }));
    const { status, stderr } = allot(dir, "run", "paper/s.json", "--out", "out");
    assert.is(status, 0, stderr);
    return { stderr, written: [...stderr.matchAll(/^wrote paper.(.*)/gm)].map(([, name]) => name) };
  };
  assert.equal(run().written, ["fig/a.svg", "t.tex"]);
  allotOk(dir, ..."plot out --x m --log-y --colour greedy=#123456 --y-range 1,3 --out a.svg".split(" "));
  assert.is(read(dir, "paper/fig/a.svg"), read(dir, "a.svg"));
  assert.is(read(dir, "paper/t.tex"), allotOk(dir, ..."table out --rows m,n --where m=4 --format latex".split(" ")));

  const time = statSync(join(dir, "paper/t.tex")).mtimeMs;
  assert.equal(run().written, []);
  rmSync(join(dir, "paper/fig/a.svg"));
  assert.equal(run().written, ["fig/a.svg"]);
  assert.equal(run({ outputs: [{ ...OUTPUTS[0], x: "n" }, OUTPUTS[1]] }).written, ["fig/a.svg"]);
  assert.is(statSync(join(dir, "paper/t.tex")).mtimeMs, time);

  appendFileSync(join(dir, "paper/t.tex"), "% mine\n");
  const mine = read(dir, "paper/t.tex");
  assert.match(run({ replicates: 7 }).stderr, /t\.tex is not as Allot wrote it.*t-2\.tex/);
  run({ replicates: 8 });
  assert.is(read(dir, "paper/t.tex"), mine);
  assert.equal(
    readdirSync(join(dir, "paper")).filter((name) => name.endsWith(".tex")),
    ["t-2.tex", "t.tex"],
  );
  assert.is(read(dir, "paper/t-2.tex"), allotOk(dir, ..."table out --rows m,n --where m=4 --format latex".split(" ")));
});

test("every flag of plot and table is a key of an output", async () => {
  for (const [name, out] of Object.entries({ plot: "a.svg", table: "a.md" })) {
    const command = new Command();
    (await import(`#dist/cli/commands/${name}`)).define(command);
    const keys = Object.fromEntries(command.options.map(({ long }) => [long.slice(2), false]));
    assert.is((await planned({ ...keys, out })).length, 1);
  }
});

test("null is an empty list in an output, and a key's two spellings count as a repeated flag", async () => {
  const optionsOf = async (keys) => {
    const [{ options }] = await planned({ out: "t.md", ...keys });
    return options;
  };
  assert.equal(await optionsOf({ rows: null, guarantee: [], value: null }), await optionsOf({ rows: [] }));
  assert.equal((await optionsOf({ "tex-label": "m=$m$", texLabel: "n=$n$" })).texLabels, ["m=$m$", "n=$n$"]);
  const ranged = await optionsOf({ out: "p.svg", "y-range": [1, 2], yRange: [1, 3] });
  assert.equal(ranged.yRange, [1, 3]);
  assert.is((await optionsOf({ out: "p.svg", "log-y": true, logY: null })).logY, true);
});

test("a file that was there before is the user's", () => {
  const dir = scratch({ "s.json": { ...SMALL, outputs: [{ out: "t.md" }] }, "t.md": "notes" });
  allotOk(dir, "run", "s.json");
  assert.equal([read(dir, "t.md"), read(dir, "t-2.md")[0]], ["notes", "|"]);
});

test("a slip in the outputs is refused before anything runs", () => {
  for (const [outputs, message] of [
    [[{ out: "a.svg", facett: "m" }], /outputs\[0\].*did you mean "facet"/],
    [[{ out: "a.doc" }], /outputs\[0\].*pdf/],
    [[{ out: "a.svg", kind: "pie" }], /outputs\[0\].*scatter/],
    [[{ out: "a.svg", x: true }], /outputs\[0\]: x: expected some text/],
    [[{ out: "t.md", where: "m" }], /outputs\[0\]: where: expected NAME=VALUE/],
    [[{ out: "t.md", format: "csv" }], /outputs\[0\]: format: it says csv/],
    [[{ out: "a.svg" }, { out: "./a.svg" }], /outputs\[1\].*same file/],
    [[{ out: "t.md" }, { out: "a.svg", x: "densty" }], /outputs\[1\]: --x: unknown column "densty"/],
  ]) {
    const dir = scratch({ "s.json": { ...SMALL, outputs } });
    const { status, stderr } = allot(dir, "run", "s.json", "--out", "out");
    assert.match(stderr, message);
    assert.equal([status, existsSync(join(dir, "out"))], [2, false]);
  }
});

test("a name or a value that the study will not have is found without running it", async () => {
  for (const [output, message] of [
    [{ out: "a.svg", facet: "noise" }, /unknown column "noise"/],
    [{ out: "a.svg", highlight: "gredy" }, /did you mean "greedy"/],
    [{ out: "a.svg", kind: "scatter" }, /a scatter needs/],
    [{ out: "a.tex", "tex-label": { rato: "$r$" } }, /did you mean "ratio"/],
    [{ out: "t.md", value: "ratio_to_optimum" }, /no run has a value for ratio_to_optimum/],
    [{ out: "t.md", value: "metric.waiting" }, /unknown value/],
    [{ out: "t.md", where: { m: 5 } }, /unknown value of m "5"/],
    [{ out: "t.md", rows: "m", columns: "n" }, /would mix policies/],
  ]) {
    await refuses(() => planned(output), message);
  }
});

test("what only the runs can tell is not refused beforehand", async () => {
  for (const output of [
    { out: "a.svg", "y-range": [2, 3], "log-y": true, where: { n: 12 } },
    { out: "a.svg", kind: "tradeoff" },
    { out: "a.svg", kind: "ranks", value: "seconds" },
    { out: "a.svg", kind: "profile", where: { instance: "layered-0123456789-6" } },
    { out: "t.md", value: "resizes", statistic: "geomean", guarantee: false },
  ]) {
    await planned(output);
  }
});

test("an axis goes by its key in the scenario too", () => {
  const dir = scratch({
    "s.json": {
      processors: 4,
      resizeCost: [0, 1],
      policies: ["equipartition"],
      workloads: [{ graph: { type: "chain", tasks: 2 } }],
      outputs: [{ out: "t.csv", rows: "resizeCost" }],
    },
  });
  allotOk(dir, "run", "s.json");
  assert.match(read(dir, "t.csv"), /^resizeCost,.*\n0,.*\n1,/);
});

test("an output that does not suit the rows costs no other output", () => {
  const outputs = [{ out: "a.md", where: { n: 13 } }, { out: "b.md" }, { out: "c.md", where: { n: 14 } }];
  const dir = scratch({ "s.json": { ...SMALL, outputs } });
  const { status, stderr } = allot(dir, "run", "s.json");
  assert.match(stderr, /outputs\[0\].*"13"[^]*outputs\[2\].*"14"/);
  assert.equal(
    [status, ...["a.md", "b.md", "c.md"].map((name) => existsSync(join(dir, name)))],
    [2, false, true, false],
  );
});

test.run();
