// Releases in Unix time give what releases from 0 give.
import { join } from "node:path";
import { check, compare, createInstance, createPolicy, lowerBound, runStudy, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedLp } from "#dist/allotment/bound";
import { MEASURES } from "#dist/analysis/measures";
import { performanceProfile } from "#dist/analysis/profile";
import { meanRanks } from "#dist/analysis/ranks";
import { Clock } from "#dist/model/clock";
import { studyChart } from "#dist/report/figures/study-chart";
import { findingsOf } from "#dist/report/page/findings";
import { overview } from "#dist/report/page/overview";
import { studyTable } from "#dist/report/tables/study-table";
import { readStudy } from "#dist/store/stored-study";
import { shifted } from "../support/arbitraries.js";
import { allot, allotOk, close, drawn, read, readCsv, refuses, scratch } from "../support/helpers.js";
import * as inside from "../support/inside.js";

const [SECONDS, MILLISECONDS] = [1.7e9, 1.7e12];
const rigid = (id, time, more) => ({ id, times: [time], ...more });
const THREE = { processors: 2, tasks: [rigid("a", 1), rigid("b", 15), rigid("c", 15)], edges: [["a", "c"]] };

test("a clock subtracts as on paper, gives releases back as written, and keeps instants in order", () => {
  const releases = Float64Array.of(1700000000.1, 1700000000.3, 1700000002.7, 5);
  const clock = new Clock(releases[0], releases);
  assert.equal([...clock.releases], [0, 0.2, 2.6, -1699999995.1]);
  assert.equal(
    [...clock.releases, clock.start].map((time) => clock.reading(time)),
    [...releases, 0],
  );
  const readings = [0.2 - 1e-9, 0.2, 0.2 + 1e-9, 2.6 - 1e-9, 2.6].map((time) => clock.reading(time));
  assert.equal(
    readings,
    readings.toSorted((a, b) => a - b),
  );
});

test("optimal finds the same flow times, and every time is printed so that it differs", () => {
  const dir = scratch({ "i.json": shifted(THREE, MILLISECONDS) });
  const { stdout, stderr } = allot(dir, "solve", "i.json", "--policy", "optimal", "--gantt", "g.svg");
  assert.match(stdout, /makespan +1700000000016 \(proven[^]*at most 16\n[^]*c +1700000000001 +1700000000016/);
  assert.match(stderr, /every ratio is near 1/);
  assert.match(read(dir, "g.svg"), /makespan 1700000000016[^]*>10<[^]*time since 1700000000000/);
  assert.match(
    allotOk(dir, "bound", "i.json", "--tight"),
    /lower bound +1700000000016\n[^]*tight bound +1700000000016 /,
  );
  allotOk(dir, "view", "i.json", "--out", "v.html");
  assert.match(read(dir, "v.html"), /LP bound 1700000000016[^]*"start":\[0,0,1\]/);
  const other = scratch({ "i.json": { tasks: [rigid("a", 1, { release: SECONDS + 1 })] } });
  assert.match(allotOk(other, "inspect", "i.json"), "released at 1700000001");
});

test("check gives the same verdicts", async () => {
  const pair = { processors: 1, tasks: [rigid("a", 1), rigid("b", 1)] };
  const long = { processors: 1, tasks: [rigid("a", 12000.7), rigid("b", 33000)] };
  for (const [json, start, verdict] of [
    [pair, 0, "CheckError"],
    [pair, 1, 2],
    [{ ...pair, edges: [["a", "b"]] }, 0.9, "CheckError"],
    // Round starts in Unix time have no more rounding than those from 0.
    [long, 12000, "CheckError"],
    [long, 12001, 45000.7],
    [{ processors: 1, tasks: [rigid("a", 1013), rigid("b", 1000)] }, 1010, "CheckError"],
  ]) {
    for (const origin of [0, 10_000, SECONDS, MILLISECONDS]) {
      const rows = [0, start].map((time, task) => ({ id: "ab"[task], start: origin + time, processors: 1 }));
      const found = await check(createInstance(shifted(json, origin)), rows).then(
        ({ makespan }) => Number((makespan - origin).toFixed(2)),
        ({ name }) => name,
      );
      assert.is(found, verdict, `${start} after ${origin}`);
    }
  }
  // Nor does a late release widen the margins where another task runs at time 0.
  for (const release of [86_410, SECONDS, SECONDS + 1000]) {
    const late = createInstance({ processors: 1, tasks: [rigid("early", 1), ...shifted(pair, release).tasks] });
    const rows = [0, release, release].map((start, task) => ({ id: late.ids[task], start, processors: 1 }));
    await refuses(() => check(late, rows), `at time ${release} the tasks "b", "a" need 2 of 1`, "CheckError");
  }
});

test("an entry node without a release does not hold the origin at 0", async () => {
  const { tasks, edges } = shifted(THREE, MILLISECONDS);
  const instance = createInstance({
    processors: 2,
    tasks: [rigid("entry", 0), ...tasks],
    edges: [...edges, ["entry", "a"]],
  });
  const result = await simulate(instance, "optimal");
  assert.equal([result.maxFlowTime, result.meanFlowTime, result.tasks[0].finish], [16, 8, 0]);
  assert.is((await check(instance, result)).makespan, MILLISECONDS + 16);
});

test("the bound does the very same steps, and counts no work before the first release", async () => {
  const json = drawn({ graph: { type: "layered", tasks: 300 } }, 8);
  const solved = async (offset) => {
    let steps = 0;
    const bound = await new SharedLp(inside.createInstance(shifted(json, offset)), {
      onProgress: () => steps++,
    }).bound();
    return { steps, bound };
  };
  for (const offset of [1e6, MILLISECONDS]) assert.equal(await solved(offset), await solved(0));
  const { value, certificate } = await lowerBound(createInstance(shifted({ ...THREE, processors: 1 }, 100)));
  assert.equal([value, certificate.origin], [131, 100]);
});

test("a user's policy reads the user's clock, from time 0 on", async () => {
  const instance = createInstance({ processors: 1, tasks: [rigid("a", 1.5, { release: SECONDS + 0.1 })] });
  const [times, wakes] = [[], [4, SECONDS + 0.3]];
  const plan = async (own, tools) => ({
    decide({ time }) {
      times.push(time);
      return time >= wakes[1] ? [{ task: 0, processors: 1 }] : [];
    },
    wakeAt: () => wakes.find((time) => time > times.at(-1)),
    seen: times.push(own.release(0), await tools.lowerBound()),
  });
  const { maxFlowTime } = await simulate(instance, { plan });
  assert.equal(times, [SECONDS + 0.1, SECONDS + 1.6, 0, 4, SECONDS + 0.1, SECONDS + 0.3]);
  close(maxFlowTime, 1.7);
  const early = { plan: () => ({ decide: () => [{ task: 0, processors: 1 }] }) };
  await refuses(() => simulate(instance, early), /at time 0 it starts .* release at 1700000000.1$/, "PolicyError");
});

test("a user's timetable of summed times is never ahead of a finish", async () => {
  for (const release of [5, SECONDS + 0.1]) {
    const tasks = Array.from({ length: 400 }, (_, id) => rigid(id, 1 / 3 + (id % 3) / 7, { release }));
    const edges = tasks.slice(1).map(({ id }) => [id - 1, id]);
    function plan(own) {
      let [next, due] = [0, release];
      return {
        decide({ time }) {
          if (time < due) return [];
          due += own.time(next, 1);
          return [{ task: next++, processors: 1 }];
        },
        wakeAt: () => due,
      };
    }
    const { maxFlowTime } = await simulate(createInstance({ processors: 1, tasks, edges }), { plan });
    close(maxFlowTime, 400 / 3 + 57, 1e-6);
  }
});

test("a task at time 0 beside Unix time gets a warning, and no proof", () => {
  const late = shifted(THREE, MILLISECONDS);
  const dir = scratch({ "i.json": { ...late, tasks: [...late.tasks, rigid("early", 1)] } });
  const { stdout, stderr } = allot(dir, "solve", "i.json", "--policy", "optimal");
  assert.match(stdout, "not proven");
  assert.match(stderr, "instants within 17 count as equal");
});

test("a policy that resizes and beats the optimum shows it, by however small a share", async () => {
  // Three tasks of time 2 on two processors take 4, or 3 if one of them may pause.
  const json = { processors: 2, tasks: ["a", "b", "c"].map((id) => rigid(id, 2)) };
  const dir = scratch({ "i.json": shifted(json, SECONDS) });
  const wrap = `const start = (task) => ({ task, processors: 1 });
    const steps = [[start(0), start(1)], [{ task: 1, processors: 0 }, start(2)], [start(1)]];
    export default { resizes: true, plan() {
      let next = 0;
      return {
        decide: ({ time }) => (time >= ${SECONDS} + next && next < 3 ? steps[next++] : []),
        wakeAt: () => (next < 3 ? ${SECONDS} + next : Infinity),
      };
    } };`;
  const module = join(scratch({ "wrap.mjs": wrap }), "wrap.mjs");
  const scenario = {
    processors: 2,
    policies: ["optimal", { module, name: "wrap" }],
    workloads: [{ file: join(dir, "i.json") }],
  };
  await runStudy(scenario, { out: join(dir, "out"), jobs: 1, onWarning: () => {} });
  const expected = [1, (SECONDS + 3) / (SECONDS + 4)];
  const column = (file, name) => readCsv(dir, `out/${file}.csv`).map((row) => Number(row[name]));
  assert.equal(column("runs", "ratio_to_optimum"), expected);
  assert.equal(column("summary", "mean_to_optimum"), expected);
});

test("a schedule that counts from 0 is told that it starts before the releases", async () => {
  const instance = createInstance(shifted({ processors: 1, tasks: [rigid("a", 10.004)] }, SECONDS));
  const rows = [{ id: "a", start: 0, finish: 10, processors: 1 }];
  await refuses(() => check(instance, rows), /starts at 0, before its release at 1700000000/, "CheckError");
});

test("a resized schedule far from the origin passes with any number of decimals", async () => {
  const late = shifted(drawn({ graph: { type: "layered", tasks: 10 } }, 6), SECONDS);
  const instance = createInstance({ ...late, tasks: [...late.tasks, rigid("early", 1)] });
  for (const policy of ["lp-filling", "equipartition"]) {
    const { tasks } = await simulate(instance, policy);
    for (const decimals of [2, 3, 4, 5, 6]) {
      const print = (time) => Number(time.toFixed(decimals));
      const rows = tasks.flatMap(({ id, segments }) =>
        segments.map((each) => ({ ...each, id, start: print(each.start), finish: print(each.finish) })),
      );
      assert.ok((await check(instance, rows)).makespan > SECONDS);
    }
  }
});

test("a user's policy may wrap one of ours, or change its scheduler", async () => {
  const instance = createInstance(shifted(drawn({ graph: { type: "layered", tasks: 20 } }, 8), SECONDS));
  for (const type of ["lp-filling", "refined"]) {
    const ours = createPolicy(type, type === "refined" ? { steps: 200 } : {});
    const times = [];
    async function plan(own, tools) {
      const scheduler = await ours.plan(own, tools);
      const { decide } = scheduler;
      return Object.assign(scheduler, { decide: (event) => (times.push(event.time), decide(event)) });
    }
    const wrapped = await simulate(instance, { resizes: ours.resizes, plan });
    close(wrapped.maxFlowTime, (await simulate(instance, ours)).maxFlowTime, 1e-6);
    assert.equal(times.slice(0, 2), [0, SECONDS]);
  }
});

test("the regression gate gives the same verdict", async () => {
  const changes = [];
  for (const release of [0, MILLISECONDS]) {
    const dir = scratch();
    const warnings = [];
    for (const type of ["adaptive", "min-area"]) {
      const workloads = [{ graph: { type: "layered", tasks: 12 }, release }];
      const scenario = { replicates: 6, processors: 8, policies: [{ type, name: "mine" }], workloads };
      await runStudy(scenario, { out: join(dir, type), jobs: 1, onWarning: (text) => warnings.push(text) });
    }
    assert.is(readCsv(dir, "adaptive/runs.csv")[0].origin, String(release));
    assert.is(/every ratio is near 1/.test(warnings.join()), release > 0);
    const { isRegression, rows } = compare(join(dir, "adaptive"), join(dir, "min-area"));
    assert.ok(isRegression);
    changes.push(rows[0].change);
  }
  close(changes[1], changes[0], 1e-4);
});

test("a member of a user's scheduler that is called lag is its own affair", async () => {
  const instance = createInstance({ processors: 2, tasks: ["a", "b"].map((id) => ({ id, times: [10] })) });
  for (const lag of [2, () => 9]) {
    const waiting = [0, 1].map((task) => ({ task, processors: 1 }));
    const decide = () => waiting.splice(0, 1);
    const { makespan } = await simulate(instance, { name: "stagger", plan: () => ({ decide, wakeAt: () => 2, lag }) });
    assert.is(makespan, 12);
  }
});

test("mean ranks, bold makespans, profiles and counts of wins are the same", async () => {
  const found = [];
  for (const release of [0, SECONDS]) {
    const out = join(scratch(), "out");
    const workloads = [{ graph: { type: "layered", tasks: 25 }, time: { uniform: [0.01, 0.2] }, release }];
    const policies = ["adaptive", "jansen-zhang", "min-time"];
    await runStudy({ replicates: 8, processors: 8, policies, workloads }, { out, jobs: 1, onWarning() {} });
    const study = readStudy(out);
    const makespans = studyTable(study, { value: "makespan", digits: 6 });
    const scatter = studyChart(study, { kind: "scatter", policies: ["adaptive"], against: "min-time" });
    found.push({
      ranks: meanRanks(study, MEASURES.ratio).policies,
      isBest: makespans.rows[0].slice(makespans.labelColumns).map(({ isBest }) => isBest),
      worstFactors: performanceProfile(study.runs, policies).map((steps) => steps.at(-1).factor.toFixed(3)),
      wins: scatter.notes[0],
    });
    for (const notes of [studyTable(study).notes, scatter.notes, overview(findingsOf(study))]) {
      assert.is(/ratio is near 1/.test(notes.join()), release > 0);
    }
    const notesOf = (kind) => studyChart(study, { kind }).notes.join();
    assert.is(/count from the first release/.test(notesOf("profile")), release > 0);
    assert.not.match(notesOf("ranks"), /time 0|first release/);
    assert.not.match(studyTable(study, { value: "mean_flow_time" }).notes.join(), /near 1/);
  }
  assert.equal(found[0].ranks.at(-1), { name: "min-time", rank: 3 });
  assert.is(found[0].isBest.at(-1), false);
  assert.equal(found[1], found[0]);
});

test.run();
