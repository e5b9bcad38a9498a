import { firstOverload } from "#dist/model/overload";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { validateSchedule } from "#dist/model/validator";
import { forAll } from "../support/arbitraries.js";
import { refuses, tabulated } from "../support/helpers.js";
import { scheduleOf } from "../support/schedules.js";

const instance = tabulated(2, { a: [4, 2], b: [3], c: [1], z: [0] }, "a>b");

function validate(change, subject = instance) {
  const { start, finish, processors, makespan } = {
    start: [0, 2, 2, 1],
    finish: [2, 5, 3, 1],
    processors: [2, 1, 1, 2],
    makespan: 5,
    ...change,
  };
  const tasks = start.map((time, task) => ({ start: time, finish: finish[task], processors: processors[task] }));
  validateSchedule(subject, { ...scheduleOf(tasks), makespan });
}

test("intervals are half open, and a task of zero time holds no processor", () =>
  assert.not.throws(() => validate({})));

test("every kind of fault is caught", async () => {
  const cases = [
    [{ start: [0, 2, 1.5, 1], finish: [2, 5, 2.5, 1] }, /3 of 2 processors are busy at time 1.5/],
    [{ start: [3, 0, 0, 1], finish: [5, 3, 1, 1] }, /"b" starts before task "a"/],
    [{ finish: [2, 5, 2.9, 1] }, /takes 1/],
    [{ finish: [2, 5, 3.1, 1] }, /takes 1/],
    [
      { start: [0, 3, 0, 1], finish: [4, 6, 1, 1], processors: [1, 1, 1, 1], makespan: 6 },
      /"b" starts before task "a"/,
    ],
    [
      { start: [0, 4 - 2 ** -40, 0, 1], finish: [4, 7 - 2 ** -40, 1, 1], processors: [1, 1, 1, 1] },
      /"b" starts before/,
    ],
    [{ start: [0, 2, 2 - 2 ** -40, 1], finish: [2, 5, 3 - 2 ** -40, 1] }, /3 of 2 processors/],
    [{ start: [0, 2, Infinity, 1], finish: [2, 5, Infinity, 1] }, /starts at Infinity/],
    [{ processors: [2, 1, 1, 3] }, /"z" runs on 3 processors/],
    [{ finish: [2] }, /"b" runs from 2 to NaN/],
    [{ processors: [2] }, /"b" runs on NaN processors/],
    [{ makespan: 6 }, /makespan is 5/],
    [{ processors: [3, 1, 1, 1] }, /3 processors/],
    [{ processors: [2, 1, 0, 1] }, /0 processors/],
    [{ start: [0, 2, -1, 1] }, /starts at -1/],
    [{ start: [0, 2, NaN, 1] }, /starts at NaN/],
    [{ start: [0] }, /every task/],
    [{ makespan: 4 }, /makespan is 5/],
  ];
  for (const [change, pattern] of cases) await refuses(() => validate(change), pattern, "CheckError");
});

test("one overlap among many tasks is found wherever it is", async () => {
  const many = tabulated(1, { ...Array(200).fill([1]) });
  for (let early = 1; early < 200; early++) {
    const start = Array.from({ length: 200 }, (_, task) => task - (task >= early ? 0.5 : 0));
    const schedule = { start, finish: start.map((time) => time + 1), processors: start.map(() => 1), makespan: 199.5 };
    await refuses(() => validate(schedule, many), new RegExp(`busy at time ${early - 0.5}`), "CheckError");
  }
});

test("an overload is found just where adding up at every start finds one, however the starts are spread", () => {
  const time = fc.oneof(
    fc.nat(5),
    fc.nat(40).map((step) => 1 + step * 2 ** -50),
    fc.double({ min: 0, max: 1e9, noNaN: true }),
  );
  const intervals = fc.array(fc.tuple(time, time, fc.nat(4)), { minLength: 1, maxLength: 120, size: "max" });
  return forAll(fc.tuple(intervals, fc.nat(80)), 400, ([drawn, capacity]) => {
    const start = Float64Array.from(drawn, ([a, b]) => Math.min(a, b));
    const finish = Float64Array.from(drawn, ([a, b]) => Math.max(a, b));
    const amounts = drawn.map((interval) => interval[2]);
    const loadAt = (now) =>
      amounts.reduce((sum, amount, i) => sum + (start[i] <= now && now < finish[i] ? amount : 0), 0);
    const first = start.toSorted().find((now) => loadAt(now) > capacity);
    const expected = first === undefined ? undefined : { load: loadAt(first), time: first };
    assert.equal(firstOverload(start, finish, amounts, capacity), expected);
  });
});

test("each of several predecessors counts", async () => {
  const join = tabulated(4, { a: [2], b: [2], c: [2], d: [1] }, "a>d b>d c>d");
  for (const [late, id] of [..."abc"].entries()) {
    const start = [0, 0, 0, 2].with(late, 0.5);
    const finish = start.map((time, task) => time + (task < 3 ? 2 : 1));
    const schedule = { start, finish, processors: [1, 1, 1, 1], makespan: 3 };
    await refuses(() => validate(schedule, join), new RegExp(`before task "${id}"`), "CheckError");
  }
});

test.run();
