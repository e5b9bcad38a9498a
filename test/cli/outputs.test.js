import { appendFileSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { planOutputs } from "#dist/report/outputs/scenario";
import { allot, allotOk, read, scratch } from "../support/helpers.js";
import { SMALL } from "../support/studies.js";

const OUTPUTS = [
  { out: "fig/a.svg", x: "m", logY: true, colour: { greedy: "#123456" }, "y-range": [1, 3] },
  { out: "t.tex", type: "table", rows: ["m", "n"], where: { m: [4] } },
];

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
  const study = (output) => ({ outputs: [output], label: "s", baseDir: "." });
  for (const [name, out] of Object.entries({ plot: "a.svg", table: "a.md" })) {
    const command = new Command();
    (await import(`#dist/cli/commands/${name}`)).define(command);
    const keys = Object.fromEntries(command.options.map(({ long }) => [long.slice(2), false]));
    assert.is((await planOutputs(study({ ...keys, out }))).length, 1);
  }
});

test("null is an empty list in an output, and a key's two spellings count as a repeated flag", async () => {
  const optionsOf = async (keys) => {
    const [{ options }] = await planOutputs({ outputs: [{ out: "t.md", ...keys }], label: "s", baseDir: "." });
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
  ]) {
    const dir = scratch({ "s.json": { ...SMALL, outputs } });
    const { status, stderr } = allot(dir, "run", "s.json", "--out", "out");
    assert.match(stderr, message);
    assert.equal([status, existsSync(join(dir, "out"))], [2, false]);
  }
});

test.run();
