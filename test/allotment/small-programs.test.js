// What makes small solves quick must not show in their answers.
import { generate, lowerBound, tightBound } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { hullCurve } from "#dist/allotment/hull";
import { relaxedCurve } from "#dist/allotment/relaxed";
import { slabFloats } from "#dist/base/slab";
import { asTable, TableCurve } from "#dist/allotment/table";
import { AmdahlLaw, CommunicationLaw, PowerLaw, TableLaw } from "#dist/model/speedup/laws";

/** All that a curve answers, at its vertices and on either side of its breakpoints. */
function answersOf(curve) {
  const vertices = Array.from({ length: curve.last + 1 }, (_, vertex) => vertex);
  const breakpoints = vertices.slice(0, -1).map((vertex) => curve.breakpoint(vertex));
  const flows = [0, Infinity, ...breakpoints.flatMap((flow) => [flow, flow * (1 - 1e-15)])];
  return {
    points: vertices.map((vertex) => [curve.size(vertex), curve.time(vertex), curve.work(vertex, 0.7)]),
    breakpoints,
    best: flows.map((flow) => [0, 2, curve.last].map((near) => curve.vertexFor(flow, near))),
  };
}

test("a table answers exactly as its curve does", () => {
  for (const law of [new PowerLaw(0.6), new AmdahlLaw(0.1), new CommunicationLaw(0.01), new TableLaw([9, 6, 5, 3])]) {
    for (const [table, curve] of [
      [asTable(hullCurve(law, 40)), hullCurve(law, 40)],
      [asTable(relaxedCurve(law, 40, 1)), relaxedCurve(law, 40, 1)],
      [relaxedCurve(law, 40, 1, undefined, true), relaxedCurve(law, 40, 1)],
    ]) {
      assert.instance(table, TableCurve);
      assert.equal(answersOf(table), answersOf(curve));
    }
  }
  const nearlyFlat = hullCurve(new PowerLaw(1 - 2e-16), 60);
  assert.equal(answersOf(asTable(nearlyFlat)), answersOf(nearlyFlat));
});

test("arrays from slabs begin as zeros and never overlap", () => {
  const arrays = Array.from({ length: 500 }, (_, index) => slabFloats(7 * index));
  assert.ok(arrays.every((array, index) => array.length === 7 * index && array.every((value) => value === 0)));
  const filled = arrays.map(({ length }, index) => slabFloats(length).fill(index));
  assert.ok(filled.every((array, index) => array.every((value) => value === index)));
});

test("the arrays that a user gets have buffers of their own", async () => {
  const instance = generate({ graph: { type: "layered", tasks: 30 }, processors: 8 });
  const { durations, certificate } = await lowerBound(instance);
  const tight = (await tightBound(instance)).certificate;
  for (const array of [durations, certificate.tasks, certificate.edges, tight.tasks, tight.edges]) {
    assert.is(array.buffer.byteLength, array.byteLength);
  }
});

test.run();
