// A program learns all that a module does, and no more.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createInstance, listSchedule, simulate } from "#dist/index";
import { closePrograms } from "#dist/policies/outside/conversation";
import { programPolicy } from "#dist/policies/outside/program";
import { read, refuses, scratch } from "../support/helpers.js";

test.after(closePrograms);

const JSON_OF_INSTANCE = {
  processors: 6,
  memory: 100,
  resources: { gpu: 2 },
  resizeCost: 0.25,
  failureRate: 0.001,
  tasks: [
    { id: "last", time: 7, law: { type: "amdahl", s: 0.2 }, sizes: { min: 2, multipleOf: 2 }, data: null },
    { id: "first", time: 9, law: { type: "power", d: 0.6 }, kind: "k", label: "L", failures: 1, data: { job: ["a"] } },
    { id: "table", times: [5, 3], release: 2, memory: { base: 10, perProcessor: 20 }, resources: { gpu: 1, tpu: 3 } },
    { id: "instant", time: 0, law: { type: "roofline", limit: 2 }, data: 0 },
    { id: "measured", times: { 1: 8, 4: 3 }, between: "interpolate", sizes: [1, 3, 4] },
  ],
  edges: [
    ["first", "instant"],
    ["instant", "last"],
    ["table", "last"],
  ],
};
/** A demand for what the machine has no limit on is remarked on, and still sent. */
const QUIET = { onWarning() {} };
const INSTANCE = createInstance(JSON_OF_INSTANCE, QUIET);
const RESOURCES = ["memory", "gpu", "tpu", "none"];
const SIZES = [1, 2, 3, 4, 5, 6];

/** It logs each message, and gives the answers in `options.say` in turn. After those it runs one task at a time. */
const WITNESS = `const fs = require("fs");
  let say, waiting, tasks;
  require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
    fs.appendFileSync("heard", line + "\\n");
    const message = JSON.parse(line);
    if (message.type === "plan") [say, waiting, tasks] = [message.options.say, [], [...message.tasks]];
    if (message.type === "event") {
      for (const task of message.tasks ?? []) tasks[task.task] = task;
      waiting.push(...message.ready);
    }
    const isIdle = (message.free ?? 6) === 6;
    const smallest = ({ sizes = [1] }) => sizes.min ?? sizes[0];
    const start = () => waiting.splice(0, +isIdle).map((task) => ({ task, processors: smallest(tasks[task]) }));
    console.log(JSON.stringify(say.shift() ?? { start: start() }));
  });`;

async function asProgram(say, { compact, instance = INSTANCE, ...options } = {}) {
  const cwd = scratch({ "witness.cjs": WITNESS });
  const policy = programPolicy("witness", { command: [process.execPath, "witness.cjs"], cwd, compact }, { say });
  const result = await simulate(instance, policy, options);
  const lines = read(join(cwd, "heard")).trim().split("\n");
  const heard = lines.map((line) => JSON.parse(line));
  const ofType = (type) => heard.filter((message) => message.type === type);
  return { result, lines, plan: heard[0], events: ofType("event"), values: ofType("answer").map(({ value }) => value) };
}

/** The witness as a module. */
async function asModule(options, whilePlanning = () => {}) {
  const seen = { events: [] };
  const waiting = [];
  async function plan(view, tools) {
    Object.assign(seen, { view, tools, values: await whilePlanning(tools) });
    return {
      decide(event) {
        seen.events.push(event);
        waiting.push(...event.ready);
        const chosen = waiting.splice(0, event.free === view.processors ? 1 : 0);
        return chosen.map((task) => ({ task, processors: view.sizes(task)[0] }));
      },
    };
  }
  await simulate(INSTANCE, { name: "witness", plan }, options);
  return seen;
}

function membersOf(object) {
  const names = new Set();
  for (let level = object; level !== Object.prototype; level = Object.getPrototypeOf(level)) {
    for (const name of Object.getOwnPropertyNames(level)) names.add(name);
  }
  names.delete("constructor");
  return [...names].sort();
}

const demandIn = (task, name) => (name === "memory" ? task.memory : task.resources?.[name]) ?? SIZES.map(() => 0);
const withMemory = (amounts, memory) => ({ ...(memory !== undefined && { memory }), ...amounts });

/** For each member of a view: what it gives a module, and where a program finds that. */
const OF_MACHINE = {
  processors: (plan) => plan.processors,
  memoryLimit: (plan) => plan.memory,
  resources: (plan) => withMemory(plan.resources, plan.memory),
  resizeCost: (plan) => plan.resizeCost,
  failureRate: (plan) => plan.failureRate,
};
const OF_TASK = {
  ids: [(view, j) => view.ids[j], (task) => task.id],
  kinds: [(view, j) => view.kinds[j], (task) => task.kind],
  labels: [(view, j) => view.labels[j], (task) => task.label],
  data: [(view, j) => view.data(j), (task) => task.data],
  time: [(view, j) => SIZES.map((l) => view.time(j, l)), (task) => task.times],
  sizes: [(view, j) => view.sizes(j), (task) => task.sizes ?? SIZES],
  release: [(view, j) => view.release(j), (task) => task.release ?? 0],
  memory: [(view, j) => SIZES.map((l) => view.memory(j, l)), (task) => demandIn(task, "memory")],
  demand: [
    (view, j) => RESOURCES.map((name) => SIZES.map((l) => view.demand(j, l, name))),
    (task) => RESOURCES.map((name) => demandIn(task, name)),
  ],
  fastestSize: [
    (view, j) => view.fastestSize(j),
    ({ sizes = SIZES, times }) => sizes.reduce((best, l) => (times[l - 1] < times[best - 1] ? l : best)),
  ],
};
const OF_WHOLE = {
  size: [(view) => view.size, (plan) => plan.tasks.length],
  graph: [({ graph }) => [[...graph.edges()], [...graph.order]], (plan) => [plan.edges, plan.order]],
  // The laws are all that it tells and the other members do not.
  toJSON: [(view) => view.toJSON().tasks.map(({ law }) => law), (plan) => plan.tasks.map(({ law }) => law)],
};
/** All of these but `order` follow from the edges. */
const OF_GRAPH = "copy edgeCount edges inDegrees incoming order outgoing predecessors reversed size successors";
const OF_EVENT = {
  time: (event) => event.time,
  free: (event) => event.free,
  freeMemory: (event) => event.freeMemory,
  freeResources: (event) => withMemory(event.freeResources, event.freeMemory),
  ready: (event) => event.ready,
  finished: (event) => event.finished,
  failed: (event) => event.failed,
};
const TOOLS_IN_PLAN = ["noise", "seed"];
const TOOLS_TO_ASK_FOR = ["fractionalDurations", "lowerBound", "random"];
/** The one tells a policy nothing, and the other is `lowerBound` for our own policies. */
const OTHER_TOOLS = ["progress", "boundSinceOrigin"];

for (const knowledge of ["all", "ready"]) {
  test(`with the knowledge "${knowledge}", a program is told whatever a module can ask`, async () => {
    const options = { knowledge, noise: 0.3, seed: "s" };
    const { view, tools, events } = await asModule(options);
    const program = await asProgram([{ online: true }], options);
    const { plan } = program;

    const remedy = "a module has gained something: send it to programs too, and list it here";
    assert.equal(membersOf(view), Object.keys({ ...OF_MACHINE, ...OF_TASK, ...OF_WHOLE }).sort(), remedy);
    assert.equal(membersOf(view.graph), OF_GRAPH.split(" "), remedy);
    assert.equal(membersOf(tools), [...TOOLS_IN_PLAN, ...TOOLS_TO_ASK_FOR, ...OTHER_TOOLS].sort(), remedy);
    assert.equal(membersOf(events[0]), Object.keys(OF_EVENT).sort(), remedy);

    for (const [name, find] of Object.entries(OF_MACHINE)) assert.equal(find(plan), view[name], name);
    for (const name of TOOLS_IN_PLAN) assert.is(plan[name], tools[name], name);
    assert.is(plan.noise, 0.3);
    const tasks = [...plan.tasks];
    for (const task of program.events.flatMap((event) => event.tasks ?? [])) tasks[task.task] = task;
    for (const [name, [ask, find]] of Object.entries(OF_TASK)) {
      for (const j of INSTANCE.ids.keys()) assert.equal(find(tasks[j]), ask(view, j), `${name} of task ${j}`);
    }
    if (knowledge === "all") {
      for (const [name, [ask, find]] of Object.entries(OF_WHOLE)) assert.equal(find(plan), ask(view), name);
    } else {
      for (const j of INSTANCE.ids.keys()) assert.equal(tasks[j].predecessors, [...view.graph.predecessors(j)]);
    }
    for (const [name, find] of Object.entries(OF_EVENT)) {
      assert.equal(
        program.events.map(find),
        events.map((event) => event[name]),
        name,
      );
    }
  });
}

test("a program is told neither the real times nor how often a task will fail", async () => {
  const { plan, result } = await asProgram([{ online: true }], { noise: 0.5, seed: "s", compact: true });
  assert.equal([plan.tasks[1].time, plan.tasks[2].times[0]], [9, 5]);
  assert.not(plan.tasks.some((task) => "failures" in task));
  assert.is(result.tasks[1].attempts.length, 2);
});

test("a program that cannot see ahead hears the same of two instances, until they differ", async () => {
  const tasks = JSON_OF_INSTANCE.tasks.with(0, { id: "last", times: [70], data: "hidden" });
  const other = createInstance({ ...JSON_OF_INSTANCE, tasks }, QUIET);
  for (const compact of [false, true]) {
    const ours = await asProgram([{ online: true }], { knowledge: "ready", compact });
    const theirs = await asProgram([{ online: true }], { knowledge: "ready", compact, instance: other });
    const revealing = 1 + ours.events.findIndex(({ ready }) => ready.includes(0));
    assert.ok(revealing > 3);
    assert.equal(theirs.lines.slice(0, revealing), ours.lines.slice(0, revealing));
    assert.match(theirs.lines[revealing], "hidden");
  }
});

test("a program's questions get a module's answers", async () => {
  const shapes = [{}, { curve: "relaxed" }, { cap: 2 }, { workWeight: 30 }];
  const { values } = await asModule({}, async ({ fractionalDurations, lowerBound, random }) => {
    const durations = await Promise.all(shapes.map(async (shape) => [...(await fractionalDurations(shape))]));
    return [...durations, await lowerBound(), [random()], [random(), random()]];
  });
  assert.ok(new Set(values.slice(0, shapes.length).map(String)).size >= 3);
  const program = await asProgram([
    ...shapes.map((shape) => ({ ask: "fractionalDurations", ...shape })),
    { ask: "lowerBound" },
    { ask: "random" },
    { online: true },
    // This one comes in answer to the first event.
    { ask: "random", count: 2 },
  ]);
  assert.equal(program.values, values);
});

test("a program that cannot see ahead may draw, and may not ask for the LP", async () => {
  const options = { knowledge: "ready" };
  const { values } = await asModule(options, ({ random }) => [[random()]]);
  assert.equal((await asProgram([{ ask: "random" }, { online: true }], options)).values, values);
  for (const say of [[{ ask: "lowerBound" }], [{ online: true }, { ask: "fractionalDurations" }]]) {
    await refuses(() => asProgram(say, options), /ask: that needs the whole graph/, "PolicyError");
  }
});

test("a program may name a priority rule and claim a guarantee, to which it is held", async () => {
  const tasks = [1, 2, 3].map((time) => ({ id: `t${time}`, times: [time] }));
  const instance = createInstance({ processors: 2, tasks });
  const allotment = [1, 1, 1];
  const { result } = await asProgram([{ allotment, priority: "arrival", guarantee: 1.5 }], { instance });
  assert.equal([result.makespan, result.guarantee], [4, 1.5]);
  const module = { name: "m", plan: (view) => listSchedule(view, allotment, "arrival") };
  assert.equal(result.tasks, (await simulate(instance, module)).tasks);
  const plain = await asProgram([{ allotment }], { instance });
  assert.equal([plain.result.makespan, plain.result.guarantee], [3, null]);

  const mistakes = [
    [{ allotment, priority: "arrival", guarantee: 1.2 }, /breaks its guarantee 1.2/],
    [{ allotment, priority: "arival" }, /priority: unknown priority "arival"/],
    [{ ask: "fractionalDurations", cap: 0 }, /its answer is wrong: cap: /],
    [{ ask: "lowerBound", cap: 2 }, /unknown key "cap"/],
    [{ ask: "random", count: 1e9 }, /its answer is wrong: count: /],
  ];
  for (const [answer, message] of mistakes) {
    await refuses(() => asProgram([answer], { instance }), message, "PolicyError");
  }
});

test.run();
