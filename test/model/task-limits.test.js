// Allowed sizes, release times and memory, from the file to the schedule.
import { spansOf } from "#dist/model/schedule";
import { join } from "node:path";
import { check, createPolicy, listSchedule, lowerBound, runStudy, simulate, table } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { execute } from "#dist/engine/execute";
import { writeDot, writeInstanceJson } from "#dist/formats/write";
import { hashTasks } from "#dist/model/task-hash";
import { validateSchedule } from "#dist/model/validator";
import { POLICY_TYPES } from "#dist/policies/registry";
import * as list from "#dist/scheduling/list";
import { forAll, instances, inUnit, LIMIT_KINDS, limitedInstances } from "../support/arbitraries.js";
import { allot, allotOk, close, outline, power, readCsv, refuses, scratch, searched } from "../support/helpers.js";
import { createInstance, generate, readInstance, asUserSees } from "../support/inside.js";
import { mixedLpValue } from "../support/mixed-lp.js";
import { allowedByJson, certifiedValue, enumerateOptimum, paperList, tasksOf } from "../support/oracles.js";
import { scheduleOf } from "../support/schedules.js";
import { assertSameResults } from "../support/studies.js";

const EXAMPLE = {
  processors: 16,
  memory: "64M",
  tasks: [
    { ...power("fft", 12, 1), sizes: { min: 2, max: 8, only: "powers-of-two" }, release: 5 },
    { id: "solve", times: { 4: 9, 9: 5 }, between: "only", memory: { base: 20, perProcessor: 0.5 } },
    { id: "plot", times: [3], memory: 41 },
  ],
};
const quiet = { onWarning() {} };

test("the example, by hand", async () => {
  const instance = createInstance(EXAMPLE);
  assert.equal(
    [
      instance.sizes(0),
      instance.sizes(1),
      instance.release(0),
      asUserSees(instance).memory(1, 9),
      asUserSees(instance).memoryLimit,
    ],
    [[2, 4, 8], [4, 9], 5, 24.5, 64],
  );
  assert.equal(
    [1, 3, 7, 16].map((limit) => instance.fastestSize(0, limit)),
    [2, 2, 4, 8],
  );
  // fft waits for its release. On 9 processors solve leaves no memory for plot.
  const result = await simulate(instance, "min-time");
  assert.equal([outline(result), result.lowerBound, result.guarantee], ["fft@5x8 solve@0x9 plot@5x1", 6.5, null]);
  close(result.meanFlowTime, (1.5 + 5 + 8) / 3);
});

test("LIST keeps an allowed size even where fewer processors are faster", async () => {
  const instance = createInstance({ processors: 4, tasks: [{ id: "a", times: [10, 4, 6, 9], sizes: [1, 2, 4] }] });
  const run = async (size) => outline(await simulate(instance, { plan: (own) => listSchedule(own, [size]) }));
  assert.equal([await run(4), await run(3), await run(instance.fastestSize(0, 4))], ["a@0x4", "a@0x2", "a@0x2"]);
});

test("an impossible limit names the task and the cause", async () => {
  for (const [own, cause] of [
    [{ sizes: [5, 6] }, /"a" needs at least 5 processors, and the machine has 4/],
    [{ sizes: { min: 3 }, memory: { base: 1, perProcessor: 3 } }, /"a" needs 10 MiB .* has 8/],
    [{ sizes: { min: 5, max: 7, only: "squares" } }, /"a".*no size meets/],
    [{ sizes: [2], between: "only" }, /"a" has no allowed size/],
    [{ memory: "3 bushels" }, /"a".*memory: expected an amount/],
    [{ release: -1 }, /"a".*release/],
  ]) {
    await refuses(() => createInstance({ processors: 4, memory: 8, tasks: [{ id: "a", times: [1], ...own }] }), cause);
  }
});

for (const kinds of LIMIT_KINDS) {
  test(`with ${kinds}: the bound is the mixed LP's under all solvers, and its certificate holds`, async () => {
    for (const times of ["plain", "whole"]) {
      await forAll(limitedInstances(kinds, { times, tasks: 9, processors: 9 }), 70, async (json) => {
        const instance = createInstance(json);
        assert.equal(
          tasksOf(instance).map((task) => instance.sizes(task)),
          json.tasks.map((task) => allowedByJson(json, task)),
        );
        for (const solver of ["flow", "highs", "js"]) {
          const found = await lowerBound(instance, { solver, onWarning: assert.unreachable });
          close(found.value, mixedLpValue(instance), 1e-6, solver);
          close(certifiedValue(instance, found.certificate), found.value);
        }
      });
    }
  });

  test(`with ${kinds}: optimal equals enumeration`, () =>
    forAll(limitedInstances(kinds, { tasks: 5, processors: 4 }), 120, async (json) => {
      const instance = createInstance(json);
      const { makespan, proven } = await simulate(instance, createPolicy("optimal"));
      assert.ok(proven);
      const optimum = enumerateOptimum(instance);
      for (const found of [makespan, searched(instance)]) close(found, optimum);
    }));

  test(`with ${kinds}: every policy's schedule is valid in any unit, and LIST is the paper's`, () =>
    forAll(limitedInstances(kinds, { times: "plain", tasks: 14, processors: 12 }), 80, async (json) => {
      const [instance, other] = [createInstance(json), createInstance(inUnit(json, 3600))];
      for (const [type, { isSlow }] of Object.entries(POLICY_TYPES)) {
        const policy = createPolicy(type, isSlow ? { steps: 500 } : {});
        const result = await simulate(instance, policy).catch((error) =>
          assert.match(`${type} ${error.name}`, /(shelves|tiwari|parallel) NotApplicable/, error.stack),
        );
        if (!result) continue;
        close((await check(instance, result)).makespan, result.makespan, 1e-8);
        close((await simulate(other, policy)).ratio, result.ratio, 1e-7, type);
      }
      const sizes = tasksOf(instance).map((task) => instance.sizes(task).at(task % 2 ? 0 : -1));
      const urgency = sizes.map((_, task) => (task * 7) % 5);
      if (sizes.some((_, task) => instance.instantSize(task))) return;
      const { start } = spansOf(execute(instance, list.listSchedule(instance, sizes, urgency)));
      paperList(instance, sizes, urgency).forEach((at, task) => close(start[task], at));
    }));
}

test("where work and memory both bind on large graphs, flow equals HiGHS, also to a gap", async () => {
  const thetas = [];
  for (const [type, memoryLimit, perProcessor] of [
    ["layered", 30, 0],
    ["erdos-renyi", 40, 0],
    ["in-tree", 50, 0.2],
    ["layered", 12, 0],
  ]) {
    const memory = { base: { uniform: [0, 6] }, perProcessor };
    const instance = generate({
      graph: { type, tasks: 200 },
      processors: 24,
      memoryLimit,
      memory,
      release: { uniform: [0, 100] },
    });
    const [{ value, certificate }, rough] = [
      await lowerBound(instance, { onWarning: assert.unreachable }),
      await lowerBound(instance, { gap: 0.01 }),
    ];
    close(value, mixedLpValue(instance), 1e-7);
    assert.ok(rough.value <= value * (1 + 1e-9) && value <= rough.value * 1.01);
    thetas.push(certificate.theta);
  }
  assert.ok(thetas.filter((theta) => theta > 0 && theta < 1).length >= 2, thetas.join());
});

test("a largest size alone keeps the guarantees", () =>
  forAll(instances({ shapes: "concave" }), 100, async (json) => {
    const instance = createInstance({
      ...json,
      tasks: json.tasks.map((task, i) => ({ ...task, sizes: { max: 1 + (i % 5) } })),
    });
    for (const policy of ["jansen-zhang", "lepere", "stretch"]) {
      assert.ok((await simulate(instance, policy)).guarantee >= 1);
    }
  }));

test("the engine, the validator and check each find every kind of violation", async () => {
  const instance = createInstance(EXAMPLE);
  for (const [starts, sizes, cause] of [
    [[5, 0, 9], [3, 4, 1], /allowed sizes are 2, 4, 8|may not run on 3/],
    [[4, 0, 9], [2, 4, 1], /before its release/],
    [[5, 0, 0], [2, 9, 1], /MiB of memory/],
  ]) {
    await refuses(
      () =>
        check(
          instance,
          instance.ids.map((id, i) => ({ id, start: starts[i], processors: sizes[i] })),
        ),
      cause,
      "CheckError",
    );
    const schedule = scheduleOf(
      starts.map((start, task) => ({
        start,
        finish: start + instance.time(task, sizes[task]),
        processors: sizes[task],
      })),
    );
    await refuses(() => validateSchedule(instance, schedule), cause, "CheckError");
    const decide = ({ time }) =>
      sizes.flatMap((processors, task) => (starts[task] === time ? [{ task, processors }] : []));
    await refuses(() => execute(instance, { decide, wakeAt: () => 4 }), cause, "CheckError");
  }
});

test("both writers keep the limits", () =>
  forAll(limitedInstances(LIMIT_KINDS[3]), 40, (json) => {
    const instance = createInstance({ ...json, resizeCost: 0.5 });
    for (const write of [writeInstanceJson, writeDot]) {
      const dir = scratch({ file: [...write(instance, instance.processors, instance.machine)].join("") });
      assert.is(hashTasks(readInstance(join(dir, "file"), quiet)), hashTasks(instance));
    }
  }));

test("a study sweeps and draws limits without moving another draw, and grows", async () => {
  const dir = scratch();
  const plain = { graph: { type: "cholesky", tiles: 3 } };
  const limited = {
    ...plain,
    name: "limited",
    sizes: [{ only: "powers-of-two" }, [3, 6]],
    release: { uniform: [0, 9] },
    kinds: { gemm: { memory: "1.5G" } },
  };
  const run = (out, workloads) =>
    runStudy(
      { processors: [2, 8], memory: ["1G", "2G"], replicates: 2, policies: ["greedy"], workloads },
      { out: join(dir, out), jobs: 1, ...quiet },
    );
  await run("grown", [plain]);
  assert.equal([(await run("grown", [plain, limited])).reused, (await run("out", [plain, limited])).failed], [8, 0]);
  assertSameResults(join(dir, "grown"), join(dir, "out"));
  const rows = readCsv(dir, "out/runs.csv");
  assert.equal(
    [new Set(rows.map(({ seed }) => seed)).size, new Set(rows.map((row) => row.instance + row.processors)).size],
    [2, 24],
  );
  for (const row of rows.slice(8)) {
    const cause =
      row.processors === "2" && row.sizes ? /at least 3 processors/ : row.memory === "1024" ? /1536 MiB/ : /^$/;
    assert.match(row.note, cause);
    assert.is(row.max_flow_time > 0, row.status === "ok");
  }
  const [first, last] = [1, 23].map((row) => JSON.parse(allotOk(dir, "generate", "out", "--row", row)));
  assert.equal(
    last.tasks.map(({ time, law }) => [time, law]),
    first.tasks.map(({ time, law }) => [time, law]),
  );
  assert.equal([last.memory, last.tasks[0].sizes], [2048, [3, 6]]);
  assert.match(table(join(dir, "out"), { value: "mean_flow_time", rows: ["memory"] }), /2048 +\d/);
  allotOk(dir, "report", "out");
});

test("the command line takes limits, and a program sees them", () => {
  const program = `require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  console.error(line);
  const { type, ready } = JSON.parse(line);
  console.log(JSON.stringify(type === "plan" ? { online: true } : { start: ready.map((task) => ({ task, processors: 2 })) }));
});`;
  const dir = scratch({ "p.cjs": program });
  allotOk(
    dir,
    "generate",
    "chain:tasks=1",
    "--sizes",
    "min=2,max=3",
    "--release",
    7,
    "--task-memory",
    "base=1G,perProcessor=2",
    "--out",
    "g.json",
  );
  const { stderr } = allot(
    dir,
    "solve",
    "g.json",
    "-m",
    3,
    "--memory",
    "2G",
    "--policy",
    `"${process.execPath}" p.cjs`,
  );
  assert.match(
    stderr,
    /"memory":2048.*"sizes":\[2,3\],"release":7,"memory":\[1026,1028,1030\][^]*"time":7,"free":3,"freeMemory":2048/,
  );
});

test.run();
