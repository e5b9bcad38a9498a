import { test } from "uvu";
import * as assert from "uvu/assert";
import { fitGraph } from "#dist/playground/graph-fit";
import { graphPicture } from "#dist/playground/graph-picture";
import { drawn, tabulated } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";

const FAMILIES = ["layered", "series-parallel", "fork-join", "in-tree", "out-tree", "chain", "independent"];
const BOXES = [
  { width: 372, height: 202 },
  { width: 310, height: 202 },
];
/** Of a name such as "t27". */
const NAME_WIDTH = 1.7;

const instanceOf = (graph) => createInstance(drawn({ graph }, 4));

function graphsOf(tasks) {
  return [...FAMILIES.map((type) => ({ type, tasks })), { type: "erdos-renyi", tasks, edgesPerTask: 2 }];
}

function checkInside({ places, mark }, { width, height }, name) {
  const isWithin = (middle, size, room) => middle - size / 2 > -1e-6 && middle + size / 2 < room + 1e-6;
  for (const { x, y } of places) assert.ok(isWithin(x, mark.width, width) && isWithin(y, mark.height, height), name);
}

test("every task has a mark of its own inside the box, and every edge joins two marks", () => {
  for (const graph of [...[1, 2, 28, 100].flatMap(graphsOf), { type: "cholesky", tiles: 5 }]) {
    if (graph.type === "fork-join" && graph.tasks < 3) continue;
    const name = JSON.stringify(graph);
    const instance = instanceOf(graph);
    const picture = graphPicture(instance);
    assert.equal(
      picture.edges.map(({ from, to }) => [from, to]),
      [...instance.graph.edges()],
      name,
    );
    for (const fitted of BOXES.map((box) => Object.assign(fitGraph(picture, box, NAME_WIDTH), { box }))) {
      const { places, mark } = fitted;
      const touch = (a, b, slack) =>
        Math.abs(a.x - b.x) < mark.width * slack && Math.abs(a.y - b.y) < mark.height * slack;
      assert.is(places.length, instance.size);
      checkInside(fitted, fitted.box, name);
      places.forEach((place, task) =>
        assert.not.ok(
          places.slice(0, task).some((other) => touch(place, other, 1)),
          name,
        ),
      );
      for (const { from, to, bends } of picture.edges) {
        const { points } = fitted.route(from, to, bends);
        assert.ok(picture.layers[from] < picture.layers[to], name);
        assert.ok([0, picture.layers[to] - picture.layers[from] - 1].includes(bends.length), name);
        assert.ok(touch(points[0], places[from], 0.51) && touch(points.at(-1), places[to], 0.51), name);
      }
    }
  }
});

test("names are shown where they fit", () => {
  const picture = graphPicture(instanceOf({ type: "layered", tasks: 28 }));
  assert.ok(fitGraph(picture, BOXES[1], NAME_WIDTH).mark.font >= 9);
  assert.is(fitGraph(picture, BOXES[0], 12).mark.font, undefined);
});

test("an edge that skips a layer goes round the task in it", () => {
  const picture = graphPicture(tabulated(1, { a: [1], b: [1], c: [1] }, "a>b b>c a>c"));
  const { places, mark, route } = fitGraph(picture, BOXES[0], 1);
  const { bends } = picture.edges.find(({ from, to }) => from === 0 && to === 2);
  const [, bend] = route(0, 2, bends).points;
  assert.is(bend.x, places[1].x);
  assert.ok(Math.abs(bend.y - places[1].y) > mark.height / 2);
});

test("of a dense graph, just the edges without a longer path are drawn", () => {
  const { graph } = instanceOf({ type: "erdos-renyi", tasks: 40, probability: 0.4 });
  const descendants = (task) => {
    const reached = new Set(graph.successors(task));
    for (const each of reached) for (const next of graph.successors(each)) reached.add(next);
    return reached;
  };
  const isImplied = ([from, to]) => graph.successors(from).some((other) => descendants(other).has(to));
  const essential = [...graph.edges()].filter((edge) => !isImplied(edge));
  const { edges, note } = graphPicture({ graph });
  assert.equal(edges.map(({ from, to }) => `${from},${to}`).sort(), essential.map(String).sort());
  assert.match(note, "left out");
});

test("the largest graphs keep a dot for each task, in layers", () => {
  for (const graph of [...graphsOf(2000), { type: "erdos-renyi", tasks: 2000, probability: 0.05 }]) {
    const instance = instanceOf(graph);
    const picture = graphPicture(instance);
    assert.ok([...instance.graph.edges()].every(([from, to]) => picture.layers[from] < picture.layers[to]));
    assert.is(picture.note === undefined, picture.edges.length === instance.graph.edgeCount);
    const fitted = fitGraph(picture, BOXES[0], Infinity);
    checkInside(fitted, BOXES[0], graph.type);
    assert.is(new Set(fitted.places.map(({ x, y }) => `${x} ${y}`)).size, 2000, graph.type);
  }
});

test.run();
