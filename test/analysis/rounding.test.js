// check finds exact times within the printed digits, or refuses.
import { check, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { exactSchedule } from "#dist/analysis/check/check";
import { parseSchedule } from "#dist/scheduling/timetable/given";
import { allot, close, refuses, scratch } from "../support/helpers.js";
import { createInstance, generate } from "../support/inside.js";
import { brokenRules } from "../support/schedules.js";

function checkFiles(json, ...rows) {
  const dir = scratch({ "i.json": json, "s.csv": rows.join("\n") });
  const { status, stdout, stderr } = allot(dir, "check", "i.json", "s.csv");
  return `${status} ${stdout}${stderr}`;
}

const SEGMENTS = "id,start,finish,processors";

test("the margins of segments do not add up", () => {
  const ten = { processors: 2, tasks: [{ id: "a", times: [10.2, 10.2] }] };
  assert.match(
    checkFiles(ten, SEGMENTS, "a,0,2.5,1", "a,2.5,5,2", "a,5,7.5,1", "a,7.5,9.9,2"),
    /^1 .*97.05\d*% of it done/,
  );
  const one = { processors: 2, tasks: [{ id: "a", time: 10, law: { type: "power", d: 1 } }] };
  const empty = Array.from({ length: 1000 }, (_, index) => `a,0.5,0.5,${1 + (index % 2)}`);
  assert.match(checkFiles(one, SEGMENTS, ...empty, "a,0.5,2.5,2"), /^1 .*40% of it done/);
});

test("nor do those of tasks in a row, resized or not", async () => {
  // Each task by itself could be done within the digits, but each would need its neighbours' margins.
  const tasks = Array.from({ length: 40 }, (_, id) => ({ id, times: [1.18, 1.18] }));
  const instance = createInstance({ processors: 2, tasks, edges: tasks.slice(1).map(({ id }) => [id - 1, id]) });
  const at = (step) => Number((1.1 * step).toFixed(1));
  const whole = tasks.map(({ id }) => ({ id, start: at(id), finish: at(id + 1), processors: 1 }));
  const split = whole.flatMap((row) => [
    { ...row, finish: at(row.id + 0.5) },
    { ...row, start: at(row.id + 0.5), processors: 2 },
  ]);
  for (const rows of [whole, split]) await refuses(() => check(instance, rows), /invalid schedule/, "CheckError");
});

test("a stated finish narrows its start, and does not widen it", async () => {
  // a ends by 100.25 only if it starts by 0.01. But b holds the processor until 0.04.
  const instance = createInstance({
    processors: 1,
    tasks: [
      { id: "b", times: [0.04] },
      { id: "a", times: [100.24] },
    ],
  });
  const rows = (finish) => [
    { id: "b", start: 0, finish: 0, processors: 1 },
    { id: "a", start: 0, finish, processors: 1 },
  ];
  close((await check(instance, rows(100.3))).makespan, 100.28);
  await refuses(() => check(instance, rows(100.2)), /invalid schedule/, "CheckError");
});

test("a task of zero time may be printed just before its release", () => {
  const json = {
    processors: 2,
    tasks: [
      { id: "gate", times: [0], release: 1.2344 },
      { id: "a", times: [4, 2] },
    ],
    edges: [["gate", "a"]],
  };
  assert.match(
    checkFiles(json, SEGMENTS, "gate,1.234,1.234,1", "a,1.234,3.234,1", "a,3.234,4.234,2"),
    /^0 schedule +valid/,
  );
  assert.match(checkFiles(json, "id,start,processors", "gate,1.234,1", "a,1.234,1"), /^0 schedule +valid/);
  assert.match(
    checkFiles(json, "id,start,processors", "gate,1.233,1", "a,1.234,1"),
    /^1 .*before its release at 1.2344/,
  );
});

test("trailing zeros are printed digits too", () => {
  const json = {
    processors: 1,
    tasks: [
      { id: "a", times: [1200.4] },
      { id: "b", times: [100] },
    ],
  };
  const verdictAt = (start) => checkFiles(json, "id,start,processors", "a,0,1", `b,${start},1`)[0];
  assert.equal(["1200", "1200.000", "1.200000e3", "1200.400"].map(verdictAt), ["0", "1", "1", "0"]);
});

test("whole numbers are rounded to tens only where the file shows it", async () => {
  const json = {
    processors: 1,
    tasks: [
      { id: "a", times: [1234572] },
      { id: "b", times: [100] },
    ],
  };
  const verdictAt = (start) => checkFiles(json, "id,start,processors", "a,0,1", `b,${start},1`)[0];
  assert.equal(["1234570", "1.23457e+06"].map(verdictAt), ["1", "0"]);
  const starts = [0, ...Array.from({ length: 9 }, (_, index) => 1_700_001_000 + 1000 * index), 1_700_001_000];
  const tasks = starts.map((release, id) => ({ id, times: [300], release }));
  const rows = starts.map((start, id) => ({ id, start, processors: 1 }));
  await refuses(() => check(createInstance({ processors: 1, tasks }), rows), /need 2 of 1/, "CheckError");
});

test("last zeros never cover a task, however long the others are together", async () => {
  const overlapping = (starts, timeOf) => {
    const tasks = starts.map((release, id) => ({ id, times: [timeOf(id)], release }));
    const rows = starts.map((start, id) => ({ id, start, processors: 1 }));
    return refuses(() => check(createInstance({ processors: 1, tasks }), rows), /need 2 of 1/, "CheckError");
  };
  const every = (step, first, length) => Array.from({ length }, (_, index) => first + step * index);
  await overlapping([0, ...every(1000, 1_700_001_000, 200), 1_700_001_000], () => 300);
  await overlapping([0, ...every(100, 86_410, 7), 86_410], (id) => (id === 0 ? 2000 : 4));
  await overlapping([...every(1000, 0, 1100), 1_099_000], () => 300);
});

test("eight different times that end in zeros pass for rounded", async () => {
  const tasks = Array.from({ length: 12 }, (_, id) => ({ id, times: [12_342] }));
  const rows = tasks.map(({ id }) => ({ id, start: Number((id * 12_342).toPrecision(4)), processors: 1 }));
  assert.is((await check(createInstance({ processors: 1, tasks }), rows)).makespan, 12 * 12_342);
});

test("a short task does not undo the rounding of the others", async () => {
  const tasks = Array.from({ length: 13 }, (_, id) => ({ id, times: [id < 12 ? 12_342 : 3] }));
  const rows = tasks.map(({ id }) => ({ id, start: Number((id * 12_342).toPrecision(4)), processors: 1 }));
  assert.is((await check(createInstance({ processors: 1, tasks }), rows)).makespan, 12 * 12_342 + 3);
});

test("round starts of an exact schedule do not pass for rounded", async () => {
  const overlapping = (starts, timeOf) => {
    const tasks = starts.map((_, id) => ({ id, times: [timeOf(id)] }));
    const rows = starts.map((start, id) => ({ id, start, processors: 1 }));
    return refuses(() => check(createInstance({ processors: 1, tasks }), rows), /need 2 of 1/, "CheckError");
  };
  const starts = Array.from({ length: 12 }, (_, id) => id * 12_340);
  // The last two tasks start together, after idle time and then after none.
  await overlapping([...starts, starts.at(-1)], (id) => (id < 11 ? 9001 : 3));
  await overlapping([...starts, starts.at(-1)], (id) => (id < 11 ? 12_340 : 3));
});

test("round releases are no sign of rounding", async () => {
  const starts = [0, ...Array.from({ length: 200 }, (_, index) => 1_700_001_000 + 1000 * index)];
  // Task 5 runs into task 6 for 100.
  const tasks = starts.map((start, id) =>
    id === 5 ? { id, times: [1100], release: start - 500 } : { id, times: [700], release: start },
  );
  const rows = starts.map((start, id) => ({ id, start, processors: 1 }));
  await refuses(() => check(createInstance({ processors: 1, tasks }), rows), /need 2 of 1/, "CheckError");
});

test("a true time may lie on the very edge of its digits", async () => {
  // Only 0.125 to 100.375 is long enough, and those print as 0.13 and 100.37.
  const instance = createInstance({ processors: 2, tasks: [{ id: "a", times: [100.25, 100.25] }] });
  const rows = [
    { id: "a", start: 0.13, finish: 50, processors: 1 },
    { id: "a", start: 50, finish: 100.37, processors: 2 },
  ];
  close((await check(instance, rows)).makespan, 100.375, 1e-8);
});

test("a pause that rounding has hidden still costs", async () => {
  const instance = createInstance({ processors: 1, resizeCost: 2, tasks: [{ id: "a", times: [100.01] }] });
  const rows = (finish) => [
    { id: "a", start: 0, finish: 50.5, processors: 1 },
    { id: "a", start: 50.5, finish, processors: 1 },
  ];
  for (const finish of [100, 102]) close((await check(instance, rows(finish))).makespan, finish, 1e-3);
  await refuses(() => check(instance, rows(101)), /invalid schedule/, "CheckError");
});

test("rounded schedules of the policies that resize pass, and the times found are valid and print alike", async () => {
  const limits = { memory: { base: { uniform: [0, 3] }, perProcessor: 0.1 }, memoryLimit: 14 };
  for (const [replicate, policy, tasks, more] of [
    [1, "lp-filling", 40, {}],
    [2, "lp-filling", 40, { resizeCost: 0.3 }],
    [3, "equipartition", 40, limits],
    [4, "greedy-filling", 40, limits],
    // It takes several slices.
    [5, "lp-filling", 300, {}],
  ]) {
    const instance = generate({ graph: { type: "layered", tasks }, processors: 16, replicate, ...more });
    const result = await simulate(instance, policy);
    for (const digits of tasks > 100 ? [3] : [1, 2, 6]) {
      const print = (time) => Number(time.toFixed(digits));
      const rows = result.tasks.flatMap(({ id, segments }) =>
        segments.map(({ start, finish, processors }) => ({
          id,
          start: print(start),
          finish: print(finish),
          processors,
        })),
      );
      const { pieces } = await exactSchedule(instance, parseSchedule(rows));
      const found = result.tasks.map(() => ({ segments: [] }));
      pieces.task.forEach((task, row) => {
        const [start, finish, processors] = [pieces.start[row], pieces.finish[row], pieces.size[row]];
        found[task].segments.push({ start, finish, processors });
        const distance = Math.max(Math.abs(start - rows[row].start), Math.abs(finish - rows[row].finish));
        assert.ok(distance <= 0.5 * 10 ** -digits + 2e-9 * finish, `${policy}, ${digits} digits, row ${row}`);
      });
      assert.equal(brokenRules(instance, { tasks: found }), []);
    }
  }
});

test.run();
