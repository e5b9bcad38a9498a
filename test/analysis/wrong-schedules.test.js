// Valid schedules, damaged in each way that a rule forbids. Neither the validator nor check may pass one.
import { check, simulate } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scheduleFault } from "#dist/model/validator";
import restless from "../fixtures/policies/restless.mjs";
import { forAll, LIMIT_KINDS, limitedInstances } from "../support/arbitraries.js";
import { refuses } from "../support/helpers.js";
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
