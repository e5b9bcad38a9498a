// The library's functions on a study's folder, against the commands.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compare, createPolicy, plot, readRuns, runStudy, table } from "allot-sim";
import { parse } from "csv-parse/sync";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allotHere, allotOk, read, readCsv, refuses, scratch } from "../support/helpers.js";

const METRIC = `export default (instance, { makespan }) => JSON.parse(\`{ "twice": \${2 * makespan}, "__proto__": 1 }\`);`;
const SCENARIO = {
  replicates: 2,
  processors: [2, 4],
  policies: ["greedy", { type: "jansen-zhang", mu: [1, 2] }, "two-shelves"],
  workloads: [{ graph: { type: "in-tree", tasks: [4, 6] } }],
  metrics: [{ module: "./twice.mjs" }],
};

const dir = scratch({ "twice.mjs": METRIC });
const out = join(dir, "out");
test.before(() => runStudy(SCENARIO, { out, baseDir: dir, jobs: 1 }));

test("readRuns gives the rows of runs.csv, with numbers as numbers", () => {
  const runs = readRuns(out);
  const rows = readCsv(out, "runs.csv");
  assert.is(runs.length, 32);
  for (const [index, { parameters, metrics, ...run }] of runs.entries()) {
    const cells = {
      ...Object.fromEntries(
        Object.entries(run).map(([key, value]) => [key.replace(/[A-Z]/g, "_$&").toLowerCase(), value]),
      ),
      ...Object.fromEntries(Object.entries(metrics).map(([name, value]) => [`metric.${name}`, value])),
      ...parameters,
    };
    for (const [column, text] of Object.entries(rows[index])) assert.is(String(cells[column] ?? ""), text, column);
  }
  const [greedy, capped, , declined] = runs;
  assert.equal(greedy.parameters, { "graph.tasks": 4 });
  assert.equal(capped.parameters, { "graph.tasks": 4, "policy.mu": 1 });
  assert.is(capped.metrics.twice, 2 * capped.makespan);
  assert.equal([declined.status, declined.makespan, declined.metrics.twice], ["not applicable", null, null]);
  assert.not("seconds" in greedy);
  assert.type(readRuns(out, { seconds: true })[0].seconds, "number");
});

test("plot returns and writes what the command writes", async () => {
  const options = {
    x: "tasks",
    logY: true,
    where: { m: [4] },
    policies: ["greedy"],
    labels: ["greedy=G"],
    width: "10cm",
  };
  const flags = [
    "--x",
    "tasks",
    "--log-y",
    "--where",
    "m=4",
    "--policy",
    "greedy",
    "--label",
    "greedy=G",
    "--width",
    "10cm",
  ];
  for (const format of ["svg", "tex", "pdf"]) {
    await allotHere(dir, "plot", out, ...flags, "--out", `command.${format}`);
    const written = readFileSync(join(dir, `command.${format}`));
    const content = await plot(out, { ...options, format });
    assert.is(typeof content === "string", format !== "pdf");
    assert.ok(written.equals(Buffer.from(content)), format);
  }
  const captions = [];
  const content = await plot(out, {
    ...options,
    out: join(dir, "new/own.svg"),
    onCaption: (text) => captions.push(text),
  });
  assert.equal([content, read(dir, "new/own.svg"), await plot(out, options)], Array(3).fill(read(dir, "command.svg")));
  assert.match(captions.join(), /95%/);
});

test("plot refuses bad options, and writes nothing", async () => {
  const path = join(dir, "refused.svg");
  await refuses(() => plot(out, { out: path, kind: "boxes" }), /unknown kind "boxes"; did you mean "box"/);
  await refuses(() => plot(out, { out: path, format: "pdf" }), /format: it says pdf, but/);
  await refuses(() => plot(out, { out: path, yRange: [2, 1] }), /two rising numbers/);
  await refuses(() => plot(out, { out: path, policy: "greedy", policies: ["greedy"] }), /give only one/);
  await refuses(() => plot(out, { out: join(dir, "refused.jpg") }), /must end in/);
  assert.not(existsSync(path));
});

test("compare takes a value and a test, as the command does", () => {
  const options = { policy: "jansen-zhang mu=1", against: "greedy", value: "work" };
  const csv = (...flags) => {
    const args = Object.entries(options).flatMap(([key, value]) => [`--${key}`, value]);
    return parse(allotOk(dir, "compare", out, ...args, ...flags, "--format", "csv"), { columns: true })[0];
  };
  const [byT, byRanks] = ["t", "wilcoxon"].map((name) => compare(out, undefined, { ...options, test: name }));
  const command = csv("--test", "wilcoxon");
  assert.equal([byRanks.rows[0].change, byRanks.rows[0].p], [Number(command.change), Number(command.p)]);
  assert.is.not(byT.rows[0].p, byRanks.rows[0].p);
  assert.ok(byT.rows[0].change < 0, "one processor a task does the least work");
  assert.match(byRanks.notes.join(), /Wilcoxon/);
});

test("table and compare take one value for a list, as plot does, and refuse what is neither", async () => {
  const single = { rows: "tasks", where: { m: 4 }, policies: "greedy", show: "none", labels: "greedy=G" };
  const lists = { rows: ["tasks"], where: { m: [4] }, policies: ["greedy"], show: ["none"], labels: ["greedy=G"] };
  assert.is(table(out, single), table(out, lists));
  assert.equal(compare(out, undefined, { by: "m" }), compare(out, undefined, { by: ["m"] }));
  assert.is(table(out, { ...single, where: "m=4", labels: { greedy: "G" } }), table(out, lists));
  await refuses(() => table(out, { rows: true }), /rows: expected some text/);
  await refuses(() => readRuns({ out }), /dir: expected some text, found an object/);
  await refuses(() => table(out, { digits: -1 }), /digits: expected a whole number/);
});

test("between two studies, compare warns that it cannot choose policies", () => {
  const warnings = [];
  compare(out, out, { policy: "greedy", onWarning: (message) => warnings.push(message) });
  assert.match(warnings.join(), /ignores "policy" and "against"/);
});

test("messages name options, and not flags, but keep the user's own text", async () => {
  await refuses(() => table(out, { rows: ["--where"] }), /^"rows": unknown column "--where"/);
  await refuses(
    () => table(out, { rows: ["m"], columns: ["n"] }),
    /in "rows" or "columns", or choose one with "policies"/,
  );
  await refuses(() => plot(out, { relativeTo: "nobody" }), /^"relativeTo": unknown policy/);
  await refuses(() => compare(out, undefined, { policy: "gredy" }), /^"policy": unknown policy/);
  await refuses(() => compare(out, { by: ["m"] }), /takes its options third/);
});

test("runStudy makes a scenario's outputs, and checks them before anything runs", async () => {
  const own = scratch();
  const scenario = {
    processors: [2, 4],
    policies: ["greedy", createPolicy("jansen-zhang", { rho: 0.5 }, "half")],
    workloads: [{ graph: { type: "in-tree", tasks: 5 } }],
    outputs: [{ out: "t.md", rows: "m" }, { out: "f.tex" }],
  };
  const options = { out: join(own, "out"), baseDir: own, jobs: 1 };
  await refuses(() => runStudy({ ...scenario, outputs: [{ out: "t.md", row: "m" }] }, options), /outputs\[0\].*"rows"/);
  assert.not(existsSync(options.out));

  const told = [];
  await runStudy(scenario, { ...options, onOutput: (message) => told.push(message) });
  assert.is(read(own, "t.md"), table(options.out, { rows: ["m"], format: "markdown" }));
  assert.is(read(own, "f.tex"), await plot(options.out, { format: "tex" }));
  assert.match(read(own, "t.md"), "half");
  assert.is(told.filter((message) => message.startsWith("wrote ")).length, 2);
});

test.run();
