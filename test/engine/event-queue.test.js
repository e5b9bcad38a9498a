import { test } from "uvu";
import * as assert from "uvu/assert";
import { EventQueue } from "#dist/engine/event-queue";

test("tasks leave by their time, and ties by input order", () => {
  const queue = new EventQueue(Float64Array.of(2, 1, 2, 0, 2, 3));
  for (const task of [4, 5, 2, 1, 0, 3]) queue.add(task);
  assert.is(queue.nextTime(), 0);
  assert.equal(queue.popUntil(2), [3, 1, 0, 2, 4]);
  assert.equal(queue.popUntil(Infinity), [5]);
  assert.is(queue.nextTime(), Infinity);
});

test("a task whose time changes leaves once, at its last time", () => {
  const times = Float64Array.of(1, 2);
  const queue = new EventQueue(times);
  queue.add(0);
  queue.add(1);
  for (const time of [3, 4, 3]) {
    times[0] = time;
    queue.add(0);
  }
  assert.is(queue.nextTime(), 2);
  assert.equal(queue.popUntil(5), [1, 0]);
});

test.run();
