// Valid schedules, damaged in each way that a rule forbids. Neither the validator nor check may pass one.
import { check, simulate } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scheduleFault } from "#dist/model/validator";
import restless from "../fixtures/policies/restless.mjs";
import { forAll, LIMIT_KINDS, limitedInstances } from "../support/arbitraries.js";
import { close, refuses } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { brokenRules, piecesOf, scheduleOf } from "../support/schedules.js";

/** Tasks as "id: start-finish×size start-finish×size". */
const tasksFrom = (...lines) =>
  lines.map((line) => {
    const [id, ...words] = line.split(/:? /);
    const segments = words.map((word) => word.split(/[-×]/).map(Number));
    return { id, segments: segments.map(([start, finish, processors]) => ({ start, finish, processors })) };
  });

const linear = (id, time, more) => ({ id, time, law: { type: "power", d: 1 }, ...more });

test("by hand: each rule of resizing is held by both", async () => {
  const instance = createInstance({
    processors: 6,
    memory: 10,
    tasks: [linear("a", 12, { sizes: [1, 2, 4], memory: 6 }), linear("b", 2, { memory: 6 })],
  });
  const valid = tasksFrom("a: 0-4×1 6-8×4", "b: 8-10×1");
  assert.is(scheduleFault(instance, scheduleOf(valid)), undefined);
  assert.is((await check(instance, valid)).makespan, 10);
  for (const [a, b, cause] of [
    ["a: 0-4×1 6-8×4", "b: 4-6×1", /12 of 10 MiB/],
    ["a: 0-3×1 3-6×3", "b: 8-10×1", /may not run on 3|allowed sizes are 1, 2, 4/],
    ["a: 0-4×1 2-4×4", "b: 8-10×1", /segments of task "a" overlap/],
    ["a: 0-4×1 6-7×4", "b: 8-10×1", /66.66+7% of it done/],
    ["a: 0-4×1 5-8×4", "b: 8-10×1", /133.33+% of it done/],
  ]) {
    assert.match(scheduleFault(instance, scheduleOf(tasksFrom(a, b))) ?? "valid", cause);
    await refuses(() => check(instance, tasksFrom(a, b)), cause, "CheckError");
  }
  const schedule = scheduleOf(valid);
  for (const [change, cause] of [
    [{ pieces: { ...schedule.pieces, task: [0, 0, 2] } }, /does not exist/],
    [{ resizes: false }, /"a" runs from 0 to 4 but takes 12/],
  ]) {
    assert.match(scheduleFault(instance, { ...schedule, ...change }) ?? "valid", cause);
  }
  const twice = scheduleOf(tasksFrom("a: 0-12×1 12-24×1", "b: 24-26×1"));
  assert.match(scheduleFault(instance, twice) ?? "valid", /200% of it done/);
  assert.match(scheduleFault(instance, { ...twice, resizes: false }) ?? "valid", /"a" runs twice/);
});

/** Tasks as "id: 0-4×1 | 4-6×2 6-7×4", with a bar after each attempt that fails. */
const retriedFrom = (...lines) =>
  lines.map((line) => {
    const [id, text] = line.split(": ");
    return { id, attempts: text.split(" | ").map((own) => ({ segments: tasksFrom(`_: ${own}`)[0].segments })) };
  });

/** The same in the validator's form. */
function retriedSchedule(tasks) {
  const rows = tasks.flatMap(({ attempts }, task) =>
    attempts.flatMap((attempt) => {
      const own = piecesOf(attempt);
      const fails = attempt !== attempts.at(-1);
      return own.map((piece) => ({ ...piece, task, size: piece.processors, fails: fails && piece === own.at(-1) }));
    }),
  );
  const column = (key) => [key, Float64Array.from(rows, (row) => row[key])];
  const pieces = Object.fromEntries(["task", "start", "finish", "size", "fails"].map(column));
  const resizes = rows.length > tasks.flatMap(({ attempts }) => attempts).length;
  return { tasks: tasks.length, pieces, makespan: Math.max(...pieces.finish), resizes };
}

/** `cases` has the lines that replace valid ones, what check must say, and what the validator must. */
async function assertBothRefuse(instance, valid, cases) {
  assert.is(scheduleFault(instance, retriedSchedule(retriedFrom(...valid))), undefined);
  await check(instance, retriedFrom(...valid));
  for (const [changed, ofCheck, ofValidator] of cases) {
    const lines = valid.map((line) => [changed].flat().find((other) => other[0] === line[0]) ?? line);
    await refuses(() => check(instance, retriedFrom(...lines)), ofCheck, "CheckError");
    assert.match(scheduleFault(instance, retriedSchedule(retriedFrom(...lines))) ?? "valid", ofValidator);
  }
}

test("by hand: each named resource is held by both", () => {
  const instance = createInstance({
    processors: 8,
    memory: 10,
    resources: { gpu: 2, licence: 3 },
    tasks: [
      linear("a", 8, { resources: { gpu: 2 } }),
      linear("b", 4, { resources: { gpu: 1, licence: 1 }, memory: 6 }),
      linear("c", 12, { resources: { licence: { perProcessor: 1 } } }),
      linear("d", 2, { memory: 6 }),
    ],
  });
  return assertBothRefuse(
    instance,
    ["a: 0-4×2", "b: 4-8×1", "c: 0-4×3", "d: 0-2×1"],
    [
      [
        ["b: 3-7×1", "c: 0-6×2"],
        /at time 3 the tasks "b", "a" need 3 of 2 units of "gpu"/,
        /3 of 2 units of "gpu" are in use at time 3/,
      ],
      ["c: 1-5×3", /at time 4 the tasks "b", "c" need 4 of 3 units of "licence"/, /4 of 3 units of "licence"/],
      ["c: 0-3×4", /at time 0 task "c" runs on 4 processors, and needs 4 of 3 units of "licence"/, /4 of 3 units/],
      ["d: 3-5×1", /at time 4 the tasks "b", "d" need 12 of 10 MiB/, /12 of 10 MiB/],
      // A pause frees only the processors, and growth takes more of what goes with them.
      ["a: 0-2×2 8-10×2", /at time 4 the tasks "b", "a" need 3 of 2 units of "gpu"/, /3 of 2 units of "gpu"/],
      ["c: 0-6×1 6-8×3", /at time 6 the tasks "c", "b" need 4 of 3 units of "licence"/, /"licence" .* at time 6/],
    ],
  );
});

test("by hand: each rule of attempts is held by both", () => {
  const instance = createInstance({
    processors: 4,
    resizeCost: 1,
    resources: { gpu: 1 },
    tasks: [
      linear("a", 8, { sizes: [1, 2, 4], release: 1, failures: 2, resources: { gpu: 1 } }),
      linear("b", 2, { resources: { gpu: 1 } }),
      linear("c", 3),
      linear("d", 1),
    ],
    edges: [["a", "c"]],
  });
  // b has the GPU between two attempts of a. Only the change of size within an attempt has a cost.
  const valid = ["a: 1-5×2 | 7-9×4 | 9-13×1 13-15×4", "b: 5-7×1", "c: 15-18×1", "d: 0-1×1"];
  return assertBothRefuse(instance, valid, [
    ["a: 1-5×2 | 7-9×4", /"a" has 2 attempts, the last at time 7, but it fails 2 times and so must have 3$/, /1 fail/],
    ["a: 1-5×2 | 7-9×4 | 9-11×4 | 11-13×4", /"a" has 4 attempts, the last at time 11, .* must have 3/, /3 failed/],
    ["d: 0-1×1 | 1-2×1", /"d" has 2 attempts, the last at time 1, but it never fails/, /"d" has 1 failed attempt/],
    ["a: 1-4×2 | 7-9×4 | 9-11×4", /"a \(attempt 1\)" runs from 1 to 4, but takes 4/, /from 1 to 4 but takes 4/],
    ["a: 1-5×2 | 7-9×4 | 9-12×4", /"a \(attempt 3\)" runs from 9 to 12, but takes 2/, /from 9 to 12 but takes 2/],
    ["a: 1-5×2 | 7-9×4 | 9-13×1 13-14×4", /"a \(attempt 3\)" finishes at 14 with 50% of it/, /at 14 with 50% of it/],
    // What one attempt has done too much is of no use to the next.
    ["a: 1-5×2 | 7-10×4 | 10-12×1 12-14×4", /"a \(attempt 2\)" runs from 7 to 10/, /at 10 with 150% of it/],
    [
      "a: 1-5×2 | 7-11×2 | 10-14×2",
      /"a \(attempt 3\)" starts at 10, before its predecessor "a \(attempt 2\)" finishes at 11/,
      /"a" starts again at 10, before its failed attempt has finished/,
    ],
    [
      `a: 1-5×2 | 7-${7 + 8 / 3}×3 | 10-14×2`,
      /at time 7 task "a" runs on 3 processors, and its allowed sizes are 1, 2, 4/,
      /"a" may not run on 3/,
    ],
    ["a: 0-4×2 | 7-9×4 | 9-11×4", /"a \(attempt 1\)" starts at 0, before its release at 1/, /before its release/],
    ["c: 9-12×1", /"c" starts at 9, before its predecessor "a \(attempt 3\)" finishes at 15/, /"c" starts before/],
    ["b: 4-6×1", /at time 4 the tasks "b", "a \(attempt 1\)" need 2 of 1 units of "gpu"/, /2 of 1 units of "gpu"/],
    ["d: 8-9×1", /at time 8 the tasks "d", "a \(attempt 2\)" need 5 of 4 processors/, /5 of 4 processors/],
  ]);
});

/** In whole numbers a schedule can be judged by counting, one unit of time after another. */
function brokenByCounting(json, tasks) {
  const broken = new Set();
  const loads = new Map();
  for (const [task, { failures, resources }] of json.tasks.entries()) {
    const { attempts } = tasks[task];
    if (attempts.length !== failures + 1) broken.add("count");
    for (const [number, { start, finish, processors }] of attempts.entries()) {
      if (start < attempts[number - 1]?.finish) broken.add("overlap");
      for (const [name, amount] of Object.entries({ ...resources, processors })) {
        for (let now = start; now < finish; now++) {
          const load = (loads.get(`${name} ${now}`) ?? 0) + amount;
          loads.set(`${name} ${now}`, load);
          if (load > (json.resources[name] ?? json.processors)) broken.add(name);
        }
      }
    }
  }
  for (const [from, to] of json.edges) {
    if (tasks[to].attempts[0].start < tasks[from].attempts.at(-1).finish) broken.add("precedence");
  }
  return [...broken];
}

test("with attempts and three resources, both agree with counting", async () => {
  const amount = fc.constantFrom(0, 0, 1, 2);
  const task = fc.record({
    times: fc.constantFrom([2, 1], [1, 1], [3, 2], [0, 0]),
    resources: fc.record({ gpu: amount, licence: amount, disk: amount }),
    miscount: fc.constantFrom(...Array(14).fill(0), 1, -1),
    attempts: fc.array(fc.tuple(fc.constantFrom(-1, 0, 0, 0, 1, 2, 3, 5, 8), fc.constantFrom(1, 1, 2)), {
      minLength: 1,
      maxLength: 3,
    }),
  });
  const seen = new Set();
  await forAll(fc.tuple(fc.tuple(task, task, task), fc.nat(3)), 1200, async ([drawn, linking]) => {
    const json = {
      processors: 3,
      resources: { gpu: 2, licence: 2, disk: 2 },
      tasks: drawn.map(({ times, resources, attempts, miscount }, id) => {
        return { id, times, resources, failures: Math.max(0, attempts.length - 1 + miscount) };
      }),
      edges: linking === 0 ? [[0, 2]] : [],
    };
    const tasks = drawn.map(({ times, attempts }, id) => {
      let finish = 0;
      const own = attempts.map(([gap, processors]) => {
        const start = Math.max(0, finish + gap);
        finish = start + times[processors - 1];
        return { start, finish, processors };
      });
      return { id, attempts: own };
    });
    const instance = createInstance(json);
    const broken = brokenByCounting(json, tasks);
    if (broken.length <= 1) seen.add(broken[0] ?? "none");
    const verdict = await check(instance, tasks).then(
      ({ makespan }) => makespan,
      (error) => error.name,
    );
    const schedule = retriedSchedule(tasks);
    if (broken.length === 0) close(verdict, schedule.makespan, 1e-8);
    else assert.is(verdict, "CheckError", String(broken));
    assert.is(scheduleFault(instance, schedule) === undefined, broken.length === 0, String(broken));
  });
  assert.equal([...seen].sort(), ["count", "disk", "gpu", "licence", "none", "overlap", "precedence", "processors"]);
});

test("the last digits of many segments do not add up in the validator", () => {
  const instance = createInstance({ processors: 2, tasks: [linear("a", 1)] });
  const segments = Array.from({ length: 2000 }, (_, index) => ({
    start: 1e12,
    finish: 1e12,
    processors: 1 + (index % 2),
  }));
  assert.match(scheduleFault(instance, scheduleOf([{ segments }])) ?? "valid", /with 0% of it done/);
});

/** Each takes a task's pieces, the index of one, and a number from 0 to 1. Most of the results are invalid. */
const DAMAGES = {
  "the task is earlier": (pieces, _, share) => moved(pieces, -share * pieces[0].start),
  "the task is later": (pieces, _, share) => moved(pieces, share * 10),
  "a piece is earlier": (pieces, index, share) =>
    pieces.with(index, moved([pieces[index]], -share * Math.min(3, pieces[index].start))[0]),
  "a piece is shorter": (pieces, index, share) => pieces.with(index, stretched(pieces[index], share)),
  "a piece is longer": (pieces, index, share) => pieces.with(index, stretched(pieces[index], 1 + share)),
  "a piece is gone": (pieces, index) => (pieces.length > 1 ? pieces.toSpliced(index, 1) : pieces),
  "a piece comes twice": (pieces, index) => pieces.toSpliced(index, 0, pieces[index]),
  "a piece has another size, and gets as much done"(pieces, index, share, instance, task) {
    const processors = Math.ceil(share * instance.processors);
    const factor = instance.time(task, processors) / instance.time(task, pieces[index].processors);
    return pieces.with(index, { ...stretched(pieces[index], factor < Infinity ? factor : 1), processors });
  },
};

const moved = (pieces, by) => pieces.map((piece) => ({ ...piece, start: piece.start + by, finish: piece.finish + by }));
const stretched = (piece, factor) => ({ ...piece, finish: piece.start + factor * (piece.finish - piece.start) });

/** So many digits that check forgives no more than the errors of arithmetic. */
const SHARES = [0.0312345678901, 0.2345678901234, 0.6123456789012, 0.9876543210987];

test("every damaged schedule that breaks a rule is refused, and every other one passes", async () => {
  const seen = new Map();
  const cases = fc.record({
    json: limitedInstances(LIMIT_KINDS[3], { times: "plain", shapes: "monotone", tasks: 7, processors: 6 }),
    resizeCost: fc.constantFrom(0, 0.25),
    policy: fc.constantFrom("greedy", "equipartition", "lp-filling", restless),
    pick: fc.nat(999),
  });
  await forAll(cases, 80, async ({ json, resizeCost, policy, pick }) => {
    // The first task can start at once, so the validator's times are the user's.
    const instance = createInstance({ ...json, resizeCost, tasks: [...json.tasks, { id: "first", times: [Math.PI] }] });
    const { tasks } = await simulate(instance, policy);
    for (const [number, [name, damage]] of Object.entries(DAMAGES).entries()) {
      for (const [step, share] of SHARES.entries()) {
        const task = (pick + number + step) % tasks.length;
        const pieces = piecesOf(tasks[task]);
        const segments = damage(pieces, (pick + step) % pieces.length, share, instance, task);
        const damaged = tasks.with(task, { id: tasks[task].id, segments });
        const broken = brokenRules(instance, { tasks: damaged });
        const fault = scheduleFault(instance, scheduleOf(damaged));
        const verdict = await check(instance, damaged).then(
          () => "valid",
          (error) => error.name,
        );
        if (broken.length === 1) seen.set(broken[0], (seen.get(broken[0]) ?? 0) + 1);
        const message = `${name}: ${broken} ${fault} ${JSON.stringify(damaged)}`;
        // The validator wants a finish to the last bit, and check takes a task's rows in any order.
        assert.ok(broken.length === 0 || fault, message);
        const inOrder = damaged.with(task, { segments: segments.toSorted((a, b) => a.start - b.start) });
        const isValid = brokenRules(instance, { tasks: inOrder }).length === 0;
        assert.is(verdict, isValid ? "valid" : "CheckError", message);
      }
    }
  });
  // Each rule was the only one broken in some cases, so none can hide behind another.
  assert.equal([...seen.keys()].sort(), [
    "memory",
    "overlap",
    "precedence",
    "processors",
    "progress",
    "release",
    "size",
  ]);
});

test.run();
