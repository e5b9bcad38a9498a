import { existsSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { runStudy } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, close, fixture, read, readCsv, refuses, ROOT, scratch, shell } from "../support/helpers.js";
import { assertSameResults, policySource, SMALL } from "../support/studies.js";

async function study(scenario, files = {}, options = {}) {
  const baseDir = scratch(files);
  const warnings = [];
  const out = join(baseDir, "out");
  const result = await runStudy(scenario, {
    out,
    baseDir,
    jobs: 2,
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  return { ...result, warnings, baseDir, rows: readCsv(out, "runs.csv") };
}

const policyFiles = {
  "halves.ts": read(fixture("policies/halves.ts")),
  "share.ts": read(fixture("policies/share.ts")),
};

test("the files are the same on one thread and on two, and the summary fits the rows", async () => {
  const [one, two] = [await study(SMALL, {}, { jobs: 1 }), await study(SMALL)];
  assertSameResults(one.out, two.out);
  assert.equal(readdirSync(one.out).sort(), ["manifest.json", "runs.csv", "summary.csv", "timings.csv"]);
  const columns =
    "instance,workload,tasks,edges,processors,replicate,seed,policy,makespan,lower_bound,ratio,guarantee,work,utilization,graph.tasks,";
  assert.ok(read(one.out, "runs.csv").startsWith(columns));
  assert.equal([one.rows.length, one.summary.length], [72, 12]);
  const cell = one.summary.at(-1);
  const ratios = one.rows
    .filter((row) => row.policy === "greedy" && row.tasks === "20" && row.processors === "16")
    .map((row) => row.makespan / row.lower_bound);
  const mean = ratios.reduce((a, b) => a + b) / 6;
  close(cell.mean, mean);
  close(
    cell.ciHigh - mean,
    2.570582 * Math.sqrt(ratios.reduce((sum, ratio) => sum + (ratio - mean) ** 2, 0) / 30),
    1e-6,
  );
  assert.equal([cell.count, cell.max, cell.guarantee], [6, Math.max(...ratios), null]);
});

test("widening a study changes none of its old rows", async () => {
  const wide = {
    ...SMALL,
    replicates: 8,
    processors: [2, 16, 4],
    policies: ["cpa", "greedy", "lepere", "jansen-zhang"],
    workloads: [
      { graph: { type: "chain", tasks: 5 } },
      { graph: { density: 0.5, tasks: [20, 30, 12], type: "layered" }, time: { uniform: [1, 100] } },
    ],
  };
  const lines = new Set(read((await study(wide)).out, "runs.csv").split("\n"));
  for (const line of read((await study(SMALL)).out, "runs.csv").split("\n")) assert.ok(lines.has(line), line);
});

test("files, globs, swept options and names that look like formulas", async () => {
  const files = Object.fromEntries(
    ["pegasus.xml", "plain.stg", "jobs.csv", "edges.csv"].map((name) => [
      `in/${name}`,
      read(fixture(`formats/${name}`)),
    ]),
  );
  const workloads = [
    { file: "in/P*", law: { type: "power", d: [0, 1] } },
    { name: "=1+1", file: "in/jobs.csv", edges: "in/edges.csv" },
    { name: "rises", graph: { type: "chain", tasks: 2 }, law: { type: "communication", c: 0.5 } },
  ];
  const { rows, warnings } = await study(
    { replicates: 3, processors: 4, policies: [{ type: "jansen-zhang", mu: [1, 2] }], workloads },
    files,
  );
  assert.equal([...new Set(rows.map((row) => row.workload))], ["pegasus.xml", "plain.stg", "'=1+1", "rises"]);
  assert.equal(
    rows.filter((row) => row.workload === "plain.stg").map((row) => [row.policy, row["law.d"], row.lower_bound].join()),
    ["jansen-zhang mu=1,0,8", "jansen-zhang mu=2,0,8", "jansen-zhang mu=1,1,2.5", "jansen-zhang mu=2,1,2.5"],
  );
  assert.ok(rows.filter((row) => row.workload === "rises").every((row) => row.guarantee === ""));
  assert.is(warnings.filter((text) => /rises-.*"t0" breaks the paper/.test(text)).length, 1);
});

test("under noise all policies meet the same real times, plan on the estimates, and claim nothing", async () => {
  const peek = policySource(`if (instance.time(0, 1) !== 10) throw new Error("saw a real time");`);
  const policies = ["jansen-zhang", "optimal", { module: "./peek.mjs" }];
  const workloads = [{ graph: { type: "chain", tasks: 4 }, time: 10, law: { type: "power", d: 0 } }];
  const { rows, failed } = await study(
    { replicates: 2, processors: 2, noise: [0, 0.5], policies, workloads },
    { "peek.mjs": peek },
  );
  const noisy = rows.filter((row) => row.noise === "0.5");
  assert.equal([failed, noisy.length, new Set(noisy.map((row) => row.makespan)).size], [0, 6, 2]);
  for (const row of noisy) {
    assert.equal([row.makespan === "40", row.lower_bound, row.guarantee, row.optimum], [false, row.makespan, "", ""]);
  }
});

test("a study with optimal reports ratios to the optimum, and only to a proven one", async () => {
  const workloads = [{ graph: { type: "layered", tasks: [6, 50] } }];
  const { rows, summary } = await study({ replicates: 2, processors: 8, policies: ["greedy", "optimal"], workloads });
  close(Number(rows[0].ratio_to_optimum), rows[0].makespan / rows[1].makespan);
  assert.equal(
    [rows[1].status, rows[5].status, rows[4].ratio_to_optimum, summary[3].notProven],
    ["ok", "not proven", "", 2],
  );
});

test("a TypeScript policy works on threads, with options, and after --policy", async () => {
  const policies = [{ module: "./halves.ts" }, { module: "./halves.ts", name: "whole", options: { parts: 1 } }];
  const { rows, baseDir } = await study(
    { processors: 8, policies, workloads: [{ file: "one.json" }] },
    { ...policyFiles, "one.json": { processors: 8, tasks: [{ id: "a", times: [9, 8, 7, 6, 5] }] } },
  );
  assert.equal(
    rows.map((row) => [row.policy, row.makespan].join()),
    ["halves,6", "whole,5"],
  );
  assert.is(JSON.parse(allotOk(baseDir, "solve", "one.json", "--policy", "./halves.ts", "--json")).makespan, 6);
});

test("a policy that throws, hangs or kills its thread fails its own rows, with a command that replays them", () => {
  const when = "if (instance.processors === 16 && instance.size === 20)";
  const sources = {
    throws: `${when} throw new Error("boom");`,
    hangs: `${when} for (;;);`,
    exits: `${when} process.exit(3);`,
  };
  const policies = ["greedy", ...Object.keys(sources).map((name) => ({ module: `./${name}.mjs` }))];
  const modules = Object.fromEntries(
    Object.entries(sources).map(([name, source]) => [`${name}.mjs`, policySource(source)]),
  );
  const dir = scratch({ ...modules, "s.json": { ...SMALL, replicates: 1, timeLimit: 2, policies } });
  const { status, stdout, stderr } = allot(dir, "run", "s.json", "--out", "it's out");
  assert.is(status, 1);
  assert.match(stdout, /failed/);
  const rows = readCsv(dir, "it's out/runs.csv");
  assert.equal(
    rows.filter((row) => row.status !== "ok").map((row) => [row.policy, row.status, row.ratio].join()),
    ["throws,failed,", "hangs,timed out,", "exits,failed,"],
  );
  assert.is(rows.length, 16);
  const replayed = shell(dir, /"throws" failed: it threw: boom\s+replay: (.*)/.exec(stderr)[1]);
  assert.is(replayed.status, 1);
  assert.match(replayed.stderr, /policy "throws" failed: it threw: boom/);
});

test("a passing crash costs nothing, and a passing failure is tried again", async () => {
  const flaky = policySource(`if (fs.existsSync(beside("crash"))) { fs.rmSync(beside("crash")); process.exit(1); }
    if (fs.existsSync(beside("fail")) && instance.size === 20) throw new Error("not now");`);
  const scenario = { ...SMALL, policies: [{ module: "./flaky.mjs" }] };
  const clean = await study(scenario, { "flaky.mjs": flaky });
  const { out, baseDir, failed } = await study(scenario, { "flaky.mjs": flaky, crash: "", fail: "" }, { jobs: 1 });
  assert.is(failed, 12);
  rmSync(join(baseDir, "fail"));
  assert.is((await runStudy(scenario, { out, baseDir })).reused, 12);
  assertSameResults(clean.out, out);
});

test("a bad scenario is refused before any output is touched", async () => {
  const graph = (more) => ({ workloads: [{ graph: { type: "chain", tasks: 3 }, ...more }] });
  const many = (count) => Array.from({ length: count }, (_, index) => index + 1);
  const cases = [
    [{ replicats: 3 }, /s.json: unknown key "replicats"; did you mean "replicates"/],
    [{ processors: [4, 0] }, /processors\[1\]/],
    [{ processors: [4, 4] }, /twice/],
    [{ policies: ["greedy", "fastest"] }, /policies\[1\]: unknown policy/],
    [{ policies: ["greedy", { type: "cpa", name: "greedy" }] }, /two policies are called "greedy"/],
    [{ policies: [{ module: "./absent.ts" }] }, /absent.ts: no such policy module/],
    [{ policies: [{ module: "./empty.mjs" }] }, /plan\(\) method/],
    [graph({ time: { uniform: [5, 1] } }), /workloads\[0\].time.uniform\[1\]/],
    [graph({ law: { type: "power", d: [0.5, 2] } }), /workloads\[0\].law.d/],
    [graph({ law: { type: "formula", expression: "5 - l" } }), /task "t0".*at l = 6/],
    [{ workloads: [{ file: "*.dot" }] }, /no file matches/],
    [{ workloads: [SMALL.workloads[0], SMALL.workloads[0]] }, /repeats instances/],
    [{ replicates: 1e9 }, /runs in a study is past the limit/],
    [graph({ graph: { type: "chain", tasks: many(2000) }, time: many(2000) }), /settings in a study is past the limit/],
    [{ solver: "js", ...graph({ graph: { type: "chain", tasks: 900 } }) }, /js solver/],
  ];
  for (const [change, pattern] of cases) {
    const dir = scratch({ "s.json": { ...SMALL, ...change }, "empty.mjs": "export default {};" });
    await refuses(() => runStudy(join(dir, "s.json"), { out: join(dir, "out") }), pattern);
    assert.not(existsSync(join(dir, "out")));
  }
});

test("a scenario reads the same however it was saved", async () => {
  const text = JSON.stringify({ ...SMALL, name: "café" }, null, 1).replaceAll("\n", "\r\n");
  const dir = scratch({
    "a.json": text,
    "b.json": Buffer.from(`\ufeff${text}`, "utf16le"),
    "c.json": Buffer.from(text, "latin1"),
  });
  const reused = [];
  for (const name of ["a.json", "b.json", "c.json"]) {
    reused.push((await runStudy(join(dir, name), { out: join(dir, "out"), onWarning() {} })).reused);
  }
  assert.equal(reused, [0, 72, 72]);
});

test("names give the same folder and instance ids however their accents are composed", () => {
  const [composed, decomposed] = ["NFC", "NFD"].map((form) => {
    const workloads = [{ name: "Größe".normalize(form), graph: { type: "chain", tasks: 2 } }];
    const dir = scratch({ "s.json": { name: "études".normalize(form), processors: 2, workloads } });
    allotOk(dir, "run", "s.json");
    return readCsv(dir, "results/études/runs.csv")[0].instance;
  });
  assert.is(decomposed, composed);
});

test("a module may reach the library through a package", () => {
  const dir = scratch({
    "s.json": { ...SMALL, policies: [{ module: "./mine.mjs" }] },
    "mine.mjs": `export { default } from "lab";`,
    "node_modules/lab/package.json": { type: "module", exports: "./index.js" },
    "node_modules/lab/index.js": `import { listSchedule, lowerBound } from "allot-sim";
      async function plan(instance) {
        await lowerBound(instance);
        return listSchedule(instance, instance.ids.map(() => 1));
      }
      export default { name: "mine", plan };`,
  });
  symlinkSync(ROOT, join(dir, "node_modules/allot-sim"));
  allotOk(dir, "run", "s.json", "--out", "out");
  assert.equal([...new Set(readCsv(dir, "out/runs.csv").map((row) => row.status))], ["ok"]);
});

test.run();
