// Nothing that a policy or a caller is handed changes an instance, or truncates a number.
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as library from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { POLICY_TYPES } from "#dist/policies/registry";
import { outline, refuses, ROOT, scratch } from "../support/helpers.js";

const { check, createInstance, createPolicy, generate, listSchedule, lowerBound, search, simulate, tightBound } =
  library;

const chain = () =>
  createInstance({
    processors: 2,
    tasks: ["a", "b", "c"].map((id) => ({ id, times: [1] })),
    edges: [
      ["a", "b"],
      ["b", "c"],
    ],
  });

const limited = () =>
  generate({
    graph: { type: "layered", tasks: 12 },
    processors: 8,
    sizes: [1, 2, 4],
    release: { uniform: [5, 50] },
    memory: { uniform: [0, 3] },
    memoryLimit: 6,
  });

const listsOf = (graph) => [
  graph.order,
  graph.successors(0),
  graph.predecessors(1),
  graph.inDegrees(),
  graph.incoming.start,
  graph.outgoing.tasks,
  graph.reversed().order,
  graph.copy().order,
];

test("no list of the graph truncates, nor any list that is made from it", () => {
  for (const list of listsOf(chain().graph)) {
    const made = [list, list.slice(), list.subarray(0, 1), list.filter(() => true), list.toSorted(), list.toReversed()];
    for (const each of made) {
      assert.is(each.map(() => 0.5)[0], 0.5);
      assert.is(each.map(() => 2 ** 40).map((value) => value + 0.25)[0], 2 ** 40 + 0.25);
      assert.is(each.slice().fill(Infinity)[0], Infinity);
    }
  }
  const { graph, ids } = chain();
  assert.equal(
    graph.order.map((task) => ids[task]),
    ["a", "b", "c"],
  );
});

test("the lists do all that a typed array does", () => {
  const { graph } = createInstance({
    processors: 1,
    tasks: Array.from({ length: 12 }, (_, id) => ({ id, times: [1] })),
  });
  assert.equal([...graph.order.subarray(9)], [9, 10, 11]);
  assert.equal([...graph.order.reverse().sort().subarray(8, 11)], [8, 9, 10]);
  assert.equal([...graph.order.map((task) => [true, false][task]).subarray(0, 3)], [1, 0, 0]);
  assert.equal([...Int32Array.from(graph.order)], [...graph.order]);
  assert.equal([graph.successors(99).length, graph.predecessors(-1).length], [0, 0]);
  assert.is(graph.order, graph.order, "reading it in a loop must not copy it each time");
});

test("a view can be cloned, spread, and put behind a proxy", () => {
  const instance = chain();
  const { graph } = structuredClone(instance);
  assert.equal(
    [[...graph.order], [...graph.outgoing.tasks], [...{ ...instance.graph }.order]],
    [
      [0, 1, 2],
      [1, 2],
      [0, 1, 2],
    ],
  );
  assert.is(new Proxy(instance, {}).time(0, 1), 1);
});

test("the textbook priority gives the schedule of the built-in one", async () => {
  const instance = generate({ graph: { type: "layered", tasks: 60 }, processors: 4, time: { uniform: [0, 1] } });
  const ones = instance.ids.map(() => 1);
  function byLevel(own) {
    const level = [];
    for (const task of own.graph.order.reverse()) {
      level[task] = own.time(task, 1) + Math.max(0, ...own.graph.successors(task).map((next) => level[next]));
    }
    return listSchedule(own, ones, level);
  }
  assert.is(
    outline(await simulate(instance, { plan: byLevel })),
    outline(await simulate(instance, { plan: (own) => listSchedule(own, ones) })),
  );
});

test("reversing the order changes neither the order nor the bound", async () => {
  const instance = chain();
  assert.equal([...instance.graph.order.reverse()], [2, 1, 0]);
  instance.graph.order.subarray(1).reverse();
  assert.equal([...instance.graph.order], [0, 1, 2]);
  assert.is((await lowerBound(instance)).value, 3);
});

/** Overwrites every number that can be reached from `value`, declared or not. */
function vandalise(value, seen = new Set()) {
  if (typeof value !== "object" || value === null || seen.has(value)) return;
  seen.add(value);
  if (ArrayBuffer.isView(value)) return void new Uint8Array(value.buffer).fill(0);
  const getters = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(value) ?? {}))
    .filter(([key, { get }]) => get && key !== "__proto__")
    .map(([key]) => key);
  for (const key of [...Reflect.ownKeys(value), ...getters]) {
    vandalise(value[key], seen);
    if (typeof value[key] === "number") Reflect.set(value, key, 0);
  }
}

test("overwriting all that was handed out changes no later answer", async () => {
  const answers = async (instance) => [
    await lowerBound(instance),
    await tightBound(instance),
    await simulate(instance, "adaptive"),
    await check(instance, await simulate(instance, "greedy")),
    instance.ids.map((_, task) => [instance.sizes(task), instance.time(task, 2), instance.release(task)]),
  ];
  const instance = limited();
  vandalise([instance, listsOf(instance.graph), await answers(instance)]);
  async function vandal(own, tools) {
    for (const [type, { isSlow }] of Object.entries(POLICY_TYPES)) {
      const planning = (async () => createPolicy(type, isSlow ? { steps: 50 } : {}).plan(own, tools))();
      vandalise(await planning.catch((error) => assert.is(error.name, "NotApplicable", error.stack)));
    }
    vandalise([own, listsOf(own.graph), await tools.fractionalDurations()]);
    return createPolicy("adaptive").plan(own, tools);
  }
  assert.is(outline(await simulate(instance, { plan: vandal })), outline(await simulate(limited(), "adaptive")));
  assert.equal(await answers(instance), await answers(limited()));
});

test("the instance that a search finds is a view too, and anything else is refused by name", async () => {
  const { instance, score } = await search({ policy: "greedy", processors: 3, steps: 100 });
  vandalise(instance);
  assert.is((await simulate(instance, "greedy")).ratio, score);
  await refuses(() => lowerBound({ tasks: [] }), /lowerBound\(\) needs an instance/);
});

test("a module may plan with another installed copy of the package", async () => {
  const dir = scratch();
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(dir, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(dir, "node_modules"));
  const other = await import(pathToFileURL(join(dir, "dist/index.js")));
  const outlineWith = async ({ listSchedule: list }) =>
    outline(await simulate(limited(), { plan: (own) => list(own, Array(12).fill(3)) }));
  assert.is(await outlineWith(other), await outlineWith(library));
  assert.is(
    outline(await simulate(limited(), other.createPolicy("greedy"))),
    outline(await simulate(limited(), "greedy")),
  );
});

test.run();
