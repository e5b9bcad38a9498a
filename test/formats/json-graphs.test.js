// Graphs in JSON that follow no one's schema.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { refuses } from "../support/helpers.js";
import { readText } from "../support/reading.js";

const read = (json, options) => readText("a.json", json, options);
const twoTasks = (ofFirst, ofSecond) => [
  { id: "a", duration: 4, ...ofFirst },
  { id: "b", duration: 7, ...ofSecond },
];

test("a bare list of tasks is a graph", () => {
  const yaml = "- id: a\n  duration: 4\n- id: b\n  duration: 7\n  needs: [a]\n";
  for (const { times, edges } of [
    read(twoTasks({ dependencies: [] }, { dependencies: ["a"] })),
    readText("a.yaml", yaml),
  ]) {
    assert.equal([times, edges], [{ a: 4, b: 7 }, "a>b"]);
  }
  assert.is(read(twoTasks({ parent: null, child: "b" }, { parent: "a", child: null })).total, 11);
});

test("a bare list that could be something else is refused", async () => {
  const measurements = [1, 2].map((threads) => ({ threads, time: 10 / threads }));
  const matrix = [
    [0, 1],
    [0, 0],
  ];
  for (const list of [measurements, matrix, []]) {
    await refuses(() => read(list), /a list of tasks with ids, or a list of edges/);
  }
  await refuses(() => read([{ id: "a", time: 3, law: { type: "power", d: 1 } }]), /go under a key: \{ "tasks"/);
});

test("edges alone are an untimed graph", () => {
  const links = [0, 1].map((u) => ({ u, v: u + 1, w: 3 }));
  const pairs = links.map(({ u, v }) => [`${u}`, `${v}`]);
  for (const json of [{ directed: true, n: 3, edges: links }, { graph: { arcs: pairs } }, links, pairs]) {
    const { edges, workflow, leftOut } = read(json);
    assert.equal([edges, workflow.isUntimed, leftOut], ["0>1 1>2", true, []]);
  }
  assert.equal(read({ n: 5, edges: links }).leftOut, ["2 tasks that no edge names, of the 5 tasks announced"]);
});

test("edges do not hide a slip in the rest of the file", async () => {
  const edges = [["a", "b"]];
  await refuses(() => read({ taks: [{ id: "a", time: 1 }], edges }), /did you mean "tasks"/);
  await refuses(() => read({ processors: 2, edges }), /tasks: missing/);
  await refuses(() => read({ directed: false, edges }), /undirected/);
});

test("after and before are edges", async () => {
  for (const key of ["jobs", "tasks", "nodes"]) {
    for (const ofSecond of [{ after: ["a"] }, { after: "a" }, { runAfter: ["a"] }, { wait_for: ["a"] }]) {
      assert.is(read({ [key]: twoTasks({}, ofSecond) }).edges, "a>b");
    }
    for (const ofFirst of [{ before: ["b"] }, { next: "b" }]) {
      assert.is(read({ [key]: twoTasks(ofFirst) }).edges, "a>b");
    }
  }
  await refuses(
    () => read({ jobs: twoTasks({}, { after: ["c"] }) }),
    /jobs\[1\].after: an edge names the unknown task "c"/,
  );
  assert.is(read({ jobs: twoTasks({ children: 1 }, { after: "10s" }) }).edges, "");
});

test("a key of unknown meaning that names other tasks gets a warning, whose flags work", () => {
  const json = { jobs: twoTasks({ inputs: [] }, { inputs: ["a"] }) };
  assert.match(
    read(json).warnings,
    '"inputs", which names other tasks; --columns predecessors=inputs or --columns successors=inputs',
  );
  assert.is(read(json, { columns: "predecessors=inputs" }).edges, "a>b");
  assert.is(read(json, { columns: "successors=inputs" }).edges, "b>a");
  assert.not.match(read({ jobs: twoTasks({ inputs: ["x"] }, { inputs: ["a"] }) }).warnings, "names other tasks");
});

test("ElastiSim's jobs are untimed, with sizes and releases", () => {
  const model = { application_model: "m.json", walltime: 60 };
  const jobs = [
    { type: "malleable", submit_time: 0, num_nodes_min: 2, num_nodes_max: 3, ...model },
    { type: "rigid", submit_time: 5, num_nodes: 4, ...model },
  ];
  assert.ok(read({ jobs }).workflow.isUntimed);
  const drawn = read({ jobs }, { time: 12, processors: 8 }).instance();
  assert.equal([drawn.sizes(0), drawn.sizes(1), drawn.release(1)], [[2, 3], [4], 5]);
  assert.is(read({ jobs }, { timeAttribute: "walltime", processors: 8 }).instance().time(1, 4), 60);
});

test("a unit in the name of the times counts in every graph and document", () => {
  const inMinutes = { runtime_min: 2 };
  const chosen = { timeAttribute: "runtime_min" };
  for (const [name, content, options] of [
    ["a.json", { nodes: [{ id: "a", ...inMinutes }] }],
    ["a.dot", "digraph { a [runtime_min=2] }"],
    ["a.tgff", "@GRAPH 0 {\nTASK a TYPE 0\n}\n@PE 0 {\n# type exec_time_min\n0 2\n}"],
    ["a.json", { workflow: { tasks: [{ name: "a", runtime: 1, ...inMinutes }] } }, chosen],
    ["a.json", { pegasus: "5.0", jobs: [{ id: "a", profiles: { pegasus: inMinutes } }] }, chosen],
    ["a.json", { jobs: [{ id: "a", res: 1, profile: "p", ...inMinutes }], profiles: { p: {} } }, chosen],
  ]) {
    const { times, warnings } = readText(name, content, options);
    assert.equal(times, { a: 120 }, JSON.stringify(content));
    assert.match(warnings, "from minutes to seconds");
  }
  const released = read({ nodes: [{ id: "a", duration_s: 3, arrival_ms: 500 }] }, { processors: 1 }).instance();
  assert.is(released.release(0), 0.5);
});

test('a lone number after "after" is an edge only on request, and gets a warning', () => {
  const text = '{"jobs": [{"id": 1, "time": 4}, {"id": 2, "time": 7, "after": 1}]}';
  assert.match(readText("f.json", text).warnings, "--columns predecessors=after");
  assert.is(readText("f.json", text, { columns: "predecessors=after" }).edges, "1>2");
});

test('"after" does not turn Allot\'s own JSON into a graph without its machine or laws', async () => {
  const tasks = [
    { id: "a", time: 8 },
    { id: "b", time: 4, after: ["a"] },
  ];
  const read = (json) => readText("f.json", JSON.stringify(json));
  assert.is(read({ tasks }).edges, "a>b");
  await refuses(() => read({ memory: 64, tasks }), /unknown key "after"/);
  await refuses(
    () => read({ tasks: [...tasks, { id: "c", time: 1, law: { type: "amdahl", s: 1 } }] }),
    /unknown key "after"/,
  );
});

test.run();
