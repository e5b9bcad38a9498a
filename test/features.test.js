// Every optional feature drawn together, under every policy, against all that the manual says of a row.
// To add a feature, draw it in support/features.js. A column that has no rule in COLUMNS fails the test.
import { join } from "node:path";
import { check, runStudy } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedLp } from "#dist/allotment/bound";
import { groupBy } from "#dist/base/arrays";
import { writeInstanceJson } from "#dist/formats/write";
import { hashTasks } from "#dist/model/task-hash";
import { closePrograms } from "#dist/policies/outside/conversation";
import { describeRun } from "#dist/policies/simulate";
import { runPolicy } from "#dist/scheduling/run";
import { Replayer } from "#dist/study/replay";
import { inUnit, shifted } from "./support/arbitraries.js";
import { drawStudies, MAY_DECLINE, ONLINE } from "./support/features.js";
import { atMost, close, readCsv, scratch } from "./support/helpers.js";
import { createInstance, asUserSees } from "./support/inside.js";
import { mixedLpValue } from "./support/mixed-lp.js";
import { firstStart, longestPath, tasksOf } from "./support/oracles.js";
import { attemptsOf, brokenRules, piecesOf } from "./support/schedules.js";

const UNIX_TIME = 1_700_000_000;
/** A few last digits of a time of that size. */
const BLUR = 1e-6;

const QUIET = { onWarning() {} };

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const is = (cell, expected) => assert.is(cell, String(expected));
/** An empty cell stands for no value. */
const near = (cell, expected, tolerance) =>
  expected === undefined ? is(cell, "") : close(Number(cell), expected, tolerance);
const over = (a, b) => (a === undefined || b === undefined ? undefined : a === b ? 1 : a / b);

/**
 * A rule for each column. `result` is the row's run made again, and undefined if its policy declined.
 * `known` has what the test has worked out for the row's instance by itself.
 */
const COLUMNS = {
  instance: (cell, { row }) => assert.ok(cell.startsWith(row.workload) && cell.endsWith(`-${row.replicate}`)),
  workload: (cell, { files }) => assert.ok(cell in files),
  tasks: (cell, { files, row }) => is(cell, files[row.workload].tasks.length),
  edges: (cell, { files, row }) => is(cell, new Set(files[row.workload].edges.map(String)).size),
  processors: (cell, { scenario }) => is(cell, scenario.processors),
  replicate: (cell) => is(cell, 1),
  seed: (cell, { row, known }) => assert.is(cell.startsWith("file/"), row.noise === "0" && !known.drawsFailures),
  policy: (cell, { scenario }) => assert.ok(scenario.policies.some(({ name }) => name === cell)),
  noise: (cell, { scenario }) => assert.ok(scenario.noise.includes(Number(cell))),
  makespan: (cell, { result }) => near(cell, result && Math.max(...result.tasks.map(({ finish }) => finish)), 0),
  lower_bound(cell, { row, known }) {
    atMost(Number(cell), known.lp * (1 + 1e-6));
    atMost(known.lp, Number(cell) * (1 + Number(row.gap) + 1e-6));
  },
  ratio(cell, { row, result }) {
    near(cell, over(result?.makespan, Number(row.lower_bound)));
    assert.ok(Number(cell || 1) >= 1);
  },
  guarantee(cell, { row, known }) {
    assert.ok(Number(row.ratio) <= Number(cell || Infinity));
    assert.ok(cell === "" || (row.noise === "0" && !known.hasUnprovenLimits && !known.canFail));
  },
  work(cell, { result }) {
    const areas = result?.tasks.flatMap(piecesOf).map(({ start, finish, processors }) => processors * (finish - start));
    // A task of little time loses digits in the difference.
    const doubt = 1e-12 * (result?.makespan ?? 0);
    assert.ok(areas ? Math.abs(cell - total(areas)) <= doubt : cell === "");
  },
  utilization(cell, { row, result }) {
    near(cell, result && (row.work / (row.processors * result.makespan) || 0));
    assert.ok(Number(cell) <= 1);
  },
  optimum(cell, { row, rows, result }) {
    const optimal = rows.find(({ policy }) => policy === "optimal");
    is(cell, optimal.status === "ok" ? optimal.makespan : "");
    const keepsSizes = result && !result.resizes;
    atMost(Number(cell), keepsSizes ? result.makespan : Infinity);
    atMost(Number(row.tight_bound), Number(cell || Infinity));
  },
  ratio_to_optimum: (cell, { row, result }) =>
    near(cell, over(result?.makespan, row.optimum ? Number(row.optimum) : undefined)),
  tight_bound(cell, { row, known, result }) {
    near(cell, known.tight, 1e-6);
    atMost(Number(row.lower_bound), Number(cell));
    atMost(Number(cell), result?.makespan ?? Infinity);
  },
  ratio_to_tight: (cell, { row, result }) => near(cell, over(result?.makespan, Number(row.tight_bound))),
  mean_flow_time: (cell, { flows }) => assertFlow(cell, flows && total(flows.times) / flows.times.length, flows),
  max_flow_time: (cell, { flows }) => assertFlow(cell, flows && Math.max(...flows.times), flows),
  origin: (cell, { known }) => near(cell, known.hasReleases ? known.origin : undefined, 0),
  resizes: (cell, { result }) =>
    near(cell, result && total(result.tasks.flatMap(attemptsOf).map(({ length }) => length - 1)), 0),
  failures(cell, { known, result }) {
    if (result) assert.equal(failuresIn(result), known.failures);
    assert.is(Number(cell), result ? total(known.failures) : Number(cell && total(known.failures)));
  },
  drawn(cell, { row, known }) {
    const causes = [
      row.noise !== "0" && "noise",
      known.drawsFailures && "failures",
      row.policy.startsWith("shuffled") && "policy",
    ];
    is(cell, causes.filter(Boolean).join(" "));
  },
  "metric.serial_time": (cell, { real, result }) =>
    near(cell, result && total(tasksOf(real).map((task) => real.time(task, 1))), 0),
  "metric.sum_of_finishes": (cell, { result }) =>
    near(cell, result && total(result.tasks.map(({ finish }) => finish)), 0),
  "metric.pieces": (cell, { result }) => near(cell, result?.tasks.flatMap(piecesOf).length, 0),
  simple_bound(cell, { row, known }) {
    near(cell, known.simple);
    atMost(Number(cell), Number(row.lower_bound) * (1 + Number(row.gap) + 1e-7));
  },
  gap: (cell, { scenario }) => assert.ok(cell >= 0 && cell <= scenario.gap),
  instance_hash: (cell, { real }) => is(cell, hashTasks(real)),
  status(cell, { row, result, known, scenario }) {
    is(cell, !result ? "not applicable" : result.proven === false ? "not proven" : "ok");
    if (scenario.knowledge === "ready") assert.is(result !== undefined, ONLINE.includes(row.policy));
    else assert.ok(result || MAY_DECLINE.includes(row.policy));
    assert.ok(!result?.proven || (row.noise === "0" && !known.canFail));
  },
  note: (cell, { result }) => assert.match(cell, result ? /^$/ : /\w/),
};

function assertFlow(cell, expected, flows) {
  assert.ok(flows ? Math.abs(cell - expected) <= flows.doubt : cell === "", `${cell} is not ${expected}`);
}

const failuresIn = (result) => result.tasks.map((task) => attemptsOf(task).length - 1);

/** The instance whose tasks take as long as all their attempts together. */
function multiplied(json) {
  const tasks = json.tasks.map(({ failures = 0, ...task }) => inUnit({ tasks: [task] }, failures + 1).tasks[0]);
  const withReleases = tasks.map((task, index) => ({ ...task, release: json.tasks[index].release }));
  return createInstance({ ...json, failureRate: undefined, tasks: withReleases }, QUIET);
}

function workOut(drawn, json) {
  const failures = jsonOf(drawn).tasks.map((task) => task.failures ?? 0);
  json.tasks.forEach((task, index) => {
    if (task.failures !== undefined || !json.failureRate) assert.is(failures[index], task.failures ?? 0);
  });
  const real = multiplied(jsonOf(drawn));
  const tasks = tasksOf(real);
  const origin = firstStart(real);
  const least = (task, weight) => Math.min(...real.sizes(task).map((l) => weight(l) * real.time(task, l)));
  const path = longestPath(
    real,
    tasks.map((task) => least(task, () => 1)),
  );
  const area = origin + total(tasks.map((task) => least(task, (l) => l))) / real.processors;
  const hasGaps = tasks.some((task) => real.sizes(task).at(-1) > real.sizes(task).length);
  const view = asUserSees(real);
  const someBinds = Object.entries(view.resources).some(
    ([name, capacity]) => total(tasks.map((task) => view.demand(task, real.sizes(task).at(-1), name))) > capacity,
  );
  return {
    origin,
    failures,
    canFail: json.failureRate > 0 || failures.some(Boolean),
    drawsFailures: json.failureRate > 0 && json.tasks.some((task) => task.failures === undefined),
    lp: mixedLpValue(real),
    tight: mixedLpValue(real, true),
    simple: Math.max(path, area),
    hasReleases: json.tasks.some(({ release }) => release !== undefined),
    hasUnprovenLimits: hasGaps || someBinds || tasks.some((task) => real.release(task) > origin),
  };
}

const jsonOf = (instance) =>
  JSON.parse([...writeInstanceJson(instance, instance.processors, instance.machine)].join(""));

/** Runs policies on a case whose estimated and real times have both been through `change`. */
function runnerOf({ real, estimated, noise }, { solver, gap, knowledge }, change) {
  const instance = createInstance(change(jsonOf(real)));
  const lp = new SharedLp(instance, { solver, gap });
  const options = {
    estimated: noise > 0 ? lp.withOtherTimes(createInstance(change(jsonOf(estimated)))) : lp,
    noise,
    knowledge,
  };
  async function run(policy) {
    try {
      return describeRun(policy.name, await runPolicy(policy, lp, options));
    } catch (error) {
      if (error.name !== "NotApplicable") throw error;
    }
  }
  return { instance, run };
}

async function assertValid(instance, result, blur = 0) {
  assert.equal(brokenRules(instance, result, blur), []);
  const { makespan } = await check(instance, result);
  assert.ok(Math.abs(makespan - result.makespan) <= blur + 1e-8 * (result.makespan - firstStart(instance)));
}

async function assertCase(study, replayer, policies, rows) {
  const { scenario, files } = study;
  const made = await replayer.instances(rows[0].instance, scenario.processors);
  const { real, estimated, noise } = made;
  const known = workOut(real, files[rows[0].workload]);
  const lp = new SharedLp(real, scenario);
  const stored = { estimated: lp.withOtherTimes(estimated), noise, knowledge: scenario.knowledge };
  const inHours = runnerOf(made, scenario, (json) => inUnit(json, 1 / 3600));
  const inUnixTime = runnerOf(made, scenario, (json) => shifted(json, UNIX_TIME));

  for (const row of rows) {
    const policy = policies.get(row.policy);
    let step = "its run";
    try {
      const result =
        row.status === "not applicable" ? undefined : describeRun(row.policy, await runPolicy(policy, lp, stored));
      const times = result?.tasks.map(({ finish }, task) => finish - real.release(task));
      const flows = result && known.hasReleases ? { times, doubt: 1e-12 * result.makespan } : undefined;
      for (step of Object.keys(row)) COLUMNS[step](row[step], { ...study, row, rows, real, known, result, flows });

      step = "the schedule";
      if (result) await assertValid(real, result);

      step = "in another unit";
      const scaled = await inHours.run(policy);
      near(row.ratio, scaled?.ratio, 1e-7);

      step = "in Unix time";
      const late = await inUnixTime.run(policy);
      assert.equal([late?.proven, late?.guarantee === null], [result?.proven, result?.guarantee === null]);
      assert.is(late === undefined, result === undefined);
      if (!late) continue;
      await assertValid(inUnixTime.instance, late, BLUR);
      const isAlike = (a, b) => Math.abs(a - b) <= 10 * BLUR + 1e-9 * result.makespan;
      assert.ok(
        isAlike(late.maxFlowTime, Math.max(...times)) && isAlike(late.meanFlowTime, total(times) / times.length),
      );
      assert.ok(isAlike(late.lowerBound - UNIX_TIME, result.lowerBound));
    } catch (error) {
      error.message = `${step}, under ${row.policy} with noise ${noise}: ${error.message}\n${JSON.stringify(jsonOf(real))}`;
      throw error;
    }
  }
}

for (const [index, study] of drawStudies(Number(process.env.ALLOT_SEED ?? 2009)).entries()) {
  const { scenario, files } = study;
  test(`study ${index + 1}: ${scenario.solver}, gap ${scenario.gap}, m = ${scenario.processors}${scenario.knowledge ? ", ready tasks only" : ""}`, async () => {
    const dir = scratch(files);
    const out = join(dir, "out");
    const { failures } = await runStudy(scenario, { out, baseDir: dir, jobs: 1, onWarning() {} });
    assert.equal(failures, []);
    const rows = readCsv(out, "runs.csv");
    assert.equal(Object.keys(rows[0]).sort(), Object.keys(COLUMNS).sort());
    assert.is(rows.length, Object.keys(files).length * scenario.noise.length * scenario.policies.length);

    const replayer = new Replayer(out, { trust: true, warn: assert.unreachable });
    const policies = new Map();
    for (const { name } of scenario.policies) policies.set(name, await replayer.policy(name));
    for (const ofCase of groupBy(rows, (row) => row.instance).values()) {
      await assertCase(study, replayer, policies, ofCase);
    }
  });
}

test.after(closePrograms);
test.run();
