import { spansOf } from "#dist/model/schedule";
import { listSchedule } from "#dist/scheduling/list";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { execute } from "#dist/engine/execute";
import { forAll, instances } from "../support/arbitraries.js";
import { tabulated } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { paperList, sizesOf, tasksOf } from "../support/oracles.js";

/** Whole times add up without rounding, on which Table 1 has no word. */
function exactly(json) {
  const given = createInstance(json);
  const whole = (task, l) => Math.min(1e8, Math.round(60 * given.time(task, l)));
  return { ...json, tasks: given.ids.map((id, task) => ({ id, times: sizesOf(given).map((l) => whole(task, l)) })) };
}

const cases = fc
  .tuple(instances({ tasks: 25 }), fc.array(fc.nat(), { minLength: 25, maxLength: 25 }))
  .map(([json, draws]) => {
    const instance = createInstance(exactly(json));
    return {
      instance,
      allotment: tasksOf(instance).map((task) => instance.instantSize(task) ?? 1 + (draws[task] % json.processors)),
    };
  });

test("LIST gives the schedule of the paper's Table 1", () =>
  forAll(cases, 400, ({ instance, allotment }) => {
    const remaining = [];
    for (const task of instance.graph.order.toReversed()) {
      remaining[task] =
        Math.max(0, ...[...instance.graph.successors(task)].map((next) => remaining[next])) +
        instance.time(task, allotment[task]);
    }
    const { start } = spansOf(execute(instance, listSchedule(instance, allotment)));
    assert.equal([...start], paperList(instance, allotment, remaining));
  }));

test("no ready task that fits ever waits, under any priority", () =>
  forAll(
    fc.tuple(cases, fc.constantFrom("longest-path", "arrival", "longest-task")),
    400,
    ([{ instance, allotment }, priority]) => {
      const { start, finish } = spansOf(execute(instance, listSchedule(instance, allotment, priority)));
      const tasks = tasksOf(instance);
      for (const now of [0, ...finish]) {
        const busy = tasks.reduce(
          (sum, task) => sum + (start[task] <= now && now < finish[task] ? allotment[task] : 0),
          0,
        );
        const waiting = tasks.filter(
          (task) => start[task] > now && instance.graph.predecessors(task).every((other) => finish[other] <= now),
        );
        for (const task of waiting) assert.ok(busy + allotment[task] > instance.processors);
      }
    },
  ));

test("the three priorities", () => {
  const instance = tabulated(1, { a: [1], b: [3], c: [2], d: [4] }, "a>d");
  const starts = (priority) => [...spansOf(execute(instance, listSchedule(instance, [1, 1, 1, 1], priority))).start];
  assert.equal(starts("longest-path"), [0, 5, 8, 1]);
  assert.equal(starts("arrival"), [0, 1, 4, 6]);
  assert.equal(starts("longest-task"), [5, 0, 3, 6]);
  assert.throws(() => listSchedule(instance, [1, 2, 1, 1]), /"b" is allotted 2 of 1/);
});

test.run();
