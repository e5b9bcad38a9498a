// Files that are easy to misread, each with what it means.
import { join } from "node:path";
import { readInstance } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, refuses, scratch } from "../support/helpers.js";

const open = (text, options) =>
  readInstance(join(scratch({ input: text }), "input"), { processors: 8, onWarning() {}, ...options });

/** As "a:2 b:3 | a>b". */
function meaning(text, options) {
  const instance = open(text, options);
  const { ids, graph } = instance;
  const edges = [...graph.edges()].map(([from, to]) => `${ids[from]}>${ids[to]}`);
  return `${ids.map((id, task) => `${id}:${instance.time(task, 1)}`).join(" ")} | ${edges.join(" ")}`.trim();
}

test("the time is the attribute that says so, then an amount of work, then the only number", async () => {
  assert.is(meaning("digraph { a [Weight=2]; b [Weight=3]; a -> b [Weight=1] }"), "a:2 b:3 | a>b");
  assert.is(meaning("digraph { a [cost=9, RunTime=2, width=3] }"), "a:2 |");
  assert.is(meaning("digraph { a [effort=2, fontsize=9] }"), "a:2 |");
  assert.is(meaning('digraph { a [label="12"]; b [label="5"] }'), "a:12 b:5 |");
  await refuses(
    () => open("digraph { a [cost=9, weight=2] }"),
    /any of "cost", "weight".*--time-attribute.*--columns time=cost or/,
  );
  assert.is(meaning("digraph { a [cost=9, weight=2] }", { timeAttribute: "Weight" }), "a:2 |");
  await refuses(
    () => open("digraph { a [cost=9] }", { timeAttribute: "time" }),
    /no task has the attribute "time"; they have "cost"/,
  );
});

test("no times is never zero times", async () => {
  const files = [
    "digraph { a -> b [weight=3] }",
    '<adag><job id="a"/><job id="b"/><child ref="b"><parent ref="a"/></child></adag>',
    '{"workflow": {"tasks": [{"name": "a"}, {"name": "b", "parents": ["a"]}]}}',
    '{"tasks": [{"id": "a"}, {"id": "b"}], "edges": [["a", "b"]]}',
    "source,target\na,b",
  ];
  for (const text of files) {
    await refuses(() => open(text), /no task has a time.*--time,.*--time-attribute/);
    assert.is(meaning(text, { time: 5 }), "a:5 b:5 | a>b");
  }
  const drawn = (seed) => meaning(files[0], { time: { uniform: [1, 9] }, seed });
  assert.ok(drawn("1") === drawn("1") && drawn("1") !== drawn("2"));
  const dir = scratch({ "g.dot": files[0], "s.json": { processors: 2, workloads: [{ file: "g.dot" }] } });
  const { tasks, totalTime, timed } = JSON.parse(allotOk(dir, "inspect", "g.dot", "--json"));
  assert.equal([tasks, totalTime, timed], [2, null, false]);
  for (const args of [
    ["solve", "g.dot", "-m", 2],
    ["bound", "g.dot", "-m", 2],
    ["run", "s.json"],
  ]) {
    assert.is(allot(dir, ...args).status, 2);
  }
});

test("a header names the sizes, and gives the direction of edges", () => {
  for (const text of [
    "id,1,2,4,8\na,8,4.5,3,2",
    "id,p1,p2,p4,p8\na,8,4.5,3,2",
    "task,cores,time\na,8,2\na,1,7\na,1,9\na,2,4.5\na,4,3",
  ]) {
    const instance = open(text);
    assert.equal(
      [instance.size, ...[1, 2, 3, 4, 7, 8].map((size) => instance.time(0, size))],
      [1, 8, 4.5, 4.5, 3, 3, 2],
      text,
    );
  }
  for (const header of ["task,depends_on", "task,predecessor", "id,parent", "child,parent"]) {
    assert.match(meaning(`${header}\nb,a`, { time: 1 }), /\| a>b$/);
  }
  for (const header of ["source,target", "parent,child", "From;To"]) {
    assert.match(meaning(`${header}\na${header.match(/[,;]/)}b`, { time: 1 }), /\| a>b$/);
  }
});

test("a table is read as what it is, or the doubt is named", async () => {
  assert.is(meaning("id,time\na,2\nb,3"), "a:2 b:3 |");
  assert.is(meaning("id,,time\na,,2\nb,,3"), "a:2 b:3 |");
  assert.is(meaning("id,duration,pred1,pred2\n1,5,,\n2,6,1,\n3,7,1,2"), "1:5 2:6 3:7 | 1>2 1>3 2>3");
  assert.is(meaning("Plan\n\nid,duration,predecessors\na,5,na\nb,6,-\nc,7,a,b"), "a:5 b:6 c:7 | a>c b>c");
  assert.is(meaning("id,time,pred\n3,4,5\n4,2,3\n5,1"), "3:4 4:2 5:1 | 5>3 3>4");
  assert.is(meaning(",a,b\na,0,12\nb,0,0", { time: 1 }), "a:1 b:1 | a>b");
  assert.is(meaning("```\n,A,B\na,0.0e+00,1\nb,0,0\n```", { time: 1 }), "a:1 b:1 | a>b");
  await refuses(() => open(",t1,t2,t3\nt1,0,1,1\nt2,0,0,1\nt3,0,0,0\nSum,0,1,2"), /times or a matrix/);
  for (const text of ["1,2\n1,3\n2,3", "a,b\nb,c", "0,1,1\n0,0,1\n0,0,0", "a,1,9\na,2,5"]) {
    await refuses(() => open(text), /without a header this could be/);
  }
  await refuses(
    () => open("app,n,threads,time\na,10,1,5\na,20,1,9\na,10,2,3\na,20,2,5"),
    /could be a repeat of line 2 or another task.*"n"/,
  );
});

test("DOT is read as Graphviz reads it", () => {
  assert.is(meaning('digraph { a [size=2e9, alpha=""] }'), "a:2 |");
  const twice = "digraph { node [time=1]; subgraph s { a } subgraph s { b } subgraph s {} -> c }";
  assert.is(meaning(twice), "a:1 b:1 c:1 | a>c b>c");
});

test("DAX is read as Pegasus reads it", () => {
  const dax = `<adag><executable name="x"><profile namespace="pegasus" key="runtime">7</profile></executable>
    <job id="a" name="x"><profile namespace="env" key="CORES">4</profile></job>
    <job id="b" name="x"><profile namespace="pegasus" key="runtime"><![CDATA[3]]></profile></job></adag>`;
  assert.is(meaning(dax), "a:7 b:3 |");
});

test("YAML that would expand without end is refused or read in its own size", async () => {
  const levels = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`).join("\n");
  assert.is(meaning(`a0: &a0 [1]\n${levels}\nnodes:\n- {id: a, time: 2, extra: *a30}`), "a:2 |");
  await refuses(() => open(`a0: &a0 [1]\n${levels}\nnodes:\n- {id: a, time: 2, parents: *a30}`), /expected some text/);
});

test("what would exhaust the machine is refused first, with the cure", () => {
  const tasks = Array.from({ length: 10_000 }, (_, i) => ({
    id: i,
    time: 1,
    law: { type: "formula", expression: `1/l + ${i}e-9` },
  }));
  const dir = scratch({ "f.json": { tasks } });
  for (const [args, cure] of [
    [["solve", "f.json", "-m", 4096], /use a built-in law/],
    [["generate", "layered", "--tasks", 200_000, "--out", "g.json"], /maxParents/],
  ]) {
    const { status, stderr } = allot(dir, ...args);
    assert.is(status, 2);
    assert.match(stderr, cure);
  }
});

test.run();
