import { test } from "uvu";
import * as assert from "uvu/assert";
import { slabFloats, slabInts } from "#dist/base/slab";
import { listSchedule } from "#dist/core";

function assertApart() {
  const [first, second] = [slabInts(2), slabInts(2)];
  first.fill(7);
  assert.equal([...second], [0, 0]);
}

test("a length that is none leaves later arrays apart", () => {
  for (const make of [slabInts, slabFloats]) {
    assert.is(make(undefined).length, 0);
    assertApart();
    const earlier = slabInts(4).fill(7);
    assert.throws(() => make(-2), RangeError);
    assert.equal([...slabInts(4), ...earlier], [0, 0, 0, 0, 7, 7, 7, 7]);
  }
});

test("listSchedule() without its instance says so, and spoils no later run", () => {
  assert.throws(() => listSchedule([1, 1]), /^listSchedule\(\) needs an instance/);
  assertApart();
});

test.run();
