// The user's own metrics: what they are given, how they fail, and their columns.
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInstance, runStudy, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readStudy } from "#dist/store/stored-study";
import { allot, allotOk, close, read, readCsv, refuses, scratch, shell } from "../support/helpers.js";
import { assertSameResults, edit } from "../support/studies.js";

const CHAIN = {
  tasks: [
    { id: "a", times: [1], release: 100 },
    { id: "b", times: [1] },
    { id: "c", times: [1] },
  ],
  edges: [
    ["a", "b"],
    ["b", "c"],
  ],
};

const MINE = { module: "./mine.mjs" };
const PROGRAM = { command: [process.execPath, "mine.cjs"], name: "mine" };

/** A row for each machine, so that a metric can tell the rows apart by `instance.processors`. */
const onChain = (processors, metrics, more) => ({
  processors,
  policies: ["greedy"],
  workloads: [{ file: "chain.json" }],
  metrics,
  ...more,
});
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
const folder = (files) => scratch({ "chain.json": CHAIN, ...files });

/** A program that runs `body` for each message. */
const program = (body) => `const send = (answer) => console.log(JSON.stringify(answer));
  require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
    const { instance, result, options, serial } = JSON.parse(line);
    ${body}
  });`;

async function run(dir, scenario, { out = "out", ...options } = {}) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const result = await runStudy(scenario, { out: join(dir, out), baseDir: dir, jobs: 1, onWarning, ...options });
  return { ...result, warnings, rows: readCsv(dir, out, "runs.csv") };
}

const metricColumns = (rows) => Object.keys(rows[0]).filter((name) => name.startsWith("metric."));

/** The first rows have failed for these reasons, and the last has not. */
function assertFailures(rows, label, reasons) {
  for (const [index, reason] of reasons.entries()) {
    const { status, note, makespan, "metric.x": value } = rows[index];
    assert.equal([status, makespan, value], ["failed", "", ""], note);
    assert.ok(note.startsWith(`metric "${label}" failed: `), note);
    assert.match(note, reason, note);
  }
  assert.is(rows.length, reasons.length + 1);
  assert.equal([rows.at(-1).status, rows.at(-1)["metric.x"]], ["ok", "7"]);
}

test("mean_flow_time is a mean over tasks, and a metric can give the job's own time", async () => {
  const dir = folder({
    "mine.ts": `export default async (instance: { release(task: number): number }, { makespan }: { makespan: number }) =>
      ({ job: makespan - instance.release(0) });`,
  });
  const [row] = (await run(dir, onChain(1, [{ module: "./mine.ts" }]))).rows;
  // The tasks finish at 101, 102 and 103, and the last two count as released at 0.
  close(Number(row.mean_flow_time), (1 + 102 + 103) / 3);
  assert.is(Number(row.mean_flow_time).toFixed(1), "68.7");
  assert.is(row["metric.job"], "3");
});

test("a module and a program are given the real times, and just what simulate() returns", async () => {
  const json = {
    resources: { gpu: 1 },
    resizeCost: 0.5,
    failureRate: 0.1,
    tasks: [
      { id: "a", kind: "k", times: [9, 5, 4], release: 1000, failures: 2, resources: { gpu: 1 } },
      { id: "b", time: 12, law: { type: "amdahl", s: 0.25 }, release: 1001 },
      { id: "c", times: [2], release: 1000 },
    ],
    edges: [["a", "c"]],
  };
  const dir = scratch({
    "case.json": json,
    "mine.mjs": `import { appendFileSync } from "node:fs";
      export default (instance, result, options) => {
        const times = instance.ids.map((_, task) => [1, 2, 3].map((size) => instance.time(task, size)));
        appendFileSync(new URL("module.log", import.meta.url), JSON.stringify({ times, result, options }) + "\\n");
        return { module: 1 };
      };`,
    "mine.cjs": program(`const times = instance.tasks.map((task) => task.times);
      require("fs").appendFileSync("program.log", JSON.stringify({ times, result, options }) + "\\n");
      send({ program: process.pid });`),
  });
  const options = { p: [0.5] };
  const metrics = [MINE, PROGRAM].map((metric) => ({ ...metric, options }));
  const scenario = { processors: 3, noise: [0, 0.4], policies: ["greedy", "equipartition"], metrics };
  const { rows } = await run(dir, { ...scenario, workloads: [{ file: "case.json" }] });
  assert.is(read(dir, "program.log"), read(dir, "module.log"));
  assert.is(new Set(rows.map((row) => row["metric.program"])).size, 1, "one process serves all runs");

  const given = read(dir, "module.log").trim().split("\n").map(JSON.parse);
  assert.is(given.length, 4);
  const instance = createInstance({ ...json, processors: 3 });
  for (const [index, { times, result, options: seen }] of given.entries()) {
    const { policy, seed, noise } = rows[index];
    assert.equal(result, JSON.parse(JSON.stringify(await simulate(instance, policy, { seed, noise: Number(noise) }))));
    assert.equal(seen, options);
    assert.is(result.tasks[0].attempts.length, 3);
    assert.is("segments" in result.tasks[0], policy === "equipartition");
    const last = result.tasks[2].attempts?.at(-1) ?? result.tasks[2];
    close(last.finish - last.start, times[2][0]);
    assert.is(times[2][0] === 2, noise === "0");
  }
});

test("a module that throws, or returns no number, fails that row alone and by name", async () => {
  const cases = [
    ['{ throw new Error("no\\n  luck"); }', /it threw: no ⏎ luck$/],
    ['Promise.reject(new Error("later"))', /it threw: later$/],
    ['({ get x() { throw new Error("in a getter"); } })', /it threw: in a getter$/],
    ["({ x: 0 / 0 })", /"x": expected a finite number, found NaN$/],
    ["({ x: 1, y: -1 / 0 })", /"y": expected a finite number, found -Infinity$/],
    ['({ x: "3" })', /"x": expected a finite number, found "3"$/],
    ["({ x: null })", /"x": expected a finite number, found null$/],
    ["({ x: undefined })", /"x": missing; expected a finite number$/],
    ["({ x: true })", /found true$/],
    ["({ x: 3n })", /found a BigInt$/],
    ["({ x: [3] })", /found a list of 1$/],
    ["{}", /it returned nothing/],
    ["null", /numbers by name.*found null$/],
    ["3", /numbers by name.*found 3$/],
    ["[3]", /numbers by name.*found a list of 1$/],
    ["({})", /it returned no number/],
    ['({ "a\\nb": 1 })', /"a\\nb": a name has/],
    ['({ "": 1 })', /"": a name has/],
    ['({ "x ": 1 })', /"x ": a name has/],
    ['({ ["x".repeat(101)]: 1 })', /1 to 100 characters/],
    ["({ ...new Array(1001).fill(0) })", /1,001 numbers, past the limit of 1,000$/],
    ["({ first: 2 })", /it returned "first", and so did metric ".\/first.mjs"$/],
  ];
  const bodies = [...cases.map(([body]) => body), "({ x: 7 })"].map((body) => `() => ${body}`);
  const dir = folder({
    "first.mjs": "export default () => ({ first: 1 });",
    "mine.mjs": `export default ({ processors }) => [${bodies}][processors - 1]();`,
  });
  const { rows, failed } = await run(dir, onChain(upTo(bodies.length), [{ module: "./first.mjs" }, MINE]));
  assertFailures(
    rows,
    "./mine.mjs",
    cases.map(([, reason]) => reason),
  );
  assert.is(failed, cases.length);
  assert.equal(metricColumns(rows), ["metric.first", "metric.x"]);
});

test("a module that hangs or ends its thread is the one that is blamed", async () => {
  const dir = folder({
    "first.mjs": "export default () => ({ first: 1 });",
    "mine.mjs": `export default ({ processors }) => {
      while (processors === 1);
      if (processors === 2) process.exit(3);
      return { x: 7 };
    };`,
  });
  const { rows } = await run(dir, onChain(upTo(3), [{ module: "./first.mjs" }, MINE], { timeLimit: 1.5 }));
  assertFailures(rows, "./mine.mjs", [/it ran past the time limit of 1.5 s$/, /it crashed its thread/]);
});

test("a metric that fails the row of optimal leaves the other rows their optimum", async () => {
  const dir = folder({
    "mine.mjs": `export default ({ processors }, { policy }) => {
      if (policy === "optimal" && processors === 1) throw new Error("no luck");
      if (policy === "optimal") process.exit(3);
      return { x: 7 };
    };`,
  });
  const scenario = onChain([1, 2], [MINE], { policies: ["optimal", "greedy"] });
  const { rows } = await run(dir, scenario);
  const expected = [
    ["failed", "103", ""],
    ["ok", "103", "1"],
  ];
  assert.equal(
    rows.map((row) => [row.status, row.optimum, row.ratio_to_optimum]),
    [...expected, ...expected],
  );

  // One shard runs its failed row again, and the other's is read back from runs.csv.
  const before = read(dir, "out/runs.csv");
  writeFileSync(join(dir, "study.json"), JSON.stringify(scenario));
  allot(dir, "run", "study.json", "--out", "out", "--shard", "1/2", "--rerun", "greedy");
  assert.match(allot(dir, "merge", "out").stderr, "2 runs failed");
  assert.is(read(dir, "out/runs.csv"), before);
});

test("a program that crashes, hangs or prints something else is the one that is blamed", async () => {
  const cases = [
    ['console.error("no luck"); process.exit(1)', /exited with code 1 before it answered.*no luck/],
    ['console.log("working")', /not JSON: "working"/],
    ["console.log('{\"x\": NaN}')", /JSON has no NaN/],
    ["send(3)", /expected an object, found 3/],
    ["send({ x: null })", /"x": expected a finite number, found null$/],
    ["send({ serial })", /it returned no number/],
    ['send({ decline: "not for me" })', /"decline": expected a finite number, found "not for me"$/],
    ["send({ x: 1, serial: 0.25 })", /serial: .* only for a copy of the message's own/],
    ["", /it ran past the time limit of 3 s/],
  ];
  const bodies = [...cases.map(([body]) => body), "send({ x: 7, decline: 2, serial })"].map(
    (body) => `() => { ${body} }`,
  );
  const dir = folder({ "mine.cjs": program(`[${bodies.join(",\n")}][instance.processors - 1]();`) });
  const { rows } = await run(dir, onChain(upTo(bodies.length), [PROGRAM], { timeLimit: 3 }));
  assertFailures(
    rows,
    "mine",
    cases.map(([, reason]) => reason),
  );
});

test("a metric that fails every row gives exit code 1, though an output names its column", () => {
  const outputs = [
    { out: "x.md", value: "metric.x" },
    { out: "x.svg", value: "metric.x" },
  ];
  const dir = folder({ "study.json": onChain([1, 2], [MINE], { outputs }), "mine.mjs": "export default () => {};" });
  const { status, stderr } = allot(dir, "run", "study.json");
  assert.is(status, 1);
  assert.match(stderr, /it returned nothing[^]*outputs\[0\][^]*outputs\[1\]/);
});

test("an answer too many is never taken for the next row's", async () => {
  // It holds each second line back until the next question, and so stays one answer ahead.
  const dir = folder({
    "mine.cjs": `${program(`if (globalThis.owed) send(owed);
      else send({ x: instance.processors });
      globalThis.owed = { x: instance.processors };`)}
      process.stdin.on("end", () => send(owed));`,
  });
  const { rows, warnings } = await run(dir, onChain(upTo(3), [PROGRAM]));
  assert.equal(
    rows.map((row) => row["metric.x"]),
    ["1", "2", "3"],
  );
  assert.match(warnings.join(), /metric.* more answers than it was asked for/);
});

test("a metric can change neither its row, nor what the next one sees", async () => {
  const dir = folder({
    "vandal.mjs": `export default (instance, result, options) => {
      const calls = options.calls.push(1);
      result.makespan = 0;
      result.tasks[2].finish = 0;
      result.tasks.pop();
      const attempts = [
        () => (result.resources.gpu = 0),
        () => (instance.ids[0] = "z"),
        () => (instance.time = () => 0),
        () => instance.graph.successors(0).fill(0),
      ];
      for (const attempt of attempts) try { attempt(); } catch {}
      return { calls };
    };`,
    "mine.mjs": `export default (instance, { tasks, makespan, resources }) => ({
      seen: tasks[2].finish + makespan + resources.gpu + instance.time(0, 1) + instance.graph.successors(0)[0] + Number(instance.ids[0] === "a"),
    });`,
  });
  const metrics = [{ module: "./vandal.mjs", options: { calls: [] } }, MINE];
  const more = { resources: { gpu: 2 }, policies: ["greedy", "lepere"] };
  const { rows } = await run(dir, onChain(1, metrics, more));
  const plain = await run(dir, onChain(1, [], more), { out: "plain" });
  assert.equal(
    rows,
    plain.rows.map((row) => ({ ...row, "metric.calls": "1", "metric.seen": String(103 + 103 + 2 + 1 + 1 + 1) })),
  );
  assert.not.match(read(dir, "plain/manifest.json"), "metrics");
});

const ODD_NAMES = ["T", "t", "__proto__", "constructor", "a,b", 'say "1"', "=1+1", "a;b", "délai moyen", "10", "9"];

test("the columns are the same, however the study was run", async () => {
  const dir = folder({
    "mine.mjs": `const names = ${JSON.stringify(ODD_NAMES)};
      export default ({ processors }, { policy }) => {
        if (processors === 1) throw new Error("the first rows fail");
        const own = names.map((name, index) => [name, -index / 3]).filter((_, index) => index % 3 === processors % 3);
        return Object.fromEntries(policy === "greedy" ? own.reverse() : [["late", 1e-300], ...own]);
      };`,
  });
  const whole = onChain(upTo(4), [MINE], { policies: ["greedy", "lepere"] });
  writeFileSync(join(dir, "whole.json"), JSON.stringify(whole));
  const { rows } = await run(dir, whole);
  const columns = [...ODD_NAMES, "late"].map((name) => `metric.${name}`).sort();
  assert.equal(metricColumns(rows), columns);

  const study = readStudy(join(dir, "out"));
  assert.equal(study.metrics, columns);
  for (const { processors, policy, metrics } of study.runs) {
    const valueOf = (name) => metrics[columns.indexOf(`metric.${name}`)];
    for (const [index, name] of ODD_NAMES.entries()) {
      assert.is(valueOf(name), processors > 1 && index % 3 === processors % 3 ? 0 - index / 3 : null, name);
    }
    assert.is(valueOf("late"), processors > 1 && policy === "lepere" ? 1e-300 : null);
  }

  await run(dir, whole, { out: "threads", jobs: 2 });
  await run(dir, { ...whole, processors: [4, 3], policies: ["lepere"] }, { out: "grown" });
  assert.is((await run(dir, whole, { out: "grown" })).reused, 2);
  for (const shard of ["2/2", "1/2"]) allot(dir, "run", "whole.json", "--out", "shards", "--shard", shard);
  rmSync(join(dir, "mine.mjs"));
  assert.is(allot(dir, "merge", "shards").status, 1);
  for (const out of ["threads", "grown", "shards"]) assertSameResults(join(dir, "out"), join(dir, out));
});

test("names that differ from run to run stop the study once they pass the limit", async () => {
  const dir = folder({
    "mine.mjs": `export default ({ processors }) =>
      Object.fromEntries(Array.from({ length: 500 }, (_, index) => [processors + "-" + index, 1]));`,
  });
  assert.is(metricColumns((await run(dir, onChain(upTo(2), [MINE]))).rows).length, 1000);
  const before = read(dir, "out/runs.csv");
  const tooMany = /more than 1,000 different names/;
  await refuses(() => run(dir, onChain(upTo(3), [MINE])), tooMany);
  assert.is(read(dir, "out/runs.csv"), before);
  await refuses(() => run(dir, onChain(upTo(3), [MINE]), { out: "at-once" }), tooMany);
});

test("an edit, a new metric or a dropped one makes the rows stale, and a new name or order does not", async () => {
  const dir = folder({
    "mine.mjs":
      'import { FACTOR } from "./factor.mjs"; export default (_, { makespan }) => ({ x: FACTOR * makespan });',
    "factor.mjs": "export const FACTOR = 2;",
    "other.mjs": "export default () => ({ y: 1 });",
  });
  const other = { module: "./other.mjs" };
  const runWith = (metrics, options) => run(dir, onChain(1, metrics), options);
  await runWith([MINE, other]);
  assert.is((await runWith([other, { ...MINE, name: "renamed", higherIsBetter: "x" }])).reused, 1);
  assert.is((await runWith([MINE, other])).reused, 1);

  await refuses(() => runWith([MINE]), /metric ".\/other.mjs" is dropped/);
  await refuses(() => runWith([]), /metric ".\/mine.mjs" is dropped/);
  await refuses(
    () => runWith([MINE, other, { module: "./other.mjs", name: "new", options: { a: 1 } }]),
    /"new" is new/,
  );
  await refuses(() => runWith([MINE, { ...other, options: { a: 1 } }]), /other.mjs": its command, module or options/);
  edit(dir, "factor.mjs", "2", "3");
  await refuses(() => runWith([MINE, other]), /metric ".\/mine.mjs": the file factor.mjs has changed/);
  assert.is(readCsv(dir, "out/runs.csv")[0]["metric.x"], "206");

  const { rows, reused } = await runWith([MINE], { update: true });
  assert.equal([reused, metricColumns(rows), rows[0]["metric.x"]], [0, ["metric.x"], "309"]);
});

test("the spot check finds an edit that no list of files covers, and renews the rows of all policies", async () => {
  const dir = folder({
    "mine.cjs": program(`send({ x: result.policy === "greedy" ? Number(require("fs").readFileSync("weight")) : 0 });`),
    weight: "-2",
  });
  const scenario = onChain(1, [PROGRAM], { policies: ["greedy", "lepere"] });
  await run(dir, scenario);
  assert.is((await run(dir, scenario)).reused, 2);
  writeFileSync(join(dir, "weight"), "2");
  await refuses(
    () => run(dir, scenario),
    /stale or dropped:\n.*"metric.x": run again .* it gives 2, not -2\..*\n--update/,
  );
  const { rows, reused } = await run(dir, scenario, { update: true });
  assert.equal([reused, rows[0]["metric.x"]], [0, "2"]);
});

test("the printed command repeats a metric's failure, and a mended metric needs no flag", () => {
  const dir = folder({
    "study.json": onChain([1, 2], [PROGRAM], { policies: ["greedy", "lepere"] }),
    "mine.cjs": program(`send({ x: instance.processors === 2 && result.policy === "lepere" ? "oops" : 7 });`),
  });
  const message = 'metric "mine" failed: "x": expected a finite number, found "oops"';
  const first = allot(dir, "run", "study.json", "--out", "out");
  assert.is(first.status, 1);
  assert.match(first.stderr, `under policy "lepere", ${message}`);

  const replay = shell(dir, /replay: (.*)/.exec(first.stderr)[1]);
  assert.is(replay.status, 1);
  assert.match(replay.stderr, message);
  assert.match(replay.stdout, /makespan +103/);

  edit(dir, "mine.cjs", '"oops" : 7', "9 : 8");
  allotOk(dir, "run", "study.json", "--out", "out");
  assert.equal(
    readCsv(dir, "out/runs.csv").map((row) => row["metric.x"]),
    ["8", "8", "8", "9"],
  );
  assert.equal(JSON.parse(allotOk(dir, "solve", "out", "--row", 4, "--trust", "--json")).metrics, { x: 9 });
});

test("no command that reads a study runs a metric, and solve runs a program only with --trust", async () => {
  const mark = (name) => `writeFileSync(${JSON.stringify(join(dir, name))}, "");`;
  const dir = folder();
  const module = `import { writeFileSync } from "node:fs"; ${mark("module.log")} export default () => ({ y: 1 });`;
  writeFileSync(join(dir, "mine.mjs"), module);
  writeFileSync(join(dir, "mine.cjs"), program(`require("fs").${mark("program.log")} send({ x: 7 });`));
  await run(dir, onChain([1, 2], [MINE, PROGRAM], { policies: ["greedy", "lepere"] }));
  const ran = () => ["module.log", "program.log"].filter((name) => existsSync(join(dir, name)));
  for (const name of ran()) rmSync(join(dir, name));

  assert.match(allotOk(dir, "table", "out", "--value", "metric.x"), "7.0");
  allotOk(dir, "compare", "out");
  allotOk(dir, "merge", "out");
  allotOk(dir, "report", "out");
  allotOk(dir, "view", "out", "--row", 1, "--out", "row.html");
  assert.equal(ran(), []);

  const { status, stdout, stderr } = allot(dir, "solve", "out", "--row", 1);
  assert.equal([status, ran()], [0, ["module.log"]]);
  assert.match(stdout, /metric\.y +1\n/);
  assert.match(stderr, /metric "mine" is left out: .* give --trust/);
});

test("lower is better, but for the names in higherIsBetter", async () => {
  const dir = scratch({
    "mine.mjs": `export default (_, { policy, lowerBound }) => {
      const value = lowerBound + (policy === "greedy" ? 1000 : 0);
      return { cost: value, gain: value, profit: value };
    };`,
  });
  const workloads = [{ graph: { type: "layered", tasks: 4 } }];
  const metrics = [{ ...MINE, higherIsBetter: ["gain", "metric.profit"] }];
  const scenario = { processors: 2, replicates: 6, policies: ["greedy", "lepere"], workloads, metrics };
  assert.equal((await run(dir, scenario)).warnings, []);
  const verdictOn = (value) => {
    allotOk(dir, "compare", "out", "--value", value, "--policy", "greedy", "--against", "lepere", "--out", "pair.csv");
    return readCsv(dir, "pair.csv")[0].verdict;
  };
  assert.equal(["metric.cost", "metric.gain", "metric.profit"].map(verdictOn), ["worse", "better", "better"]);
});

test("a slip in the scenario is refused before anything runs", async () => {
  const dir = folder({ "mine.mjs": "export default () => ({ x: 1 });", "object.mjs": "export default { x: 1 };" });
  const cases = [
    [MINE, /metrics: expected a list/],
    [["./mine.mjs"], /metrics\[0\]: expected \{ "module"/],
    [[() => ({ x: 1 })], /metrics\[0\]: expected \{ "module"/],
    [[{}], /metrics\[0\]: give one of "module" and "command"/],
    [[{ ...MINE, ...PROGRAM }], /give one of "module" and "command"/],
    [[{ modul: "./mine.mjs" }], /unknown key "modul"; did you mean "module"/],
    [[{ command: "python3 mine.py" }], /metrics\[0\].command: expected a list of words/],
    [[MINE, MINE], /two metrics are called ".\/mine.mjs"/],
    [[{ module: "./lost.mjs" }], /lost.mjs: no such metric module/],
    [[{ module: "./object.mjs" }], /object.mjs: the default export must be a function/],
    [[{ ...MINE, files: "*.dat" }], /metric ".\/mine.mjs": files: no file matches "\*.dat"/],
  ];
  for (const [metrics, message] of cases) await refuses(() => run(dir, onChain(1, metrics)), message);
  assert.not(existsSync(join(dir, "out")));

  const { warnings } = await run(dir, onChain(1, [{ ...MINE, higherIsBetter: ["X"] }]));
  const slip = /"higherIsBetter" names "X", but the runs have only "x"/;
  assert.match(warnings.join(), slip);
  assert.match(allot(dir, "table", "out", "--value", "metric.x").stderr, slip);
});

test.run();
