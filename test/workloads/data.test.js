// A task's own data, in instances and in workloads; toJSON(); and the exponential draw.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createInstance, generate, readInstance, runStudy, simulate, listSchedule } from "#dist/index";
import { streamInstance } from "#dist/formats/instance-stream";
import { parseValueText } from "#dist/formats/text/shorthand";
import { forAll, limitedInstances } from "../support/arbitraries.js";
import { allotOk, close, power, readCsv, refuses, scratch } from "../support/helpers.js";
import { edit } from "../support/studies.js";

const quiet = { onWarning() {} };
const all = (instance, valueOf) => instance.ids.map((_, task) => valueOf(task));
const dataOf = (instance) => all(instance, (task) => instance.data(task));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const jobs = (tasks, more) => generate({ graph: { type: "independent", tasks }, processors: 4, ...more });

const VALUES = [{ job: "é", tags: [1, [true, false]], none: null, time: 5 }, null, 0, "", undefined];
const WITH_DATA = { processors: 2, tasks: VALUES.map((data, index) => ({ ...power(`t${index}`, 2, 0.5), data })) };

async function rowsOf(dir, scenario, options) {
  const out = join(dir, "out");
  const whole = { processors: 4, policies: ["greedy"], ...scenario };
  await runStudy(whole, { baseDir: dir, out, jobs: 1, ...quiet, ...options });
  return readCsv(out, "runs.csv");
}

test("both readers give each task its data, and pass over $schema", () => {
  const awkward = JSON.parse('{ "__proto__": { "a": 1 }, "constructor": 2 }');
  const json = { $schema: "./instance.schema.json", ...WITH_DATA };
  const text = Buffer.from(JSON.stringify(json)).toString("latin1");
  assert.equal(streamInstance((position) => text.slice(position)).taskData, VALUES);
  const dir = scratch({ "a.json": { ...json, tasks: [...json.tasks, { ...power("x", 1, 1), data: awkward }] } });
  const instance = readInstance(join(dir, "a.json"), { onWarning: assert.unreachable });
  assert.is(JSON.stringify(dataOf(instance)), JSON.stringify([...VALUES, awkward]));
  assert.is(instance.data(4), undefined);
});

test("data cannot change an instance, and must be JSON", async () => {
  const withData = (data) => createInstance({ processors: 1, tasks: [{ ...power("a", 1, 1), data }] });
  const mine = { list: [1] };
  const instance = withData(mine);
  mine.list.push(2);
  instance.toJSON().tasks[0].data.list.push(3);
  assert.throws(() => instance.data(0).list.push(4), /not extensible/);
  assert.equal(instance.data(0), { list: [1] });

  await refuses(() => withData({ at: [new Date(0)] }), /tasks\[0\] \("a"\).data.at\[0\]: expected JSON .* class Date/);
  for (const bad of [NaN, 1n, () => 1, [undefined], new Map()]) await refuses(() => withData(bad), /expected JSON/);
  const nested = (depth) => (depth === 0 ? 1 : [nested(depth - 1)]);
  assert.equal(withData(nested(64)).data(0), nested(64));
  await refuses(() => withData(nested(65)), /65 levels of nesting in data is past the limit of 64/);
  mine.self = mine;
  await refuses(() => withData(mine), /levels of nesting/);
  await refuses(() => jobs(1, { kinds: { a: { data: [mine] } } }), /kinds.a.data: 65 levels/);
});

test("createInstance() reads toJSON() back unchanged", () => {
  const extras = [
    { id: "sparse", times: { 2: 9, 5: 4 }, between: "interpolate", kind: "k", label: "L", data: [null] },
    { id: "fitted", times: { 1: 9, 2: 5, 8: 3 }, between: "fit", data: { a: { b: 1 } } },
    { id: "only", times: { 1: 9, 4: 3 }, between: "only" },
    { id: "formula", time: 3, law: { type: "formula", expression: "a+1/l", parameters: { a: 2 } } },
  ];
  const facts = (instance) => [
    [instance.ids, instance.kinds, instance.labels, [...instance.graph.edges()]],
    [instance.processors, instance.resources, instance.resizeCost, instance.failureRate],
    all(instance, (task) => [
      instance.release(task),
      instance.data(task),
      instance.sizes(task).map((size) => {
        const demands = Object.keys(instance.resources).map((name) => instance.demand(task, size, name));
        return [size, instance.time(task, size), demands];
      }),
    ]),
  ];
  return forAll(limitedInstances(["sizes", "release", "memory", "resources", "failures"]), 60, (given) => {
    const json = { ...given, resizeCost: 0.5, failureRate: 1e-99, tasks: [...given.tasks, ...extras] };
    const instance = createInstance(json, quiet);
    const written = instance.toJSON();
    const again = createInstance(written, quiet);
    assert.equal(facts(again), facts(instance));
    assert.equal(again.toJSON(), written);
    assert.equal(JSON.parse(JSON.stringify(instance)), written);
    const failuresIn = ({ tasks }) => tasks.map(({ failures }) => failures);
    assert.equal(failuresIn(written), failuresIn(json));
  });
});

test("a policy gets the data, but neither the failures nor the real times", async () => {
  const task = { ...power("a", 2, 0.5), release: 1000, data: { weight: 3 } };
  const instance = createInstance({ processors: 1, failureRate: 0.1, tasks: [{ ...task, failures: 2 }] });
  let seen;
  const plan = (view) => {
    seen = view.toJSON();
    return listSchedule(view, [1]);
  };
  await simulate(instance, { name: "spy", plan }, { noise: 0.5 });
  assert.equal(seen, { version: 1, processors: 1, failureRate: 0.1, tasks: [task], edges: [] });
});

test("a policy that cannot see ahead gets the data of ready tasks alone", async () => {
  const tasks = ["now", "later"].map((id) => ({ ...power(id, 1, 1), data: `data of ${id}` }));
  const instance = createInstance({ processors: 1, tasks, edges: [["now", "later"]] });
  function asking(ask) {
    const plan = (view) => ({
      decide({ ready }) {
        for (const task of ready) ask(view, task);
        return ready.map((task) => ({ task, processors: 1 }));
      },
    });
    return simulate(instance, { name: "spy", plan }, { knowledge: "ready" });
  }
  const seen = [];
  await asking((view, task) => seen.push(view.data(task), JSON.stringify(view).includes("later")));
  assert.equal(seen, ["data of now", false, "data of later", false]);
  await refuses(() => asking((view) => view.data(1)), /asked about task 1/, "PolicyError");
  await refuses(() => asking((view) => view.toJSON()), /asked for the whole instance/, "PolicyError");
});

test("editing a file's data makes its rows stale, and changes none of them", async () => {
  const tasks = [1, 2, 3, 4, 5, 6].map((time) => ({ id: `t${time}`, time, data: time === 1 ? "old" : undefined }));
  const dir = scratch({ "a.json": { tasks } });
  const scenario = {
    noise: 0.3,
    failureRate: 0.1,
    policies: [{ type: "greedy", ties: "random" }],
    workloads: [{ file: "a.json", law: { type: "power", d: { uniform: [0, 1] } } }],
  };
  const before = await rowsOf(dir, scenario);
  edit(dir, "a.json", '"old"', "null");
  await refuses(() => rowsOf(dir, scenario), /the file a.json has changed/);
  assert.equal(await rowsOf(dir, scenario, { update: true }), before);
  allotOk(dir, "generate", "out", "--row", 1, "--out", "row.dot");
  assert.equal(dataOf(readInstance(join(dir, "row.dot"), quiet)), [null, ...Array(5).fill(undefined)]);
});

test("drawn data changes no other draw, and nor does a further key", () => {
  const weight = { uniform: [-1, 1] };
  const common = { graph: { type: "cholesky", tiles: 3 }, release: { uniform: [0, 9] }, processors: 4 };
  const plain = generate(common);
  const one = generate({ ...common, data: { weight } });
  const more = generate({ ...common, data: { a: [weight, weight], weight }, kinds: { gemm: { data: { b: weight } } } });
  const withoutData = (instance) => JSON.stringify(instance, (key, value) => (key === "data" ? undefined : value));
  assert.is(withoutData(more), withoutData(plain));
  assert.equal(
    dataOf(more).map((data) => data.weight),
    dataOf(one).map((data) => data.weight),
  );
  const drawn = dataOf(more).flatMap(({ a, weight: own }) => [...a, own]);
  assert.is(new Set(drawn).size, 3 * plain.size);
  assert.ok(drawn.every((value) => Math.abs(value) <= 1));
  assert.ok(Object.isFrozen(more.data(0).a));
});

test("only an object with the one key of a draw is drawn", async () => {
  const kept = { list: [1, 2], sizes: [[1]], item: { product: "shoes" }, pair: { choice: [1], of: 2 }, none: {} };
  assert.equal(jobs(1, { data: kept }).data(0), kept);
  assert.equal(jobs(1, { data: [[1, 2]] }).data(0), [1, 2]);
  assert.equal([...new Set(dataOf(jobs(40, { data: { choice: ["a", "b"] } })))].sort(), ["a", "b"]);
  await refuses(() => jobs(1, { data: { a: [{ uniform: [2, 1] }] } }), /data.a\[0\].uniform\[1\]: expected/);
});

test("a task's own data goes before the workload's, and its kind's before both", async () => {
  const tasks = [
    { ...power("a", 1, 1), data: { x: "own", y: "own" }, kind: "data" },
    { ...power("b", 1, 1), data: 7 },
    power("c", 1, 1),
  ];
  const dir = scratch({ "a.json": { tasks } });
  const workload = { file: "a.json", data: { x: 0, y: 0, z: 0 }, kinds: { data: { data: { y: { choice: [5] } } } } };
  const rows = await rowsOf(dir, { replicates: 3, workloads: [workload] });
  assert.is(rows.length, 3);
  const written = JSON.parse(allotOk(dir, "generate", "out", "--row", 2));
  assert.equal(
    written.tasks.map(({ data }) => data),
    [{ x: "own", y: 5, z: 0 }, 7, { x: 0, y: 0, z: 0 }],
  );
});

test("a list in place of the whole data is an axis, on the same instances", async () => {
  const data = [1, { exponential: 2 }].map((weight) => ({ "a,b": weight, list: [1, 2] }));
  const rows = await rowsOf(scratch(), { workloads: [{ graph: { type: "chain", tasks: 3 }, data }] });
  assert.equal(
    rows.map((row) => row["data.a,b"]),
    ["1", "exponential(2)"],
  );
  assert.is.not(rows[0].instance, rows[1].instance);
  assert.equal([rows[0].seed, rows[0].instance_hash], [rows[1].seed, rows[1].instance_hash]);
});

test("an exponential draw has its mean and its tail, and keeps to its range", async () => {
  const instance = jobs(20_000, { time: parseValueText("exponential(5)", ""), memory: { exponential: "2G" } });
  const times = all(instance, (task) => instance.time(task, 1));
  close(mean(times), 5, 0.03);
  close(mean(times.map((time) => Number(time > 10))), Math.exp(-2), 0.06);
  close(mean(all(instance, (task) => instance.memory(task, 1))), 2048, 0.03);

  const { tasks } = jobs(200, {
    law: { type: "general", s: { exponential: 1 }, limit: { exponential: 2 }, c: 0 },
  }).toJSON();
  assert.is(Math.max(...tasks.map(({ law }) => law.s)), 1);
  assert.ok(tasks.every(({ law }) => Number.isInteger(law.limit) && law.limit >= 1));
  await refuses(() => jobs(1, { time: { exponential: 0 } }), /time.exponential: the mean must be above 0/);
});

test("a generator's tasks have data, and its own parameters keep their cells", async () => {
  const dir = scratch({ "g.mjs": 'export default ({ gap }) => ({ tasks: [{ id: "a", data: gap }] });' });
  const graph = { module: "./g.mjs", gap: [{ exponential: 5 }, 1] };
  const [row] = await rowsOf(dir, { workloads: [{ graph }] });
  assert.is(row["graph.gap"], '{"exponential":5}');
  assert.equal(JSON.parse(allotOk(dir, "generate", "out", "--row", 1)).tasks[0].data, { exponential: 5 });
});

test.run();
