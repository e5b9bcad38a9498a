// Nextflow's graphs of processes, and the graphs of tasks that they become.
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { expandRules } from "#dist/formats/processes/expand";
import { graphOfTimes } from "#dist/formats/processes/order";
import { toInstance } from "#dist/formats/read-instance";
import { readWorkflow } from "#dist/formats/read";
import { forAll } from "../support/arbitraries.js";
import { refuses, scratch } from "../support/helpers.js";

const ignore = () => {};
const graphOf = (text, options = {}) => readWorkflow(join(scratch({ g: text }), "g"), options, ignore).workflow;
const edgesOf = ({ ids, graph }) => Array.from(graph.edges(), ([from, to]) => `${ids[from]} > ${ids[to]}`).sort();
const chart = (...lines) => ["flowchart TB", 'v0["Channel.of"]', ...lines].join("\n");

/** A task such as "TRIM a", which ran from `submitted` to `ended` if those are given. */
function task(key, submitted, ended) {
  const [kind, tag] = key.split(" ");
  const span = submitted === undefined ? undefined : { submitted, started: submitted, ended };
  return { place: key, key, kind, naming: "foreign", time: 1, span, wildcards: /^\D/.test(tag ?? "1") ? { tag } : {} };
}

function expanded(graph, tasks, options = {}) {
  const warnings = [];
  const found = expandRules(graph, tasks, { keepsIdle: false, ...options }, (message) => warnings.push(message));
  return { ...found, edges: edgesOf(found.workflow), warnings: warnings.join("\n") };
}

const PAIR = graphOf(chart('v1(["A"])', 'v2(["B"])', "v0 --> v1 --> v2"));
const edgesInPair = (...tasks) => expanded(PAIR, tasks).edges;

test("a cycle through merged operators leaves the edges that go forward", () => {
  const processes = ['v2(["TRIM"])', 'v3(["ALIGN"])', 'v5(["CALL"])'];
  const links = ["v0 --> v1", "v1 --> v2 & v3", "v2 --> v1", "v3 --> v4", "v4 --> v1 & v5", "v5 --> v4"];
  const graph = graphOf(chart("v1(( ))", "v4(( ))", ...processes, ...links));
  assert.equal(expanded(graph, [task("TRIM a"), task("ALIGN a"), task("CALL a")]).edges, [
    "ALIGN a > CALL a",
    "TRIM a > ALIGN a",
  ]);
});

test("a cycle of processes, or in anyone else's chart, is still refused", async () => {
  await refuses(() => graphOf(chart('v1(["A"])', 'v2(["B"])', "v0 --> v1 --> v2 --> v1")), /cycle/);
  await refuses(() => graphOf("flowchart TB\na --> b(( )) --> a"), /cycle/);
});

test("a repeated name is told by its subgraphs, in the old headings and the new", () => {
  for (const heading of [(name) => name, (name) => `"TOP:${name} [${name}]"`]) {
    const scoped = (name, id) => [`subgraph ${heading(name)}`, `${id}(["QC"])`, "end"];
    const nodes = ["subgraph TOP", ...scoped("RAW", "v1"), 'v2(["ALIGN"])', ...scoped("BAM", "v3"), "end"];
    const graph = graphOf(chart(...nodes, "v0 --> v1 & v2", "v2 --> v3"));
    const tasks = ["a", "b"].flatMap((tag) => ["BAM:QC", "RAW:QC", "ALIGN"].map((name) => task(`TOP:${name} ${tag}`)));
    const { workflow, edges, fullNames, warnings } = expanded(graph, tasks);
    assert.equal(edges, ["TOP:ALIGN a > TOP:BAM:QC a", "TOP:ALIGN b > TOP:BAM:QC b"]);
    assert.equal([...new Set(workflow.kinds)], ["TOP:RAW:QC", "ALIGN", "TOP:BAM:QC"]);
    assert.equal([[...fullNames], warnings], [[["ALIGN", "TOP:ALIGN"]], ""]);
    assert.ok(expanded(graph, tasks, { usesFullNames: true }).workflow.kinds.includes("TOP:ALIGN"));
  }
});

test("names that nothing tells apart are matched in order, with a warning", () => {
  const graph = graphOf(chart('v1(["QC"])', 'v2(["QC"])', "v0 --> v1 --> v2"));
  const { edges, warnings } = expanded(graph, [task("LATE:QC a", 20, 30), task("EARLY:QC a", 0, 10)]);
  assert.equal(edges, ["EARLY:QC a > LATE:QC a"]);
  assert.match(warnings, /several nodes of the graph could be "?EARLY:QC/);
});

test("a process of another workflow does not take a node with a full name", () => {
  const graph = graphOf('digraph { a [label="X:SORT"]; b [label="X:CALL"]; a -> b }');
  assert.equal(expanded(graph, [task("Y:SORT a"), task("X:CALL a")]).workflow.ids, ["X:CALL a"]);
});

test("a verbose chart's operators take no time, unless a trace shows a process of that name", () => {
  const graph = graphOf(
    chart('v1(["map"])', 'v2(["ALIGN"])', 'v3(["map"])', 'v4(["count"])', "v0-->v1-->v2-->v3-->v4"),
  );
  assert.equal(graph.connectors, [true, true, false, true, true]);
  const { edges, warnings } = expanded(graph, [task("ALIGN a"), task("ALIGN b"), task("count")]);
  assert.equal([edges, warnings], [["ALIGN a > count", "ALIGN b > count"], ""]);
});

test("points in DOT take no time, unless they state one or every node is a point", () => {
  const timesOf = (text) => {
    const instance = toInstance("", graphOf(text, { time: 10 }), { time: 10, processors: 1, onWarning: ignore });
    return instance.ids.map((_, node) => instance.time(node, 1));
  };
  assert.equal(timesOf('digraph { p0 [shape=point]; p1 [label="A"]; p0 -> p1 }'), [0, 10]);
  assert.equal(timesOf("digraph { p0 [shape=point,time=3]; p1 [shape=circle]; p0 -> p1 }"), [3, 10]);
  assert.equal(timesOf("digraph { node [shape=point]; a -> b }"), [10, 10]);
});

const page = (edges) => `<html><script>cytoscape({ style: cytoscape.stylesheet(),
elements: {
nodes: [
{ data: { id: 'p0'}, classes: 'ORIGIN' },
{ data: { id: 'p1', label: 'X:A'}, classes: 'PROCESS' },
{ data: { id: 'p2', label: 'map'}, classes: 'OPERATOR' }, { data: { id: "p3", label: "X:B"}, classes: "PROCESS" },
],
edges: [
{ data: { source: 'p0', target: 'p1', label: 'it's' } },
${edges}`;

test("Cytoscape's page is a graph of processes, unless it is cut short", async () => {
  const edges = "{ data: { source: 'p1', target: 'p2'} },\n{ data: { source: 'p2', target: 'p3'} },\n";
  const graph = graphOf(page(`${edges}],\n},\n})</script></html>`));
  assert.equal(graph.connectors, [true, false, true, false]);
  assert.equal(expanded(graph, [task("X:A a"), task("X:B a")]).edges, ["X:A a > X:B a"]);
  await refuses(() => graphOf(page(edges)), /cut short/);
});

test("one sample that did not wait refutes an edge through a merged operator, and only its own edge elsewhere", () => {
  const merged = graphOf(chart('v1(["A"])', "v2(( ))", 'v3(["B"])', "v0 --> v1 --> v2 --> v3"));
  const sampleB = [task("A b", 0, 10), task("B b", 20, 30)];
  const waited = [task("A a", 0, 10), task("B a", 10, 20), ...sampleB];
  const early = [task("A a", 0, 10), task("B a", 5, 20), ...sampleB];
  assert.equal(expanded(merged, waited).edges, ["A a > B a", "A b > B b"]);
  assert.equal(expanded(merged, early).edges, []);
  assert.equal(edgesInPair(...early), ["A b > B b"]);
});

test("a sample waits for its lanes, though their tags are not its own", () => {
  const lanes = [task("A a_L1", 0, 10), task("A a_L2", 0, 20), task("B a", 20, 30)];
  assert.equal(edgesInPair(...lanes, task("A b", 0, 40), task("B b", 40, 50)), [
    "A a_L1 > B a",
    "A a_L2 > B a",
    "A b > B b",
  ]);
});

test("an end within the clock's last digit refutes nothing", () => {
  assert.equal(edgesInPair(task("A a", 0, 0.1 + 0.2), task("B a", 0.3, 120)), ["A a > B a"]);
});

test("tasks without tags gather if the times allow it, and otherwise go in order", () => {
  const earlier = [task("A 1", 0, 30), task("A 2", 0, 10)];
  assert.is(edgesInPair(...earlier, task("B 1", 30, 40), task("B 2", 30, 40)).length, 4);
  assert.equal(edgesInPair(...earlier, task("B 1", 10, 40), task("B 2", 30, 40)), ["A 1 > B 2", "A 2 > B 1"]);
  const scattered = [10, 11, 30, 31].map((submitted, i) => task(`B ${i + 1}`, submitted, 50));
  assert.equal(edgesInPair(...earlier, ...scattered), ["A 1 > B 3", "A 1 > B 4", "A 2 > B 1", "A 2 > B 2"]);
});

test("a sample that took another branch waits for none of this one", () => {
  const tasks = [task("A a", 0, 10), task("B a", 10, 20), task("B b", 0, 10), task("B c", 15, 20)];
  assert.equal(edgesInPair(...tasks), ["A a > B a"]);
});

test("many tasks that wait for many are joined through one task of no time", () => {
  const many = (kind) => Array.from({ length: 101 }, (_, i) => task(`${kind} ${i}`));
  const { workflow } = expanded(PAIR, [...many("A"), ...many("B")]);
  assert.equal([workflow.ids.length, workflow.graph.edgeCount, workflow.missing.length], [203, 202, 202]);
});

test("without a graph, the times alone give the edges", () => {
  const tasks = [task("SORT a", 10, 20), task("MAP a", 0, 10), task("MAP b", 0, 30), task("SORT b", 30, 40)];
  const all = [...tasks, task("QC a", 1, 5), task("QC b", 1, 35), task("REPORT", 40, 50)];
  const edges = expanded(graphOfTimes(all), all).edges;
  assert.equal(
    edges.filter((edge) => !edge.endsWith("REPORT")),
    ["MAP a > SORT a", "MAP b > SORT b"],
  );
  assert.is(edges.length, 2 + 6);
});

test("whatever the tags and times, every task is kept and no edge goes back in time", async () => {
  const times = fc.tuple(fc.constantFrom("A", "B", "C"), fc.constantFrom("a", "b", ""), fc.nat(8), fc.nat(4));
  await forAll(fc.array(times, { minLength: 1, maxLength: 14 }), 200, (drawn) => {
    const tasks = drawn.map(([kind, tag, start, length], i) => ({
      ...task(`${kind} ${tag || 1}`, 10 * start, 10 * (start + length)),
      key: String(i),
    }));
    const { ids, graph } = expanded(graphOfTimes(tasks), tasks).workflow;
    assert.is(ids.length, tasks.length);
    for (const [from, to] of graph.edges()) assert.ok(tasks[ids[from]].span.ended <= tasks[ids[to]].span.submitted);
  });
});

test.run();
