import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { randomStream } from "#dist/base/random";
import { depths } from "#dist/model/paths";
import { hashTasks } from "#dist/model/task-hash";
import { parseDistribution, sampler } from "#dist/workloads/distribution";
import { generateGraph, GENERATORS, parseGraph } from "#dist/workloads/graphs";
import { addNoise, generateTasks } from "#dist/workloads/tasks";
import { forAll } from "../support/arbitraries.js";
import { close, fixture, read, refuses } from "../support/helpers.js";
import { tasksOf } from "../support/oracles.js";

const graphOf = (json, seed = "s") => generateGraph(parseGraph(json, "graph"), randomStream(String(seed)));
const inDegrees = (graph) => [...graph.inDegrees()];
const outDegrees = (graph) => [...graph.reversed().inDegrees()];
const count = (values, wanted) => values.filter((value) => value === wanted).length;
const depthOf = (graph) => Math.max(...depths(graph));
const sized = fc.tuple(fc.integer({ min: 1, max: 150 }), fc.nat());

test("simple shapes have their promised size and form", () =>
  forAll(sized, 100, ([tasks, seed]) => {
    const make = (type, more) => {
      const graph = graphOf({ type, tasks, ...more }, seed);
      assert.is(graph.size, tasks);
      assert.ok([...graph.edges()].every(([from, to]) => from < to));
      return graph;
    };
    assert.is(make("independent").edgeCount, 0);
    assert.equal([depthOf(make("chain")), make("chain").edgeCount], [tasks, tasks - 1]);
    assert.equal(outDegrees(make("in-tree")), [...Array(tasks - 1).fill(1), 0]);
    assert.equal(inDegrees(make("out-tree")), [0, ...Array(tasks - 1).fill(1)]);
    assert.ok([...make("in-tree", { reach: 3 }).edges()].every(([from, to]) => to - from <= 3));
    assert.is(make("erdos-renyi", { probability: 1 }).edgeCount, (tasks * (tasks - 1)) / 2);
    assert.is(make("erdos-renyi", { probability: 0 }).edgeCount, 0);
    const forks = make("fork-join", { stages: 3 });
    assert.equal(
      [count(inDegrees(forks), 0), count(outDegrees(forks), 0), depthOf(forks)],
      [1, 1, tasks < 3 ? tasks : Math.min(7, tasks - 1 + (tasks % 2))],
    );
  }));

test("a series-parallel graph reduces to one edge", () =>
  forAll(sized, 60, ([extra, seed]) => {
    const graph = graphOf({ type: "series-parallel", tasks: extra + 1 }, seed);
    const [into, from] = ["predecessors", "successors"].map((side) =>
      tasksOf(graph).map((task) => new Set(graph[side](task))),
    );
    for (let left = graph.size; left > 2; left--) {
      const task = tasksOf(graph).find((each) => into[each].size === 1 && from[each].size === 1);
      const [[before], [after]] = [into[task], from[task]];
      from[before].add(after).delete(task);
      into[after].add(before).delete(task);
      into[task].clear();
    }
    assert.equal([...from[0]], [graph.size - 1]);
  }));

test("layered graphs follow their width, parents and jump", () =>
  forAll(
    fc.tuple(fc.integer({ min: 2, max: 15 }), fc.nat(), fc.integer({ min: 1, max: 3 })),
    60,
    ([side, seed, jump]) => {
      const graph = graphOf(
        { type: "layered", tasks: side * side, regularity: 1, density: 1, maxParents: 4, jump },
        seed,
      );
      assert.ok(
        inDegrees(graph).every((parents, task) => (task < side ? parents === 0 : parents >= 1 && parents <= 4)),
      );
      const spans = [...graph.edges()].map(([from, to]) => Math.floor(to / side) - Math.floor(from / side));
      assert.ok(spans.every((span) => span >= 1 && span <= jump));
    },
  ));

test("random graphs have about the expected number of edges, evenly spread", () => {
  const sparse = graphOf({ type: "erdos-renyi", tasks: 20_000, edgesPerTask: 5 });
  close(sparse.edgeCount, 100_000, 0.01);
  close([...sparse.edges()].filter(([, to]) => to < 10_000).length, 25_000, 0.02);
  // Levels of 100, and 1 + ⌊50·U⌋ parents.
  close(graphOf({ type: "layered", tasks: 10_000 }).edgeCount, 9900 * 25.5, 0.03);
});

test("application graphs have their textbook sizes", () => {
  const shape = (json) => [graphOf(json)].flatMap((graph) => [graph.size, graph.edgeCount, depthOf(graph)]);
  for (let t = 1; t <= 7; t++) {
    assert.equal(shape({ type: "cholesky", tiles: t }), [
      (t * (t + 1) * (t + 2)) / 6,
      ((t - 1) * t * (t + 1)) / 2,
      3 * t - 2,
    ]);
    assert.equal(shape({ type: "lu", tiles: t }), [
      (t * (t + 1) * (2 * t + 1)) / 6,
      ((t - 1) * t * (2 * t + 1)) / 2,
      3 * t - 2,
    ]);
  }
  assert.equal(shape({ type: "fft", points: 4 }), [15, 22, 5]);
  assert.equal(shape({ type: "fft", points: 16 }), [95, 158, 9]);
  assert.equal(shape({ type: "strassen" }), [25, 26, 4]);
  assert.is(shape({ type: "strassen", levels: 2 })[0], 18 + 7 * 25);
});

test("each generator's output for one seed is pinned", () => {
  const pins = JSON.parse(read(fixture("pinned-generators.json")));
  assert.equal([...new Set(pins.map(({ graph }) => graph.type))], Object.keys(GENERATORS));
  for (const { graph, time, law, hash } of pins) {
    assert.is(hashTasks(generateTasks({ graph: parseGraph(graph, ""), time, law }, "pin")), hash, graph.type);
  }
});

test("distributions have their medians and stay in range", () => {
  const draws = (json, range = { min: 0 }) =>
    Float64Array.from({ length: 20_001 }, sampler(parseDistribution(json, "", range), range, randomStream("d"))).sort();
  assert.ok(draws(7).every((value) => value === 7));
  close(draws({ uniform: [1, 101] })[10_000], 51, 0.03);
  close(draws({ "log-uniform": [1, 100] })[10_000], 10, 0.05);
  const logNormal = draws({ "log-normal": [5, 0.5] });
  close(logNormal[10_000], 5, 0.02);
  close(logNormal[16_827], 5 * Math.exp(0.5), 0.02);
  assert.is(draws({ "log-normal": [0.5, 2] }, { min: 0, max: 1 }).at(-1), 1);
  assert.equal([...new Set(draws({ uniform: [2, 4] }, { min: 1, integer: true }))], [2, 3, 4]);
});

test("noise is log-normal with the σ given", () => {
  const logs = addNoise({ scales: new Float64Array(20_000).fill(3) }, 0.4, "n").scales.map((time) =>
    Math.log(time / 3),
  );
  assert.ok(Math.abs(logs.reduce((sum, log) => sum + log) / logs.length) < 0.01);
  close(Math.sqrt(logs.reduce((sum, log) => sum + log * log, 0) / logs.length), 0.4, 0.02);
});

test("graphs past the limits are refused before they are built", async () => {
  await refuses(() => graphOf({ type: "chain", tasks: 1e12 }), /tasks is past the limit/);
  await refuses(() => graphOf({ type: "erdos-renyi", tasks: 1e6, probability: 0.5 }), /edges is past the limit/);
  await refuses(() => graphOf({ type: "strassen", levels: 30 }), /limit/);
  await refuses(() => graphOf({ type: "fft", points: 12 }), /power of two/);
  await refuses(() => graphOf({ type: "layered", task: 5 }), /did you mean "tasks"/);
});

test.run();
