// What counts as a sample, from the plan to the tables.
import { join } from "node:path";
import { compare, runStudy, table } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { estimateMean } from "#dist/theory/statistics";
import { allot, allotOk, close, readCsv, scratch } from "../support/helpers.js";

const SHUFFLED = { type: "greedy", name: "shuffled", ties: "random" };
const tiles = (size) => allotOk(".", "generate", `cholesky:tiles=${size}`, "--time", 10, "--law", "power:0.5");
const FILES = { "g.json": tiles(6), "h.json": tiles(5) };

async function study(scenario, files = {}, name = "out") {
  const [dir, warnings] = [scratch({ ...FILES, ...files }), []];
  const out = join(dir, name);
  const options = { out, baseDir: dir, jobs: 1, onWarning: (message) => warnings.push(message) };
  const result = await runStudy(
    { replicates: 12, processors: 16, workloads: [{ file: "g.json" }], ...scenario },
    options,
  );
  return { ...result, dir, warnings: warnings.join("\n"), rows: readCsv(out, "runs.csv") };
}

test("no figure of a policy depends on the others, and a file weighs the same under all", async () => {
  const workloads = [{ file: "g.json" }, { graph: { type: "layered", tasks: 20 } }];
  const [alone, both] = [
    await study({ workloads, policies: ["greedy"] }),
    await study({ workloads, policies: ["greedy", SHUFFLED] }),
  ];
  for (const statistic of ["mean", "median", "p95"]) {
    const [a, b] = [alone, both].map(({ out }) =>
      table(out, { rows: ["m"], policies: ["greedy"], statistic, format: "csv" }),
    );
    assert.is(a, b);
  }
  assert.equal(
    both.summary.filter(({ policy }) => policy === "greedy"),
    alone.summary,
  );
  assert.equal([alone.runs, both.runs], [13, 37]);
  const [file, graphs] = both.summary.filter(({ policy }) => policy === "shuffled");
  assert.equal([file.count, file.ciLow < file.mean], [12, true]);
  const pooled = table(both.out, { rows: ["m"], policies: ["shuffled"], format: "csv" })
    .split("\n")[1]
    .split(",")[1];
  close(Number(pooled), (file.mean + 12 * graphs.mean) / 13);
  assert.equal([...new Set(both.rows.map(({ drawn }) => drawn))], ["", "policy", "graph", "graph policy"]);
  assert.is(allot(both.dir, "solve", "out", "--row", 13).stderr, "");
});

const COIN = `import { listSchedule } from "allot-sim";
export default { plan: (instance, { random }) => listSchedule(instance, instance.ids.map(() => 1 + Math.floor(4 * random()))) };`;

test("a module that draws runs for each replicate if it says so, and is warned about if not", async () => {
  const said = await study({ policies: [{ module: "coin.mjs", random: true }] }, { "coin.mjs": COIN });
  assert.equal([new Set(said.rows.map(({ makespan }) => makespan)).size, said.warnings], [12, ""]);
  const unsaid = await study({ policies: [{ module: "coin.mjs" }, "min-area"] }, { "coin.mjs": COIN });
  assert.match(unsaid.warnings, /"coin" draws random numbers.*"random": true/);
  assert.equal([unsaid.runs, compare(unsaid.out).rows[0].verdict], [2, "not significant"]);
  assert.match(table(unsaid.out), /too few/);
});

test("chance on fixed files gets no verdict, and a real difference does", async () => {
  const policies = [SHUFFLED, { ...SHUFFLED, name: "again", seed: 3 }, "min-area"];
  for (const workloads of [[{ file: "g.json" }], [{ file: "g.json" }, { file: "h.json" }]]) {
    const { out, rows } = await study({ policies, workloads });
    const [luck, real] = compare(out).rows;
    assert.equal(
      [luck.change !== 0, luck.verdict, real.verdict, real.pairs],
      [true, "not significant", "better", 12 * workloads.length],
    );
    // The replicates are the samples: the interval is the t interval of their means.
    const logs = (name) => rows.filter(({ policy }) => policy === name).map(({ makespan }) => Math.log(makespan));
    const changes = logs("shuffled").map((value, i) => value - logs("again")[i]);
    const means = changes.slice(0, 12).map((value, i) => (value + changes.at(i - 12)) / 2);
    close(luck.ciHigh, Math.expm1(estimateMean(means).high));
    assert.is(
      table(out, { rows: ["m"] })
        .split("\n")[1]
        .split("*").length - 1,
      2,
    );
  }
  const [once, other] = [
    await study({ policies: [SHUFFLED], replicates: 1 }),
    await study({ policies: [{ ...SHUFFLED, seed: 1 }], replicates: 1 }),
  ];
  assert.equal([compare(once.out, other.out), compare(other.out, once.out)].map(({ rows }) => rows[0].verdict).sort(), [
    "not significant",
    "ok",
  ]);
});

test("bold type follows the figures shown", async () => {
  const policies = ["greedy", "jansen-zhang", "mcpa", "adaptive", "min-time"];
  const { out } = await study({
    policies,
    replicates: 3,
    processors: [4, 8, 32],
    workloads: [{ graph: { type: "layered", tasks: [8, 15, 30] } }],
  });
  for (const statistic of ["mean", "max", "median"]) {
    const text = table(out, { statistic, format: "markdown" });
    const rows = text.split("\n").filter((line) => line.includes("**"));
    assert.ok(rows.length > 0);
    for (const row of rows) {
      const cells = row.split("|").slice(-6, -1);
      const values = (isBold) =>
        cells.filter((cell) => cell.includes("**") === isBold).map((cell) => parseFloat(cell.replaceAll("*", "")));
      assert.ok(Math.max(...values(true)) < Math.min(...values(false)) && values(false).length > 0, row);
    }
    assert.is(/t test/.test(text), statistic === "mean");
  }
  assert.match(table(out), /samples are too few/);
});

test.run();
