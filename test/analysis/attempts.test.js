// The ways in which a schedule may state its failed attempts, and a program's schedule under named resources.
import { check, createInstance, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { randomStream } from "#dist/base/random";
import { allot, allotOk, close, refuses, scratch } from "../support/helpers.js";

const linear = (id, time, more) => ({ id, time, law: { type: "power", d: 1 }, ...more });
const RETRIED = { processors: 2, tasks: [linear("a", 4, { failures: 1 }), linear("b", 1)], edges: [["a", "b"]] };
const B = { id: "b", start: 6, processors: 1 };

function checkRows(json, ...rows) {
  const dir = scratch({ "i.json": json, "s.csv": rows.join("\n") });
  const { status, stdout, stderr } = allot(dir, "check", "i.json", "s.csv");
  return `${status} ${stdout}${stderr}`;
}

test("attempts may stand alone, beside the first or the last, in rows, or over segments", async () => {
  const attempts = [
    { start: 0, processors: 2 },
    { start: 2, processors: 1 },
  ];
  const segments = [
    { start: 0, finish: 2, processors: 2 },
    { start: 2, finish: 3, processors: 1 },
    { start: 4.5, finish: 6, processors: 2 },
  ];
  for (const own of [
    [{ attempts }],
    [{ ...attempts[0], finish: 6, attempts }],
    [{ ...attempts[1], finish: 6, attempts }],
    attempts,
    attempts.map((row, index) => ({ ...row, attempt: index + 1 })).reverse(),
    [{ attempts, segments }],
    [{ segments }],
    [{ attempts: [attempts[0], { segments: segments.slice(1) }] }],
  ]) {
    const tasks = [...own.map((row) => ({ id: "a", ...row })), { ...B, attempts: 1 }];
    // The bound has both attempts of a on two processors, and then b.
    assert.equal(await check(createInstance(RETRIED), { tasks, resources: ["node1"], seed: null }), {
      makespan: 7,
      lowerBound: 4.5,
      ratio: 7 / 4.5,
      processors: 2,
    });
  }
  const refusal = (own, cause) =>
    refuses(() => check(createInstance(RETRIED), [{ id: "a", ...own }, B]), cause, "CheckError");
  await refusal({ segments, attempts: attempts.slice(1) }, /"a" has 1 attempt, the last at time 2/);
  for (const change of [{ start: 2.5 }, { processors: 2 }, { finish: 5 }]) {
    const other = attempts.with(1, { ...attempts[1], ...change });
    await refusal({ segments, attempts: other }, /segments of task "a" do not make up its attempt/);
  }
  await refusal({ attempts: attempts.toReversed() }, /"a \(attempt 2\)" starts at 0, before its predecessor/);
});

test("rows of a CSV are attempts or segments, as the instance or a column says", () => {
  const VALID = /^0 schedule +valid\n.*\nfailures +1 \(as the tasks state\)\nmakespan +7\n/;
  const HEADER = "id,start,finish,processors";
  assert.match(checkRows(RETRIED, "id,start,processors", "a,2,1", "a,0,2", "b,6,1"), VALID);
  assert.match(checkRows(RETRIED, HEADER, "a,0,2,2", "a,2,3,1", "a,4.5,6,2", "b,6,7,1"), VALID);
  assert.match(checkRows(RETRIED, HEADER, "a,0,2,2", "a,2,4,2", "a,4,6,2", "b,6,7,1"), /^1 .*"a" has 3 attempts/);
  assert.match(checkRows(RETRIED, "id,start,processors", "a,0,2", "a,2,2", "a,4,2", "b,6,1"), /^1 .*has 3 attempts/);
  assert.match(
    checkRows(RETRIED, HEADER, "a,0,1,2", "a,1,4,1", "a,4,5.5,2", "b,6,7,1"),
    /^1 .*rows of task "a" from time 0 on do not add up to a whole attempt/,
  );

  const rows = ["a,0,2,2", "a,2,2,1", "a,4,6,2", "b,6,7,1"];
  const numbered = (...numbers) => [`${HEADER},attempt`, ...rows.map((row, index) => `${row},${numbers[index]}`)];
  assert.match(
    checkRows(RETRIED, HEADER, ...rows),
    /^2 .*s.csv: task "a" has 3 rows for 2 attempts.* the one at time 2 could be either.*"attempt"/,
  );
  assert.match(checkRows(RETRIED, ...numbered(1, 2, 2, 1)), VALID);
  assert.match(checkRows(RETRIED, ...numbered(0, 1, 1, "")), VALID);
  assert.match(checkRows(RETRIED, ...numbered(1, 2, 3, 1)), /^1 .*has 3 attempts/);
  assert.match(checkRows(RETRIED, ...numbered(1, "", 2, 1)), /^2 .*at time 2 does not say which attempt/);
});

test("a task of zero time may be left out with all its attempts, and any other is missed once", async () => {
  const tasks = [{ id: "gate", times: [0], failures: 3 }, ...RETRIED.tasks];
  const instance = createInstance({ ...RETRIED, tasks });
  const a = [0, 2].map((start) => ({ id: "a", start, processors: 2 }));
  assert.is((await check(instance, [...a, B])).makespan, 7);
  await refuses(() => check(instance, [B]), /leaves out 1 task: "a"$/, "CheckError");
});

/** Three resources bind, and about half of the tasks fail. */
function crowded(seed, more) {
  const random = randomStream(`crowded/${seed}`);
  const upTo = (most) => Math.floor((most + 1) * random());
  const tasks = Array.from({ length: 30 }, (_, id) => ({
    id,
    time: 5 + 50 * random(),
    law: { type: "power", d: random() },
    failures: upTo(1) * upTo(3),
    memory: upTo(4),
    resources: { gpu: upTo(1), licence: { base: upTo(1), perProcessor: upTo(1) / 4 } },
    ...more,
  }));
  const edges = tasks.slice(10).map(({ id }) => [upTo(id - 1), id]);
  return { processors: 8, memory: 9, resources: { gpu: 2, licence: 3 }, tasks, edges };
}

const printed = (result, round) =>
  JSON.parse(JSON.stringify(result), (key, value) => (/^(start|finish)$/.test(key) ? Number(round(value)) : value));

test("our own schedules pass, also with few digits, a cost of resizing, or in Unix time", async () => {
  for (let seed = 0; seed < 6; seed++) {
    const release = seed % 3 === 2 ? 1.7e9 : undefined;
    const instance = createInstance({ ...crowded(seed, { release }), resizeCost: seed % 2 ? 0.3 : 0 });
    for (const policy of ["greedy", "jansen-zhang", "equipartition"]) {
      const result = await simulate(instance, policy);
      assert.ok(result.failures > 0);
      for (const [decimals, error] of [
        [20, 1e-5],
        [4, 1e-4],
        [2, 1e-2],
      ]) {
        const { makespan, lowerBound } = await check(
          instance,
          printed(result, (time) => time.toFixed(decimals)),
        );
        assert.ok(Math.abs(makespan - result.makespan) <= error, `${seed} ${policy} ${decimals}`);
        assert.is(lowerBound, result.lowerBound);
      }
    }
  }
});

test("the failures of a rate come from --seed, or else from the schedule's seed", async () => {
  const json = { ...crowded(0, { failures: undefined }), failureRate: 0.01 };
  const result = await simulate(createInstance(json), "greedy", { seed: "x" });
  const dir = scratch({
    "i.json": json,
    "bare.json": { ...json, failureRate: undefined, resources: undefined },
    "seeded.json": { ...result, seed: "x" },
    "unseeded.json": { ...result, seed: undefined },
    "usual.json": { tasks: (await simulate(createInstance(json), "greedy")).tasks },
  });
  const verdict = (...args) => JSON.parse(allotOk(dir, "check", ...args, "--json"));
  for (const args of [
    ["i.json", "seeded.json"],
    ["i.json", "unseeded.json", "--seed", "x"],
    ["bare.json", "seeded.json"],
  ]) {
    close(verdict(...args).ratio, result.ratio);
  }
  verdict("i.json", "usual.json");
  close((await check(createInstance(json), result)).ratio, result.ratio);
  await refuses(() => check(createInstance(json), result, { seed: "y" }), /drawn from the seed "y"/, "CheckError");
  assert.match(allot(dir, "check", "i.json", "unseeded.json").stderr, /must have .* drawn from the seed "0"/);
  assert.match(allot(dir, "check", "i.json", "seeded.json", "--seed", "y").stderr, /drawn from the seed "y"/);
});

const PLAIN = { ...RETRIED, tasks: [linear("a", 4), linear("b", 1)] };
const A = { id: "a", start: 0, processors: 2 };

test("another program's keys are ignored where they mean nothing to us", async () => {
  const instance = createInstance(PLAIN);
  for (const more of [
    { resources: { processors: 4, nodes: ["n1"], "cpu cores": 2, memory: "lots", disk: -1 } },
    { failureRate: "low" },
    ...[[1], ["n1"], [{ node: "n1" }], [{ start: "noon" }]].map((attempts) => ({ tasks: [{ ...A, attempts }, B] })),
    { tasks: [{ ...A, attempt: "first" }, B] },
  ]) {
    assert.is((await check(instance, { tasks: [A, B], ...more })).makespan, 7, JSON.stringify(more));
  }
  assert.match(checkRows(PLAIN, "id,start,processors,attempt", "a,0,2,NA", "b,6,1,first"), /^0 /);
  assert.match(checkRows(PLAIN, "id,start,finish,processors,try", "a,0,1,2,1", "a,1,3,1,2", "b,6,7,1,1"), /^0 /);
  const dir = scratch({ "i.json": PLAIN, "s.json": { resources: { nodes: 2 }, tasks: [A, B] } });
  const { stdout, stderr } = allot(dir, "check", "i.json", "s.json", "--json");
  assert.equal([Object.keys(JSON.parse(stdout)), stderr], [["makespan", "lowerBound", "ratio", "processors"], ""]);

  // Where they have to mean something, the fault is named.
  const broken = [{ ...A, attempts: [{ start: 0 }, { start: 2 }] }, B];
  await refuses(() => check(createInstance(RETRIED), broken), /tasks\[0\].attempts\[0\].processors/);
  await refuses(() => check(instance, [{ id: "a", attempts: [1] }, B]), /tasks\[0\].attempts\[0\]/);
});

test("whole runs of a task that cannot fail get a hint at failures", () => {
  const HINT = /^1 .*2 whole runs of task "a"; if it failed/;
  assert.match(checkRows(PLAIN, "id,start,processors", "a,0,2", "a,2,1", "b,6,1"), HINT);
  assert.match(checkRows(PLAIN, "id,start,finish,processors", "a,0,2,2", "a,2,6,1", "b,6,7,1"), HINT);
  assert.match(checkRows(PLAIN, "id,start,finish,processors", "a,0,1,2", "a,2,6,1", "b,6,7,1"), /^1 .*is set\)\n$/);
});

test("check says which failures and capacities it judged by, and names a rate that differs", async () => {
  const json = { ...crowded(0, { failures: undefined }), failureRate: 0.01 };
  const result = await simulate(createInstance(json), "greedy", { seed: "x" });
  const bare = { ...json, failureRate: undefined, resources: undefined };
  const dir = scratch({ "bare.json": bare, "low.json": { ...json, failureRate: 0.001 }, "s.json": result });
  const failures = result.tasks.flatMap(({ attempts = [] }) => attempts.slice(1)).length;
  const text = allotOk(dir, "check", "bare.json", "s.json");
  assert.match(text, /resources +gpu=2,licence=3\n/);
  assert.match(text, ` ${failures} (at the rate 0.01, from the seed "x")`);
  const verdict = JSON.parse(allotOk(dir, "check", "bare.json", "s.json", "--json"));
  assert.equal(
    [verdict.resources, verdict.failureRate, verdict.seed, verdict.failures],
    [json.resources, 0.01, "x", failures],
  );
  for (const [rate, ...args] of [
    [0.001, "low.json", "s.json"],
    [0, "bare.json", "s.json", "--failure-rate", 0],
  ]) {
    const { stderr } = allot(dir, "check", ...args);
    assert.match(stderr, `the failure rate 0.01, and is checked at ${rate}; --failure-rate`);
    assert.not.match(stderr, "seed");
  }
});

test("a seed is named only if giving it repeats the run, and check points to --seed for drawn tasks", () => {
  const flags = ["-m", 2, "--time", "uniform(1,100)", "--failure-rate", 0.01];
  const graph = { "g.dot": "digraph { a -> b; c }" };
  const solve = (...more) => allotOk(scratch(graph), "solve", "g.dot", ...flags, ...more);
  const dir = scratch({ ...graph, "usual.json": solve("--json"), "seeded.json": solve("--json", "--seed", 4) });
  for (const command of ["solve", "bound"]) {
    assert.match(allotOk(dir, command, "g.dot", ...flags), "from the default seed");
    assert.match(allotOk(dir, command, "g.dot", ...flags, "--seed", 0), 'from the seed "0"');
  }
  const checked = (...more) => allot(dir, "check", "g.dot", ...more, ...flags);
  assert.match(checked("usual.json").stdout, "from the default seed");
  assert.match(checked("seeded.json").stderr, /invalid schedule.*\n.*give --seed .*names the seed "4"/);
  assert.match(checked("seeded.json", "--seed", 4).stdout, /valid[^]*from the seed "4"/);
});

test("a program's schedule is held to every resource", () => {
  const needs = [{ gpu: 1 }, { gpu: 1, licence: 1 }, { licence: 1 }];
  const tasks = needs.map((resources, id) => ({ id: `t${id}`, times: [2], resources }));
  const solve = (...starts) => {
    const schedule = starts.map((start, task) => ({ task, start, processors: 1 }));
    const dir = scratch({
      "i.json": { processors: 3, resources: { gpu: 1, licence: 1 }, tasks },
      "mine.cjs": `require("readline").createInterface({ input: process.stdin })
        .on("line", () => console.log('${JSON.stringify({ schedule })}'));`,
    });
    const { stdout, stderr } = allot(dir, "solve", "i.json", "--policy", `"${process.execPath}" mine.cjs`);
    return stdout + stderr;
  };
  assert.match(solve(0, 2, 0), /makespan +4\n/);
  assert.match(solve(0, 1, 3), /at time 1 the tasks "t1", "t0" need 2 of 1 units of "gpu"/);
  assert.match(solve(0, 2, 3), /at time 3 the tasks "t2", "t1" need 2 of 1 units of "licence"/);
});

test("check says so if a schedule was made for other capacities", () => {
  const tasks = ["a", "b"].map((id) => ({ id, times: [1], resources: { gpu: 1 }, memory: "1G" }));
  const dir = scratch({
    "i.json": { processors: 2, resources: { gpu: 1 }, memory: "4G", tasks },
    "s.json": { resources: { gpu: 2 }, memory: 2048, tasks: tasks.map(({ id }) => ({ id, start: 0, processors: 1 })) },
  });
  const refused = allot(dir, "check", "i.json", "s.json");
  assert.is(refused.status, 1);
  assert.match(refused.stderr, 'made for 2 of "gpu", and is checked on 1; --resources changes that');
  assert.match(refused.stderr, 'made for 2G of "memory", and is checked on 4G; --memory changes that');
  const passed = allot(dir, "check", "i.json", "s.json", "--resources", "gpu=2", "--memory", "2G");
  assert.equal([passed.status, passed.stderr], [0, ""]);
});

test("the library's check warns of attempts that it cannot read", async () => {
  const instance = createInstance({ processors: 1, tasks: [linear("a", 4)] });
  const tasks = [{ id: "a", start: 0, processors: 1, attempts: [{ start: "soon" }] }];
  const warnings = [];
  await check(instance, tasks, { onWarning: (message) => warnings.push(message) });
  assert.match(warnings.join(), /^ignored attempts that cannot be read .*"soon"/);
});

test.run();
