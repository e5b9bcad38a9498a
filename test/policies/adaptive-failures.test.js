import { simulate } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { forAll, limitedInstances } from "../support/arbitraries.js";
import { createInstance } from "../support/inside.js";

const TASKS = 12;

/** Instances with every kind of limit, whose tasks state how often they fail. */
const failing = fc
  .record({
    limits: fc.subarray(["sizes", "memory", "release"]),
    times: fc.constantFrom("plain", "whole", "sparse"),
    counts: fc.array(fc.constantFrom(0, 0, 1, 2, 5), { minLength: TASKS, maxLength: TASKS }),
    failureRate: fc.constantFrom(undefined, 1e-9, 0.001, 0.01),
  })
  .chain(({ limits, times, counts, failureRate }) =>
    limitedInstances(limits, { times, tasks: TASKS }).map((json) => ({
      ...json,
      ...(failureRate && { failureRate }),
      tasks: json.tasks.map((task, index) => ({ ...task, failures: counts[index] })),
    })),
  );

test("it runs every attempt, with or without a rate, under noise and limits", () =>
  forAll(failing, 300, async (json) => {
    for (const noise of [0, 0.4]) {
      const { tasks } = await simulate(createInstance(json), "adaptive", { noise });
      assert.equal(
        tasks.map(({ attempts }) => attempts?.length ?? 1),
        json.tasks.map(({ failures }) => failures + 1),
      );
    }
  }));

test.run();
