// With the knowledge "ready", nothing that a policy can reach depends on a task that has not been reported.
import { inspect } from "node:util";
import * as allot from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { closePrograms } from "#dist/policies/outside/conversation";
import { programPolicy } from "#dist/policies/outside/program";
import { POLICY_TYPES } from "#dist/policies/registry";
import { forAll, limitedInstances } from "../support/arbitraries.js";
import { read, refuses, scratch } from "../support/helpers.js";

const { createInstance, createPolicy, listSchedule, simulate } = allot;
const READY = { knowledge: "ready" };
const QUIET = { onWarning() {} };

const ONLINE = ["greedy", "online", "online-area", "fair", "lpa", "equipartition", "snakemake", "nextflow"];

/** Two instances that are the same until `first` has succeeded, at time 4 or later. */
const PRESENT = [
  { id: "first", times: [4], resources: { gpu: 1 } },
  { id: "second", times: [3, 2] },
];
const MACHINE = { processors: 2, resources: { gpu: 2 } };
const QUIET_FUTURE = { ...MACHINE, tasks: PRESENT };
const BUSY_FUTURE = {
  ...MACHINE,
  tasks: [
    { ...PRESENT[0], failures: 2 },
    PRESENT[1],
    { id: "secret", kind: "secret", label: "secret", times: [77], resources: { gpu: 2 }, memory: 5, sizes: [2] },
    { id: "late", times: [55], release: 50 },
  ],
  edges: [["first", "secret"]],
};

const attempt = (action) => {
  try {
    return action();
  } catch (error) {
    return `threw ${error.message}`;
  }
};

/** Every value that can be reached from `root` through properties, prototypes, getters and calls. */
function explore(root, depth, path = "", found = []) {
  found.push(`${path}: ${attempt(() => inspect(root, { depth: 4, showHidden: true, showProxy: true }))}`);
  if (depth === 0 || root === null || !["object", "function"].includes(typeof root)) return found;
  const keys = new Set(["length", "0", "1", "2", "3", "4"]);
  const common = [null, Object.prototype, Function.prototype, Array.prototype];
  for (let owner = root; !common.includes(owner); owner = Object.getPrototypeOf(owner)) {
    for (const key of Reflect.ownKeys(owner)) keys.add(key);
  }
  for (const key of keys) {
    const place = `${path}.${String(key)}`;
    const value = attempt(() => root[key]);
    if (typeof value !== "function" || key === "constructor") explore(value, depth - 1, place, found);
    else {
      for (const task of [0, 1, 2, 3, 4]) {
        const result = attempt(() => value.call(root, task, 1, "gpu"));
        result?.catch?.(() => {});
        explore(result instanceof Promise ? "a promise" : result, 0, `${place}(${task})`, found);
      }
    }
  }
  return found;
}

/** What a policy that pries into everything has seen by its first decision. */
async function pried(json, options) {
  const seen = [];
  const spy = {
    async plan(view, tools) {
      const ours = await createPolicy("fair").plan(view, tools);
      explore({ view, tools, ours }, 4, "plan", seen);
      return {
        decide(event) {
          const lowered = { ...event, freeResources: { gpu: 0 } };
          explore({ view, event, starts: ours.decide(lowered) }, 4, "decide", seen);
          for (const task of [2, 3, 4]) seen.push(attempt(() => inspect(ours.decide({ ...event, ready: [task] }))));
          throw new Error("enough");
        },
      };
    },
  };
  await refuses(() => simulate(createInstance(json, QUIET), spy, options), /enough/, "PolicyError");
  return seen;
}

test("a policy that pries finds the same, whatever tasks and failures are to come", async () => {
  const seen = await pried(QUIET_FUTURE, READY);
  assert.equal(await pried(BUSY_FUTURE, READY), seen);
  assert.ok(seen.includes("decide.view.time(0): 4") && seen.includes("decide.view.ids.1: 'second'"));
  // The same prying does find the future where nothing hides it.
  assert.match((await pried(BUSY_FUTURE, {})).join(), "'secret'");
});

const QUESTIONS = [
  [(view) => view.time(2, 1), /about task 2, which has not been reported as ready/],
  [(view) => view.release(3), /about task 3/],
  [(view) => view.fastestSize(2), /about task 2/],
  [(view) => view.sizes(2), /about task 2/],
  [(view) => view.memory(2, 1), /about task 2/],
  [(view) => view.demand(2, 1, "gpu"), /about task 2/],
  [(view) => view.kinds[2], /about task 2/],
  [(view) => view.ids.map(String), /for all of instance.ids/],
  [(view) => view.size, /for the number of tasks/],
  [(view) => view.graph.successors(0), /for the successors of task 0/],
  [(view) => view.graph.predecessors(2), /about task 2/],
  [(view) => view.graph.order, /for graph.order/],
  [(view) => view.graph.edges(), /for graph.edges\(\)/],
  [(_, tools) => tools.lowerBound(), /for the LP/],
  [(_, tools) => tools.fractionalDurations(), /for the LP/],
  [(view) => listSchedule(view, [1, 1]), /for the priority longest-path/],
  [(view) => allot.startSimulation(view), /whole instance/],
  [(view) => allot.lowerBound(view), /whole instance/],
  [(view) => allot.tightBound(view), /whole instance/],
  [(view) => allot.check(view, []), /whole instance/],
  [(view) => simulate(view, "greedy"), /whole instance/],
];

test("to ask about anything hidden fails the run, even if the policy catches the error", async () => {
  const instance = createInstance(BUSY_FUTURE);
  for (const [ask, pattern] of QUESTIONS) {
    const policy = {
      async plan(view, tools) {
        const ours = await createPolicy("greedy").plan(view, tools);
        return {
          decide(event) {
            if (event.time === 0) attempt(() => ask(view, tools)?.catch?.(() => {}));
            return ours.decide(event);
          },
        };
      },
    };
    await refuses(() => simulate(instance, policy, READY), pattern, "PolicyError");
    await refuses(() => simulate(instance, policy, READY), /with the knowledge "ready"/, "PolicyError");
  }
  await refuses(() => simulate(instance, "greedy", { knowledge: "none" }), /knowledge.*"none"/);
});

test("a policy may ask all about a task that has been reported, and may use LIST", async () => {
  const instance = createInstance(BUSY_FUTURE);
  for (const priority of ["arrival", "most-work", []]) {
    const told = [];
    const policy = {
      plan(view) {
        const sizes = [];
        const list = listSchedule(view, sizes, priority);
        return {
          decide(event) {
            for (const task of event.ready) {
              sizes[task] = view.fastestSize(task);
              if (Array.isArray(priority)) priority[task] = -task;
              told.push([
                view.ids[task],
                view.kinds[task],
                view.demand(task, 1, "gpu"),
                ...view.graph.predecessors(task),
              ]);
            }
            return list.decide(event);
          },
        };
      },
    };
    assert.is((await simulate(instance, policy, READY)).makespan, 4 * 3 + 2 + 77 + 55);
    assert.equal(told.slice(-2), [
      ["secret", "secret", 2, 0],
      ["late", undefined, 0],
    ]);
  }
});

test("the online policies keep their results, and all others are not applicable", async () => {
  await forAll(limitedInstances(["sizes", "release", "resources", "failures"], { tasks: 8 }), 12, async (json) => {
    const instance = createInstance(json, QUIET);
    for (const type of Object.keys(POLICY_TYPES).filter((each) => !ONLINE.includes(each))) {
      await refuses(() => simulate(instance, type, READY), /needs the whole graph/, "NotApplicable");
    }
    const others = [createPolicy("fair", { ties: "random" }), createPolicy("min-time", { priority: "arrival" })];
    for (const policy of [...ONLINE, ...others]) {
      assert.equal(await simulate(instance, policy, READY), await simulate(instance, policy));
    }
    const byPath = createPolicy("online", { priority: "longest-path" });
    await refuses(() => simulate(instance, byPath, READY), /needs the whole graph.*priority=arrival/, "NotApplicable");
  });
});

test("an executor with counts by kind declines, whether or not a hidden task has the kind", async () => {
  for (const threads of ["secret=2", "absent=2"]) {
    const run = () => simulate(createInstance(BUSY_FUTURE), createPolicy("nextflow", { threads }), READY);
    await refuses(run, /needs the whole graph.*one count of threads/, "NotApplicable");
  }
});

/** Every piece that began before `time`, without its end. */
const begunBefore = (time, tasks) =>
  tasks.map((task) =>
    (task.segments ?? task.attempts ?? [task])
      .filter(({ start }) => start < time)
      .map((own) => [own.start, own.processors]),
  );

test("our online policies, which hold the whole instance, decide the same until another future shows", async () => {
  const instances = limitedInstances(["sizes", "release", "resources", "failures"], { tasks: 10, times: "plain" });
  const rules = ["greedy", "online", "online-area", "fair", "lpa", "min-time", "min-area"];
  const orders = ["arrival", "longest-task", "most-work", "most-processors"];
  const policies = [...ONLINE, ...rules.flatMap((type) => orders.map((priority) => createPolicy(type, { priority })))];
  await forAll(fc.tuple(instances, fc.nat()), 60, async ([json, pick]) => {
    const chosen = pick % json.tasks.length;
    const hungry = { time: 1000, law: { type: "power", d: 0.3 }, resources: json.resources };
    const extra = ["x", "y"].map((id) => ({ id, ...hungry }));
    const edges = [...json.edges, ...extra.map(({ id }) => [json.tasks[chosen].id, id])];
    const usual = createInstance(json, QUIET);
    const other = createInstance({ ...json, tasks: [...json.tasks, ...extra], edges }, QUIET);
    for (const policy of policies) {
      const { tasks } = await simulate(usual, policy, READY);
      const shows = tasks[chosen].finish;
      const changed = (await simulate(other, policy, READY)).tasks.slice(0, tasks.length);
      assert.equal(begunBefore(shows, changed), begunBefore(shows, tasks), policy.name ?? policy);
    }
  });
});

/** Runs one task at a time, and writes down all that it is sent. `first` is its answer to the plan. */
const RECORDER = `
const waiting = [];
const tasks = {};
let isBusy = false;
require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  require("fs").appendFileSync("sent.jsonl", line + "\\n");
  const message = JSON.parse(line);
  if (message.type === "plan") return console.log(JSON.stringify(message.options.first));
  for (const own of message.tasks) tasks[own.task] = own;
  waiting.push(...message.ready);
  if (message.finished.length + message.failed.length > 0) isBusy = false;
  const start = isBusy ? [] : waiting.splice(0, 1).map((task) => ({ task, processors: tasks[task].sizes?.[0] ?? 1 }));
  isBusy ||= start.length > 0;
  console.log(JSON.stringify({ start }));
});`;

async function sentTo(json, first = { online: true }) {
  const cwd = scratch({ "recorder.cjs": RECORDER });
  const policy = programPolicy("recorder", { command: [process.execPath, "recorder.cjs"], cwd }, { first });
  await simulate(createInstance(json), policy, READY);
  return read(cwd, "sent.jsonl").trim().split("\n").map(JSON.parse);
}

test("a program is sent each task once, in the event that first reports it", async () => {
  const [quiet, busy] = [await sentTo(QUIET_FUTURE), await sentTo(BUSY_FUTURE)];
  assert.equal(busy.slice(0, 2), quiet.slice(0, 2));
  const [plan, ...events] = busy;
  assert.equal(
    [plan.knowledge, plan.tasks, plan.edges, plan.resources, plan.failureRate],
    ["ready", [], [], { gpu: 2 }, 0],
  );
  assert.equal(events[0].tasks[0], {
    task: 0,
    id: "first",
    times: [4, 4],
    resources: { gpu: [1, 1] },
    predecessors: [],
  });
  assert.equal(events[4].tasks[0].predecessors, [0]);
  assert.equal(
    events.map(({ time, failed, tasks, freeResources }) => [
      time,
      failed,
      tasks.map(({ id }) => id),
      freeResources.gpu,
    ]),
    [
      [0, [], ["first", "second"], 2],
      [4, [0], [], 2],
      [7, [], [], 2],
      [11, [0], [], 2],
      [15, [], ["secret"], 2],
      [50, [], ["late"], 0],
      [92, [], [], 2],
    ],
  );
});

test("a program that cannot see ahead must answer online", async () => {
  for (const first of [{ ask: "lowerBound" }, { allotment: [1, 1] }, { schedule: [] }]) {
    await refuses(
      () => sentTo(QUIET_FUTURE, first),
      /needs the whole graph, and the knowledge is "ready"/,
      "PolicyError",
    );
  }
});

test.after(closePrograms);
test.run();
