import { lowerBound } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Arena } from "#dist/allotment/flow/arena";
import { BlockedTour } from "#dist/allotment/flow/blocked-tour";
import { Tour } from "#dist/allotment/flow/tour";
import { below, randomStream } from "#dist/base/random";
import { generate } from "../support/inside.js";

for (const Kind of [Tour, BlockedTour]) {
  test(`a ${Kind.name} shifts just the nodes on one side of a cut`, () => {
    const random = randomStream("tour");
    for (const nodes of [2, 3, 70]) {
      const tour = new Kind(new Arena(), nodes);
      const arcs = Array.from({ length: nodes - 1 }, (_, slot) => [below(random, slot + 1), slot + 1]);
      arcs.forEach((ends, slot) => tour.link(slot, ...ends));
      const expected = Array.from({ length: nodes }, (_, node) => node);
      tour.restart().set(expected);
      for (let step = 1; step <= 500; step++) {
        const slot = below(random, arcs.length);
        const side = new Set([arcs[slot][step % 2]]);
        for (const node of side) {
          for (const ends of arcs) if (ends !== arcs[slot] && ends.includes(node)) side.add(ends[0]).add(ends[1]);
        }
        const [inside, outside] = [[...side], [...expected.keys()].filter((node) => !side.has(node))];
        arcs[slot] = [inside, outside].map((part) => part[below(random, part.length)]);
        tour.cut(slot);
        tour.shift(arcs[slot][0], side.size, step);
        tour.link(slot, ...arcs[slot]);
        for (const node of side) expected[node] += step;
        assert.equal(
          expected.map((_, node) => tour.potential(node)),
          expected,
        );
      }
    }
  });
}

test("a graph that is large enough for runs gets a certified bound from flow itself", async () => {
  const instance = generate({ graph: { type: "layered", tasks: 6000, density: 1, maxParents: 4 }, processors: 256 });
  const { solver, gap } = await lowerBound(instance);
  assert.equal([solver, gap], ["flow", 0]);
});

test.run();
