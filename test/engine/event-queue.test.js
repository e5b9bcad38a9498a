import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EventQueue } from "#dist/engine/event-queue";

function drain(queue) {
  const events = [];
  for (let time = queue.nextTime(); time < Infinity; time = queue.nextTime()) events.push(`${queue.pop()}@${time}`);
  return events.join(" ");
}

test("tasks leave by their time, and ties by input order", () => {
  const times = [2, 1, 2, 0, 2, 3];
  const queue = new EventQueue(times.length);
  for (const task of [4, 5, 2, 1, 0, 3]) queue.set(task, times[task]);
  assert.is(drain(queue), "3@0 1@1 0@2 2@2 4@2 5@3");
});

test("a task whose time changes leaves once, at its last time, from a copy too", () => {
  const queue = new EventQueue(3);
  queue.set(1, 2);
  queue.set(2, 0);
  for (const time of [1, 3, 4, 3]) queue.set(0, time);
  queue.cancel(2);
  const copy = new EventQueue(3);
  copy.set(2, 1);
  copy.copyFrom(queue);
  assert.equal([drain(queue), drain(copy)], ["1@2 0@3", "1@2 0@3"]);
});

test("tasks that are set between removals leave as from a sorted list", () => {
  const moves = fc.array(fc.option(fc.tuple(fc.nat(40), fc.nat(9)), { freq: 3 }), { maxLength: 200, size: "max" });
  const holds = (all) => {
    const queue = new EventQueue(41);
    const due = new Map();
    const inOrder = () => [...due].sort(([a, timeOfA], [b, timeOfB]) => timeOfA - timeOfB || a - b);
    for (const move of all) {
      if (move) {
        queue.set(...move);
        due.set(...move);
      } else if (due.size > 0) {
        const [[task, time]] = inOrder();
        assert.equal([queue.nextTime(), queue.pop()], [time, task]);
        due.delete(task);
      }
    }
    const left = inOrder().map((event) => event.join("@"));
    assert.is(drain(queue), left.join(" "));
  };
  fc.assert(fc.property(moves, holds), { seed: 1 });
});

test.run();
