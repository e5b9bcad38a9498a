import { createPolicy, runStudy, simulate } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { randomStream } from "#dist/base/random";
import { Simulation } from "#dist/engine/simulation";
import { Guide } from "#dist/policies/heuristic/adaptive/guide";
import { Hedge, laterWork } from "#dist/policies/heuristic/adaptive/hedge";
import { Risk } from "#dist/policies/heuristic/adaptive/risk";
import { AdaptiveRule } from "#dist/policies/heuristic/adaptive/rule";
import { STYLES } from "#dist/policies/heuristic/adaptive/style";
import { waryRule } from "#dist/policies/heuristic/adaptive/wary";
import { forAll, inUnit, limitedInstances } from "../support/arbitraries.js";
import { close, drawn, outline, power, read, ROOT, scratch } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";

const TASKS = 12;
const IGNORING = createPolicy("adaptive", { rate: "ignore" });

const rigid = (id, time, failures) => ({ id, times: [time], failures });

const mean = (values) => values.reduce((total, value) => total + value) / values.length;

/** With this rate a task of time k takes 2^k attempts on average. */
const DOUBLING = Math.LN2;

/** A guide in which every task runs on one processor. */
function serialGuide(json) {
  const instance = createInstance(json);
  const durations = Float64Array.from(json.tasks, (_, task) => instance.time(task, 1));
  return new Guide(instance, durations, 2, new Risk(instance));
}

function allClose(actual, expected, tolerance) {
  assert.is(actual.length, expected.length);
  expected.forEach((value, index) => close(actual[index], value, tolerance, `at ${index}:`));
}

test("paths and work count the expected attempts", () => {
  const guide = serialGuide({
    processors: 2,
    failureRate: DOUBLING,
    tasks: [rigid("fork", 1), rigid("left", 2), rigid("right", 3), rigid("join", 1)],
    edges: [
      ["fork", "left"],
      ["fork", "right"],
      ["left", "join"],
      ["right", "join"],
    ],
  });
  // The expected times are 2, 8, 24 and 2.
  allClose(guide.tail, [28, 10, 26, 2]);
  allClose(guide.fastTail, [28, 10, 26, 2]);
  close(guide.totalWork, 36);
  allClose(laterWork(guide, guide.risk), [34, 2, 2, 0]);
});

test("the LP shares the machine by expected work", async () => {
  // The expected works are 2 and 8, so the tasks get 1 and 4 processors. By the stated works they would get 5/3 and 10/3.
  const instance = createInstance({
    processors: 5,
    failureRate: DOUBLING,
    tasks: [power("a", 1, 1), power("b", 2, 1)],
  });
  allClose(await new Risk(instance).fractionalDurations(), [1, 0.5], 0.01);
});

test("the less other work there is to cover its retries, the wider a task runs", () => {
  const tasks = [{ id: "a", times: [12, 8, 6, 6] }];
  const sizeAt = (failureRate, nearArea, least = 1) => {
    const guide = serialGuide({ processors: 4, failureRate, tasks });
    const hedge = new Hedge(guide, guide.risk, [0], { overrunWeight: 1, overlap: 1, nearCover: 1, farCover: 0 });
    return hedge.sizeFor(0, least, { area: nearArea, nearArea });
  };
  // Half of all attempts fail. On 1, 2 and 3 processors the work / m is 3, 4 and 4.5, and the overrun is t / 2^(cover / t).
  const even = Math.LN2 / 12;
  assert.is(sizeAt(even, 48), 1, "3.75 against 4.13 and 4.52");
  assert.is(sizeAt(even, 36), 2, "4.35 against 4.5 and 4.59");
  assert.is(sizeAt(even, 24), 3, "4.88 against 6 and 5");
  assert.is(sizeAt(even, 48, 2), 2, "it never narrows a task");
  assert.is(sizeAt(1e-9, 0), 1, "a rare failure is worth nothing, even without any cover");
});

test("work that comes after a task is no cover for it", () => {
  const guide = serialGuide({ processors: 4, failureRate: Math.LN2 / 12, tasks: [{ id: "a", times: [12, 8, 6, 6] }] });
  const sizeBefore = (work) => {
    const hedge = new Hedge(guide, guide.risk, [work], { overrunWeight: 1, overlap: 1, nearCover: 0, farCover: 1 });
    return hedge.sizeFor(0, 1, { area: 48, nearArea: 6 });
  };
  // The covers are 48, 36 and 24, as above.
  assert.equal([0, 48, 96].map(sizeBefore), [1, 2, 3]);
});

test("a failure brings all of a task's expected work back, and a success ends it", () => {
  const json = {
    processors: 1,
    failureRate: DOUBLING,
    tasks: [rigid("a", 2, 2), rigid("b", 1, 0), rigid("c", 1, 1)],
    edges: [["a", "c"]],
  };
  const rule = new AdaptiveRule(serialGuide(json), STYLES[0]);
  const simulation = new Simulation(createInstance(json));
  const areas = [];
  const nearAreas = [];
  while (!simulation.isDone) {
    simulation.step(rule.decide(simulation.event()));
    areas.push(rule.state.area);
    nearAreas.push(rule.state.nearArea);
  }
  // The expected works are 8, 2 and 2, and the attempts are a, a, a, b, c, c.
  allClose(areas, [12, 12, 12, 4, 2, 2]);
  allClose(nearAreas, [10, 10, 10, 4, 2, 2]);
  assert.is(rule.state.error, 0, "a failure says nothing against the estimates");
});

test("one long task goes before a longer chain of short ones, once it is likely to fail", async () => {
  const json = {
    processors: 1,
    tasks: [rigid("long", 4, 0), rigid("first", 2.5, 0), rigid("second", 2.5, 0)],
    edges: [["first", "second"]],
  };
  const outlineAt = async (failureRate, policy = "adaptive") =>
    outline(await simulate(createInstance({ ...json, failureRate }), policy));
  // The expected paths are 4·e^(4λ) and 5·e^(2.5λ), which are equal at λ = 0.149.
  assert.is(await outlineAt(0.14), "long@2.5x1 first@0x1 second@6.5x1");
  assert.is(await outlineAt(0.16), "long@0x1 first@4x1 second@6.5x1");
  assert.is(await outlineAt(0.16, IGNORING), "long@2.5x1 first@0x1 second@6.5x1");
});

test("it takes over a failed task that another scheduler had started, and queues it once", () => {
  const tasks = [rigid("a", 1, 1), rigid("b", 1, 1), rigid("c", 5, 0)];
  const instance = createInstance({ processors: 2, tasks });
  const rule = new AdaptiveRule(new Guide(instance, Float64Array.of(1, 1, 5)), STYLES[0]);
  const simulation = new Simulation(instance);
  rule.state.observe(simulation.event());
  const planned = [0, 1].map((task) => ({ task, processors: 1 }));
  for (const { task } of planned) rule.state.start(task, 1);
  simulation.step(planned);
  rule.state.observe(simulation.event());
  assert.equal(
    Array.from({ length: rule.state.readyCount }, () => rule.state.takeReady()),
    [2, 0, 1],
  );
});

test("its own futures fail as often as the rate says", () => {
  const instance = createInstance({ processors: 1, failureRate: DOUBLING, tasks: [rigid("a", 1), rigid("b", 2)] });
  const futures = new Risk(instance).futures(16, randomStream("test"));
  const failing = (task, often) => futures.filter(({ failures }) => failures?.[task] >= often).length;
  assert.equal([failing(0, 1), failing(0, 2), failing(0, 3), failing(1, 1), failing(1, 2)], [8, 4, 2, 12, 9]);
});

const counts = fc.array(fc.constantFrom(0, 0, 1, 2, 5), { minLength: TASKS, maxLength: TASKS });

const withCounts = (json, failures) => ({
  ...json,
  tasks: json.tasks.map((task, index) => ({ ...task, failures: failures[index] })),
});

/** With two scarce resources besides any memory. */
function withResources(json) {
  const demands = (index) => ({ gpu: index % 3, licence: { base: index % 2, perProcessor: 0.25 } });
  const tasks = json.tasks.map((task, index) => ({ ...task, resources: demands(index) }));
  return { ...json, resources: { gpu: 3, licence: 4 }, tasks };
}

/** Instances with every kind of limit and with stated failures. `exposure` is the rate times the longest time. */
const failing = (exposures) =>
  fc
    .record({
      limits: fc.subarray(["sizes", "memory", "release"]),
      times: fc.constantFrom("plain", "whole", "sparse"),
      hasResources: fc.boolean(),
      failures: counts,
      exposure: fc.constantFrom(...exposures),
    })
    .chain(({ limits, times, hasResources, failures, exposure }) =>
      limitedInstances(limits, { times, tasks: TASKS }).map((plain) => {
        const json = withCounts(hasResources ? withResources(plain) : plain, failures);
        const longest = Math.max(...json.tasks.map((task) => task.time ?? task.times[0]));
        return { ...json, failureRate: exposure / (longest || 1) };
      }),
    );

test("it runs every attempt, with or without a rate, under noise, limits and several resources", () =>
  forAll(fc.tuple(failing([0, 1e-9, 0.3, 2]), fc.constantFrom(0, 0.4)), 120, async ([json, noise]) => {
    const { tasks } = await simulate(createInstance(json), "adaptive", { noise });
    assert.equal(
      tasks.map(({ attempts }) => attempts?.length ?? 1),
      json.tasks.map(({ failures }) => failures + 1),
    );
  }));

test("until an attempt fails, its decisions are those of a run without failures", () =>
  forAll(failing([0.3, 2]), 60, async (json) => {
    const real = await simulate(createInstance(json), "adaptive");
    const lucky = await simulate(createInstance(withCounts(json, new Array(TASKS).fill(0))), "adaptive");
    const firstFailure = Math.min(...real.tasks.map(({ attempts }) => attempts?.[0].finish ?? Infinity));
    const early = ({ tasks }) => outline({ tasks: tasks.filter(({ start }) => start < firstFailure) });
    assert.is(early(real), early(lucky));
  }));

test("told to ignore the rate, it acts as it does at a rate too small to matter", () =>
  forAll(failing([0.3, 2]), 60, async (json) => {
    const ignoring = await simulate(createInstance(json), IGNORING);
    const tiny = await simulate(createInstance({ ...json, failureRate: 1e-30 * json.failureRate }), "adaptive");
    assert.equal(ignoring.tasks, tiny.tasks);
  }));

test("its futures keep to a number of failures, and share them as the rate does", () => {
  const instance = createInstance({ processors: 1, failureRate: DOUBLING, tasks: [rigid("a", 18), rigid("b", 20)] });
  const futures = new Risk(instance).futures(200, randomStream("test"), 1000);
  const meanFailures = (task) => mean(futures.map(({ failures }) => failures?.[task] ?? 0));
  allClose([meanFailures(0), meanFailures(1)], [200, 800], 0.05);
});

test("it plans for a task whose stated failures are far fewer than the rate would give", async () => {
  for (const [failureRate, times] of [
    [1, [16, 9]],
    [1, [30, 16]],
    [1, [800, 500]],
    [1e308, [800, 500]],
  ]) {
    const tasks = [{ id: "a", times, failures: 1 }, rigid("b", 1, 0)];
    for (const policy of ["adaptive", "refined"]) {
      const { makespan } = await simulate(createInstance({ processors: 4, failureRate, tasks }), policy);
      assert.is(makespan, 2 * times[1], `${policy} at the rate ${failureRate}`);
    }
  }
});

test("planning rehearses few attempts, even where a million are expected", async () => {
  const instance = createInstance({ processors: 1, failureRate: DOUBLING, tasks: [rigid("a", 20)] });
  const risk = new Risk(instance);
  let rehearsed = 0;
  // The hedge asks this once for each attempt of a rigid task.
  risk.chanceOfFailing = () => {
    rehearsed++;
    return 1;
  };
  await waryRule(risk, 0);
  assert.ok(rehearsed > 0 && rehearsed < 2 ** 19, `${rehearsed}`);
});

test("no ratio moves with the unit of time", () =>
  forAll(
    fc.tuple(failing([1e-9, 0.3, 2]), fc.constantFrom(0.1, 1 / 3600, 7.3, 1e12 / 7)),
    Number(process.env.ALLOT_CASES ?? 80),
    async ([json, unit]) => {
      const scaled = { ...inUnit(json, unit), failureRate: json.failureRate / unit };
      const plain = await simulate(createInstance(json), "adaptive");
      close((await simulate(createInstance(scaled), "adaptive")).ratio, plain.ratio, 1e-8);
    },
  ));

test("the higher the rate, the wider independent jobs run", async () => {
  const workload = { graph: { type: "independent", tasks: 60 }, law: { type: "amdahl", s: 0.002 } };
  for (const seed of [1, 2, 3]) {
    const json = withCounts(drawn(workload, 600, seed), new Array(60).fill(0));
    const meanSize = async (failureRate, policy) => {
      const { tasks } = await simulate(createInstance({ ...json, failureRate }), policy);
      return tasks.reduce((total, { processors }) => total + processors, 0) / tasks.length;
    };
    const sizes = [await meanSize(1e-3, IGNORING), await meanSize(1e-3, "adaptive"), await meanSize(1e-2, "adaptive")];
    assert.ok(sizes[0] < sizes[1] && sizes[1] < sizes[2], `${sizes}`);
  }
});

test("where thousands of tasks run side by side, it does not waste work on guarding each", async () => {
  let excess = 0;
  for (const seed of [0, 1, 2]) {
    const json = drawn({ graph: { type: "independent", tasks: 3000 } }, 1500, seed);
    const instance = createInstance({ ...json, failureRate: 0.004 });
    excess += (await simulate(instance, "adaptive")).ratio - (await simulate(instance, IGNORING)).ratio;
  }
  // With the hedge at its full weight, each ratio would be about 0.17 above that of ignoring the rate.
  assert.ok(excess < 0.15, `${excess}`);
});

/** The mean ratios of a shipped scenario on a seed of the tests' own, by policy and then by workload. */
async function meansOf(name, changes) {
  const policies = ["adaptive", { type: "adaptive", name: "ignoring", rate: "ignore" }, "lpa"];
  const scenario = { ...JSON.parse(read(ROOT, `scenarios/${name}.json`)), seed: "test", policies, ...changes };
  const { summary } = await runStudy(scenario, { out: scratch(), jobs: 1, onWarning: () => {} });
  const of = (name) => summary.filter(({ policy }) => policy === name).map(({ mean }) => mean);
  return { adaptive: of("adaptive"), ignoring: of("ignoring"), lpa: of("lpa") };
}

test("on the published settings it stays within 1.03, 1.06 and 1.12 times the bound", async () => {
  const { adaptive } = await meansOf("failures", { replicates: 10 });
  [1.03, 1.06, 1.12].forEach((target, law) => assert.ok(adaptive[law] <= target, `${adaptive}`));
});

test("on graphs the rate helps it, and a tiny rate is worth nothing", async () => {
  const likely = await meansOf("failure-graphs", { replicates: 2, processors: 64, failureRate: 0.005 });
  assert.ok(mean(likely.adaptive) < 0.99 * Math.min(mean(likely.ignoring), mean(likely.lpa)), JSON.stringify(likely));
  const rare = await meansOf("failure-graphs", { replicates: 2, processors: 64, failureRate: 1e-12 });
  close(mean(rare.adaptive), mean(rare.ignoring), 0.001);
});

test.run();
