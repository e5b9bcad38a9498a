import { test } from "uvu";
import * as assert from "uvu/assert";
import { NONE } from "#dist/base/task-heap";
import { CriticalTree } from "#dist/policies/heuristic/cpa/critical-tree";
import { Growth } from "#dist/policies/heuristic/cpa/growth";
import { createInstance, generate } from "../support/inside.js";

/** The tasks 0 and 1 side by side, and then a chain. Only the first three can grow. */
function treeOf(times, gains) {
  const tasks = Array.from({ length: 40 }, (_, task) => ({ id: `${task}`, times: [1] }));
  const edges = tasks.slice(0, -1).map(({ id }, task) => [id, `${Math.max(2, task + 1)}`]);
  const durations = Float64Array.from(tasks, (_, task) => times[task] ?? 1);
  const allGains = Float64Array.from(tasks, (_, task) => gains[task] ?? -Infinity);
  return CriticalTree.of(createInstance({ processors: 2, tasks, edges }), durations, allGains);
}

test("the tree knows the longest path, and its first task of greatest gain", () => {
  const tree = treeOf([5, 7], [3, 1, 2]);
  assert.equal([tree.length, tree.leastSlack, tree.leadingTask, tree.isLeadClear], [45, 2, 2, true]);
  assert.is(treeOf([7, 7], [3, 3, 2]).leadingTask, 0);
  assert.is(treeOf([5, 7], [3]).leadingTask, NONE);
});

test("the tree leaves open what depends on rounding", () => {
  const closeGains = treeOf([5, 7], [3, 2 - 1e-12, 2]);
  assert.not.ok(closeGains.isLeadClear);
  assert.equal(closeGains.contenders(2).sort(), [1, 2]);
  const closePaths = treeOf([7 - 1e-10, 7], [3, 1, 2]);
  assert.not.ok(closePaths.isLeadClear);
  assert.is(closePaths.contenders(2), undefined);
});

/** Every step of the growth, under a rule that stops each task at some size. */
function stepsOf(instance, hasTree) {
  const steps = [];
  const added = new Int32Array(instance.size);
  const rule = {
    allows: (task, by) => task % 5 > 0 || added[task] + by <= task,
    grew(task, by) {
      added[task] += by;
      steps.push(task);
    },
  };
  const growth = new Growth(instance, {}, rule);
  growth.treeDueAt = hasTree ? 0 : Infinity;
  growth.growFor(instance.processors);
  assert.is(growth.paths.tree !== undefined, hasTree);
  return steps.join();
}

test("cpa takes the very same steps with a tree as with passes", () => {
  const graph = { type: "series-parallel", tasks: 200 };
  for (const options of [
    // On so many processors, gains often differ by less than rounding.
    { graph, processors: 2048 },
    // Here the window is often a single path, for which ties have another rule.
    { graph: { ...graph, parallel: 0.01 }, processors: 2048 },
    { graph, processors: 64, time: { choice: [0, 1, 2, 4] }, law: { type: "power", d: 0.5 } },
    { graph, processors: 32, law: { type: "formula", expression: "1/l + 0.02*(l mod 3)" } },
    { graph: { type: "out-tree", tasks: 200 }, processors: 256, sizes: [1, 2, 4, 16, 64] },
  ]) {
    const instance = generate(options);
    assert.ok(stepsOf(instance, true) === stepsOf(instance, false), JSON.stringify(options));
  }
});

test.run();
