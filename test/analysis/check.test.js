import { join } from "node:path";
import { check, compare, createInstance, generate, runStudy, search, simulate, table } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { forAll, instances } from "../support/arbitraries.js";
import { allot, allotOk, close, refuses, scratch, tabulated } from "../support/helpers.js";
import { SMALL } from "../support/studies.js";

const given = (text) =>
  text
    .split(" ")
    .map((word) => word.split(/[@x]/))
    .map(([id, start, processors]) => ({ id, start: +start, processors: +processors }));

test("our own schedules pass, with their own makespans", () =>
  forAll(instances(), 300, async (json) => {
    const instance = createInstance(json);
    for (const policy of ["jansen-zhang", "greedy"]) {
      const result = await simulate(instance, policy);
      close((await check(instance, result)).makespan, result.makespan, 1e-8);
    }
  }));

test("starts may be rounded as people print them", async () => {
  for (let replicate = 1; replicate <= 6; replicate++) {
    const instance = generate({ graph: { type: "layered", tasks: 400 }, processors: 32, replicate });
    const { tasks, makespan } = await simulate(instance, replicate % 2 ? "greedy" : "jansen-zhang");
    for (const [round, error] of [
      [(x) => x.toFixed(1), 5e-4],
      [(x) => x.toFixed(2), 5e-5],
      [(x) => x.toFixed(6), 1e-8],
      [(x) => x.toPrecision(6), 5e-5],
      [(x) => x.toPrecision(4), 5e-3],
    ]) {
      const rounded = tasks.map(({ id, start, processors }) => ({ id, start: Number(round(start)), processors }));
      close((await check(instance, rounded)).makespan, makespan, error);
    }
  }
});

test("a real violation names its tasks and its instant", async () => {
  const instance = tabulated(3, { a: [10 / 3], b: [9, 5], c: [4, 3.5] }, "a>c");
  close((await check(instance, given("a@0x1 b@0x2 c@3.333x1"))).makespan, 22 / 3);
  assert.is((await check(instance, given("a@1x1 b@0x2 c@20x2"))).makespan, 23.5);
  const cases = [
    ["a@0x1 b@0x2 c@3.332x1", /"c" starts at 3.332, before its predecessor "a" finishes at 3.3333/],
    ["a@0x1 b@0x2 c@3x1", /"c" starts at 3, before/],
    ["a@0x1 b@0x2 c@4.99x2", /at time 4.99 the tasks "c", "b" need 4 of 3 processors/],
    ["a@0x1 b@0x2", /leaves out 1 task: "c"/],
    ["a@0x1 b@0x4 c@9x1", /"b" runs on 4 of 3/],
    ["a@0x1 a@9x1", /"a" starts twice/],
    ["a@-1x1", /"a" starts at -1/],
    ["z@0x1", /no task "z"/],
  ];
  for (const [text, pattern] of cases) await refuses(() => check(instance, given(text)), pattern, "CheckError");
  await refuses(
    () =>
      check(
        instance,
        given("a@0x1 b@0x2 c@5x1").map((task) => ({ ...task, finish: 9 })),
      ),
    /"a" runs from 0 to 9, but takes 3.33/,
    "CheckError",
  );
  // Whole times have nothing to round, however long the schedule.
  await refuses(
    () => check(tabulated(1, { a: [5000], b: [5000] }), given("a@10x1 b@5009x1")),
    /at time 5009/,
    "CheckError",
  );
});

test("the command reads JSON and any CSV, and exits 1 on a violation", () => {
  const dir = scratch({
    "i.json": {
      tasks: [
        { id: "a", times: [1.5] },
        { id: "b", times: [4, 2] },
      ],
      edges: [["a", "b"]],
    },
    "de.csv": "Mein Plan\n\nProcessors;Task;Start\n2;b;1,50\n1;a;0,00\n",
    "bare.csv": "a,0,1\nb,1.5,2",
    "bad.csv": "id,start,processors\na,0,1\nb,1.4,2",
    "odd.csv": "id,start,processors\na,soon,1",
    "titled.csv": "// my plan\nid,start,processors\na,0,1\nb,1.5,2",
    "titled.json": '// my plan\n{\n"tasks": []\n}',
  });
  const own = scratch({ "s.json": allotOk(dir, "solve", "i.json", "-m", 2, "--policy", "min-time", "--json") });
  for (const args of [[join(own, "s.json")], ["de.csv", "-m", 2], ["bare.csv", "-m", 2], ["titled.csv", "-m", 2]]) {
    assert.equal(JSON.parse(allotOk(dir, "check", "i.json", ...args, "--json")), {
      makespan: 3.5,
      lowerBound: 3.5,
      ratio: 1,
      processors: 2,
    });
  }
  assert.equal(
    ["bad.csv", "odd.csv"].map((file) => allot(dir, "check", "i.json", file, "-m", 2).status),
    [1, 2],
  );
  assert.match(
    allot(dir, "check", "i.json", "titled.json", "-m", 2).stderr,
    /line 1, column 1: broken JSON: .*comment/,
  );
});

test("the library makes a table, compares and searches as the commands do", async () => {
  const dir = scratch();
  const out = join(dir, "out");
  await runStudy({ ...SMALL, policies: ["greedy", "min-area"] }, { out });
  assert.is(
    table(out, { format: "latex", rows: ["processors"] }),
    allotOk(dir, "table", "out", "--format", "latex", "--rows", "processors"),
  );
  const [{ policy, against, verdict, change }] = compare(out).rows;
  assert.match(
    allotOk(dir, "compare", "out", "--format", "csv"),
    new RegExp(`${policy},${against},24,12,${change},.*${verdict}`),
  );
  assert.is(compare(out, out).isRegression, false);
  const find = await search({ policy: "greedy", processors: 3, steps: 300 });
  assert.is(
    find.score,
    JSON.parse(allotOk(dir, "search", "--policy", "greedy", "-m", 3, "--steps", 300, "--out", "w.json", "--json"))
      .score,
  );
});

test("a short task cannot hide inside a long one", async () => {
  const instance = tabulated(1, { a: [200], b: [0.9] });
  await refuses(() => check(instance, given("a@0x1 b@100x1")), /time 100 task "b" finds no room/, "CheckError");
  // Both round to 0, and only b first is within that.
  close((await check(tabulated(1, { a: [200], b: [0.3] }), given("a@0x1 b@0x1"))).makespan, 200.3);
});

test("whole starts pass exactly if some order of the tasks keeps all within half a unit", () => {
  const task = fc.record({
    time: fc.constantFrom(0.2, 0.3, 0.7, 1.3, 2.6),
    start: fc.nat(4),
    size: fc.integer({ min: 1, max: 2 }),
  });
  const orders = (items) =>
    items.length === 0
      ? [[]]
      : items.flatMap((item, i) => orders(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
  const fits = (order, placed = []) =>
    order.every(({ time, start, size }) => {
      const from = Math.max(0, start - 0.5, ...placed.map(({ at }) => at));
      const at = [from, ...placed.map(({ end }) => end).filter((end) => end > from)]
        .sort((a, b) => a - b)
        .find((at) => placed.reduce((busy, other) => busy + (other.end > at ? other.size : 0), size) <= 2);
      return placed.push({ at, end: at + time, size }) && at <= start + 0.5 + 1e-12;
    });
  return forAll(fc.array(task, { minLength: 3, maxLength: 5 }), 250, async (tasks) => {
    const instance = tabulated(2, { ...tasks.map(({ time }) => [time]), last: [100] });
    const schedule = [
      ...tasks.map(({ start, size }, id) => ({ id: `${id}`, start, processors: size })),
      { id: "last", start: 50, processors: 1 },
    ];
    const verdict = await check(instance, schedule).then(
      () => "valid",
      ({ name }) => name,
    );
    assert.is(verdict, orders(tasks).some((order) => fits(order)) ? "valid" : "CheckError");
  });
});

test.run();
