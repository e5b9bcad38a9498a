// Policies that runStudy() is given as objects.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createPolicy, listSchedule, NotApplicable, runStudy } from "#dist/index";
import { allot, allotOk, read, readCsv, refuses, scratch } from "../support/helpers.js";

const STUDY = { replicates: 3, processors: [2, 8], workloads: [{ graph: { type: "layered", tasks: 12 } }] };
const CASES = 6;

function run(dir, policies, { out = "out", scenario, ...options } = {}) {
  const all = { out: join(dir, out), baseDir: dir, jobs: 2, onWarning() {}, ...options };
  return runStudy({ ...STUDY, policies, ...scenario }, all);
}

const capped = (cap) => ({
  name: "capped",
  plan: (instance) =>
    listSchedule(
      instance,
      instance.ids.map((_, task) => instance.fastestSize(task, cap)),
    ),
});

const rowsOf = (dir, policy, out = "out") => readCsv(dir, out, "runs.csv").filter((row) => row.policy === policy);

test("what createPolicy has made is the built-in itself, with its stored rows", async () => {
  const dir = scratch();
  const names = ["greedy", { type: "jansen-zhang", rho: 0.5, name: "half" }, { type: "fair", name: "other" }];
  await run(dir, names);
  const [rows, manifest] = [read(dir, "out/runs.csv"), read(dir, "out/manifest.json")];
  const objects = [
    createPolicy("greedy"),
    createPolicy("jansen-zhang", { rho: 0.5 }, "half"),
    { ...createPolicy("fair"), name: "other" },
  ];
  assert.is((await run(dir, objects)).reused, 3 * CASES);
  assert.is(read(dir, "out/manifest.json"), manifest);
  await run(dir, objects, { out: "fresh" });
  assert.is(read(dir, "fresh/runs.csv"), rows);
});

test("a built-in that its user has altered is run as it now is", async () => {
  const dir = scratch();
  const wrapped = { ...createPolicy("greedy"), plan: capped(1).plan };
  const mutated = Object.assign(createPolicy("fair"), { plan: capped(1).plan });
  const promising = { ...createPolicy("min-area"), guarantee: () => 99 };
  await run(dir, [wrapped, mutated, promising, capped(1)]);
  const makespans = (policy) => rowsOf(dir, policy).map(({ makespan }) => makespan);
  assert.equal([makespans("greedy"), makespans("fair")], [makespans("capped"), makespans("capped")]);
  assert.equal([...new Set(rowsOf(dir, "min-area").map(({ guarantee }) => guarantee))], ["99"]);
});

const DRAWING = `export default {
  name: "mine",
  plan(instance, { random }) {
    const waiting = [];
    return {
      decide({ ready, free }) {
        waiting.push(...ready);
        return free > 0 && waiting.length > 0 ? [{ task: waiting.shift(), processors: 1 + Math.floor(random() * free) }] : [];
      },
    };
  },
};`;

test("an object gives the files of the same policy as a module, whatever else the study has", async () => {
  const file = { tasks: [..."abc"].map((id) => ({ id, times: [6, 4, 3] })), edges: [["a", "b"]] };
  const dir = scratch({ "mine.mjs": DRAWING, "fixed.json": file });
  const { default: mine } = await import(pathToFileURL(join(dir, "mine.mjs")));
  const workloads = [...STUDY.workloads, { file: "fixed.json" }];
  const variants = [
    [{ workloads }, {}],
    [{ workloads }, { random: true }],
    [{ noise: [0, 0.3], failureRate: 0.005, knowledge: "ready" }, {}],
  ];
  for (const [scenario, more] of variants) {
    const options = { scenario, force: true };
    await run(dir, ["fair", { module: "./mine.mjs", ...more }, "greedy"], { ...options, out: "module" });
    const { failed } = await run(dir, ["fair", { ...mine, ...more }, "greedy"], options);
    assert.is(failed, 0);
    for (const name of ["runs.csv", "summary.csv"]) assert.is(read(dir, "out", name), read(dir, "module", name));
  }
});

test("an object's rows are never reused, and the others' are", async () => {
  const dir = scratch();
  await run(dir, ["greedy", capped(1)]);
  const before = rowsOf(dir, "capped");
  const progress = [];
  const { reused } = await run(dir, ["greedy", capped(2)], { onProgress: (done) => progress.push(done) });
  assert.equal([reused, progress[0], progress.at(-1)], [CASES, CASES, 2 * CASES]);
  await run(dir, ["greedy", capped(2)], { out: "fresh" });
  assert.is(read(dir, "out/runs.csv"), read(dir, "fresh/runs.csv"));
  assert.not.equal(rowsOf(dir, "capped"), before);
});

test("nor are those of a call that was cut short", async () => {
  const dir = scratch();
  const stop = (done) => assert.ok(done < 2, "cut short");
  await refuses(() => run(dir, [capped(1)], { onProgress: stop }), /cut short/, "Assertion");
  assert.is((await run(dir, [capped(2)])).reused, 0);
  await run(dir, [capped(2)], { out: "fresh" });
  assert.is(read(dir, "out/runs.csv"), read(dir, "fresh/runs.csv"));
});

test("an object does not take the place of another policy's rows unasked", async () => {
  const dir = scratch();
  await run(dir, [{ type: "greedy", name: "capped" }]);
  await refuses(() => run(dir, [capped(1)]), /stale or dropped/);
});

test("the folder opens without the object, and says why its rows cannot be replayed", async () => {
  const dir = scratch();
  await run(dir, ["greedy", capped(1)]);
  for (const command of ["table", "compare"]) assert.match(allotOk(dir, command, "out"), "capped");
  allotOk(dir, "plot", "out", "--out", "figure.svg");
  allotOk(dir, "report", "out");
  const stored = read(dir, "out/runs.csv");
  for (const args of [
    ["solve", "out", "--row", 2],
    ["run", "out", "--force"],
  ]) {
    const { status, stderr } = allot(dir, ...args);
    assert.is(status, 2);
    assert.match(stderr, /policy "capped" was an object given to runStudy\(\)/);
  }
  assert.is(read(dir, "out/runs.csv"), stored);
  const replayed = JSON.parse(allotOk(dir, "solve", "out", "--row", 1, "--json"));
  assert.is(replayed.makespan, Number(rowsOf(dir, "greedy")[0].makespan));
});

test("an object that throws, declines, is late or never answers spoils only that run", async () => {
  const dir = scratch();
  const LIMIT = 1;
  const onWide = (name, trouble) => ({
    name,
    plan: (instance) => (instance.processors === 8 && trouble()) || capped(1).plan(instance),
  });
  const raise = (error) => () => Promise.reject(error);
  const policies = [
    onWide("throws", raise(new Error("oh"))),
    onWide("declines", raise(new NotApplicable("no"))),
    onWide("late", () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100 * LIMIT)),
    onWide("mute", () => new Promise(() => {})),
  ];
  const warnings = [];
  await run(dir, policies, { scenario: { replicates: 1, timeLimit: LIMIT }, onWarning: (text) => warnings.push(text) });
  assert.equal(
    readCsv(dir, "out/runs.csv").map(({ status }) => status),
    ["ok", "ok", "ok", "ok", "failed", "not applicable", "timed out", "timed out"],
  );
  assert.match(warnings.join(), /"timeLimit" cannot interrupt/);
});

test("a generator that was edited since this process loaded it is refused beside an object", async () => {
  const generator = (time) => `export default () => ({ tasks: [{ id: "a", times: [${time}] }] });`;
  const dir = scratch({ "g.mjs": generator(1) });
  const options = { scenario: { workloads: [{ graph: { module: "./g.mjs" } }] }, force: true };
  await run(dir, [capped(1)], options);
  writeFileSync(join(dir, "g.mjs"), generator(2));
  await refuses(() => run(dir, [capped(1)], options), /g\.mjs has changed since this process loaded it/);
  await run(dir, ["greedy"], options);
  assert.is(rowsOf(dir, "greedy")[0].makespan, "2");
});

test("what is not quite a policy gets a hint", async () => {
  const dir = scratch();
  const hints = [
    ["./mine.mjs", /policies\[0\]: .*write \{ "module": "\.\/mine\.mjs" \}/],
    ["mine.py", /write \{ "command": \["python3", "mine\.py"\] \}/],
    ["python3 mine.py", /write \{ "command": \["python3", "mine\.py"\] \}/],
    ["gredy", /greedy/],
    [capped, /it is a function; call it/],
    [Promise.resolve(capped(1)), /it is a promise; await it/],
    [{ name: "mine", plan: 1 }, /policies\[0\]\.plan: expected a function/],
    [{ ...capped(1), sweep: { cap: [1, 2] } }, /cannot be swept/],
    [{ module: "./mine.mjs", compact: true }, /compact: it goes with "command"/],
  ];
  for (const [entry, hint] of hints) await refuses(() => run(dir, [entry]), hint);
  await refuses(() => run(dir, [capped(1), capped(2)]), /two policies are called "capped"/);
});

test.run();
