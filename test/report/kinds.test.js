import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { MEASURES } from "#dist/analysis/measures";
import { meanRanks } from "#dist/analysis/ranks";
import { studyChart } from "#dist/report/figures/study-chart";
import { colourOf } from "#dist/report/figures/style";
import { readStudy } from "#dist/store/stored-study";
import { allot, allotHere, allotOk, close, read, readCsv, scratch } from "../support/helpers.js";
import { policySource } from "../support/studies.js";

const policies = ["jansen-zhang", { type: "jansen-zhang", name: "twin" }, "min-area", "min-time"];
const workloads = [{ graph: { type: "layered", tasks: [20, 30] } }, { graph: { type: "chain", tasks: 4 } }];

let dir, rows;
test.before(() => {
  dir = scratch({ "s.json": { replicates: 8, processors: [8, 16], policies, workloads } });
  allotOk(dir, "run", "s.json", "--out", "out");
  rows = readCsv(dir, "out/runs.csv");
});
async function plot(words, name = "f.svg") {
  await allotHere(dir, "plot", "out", ...words.split(" "), "--out", name);
  return read(dir, name);
}
const texts = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text);
const cases = () =>
  Array.from({ length: rows.length / 4 }, (_, i) => rows.slice(4 * i, 4 * i + 4).map(({ ratio }) => +ratio));

test("ranks are those counted from the rows, and only equals are joined", () => {
  const { policies, groups } = meanRanks(readStudy(join(dir, "out")), MEASURES.ratio);
  const rankOf = (own, all) =>
    (all.filter((other) => other < own).length + all.filter((other) => other <= own).length + 1) / 2;
  for (const { name, rank } of policies) {
    const index = rows.findIndex(({ policy }) => policy === name);
    close(rank, cases().reduce((sum, all) => sum + rankOf(all[index], all), 0) / cases().length);
  }
  assert.equal([policies[0].name, policies[1].name, groups[0]], ["jansen-zhang", "twin", [0, 1]]);
});

test("a scatter counts the cases below its diagonal", () => {
  const lower = cases().filter((all) => all[3] < all[0]).length;
  const { stderr } = allot(
    dir,
    ..."plot out --kind scatter --policy min-time --against jansen-zhang --out f.svg".split(" "),
  );
  assert.match(stderr, `lower in ${lower} of 48`);
  assert.is(allot(dir, ..."plot out --kind scatter --out f.svg".split(" ")).status, 2);
});

test("colours, a range, a highlight and two facets", async () => {
  assert.match(await plot("--colour twin=#123456"), "#123456");
  const shown = (svg) => ["min-area", "min-time"].map((name) => svg.includes(colourOf(name)));
  assert.equal(
    [shown(await plot("--x m")), shown(await plot("--highlight min-area"))],
    [
      [true, true],
      [true, false],
    ],
  );
  assert.ok(texts(await plot("--y-range 1,40")).some((text) => +text >= 30));
  assert.is(
    texts(await plot("--x n --facet workload --facet m --width 17cm")).filter((text) => /m = (8|16)/.test(text)).length,
    4,
  );
  assert.match(allot(dir, ..."plot out --colour twin=red;} --out f.svg".split(" ")).stderr, /--colour/);
});

test("TeX gets through --tex-label alone, and only into LaTeX", async () => {
  assert.match(await plot("--tex-label ratio=$\\alpha_1$", "f.tex"), "$\\alpha_1$");
  assert.not.match(await plot("--label ratio=$\\alpha_1$", "f.tex"), "$\\alpha_1$");
  assert.not.match(await plot("--tex-label ratio=$\\alpha_1$"), "alpha");
  assert.match(allotOk(dir, ..."table out --format latex --tex-label twin=$T^2$".split(" ")), "$T^2$");
});

test("run time and any column of numbers can be the value", () => {
  const mean = (own, column) => own.reduce((sum, row) => sum + row[column] / own.length, 0);
  for (const [value, file] of [
    ["seconds", "timings"],
    ["simple_bound", "runs"],
  ]) {
    const text = allotOk(
      dir,
      ...`table out --rows m --policy twin --value ${value} --show none --format csv`.split(" "),
    );
    const own = readCsv(dir, `out/${file}.csv`).filter(
      ({ policy, processors }) => policy === "twin" && processors === "8",
    );
    close(Number(text.split("\n")[1].split(",")[1]), mean(own, value));
  }
});

test("sweeps, laws, guarantees under noise, and a user's marker", () => {
  const law = [
    { type: "power", d: 0.5 },
    { type: "amdahl", s: 0.1 },
  ];
  const own = ["a", "b"].map((name) => ({ module: "./p.mjs", name }));
  const dir = scratch({
    "p.mjs": policySource(),
    "s.json": {
      replicates: 3,
      processors: 8,
      noise: [0, 0.3],
      policies: [{ type: "jansen-zhang", rho: [0, 1] }, ...own],
      workloads: [{ graph: { type: "layered", tasks: 8 }, law }],
    },
  });
  const run = (words) => allot(dir, ...words.split(" "));
  run("run s.json --out o");
  assert.match(
    run("table o --policy jansen-zhang --rows law").stdout,
    /^law +jansen-zhang ρ=0 +jansen-zhang ρ=1\npower.*\namdahl/,
  );
  assert.match(run("plot o --guarantee --out f.svg").stderr, "No guarantee is shown");
  assert.is(run("compare o --format latex").stdout.match(/begin\{tabular/g).length, 1);
  const study = readStudy(join(dir, "o"));
  const styleOf = (policies) => studyChart(study, { policies }).series.at(-1).style;
  assert.equal(styleOf(["b"]), styleOf(undefined));
});

test("a graph is drawn by task while that can be read, and then by kind", async () => {
  for (const tiles of [3, 12]) {
    allotOk(dir, "generate", `cholesky:tiles=${tiles}`, "-m", 8, "--out", `${tiles}.json`);
    await allotHere(dir, "draw", `${tiles}.json`, "--out", `${tiles}.svg`);
  }
  const ids = JSON.parse(read(dir, "3.json")).tasks.map(({ id }) => id);
  assert.equal(
    ids.filter((id) => !texts(read(dir, "3.svg")).some((text) => text.includes(id))),
    [],
  );
  assert.equal(
    texts(read(dir, "12.svg"))
      .filter((text) => text.includes("×"))
      .sort(),
    ["gemm × 220", "potrf × 12", "syrk × 66", "trsm × 66"],
  );
});

test.run();
