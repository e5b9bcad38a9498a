import { test } from "uvu";
import * as assert from "uvu/assert";
import { NameIndex } from "#dist/base/name-index";

test("names keep their numbers as the index grows, and an empty name is one too", () => {
  const names = ["", "__proto__", ...Array.from({ length: 1000 }, (_, number) => `t${number}`)];
  const index = new NameIndex();
  const numbers = [...names.keys()];
  assert.equal(
    names.map((name) => index.numberOf(name)),
    numbers,
  );
  assert.equal(
    names.map((name) => index.numberOf(name)),
    numbers,
  );
  assert.equal(
    names.map((name) => index.find(name)),
    numbers,
  );
  assert.is(index.find("t1000"), undefined);
  assert.equal(index.names, names);
});

test.run();
