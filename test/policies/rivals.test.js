import { spansOf } from "#dist/model/schedule";
import { createPolicy, simulate } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { execute } from "#dist/engine/execute";
import { durationsUnder } from "#dist/model/instance";
import { partition } from "#dist/policies/proven/two-shelves/partition";
import { searchDeadline } from "#dist/policies/proven/two-shelves/policy";
import { Shelves } from "#dist/policies/proven/two-shelves/shelves";
import { listSchedule } from "#dist/scheduling/list";
import { ListTrial } from "#dist/scheduling/list-trial";
import { SequenceScheduler } from "#dist/scheduling/sequence";
import { lepereParameters, lepereRatio } from "#dist/theory/guarantees";
import { forAll, instances, LIMIT_KINDS, limitedInstances } from "../support/arbitraries.js";
import {
  allot,
  allotOk,
  atMost,
  close,
  drawn,
  fixture,
  read,
  readCsv,
  refuses,
  scratch,
  tabulated,
} from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { leastValue, plainCpa, tasksOf } from "../support/oracles.js";

const run = (instance, type, options) => simulate(instance, createPolicy(type, options));
const seriesRatio = (m) => Math.max(1, lepereRatio(m, lepereParameters(m)) / 2);

test("the known answers", async () => {
  const linear = [12, 6, 4, 3];
  // C*, V, and the makespans of series-parallel, ludwig-tiwari, two-shelves, bicpa and cpr.
  const cases = [
    [tabulated(4, { a: [12, 7, 5, 4], b: [8, 5, 4] }), 5.968, 6.25, [7, 10, 7, 7, 7]],
    [tabulated(4, { a: linear, b: linear }), 6, 6, [6, 6, 6, 6, 12]],
    [tabulated(3, { a: [12, 11, 8], b: [5, 3], c: [7, 7, 5] }, "b>c"), 10.154, 35 / 3, [21, null, null, 12, 12]],
    [tabulated(5, { a: [5, 5, 4, 3], b: [5, 5, 4, 3] }), 3.75, 4.8, [8, 8, 5, 5, 5]],
    [tabulated(4, { a: [1], b: [1], c: [1], d: [1], e: [1] }), 1.25, 1.25, [2, 2, 2, 2, 2]],
  ];
  for (const [instance, bound, V, makespans] of cases) {
    for (const [index, type] of ["series-parallel", "ludwig-tiwari", "two-shelves", "bicpa", "cpr"].entries()) {
      if (makespans[index] === null) await refuses(() => run(instance, type), /independent tasks/, "NotApplicable");
      else {
        const { makespan, lowerBound, guarantee } = await run(instance, type);
        assert.is(makespan, makespans[index], `${type} with C* = ${bound}`);
        close(lowerBound, bound, 1e-4);
        if (index < 2) close(guarantee * lowerBound, [seriesRatio(instance.processors), 2][index] * V);
      }
    }
  }
  for (const [variant, makespan] of Object.entries({ W: 8, E: 8, S: 7 })) {
    assert.is((await run(cases[0][0], "bicpa", { variant })).makespan, makespan);
  }
  assert.equal([2, 4, 8, 16].map(seriesRatio), [2, 2, 2.4, 2.5]);
});

test("two-shelves needs its fourth rule", () => {
  const instance = tabulated(5, { a: [52, 26], b: [156, 78, 52, 39], c: [102, 51], d: [51], e: [51], f: [76] });
  assert.is(partition(instance, 97), undefined);
  const schedule = execute(
    instance,
    new SequenceScheduler(new Shelves(instance, 100, partition(instance, 100)).build()),
  );
  assert.equal([schedule.makespan, ...spansOf(schedule).processors], [128, 1, 2, 1, 1, 1, 1]);
});

test("the shelves hold any accepted deadline, on instances made to overflow the second", () => {
  const task = fc.tuple(
    fc.integer({ min: 1, max: 4 }),
    fc.oneof(fc.integer({ min: 51, max: 56 }), fc.integer({ min: 20, max: 100 })),
  );
  return forAll(fc.noBias(fc.array(task, { minLength: 2, maxLength: 9, size: "max" })), 4000, (tasks) => {
    const times = tasks.map(([l, time]) =>
      Array.from({ length: l < 4 ? 2 * l : 1 }, (_, i) => ((l < 4 ? l : 1) * time) / (i + 1)),
    );
    const instance = tabulated(Math.ceil(times.reduce((work, [first]) => work + first, 0) / 100), { ...times });
    const parts = partition(instance, 100);
    if (parts) {
      atMost(execute(instance, new SequenceScheduler(new Shelves(instance, 100, parts).build())).makespan, 150);
    }
  });
});

test("each guarantee holds against its own bound, and against the optimum", () =>
  forAll(instances({ shapes: "monotone", tasks: 5, processors: 6 }), 400, async (json) => {
    const free = createInstance({ ...json, edges: [] });
    const [D, { makespan: optimum, proven }] = [leastValue(free), await run(free, "optimal")];
    assert.ok(proven);
    const listed = await run(free, "ludwig-tiwari");
    if (D > 0) close(listed.guarantee * listed.lowerBound, 2 * D);
    atMost(listed.makespan, 2 * D);
    atMost(searchDeadline(free, 0.01).lo, optimum);
    atMost((await run(free, "two-shelves")).makespan, 1.515 * optimum);

    const instance = createInstance(json);
    const result = await run(instance, "series-parallel").catch((error) => assert.is(error.name, "NotApplicable"));
    assert.is(result === undefined, hasN(instance));
    // δ is the greater of ln(1.01)/H and ln(m)/256, with H at most 5.
    if (result) {
      atMost(result.guarantee * result.lowerBound, seriesRatio(json.processors) * 1.04 * leastValue(instance));
    }
    if (result) atMost(result.makespan, 2.618 * 1.04 * (await run(instance, "optimal")).makespan);
  }));

/** An order is series-parallel unless four of its tasks form an N. */
function hasN(instance) {
  const isBefore = (a, b) => instance.graph.successors(a).some((next) => next === b || isBefore(next, b));
  const isApart = (a, b) => a !== b && !isBefore(a, b) && !isBefore(b, a);
  const all = tasksOf(instance);
  return all.some((a) =>
    all.some(
      (b) =>
        isApart(a, b) &&
        all.some(
          (c) => isBefore(a, c) && isBefore(b, c) && all.some((d) => isBefore(b, d) && isApart(a, d) && isApart(c, d)),
        ),
    ),
  );
}

test("series-parallel takes exactly the orders without an N, however deep", async () => {
  await forAll(instances({ tasks: 9 }), 500, async (json) => {
    const instance = createInstance(json);
    assert.is(
      await run(instance, "series-parallel").then(
        () => false,
        ({ name }) => name === "NotApplicable",
      ),
      hasN(instance),
    );
  });
  for (const graph of [
    { type: "in-tree", reach: 2 },
    { type: "out-tree" },
    { type: "series-parallel" },
    { type: "fork-join", stages: 9 },
  ]) {
    const { guarantee } = await run(createInstance(drawn({ graph: { ...graph, tasks: 600 } }, 8)), "series-parallel");
    assert.ok(guarantee >= 2.4 && guarantee < 2.4 * 1.15, `${graph.type}: ${guarantee}`);
  }
});

test("the online rules give a peer's makespans", async () => {
  const running = [957.48344, 986.805912, 1686.948318, 1801.062266];
  for (const [index, row] of readCsv(fixture("reference/online/peer-makespans.csv")).entries()) {
    const instance = createInstance(JSON.parse(read(fixture(`reference/online/${row.file}`))));
    for (const law of [row.file.replace(".json", ""), "own"]) {
      close((await run(instance, "online", { law })).makespan, Number(row.icpp22));
      close((await run(instance, "online-area", { law })).makespan, Number(row.topc24));
    }
    close((await run(instance, "fair", { cap: "task" })).makespan, Number(row.fair));
    close((await run(instance, "fair")).makespan, running[index]);
    if (row.file === "communication.json") {
      close((await run(instance, "online", { u: 0.382 })).makespan, Number(row.icpp22));
    }
  }
});

test("cpa grows the same tasks as its plain form", async () => {
  const check = async (json) => {
    const instance = createInstance(json);
    assert.equal(
      (await run(instance, "cpa")).tasks.map(({ processors }) => processors),
      plainCpa(instance),
    );
  };
  await forAll(instances({ times: "plain" }), 300, check);
  for (const type of ["layered", "erdos-renyi", "in-tree"]) await check(drawn({ graph: { type, tasks: 150 } }, 256));
  // A chain, and a graph that is a chain in places, take the short way.
  for (const graph of [
    { type: "chain", tasks: 30 },
    { type: "in-tree", tasks: 40, reach: 2 },
  ]) {
    await check(drawn({ graph }, 64));
  }
});

test("trials of LIST give the engine's makespan, under limits too, also after one that was given up", () =>
  forAll(fc.oneof(instances({ times: "whole", tasks: 20 }), limitedInstances(LIMIT_KINDS[3])), 500, (json) => {
    const instance = createInstance(json);
    const trial = new ListTrial(instance);
    for (const stride of [7, 0, 3]) {
      const sizes = Int32Array.from(instance.ids, (_, task) =>
        instance.granted(task, 1 + ((stride * task) % instance.processors)),
      );
      const { makespan } = execute(instance, listSchedule(instance, sizes));
      const tried = (limit) => trial.makespan(sizes, durationsUnder(instance, sizes), limit);
      assert.ok([makespan, Infinity].includes(tried(0.9 * makespan)));
      assert.equal([tried(makespan), tried(Infinity)], [makespan, makespan]);
    }
  }));

test("a policy that does not apply gives a marked row and exit 0, and solve refuses", () => {
  const workloads = [
    { graph: { type: "erdos-renyi", tasks: 3, probability: 0.2 } },
    { graph: { type: "chain", tasks: 3 } },
  ];
  const dir = scratch({ "s.json": { replicates: 12, processors: 4, policies: ["greedy", "two-shelves"], workloads } });
  assert.match(allotOk(dir, "run", "s.json", "--out", "out"), /† Over fewer instances/);
  const rows = readCsv(dir, "out/runs.csv").filter(({ policy }) => policy === "two-shelves");
  for (const { edges, status, ratio } of rows) {
    assert.equal([status, ratio === ""], edges === "0" ? ["ok", false] : ["not applicable", true]);
  }
  assert.is(readCsv(dir, "out/summary.csv")[3].not_applicable, "12");
  for (const format of ["text", "markdown", "latex"]) {
    assert.match(allotOk(dir, "table", "out", "--format", format), /not applicable/);
  }
  assert.match(allotOk(dir, "compare", "out"), /only \d+ of 24 cases/);
  allotOk(dir, "compare", "out", "out");
  assert.match(allot(dir, "run", "s.json", "--out", "out").stderr, /kept 48 of 48/);
  const { status, stderr } = allot(dir, "solve", "out", "--row", 48);
  assert.is(status, 2);
  assert.match(stderr, /not applicable: it needs independent tasks, and this graph has 2 edges/);
});

test.run();
