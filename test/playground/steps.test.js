import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkedSteps } from "#dist/playground/checked-steps";
import { momentAt } from "#dist/playground/moment";
import { MOST_ENTRIES } from "#dist/playground/pictures";
import { POLICY_TYPES } from "#dist/policies/registry";
import { createPolicy } from "allot-sim";
import restless from "../fixtures/policies/restless.mjs";
import { close, drawn } from "../support/helpers.js";
import { DIAMOND, DIAMOND_ANSWERS, recorded, scripted, start } from "../support/stepping.js";

const step = (fields) => ({ freeResources: [], ready: [], finished: [], failed: [], isCarriedOut: true, ...fields });

test("the steps of a run that was worked by hand", async () => {
  const { steps, run } = await recorded(DIAMOND, scripted(DIAMOND_ANSWERS));
  assert.is(run.makespan, 7);
  assert.equal(steps, [
    step({ time: 0, free: 4, ready: [0], chosen: [start(0, 2)] }),
    step({ time: 2, free: 4, finished: [0], ready: [1, 2], chosen: [start(1, 2)] }),
    step({ time: 5, free: 4, finished: [1], chosen: [start(2, 1)] }),
    step({ time: 6, free: 4, finished: [2], ready: [3], chosen: [start(3, 4)] }),
  ]);
  const moment = { ready: [1, 2], holding: [], states: ["done", "chosen", "ready", "waiting"] };
  assert.equal(momentAt(steps, 1, 4), moment);
});

/** Every feature that an event can show. Times are whole, so that many things happen at once. */
function eventful(seed, firstRelease) {
  const json = drawn({ graph: { type: "layered", tasks: 12 } }, 6, seed);
  const draws = fc.sample(fc.nat(1000), { seed, numRuns: json.tasks.length, unbiased: true });
  const tasks = json.tasks.map((task, index) => ({
    ...task,
    time: draws[index] % 7,
    release: firstRelease + [0, 0, 2, 9][draws[index] % 4],
    memory: 100 * (draws[index] % 5),
    resources: { gpu: draws[index] % 3 },
  }));
  return { ...json, tasks, memory: 700, resources: { gpu: 3 }, failureRate: 0.08, resizeCost: 0.05 };
}

/** What the validated schedule says of the instant of a step. It knows nothing of events. */
function bySchedule(json, { instance, schedule }, time) {
  const { task, start, finish, size, fails } = schedule.pieces;
  const at = (elapsed) => instance.clock.reading(elapsed);
  const pieces = Array.from(task, (own, piece) => ({
    task: own,
    start: at(start[piece]),
    finish: at(finish[piece]),
    size: size[piece],
    hasFailed: fails[piece] === 1,
  }));
  const ends = json.tasks.map((_, each) => Math.max(...pieces.filter((p) => p.task === each).map((p) => p.finish)));
  const tasks = json.tasks.map(({ release = 0 }, each) => {
    const own = pieces.filter((piece) => piece.task === each);
    const after = own.find((piece) => piece.start <= time && time < piece.finish)?.size ?? 0;
    if (ends[each] <= time) return { state: "done", after };
    if (release > time || instance.graph.predecessors(each).some((before) => ends[before] > time)) {
      return { state: "waiting", after };
    }
    const last = own.findLast((piece) => piece.start < time);
    if (!last || (last.hasFailed && last.finish <= time)) return { state: "ready", after };
    return last.finish >= time ? { state: "running", size: last.size, after } : { state: "paused", size: 0, after };
  });
  return { tasks, pieces };
}

const indicesWhere = (list, holds) => list.flatMap((item, index) => (holds(item) ? [index] : []));
const total = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** Adds to `seen` what the run has shown. */
function checkAgainstSchedule(json, { steps, run }, place, seen) {
  assert.equal(JSON.stringify(checkedSteps(steps, json.tasks.length)), JSON.stringify(steps.map(inOrder)), place);
  steps.forEach(({ time, free, freeResources, failed, finished, ready, isCarriedOut }, index) => {
    const where = `${place}, step ${index}`;
    const { tasks, pieces } = bySchedule(json, run, time);
    const moment = momentAt(steps, index, tasks.length);
    const holders = indicesWhere(tasks, ({ size }) => size !== undefined);
    const states = tasks.map(({ state, size = 0, after }) => (after === size ? state : "chosen"));
    assert.ok(isCarriedOut, where);
    assert.equal(moment.states, states, where);
    assert.equal(
      moment.ready.toSorted((a, b) => a - b),
      indicesWhere(tasks, ({ state }) => state === "ready"),
      where,
    );
    assert.equal(
      moment.holding.toSorted((a, b) => a.task - b.task),
      holders.map((task) => start(task, tasks[task].size)),
      where,
    );
    assert.is(free, json.processors - total(holders.map((task) => tasks[task].size)), where);
    const failures = pieces.filter((piece) => piece.hasFailed && piece.finish === time && piece.start < time);
    assert.equal(
      failed,
      failures.map(({ task }) => task).sort((a, b) => a - b),
      where,
    );
    assert.is(freeResources.length, json.resources ? 2 : 0, where);
    for (const { name, amount } of freeResources) {
      const amountOf = (owner) => (name === "memory" ? owner.memory : owner.resources[name]);
      close(amount, amountOf(json) - total(holders.map((task) => amountOf(json.tasks[task]))), 1e-9, where);
    }
    for (const state of states) seen.add(state);
    if (failed.length > 0) seen.add("failure");
    if (index > 0 && finished.length + failed.length === 0) seen.add(ready.length > 0 ? "release" : "wake-up");
  });
  const times = new Set(steps.map(({ time }) => time));
  const starts = Array.from(run.schedule.pieces.start, (time) => run.instance.clock.reading(time));
  assert.ok(
    starts.every((time) => times.has(time) || time === run.makespan),
    place,
  );
}

/** With the keys in the order that checkedSteps() gives them. */
function inOrder({ time, free, freeResources, ready, finished, failed, chosen, wakeAt, isCarriedOut }) {
  return { time, free, freeResources, ready, finished, failed, chosen, wakeAt, isCarriedOut };
}

test("under every policy, each step agrees with the validated schedule", async () => {
  const policies = Object.entries(POLICY_TYPES).map(([type, { isSlow }]) =>
    createPolicy(type, isSlow ? { steps: 200 } : {}),
  );
  const cases = [
    [drawn({ graph: { type: "series-parallel", tasks: 12 } }, 6, 1), {}],
    [drawn({ graph: { type: "independent", tasks: 9 } }, 6, 2), { noise: 0.3, seed: "a" }],
    [eventful(3, 0), { seed: "b" }],
    [eventful(4, 1000), { noise: 0.3, seed: "c" }],
    [eventful(5, 3), { knowledge: "ready", seed: "d" }],
  ];
  const seen = new Set();
  for (const policy of [...policies, restless]) {
    let runs = 0;
    for (const [index, [json, options]] of cases.entries()) {
      const outcome = await recorded(json, policy, options);
      if (outcome.error?.name === "NotApplicable") continue;
      if (outcome.error) throw outcome.error;
      checkAgainstSchedule(json, outcome, `${policy.name}, case ${index}`, seen);
      runs++;
    }
    assert.ok(runs > 0, policy.name);
  }
  assert.equal([...seen].sort().join(" "), "chosen done failure paused ready release running waiting wake-up");
});

test("a policy cannot change what is recorded of it", async () => {
  const reused = [start(0, 2)];
  const meddle = (event) => {
    event.ready.length = 0;
    event.finished.push(3);
    Object.assign(reused[0], start(1, 2));
    return reused;
  };
  const { steps } = await recorded(DIAMOND, scripted([reused, meddle, ...DIAMOND_ANSWERS.slice(2)]));
  assert.equal(steps, (await recorded(DIAMOND, scripted(DIAMOND_ANSWERS))).steps);
});

test("a run that goes wrong ends with the step at which it did, as plain data", async () => {
  const loop = { task: 1 };
  loop.processors = loop;
  const unreadable = {
    get id() {
      throw new Error("no");
    },
  };
  const thrower = () => {
    throw new Error("oops");
  };
  const answers = [
    [thrower, {}],
    [[], { chosen: [] }],
    [[start(1, 2), start(2, 3)], { chosen: [start(1, 2), start(2, 3)] }],
    [[start("b", 1.5), start(9, NaN)], { chosen: [start('"b"', 1.5), start(9, "NaN")] }],
    [[start(Symbol("s"), () => 1)], { chosen: [start("Symbol(s)", "a function")] }],
    [[start(1n, undefined)], { chosen: [start("1n", "undefined")] }],
    [[loop], { chosen: [start(1, "{ task: 1, processors: { task: 1, processors: { … } } }")] }],
    [undefined, { malformed: "undefined" }],
    [Promise.resolve([]), { malformed: "a Promise" }],
    [start(1, 2), { malformed: "{ task: 1, processors: 2 }" }],
    [[{ id: "b", processors: 2 }], { malformed: '[{ id: "b", processors: 2 }]' }],
    [new Array(1e6).fill(1), { malformed: "[1, 1, 1, 1, …]" }],
    [unreadable, { malformed: "a value that cannot be read" }],
  ];
  for (const [answer, expected] of answers) {
    const { steps, error } = await recorded(DIAMOND, scripted([DIAMOND_ANSWERS[0], answer]));
    assert.is(error.name, "PolicyError");
    const last = step({ time: 2, free: 4, finished: [0], ready: [1, 2], isCarriedOut: false, ...expected });
    assert.equal(structuredClone(steps).slice(1), [last]);
    assert.equal(momentAt(steps, 1, 4).states, ["done", "ready", "ready", "waiting"]);
  }
});

test("the present event is known before the policy is asked", async () => {
  const order = [];
  const answers = DIAMOND_ANSWERS.map((answer) => ({ time }) => {
    order.push(`decide ${time}`);
    return answer;
  });
  await recorded(DIAMOND, scripted(answers), { onAsk: (steps) => order.push(`ask ${steps.at(-1).time}`) });
  assert.equal(order.join(", "), "ask 0, decide 0, ask 2, decide 2, ask 5, decide 5, ask 6, decide 6");
});

test("of a very long run, the beginning and the last step are kept", async () => {
  const WAKES = 8192;
  const tasks = Array.from({ length: 30 }, (_, task) => ({ id: `t${task}`, times: [1] }));
  let events = 0;
  const plan = () => {
    let now;
    const decide = ({ time, free }) => {
      events++;
      now = time;
      return free > 0 ? [start(time, time < 29 ? 1 : 2)] : [];
    };
    return { decide, wakeAt: () => now + 1 / WAKES };
  };
  const { steps } = await recorded({ processors: 1, tasks }, { name: "sleepless", plan });
  const last = steps.at(-1);
  assert.ok(steps.length <= MOST_ENTRIES);
  assert.equal([events, steps.length + last.omitted], [29 * WAKES + 1, events]);
  assert.equal([last.time, last.chosen, last.isCarriedOut], [29, [start(29, 2)], false]);
  assert.is(momentAt(steps, steps.length - 1, 30), undefined);
});

test.run();
