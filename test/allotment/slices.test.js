import { test } from "uvu";
import * as assert from "uvu/assert";
import { check } from "#dist/allotment/certificate";
import { ExactSolve } from "#dist/allotment/flow/exact";
import { sliceSize } from "#dist/allotment/flow/slices";
import { createProgram } from "#dist/allotment/program";
import { solveProgram } from "#dist/allotment/solve";
import { Instance } from "#dist/model/instance";
import { forAll, instances } from "../support/arbitraries.js";
import { close, drawn } from "../support/helpers.js";
import { createInstance, generate } from "../support/inside.js";

const solve = (program, sizeOfSlices) => check(program, new ExactSolve(program, { gap: 0 }, sizeOfSlices).finish());

test("slices of any size lead to the value of HiGHS", () =>
  forAll(instances({ tasks: 40, processors: 24 }), 300, async (json) => {
    const program = createProgram(createInstance(json));
    if (program.fastestPath === 0) return;
    const { lower } = await solveProgram(program, { solver: "highs" });
    for (const size of [1, 2, 5]) {
      const sliced = solve(program, () => size);
      close(sliced.lower, lower, 1e-7);
      close(sliced.upper, sliced.lower);
    }
  }));

test("a slice keeps what it exchanges with the rest, even where huge flows are rebalanced", () => {
  for (const type of ["series-parallel", "layered", "in-tree"]) {
    const program = createProgram(createInstance(drawn({ graph: { type, tasks: 3000 } }, 1 << 14)));
    const sliced = solve({ ...program, processors: 1024 }, () => 200);
    close(sliced.upper, sliced.lower, 1e-9, type);
  }
});

test("a large deep graph is sliced, and a shallow one is not", () => {
  const sizes = [];
  for (const graph of [
    { type: "layered", tasks: 30_000, density: 1, maxParents: 4 },
    { type: "layered", tasks: 30_000, density: 1, maxParents: 4, width: 0.8 },
  ]) {
    const program = createProgram(createInstance(drawn({ graph }, graph.width ? 16_384 : 512)));
    let size;
    const { lower, upper } = solve(program, (...args) => (size = sliceSize(...args)));
    close(upper, lower);
    sizes.push(size);
  }
  assert.equal(sizes, [3000, undefined]);
});

test("a large graph on which work and memory both bind is solved exactly", async () => {
  const memory = { base: { uniform: [0, 8] }, perProcessor: 0.1 };
  const graph = { type: "layered", tasks: 4000, density: 1, maxParents: 4 };
  const program = createProgram(Instance.on(generate({ graph, processors: 128, memory }), 128, { memory: 128 }));
  const { solver, gap, certificate } = await solveProgram(program);
  assert.equal([solver, gap, certificate.theta > 0 && certificate.theta < 1], ["flow", 0, true]);
});

test.run();
