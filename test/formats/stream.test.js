import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NameIndex } from "#dist/base/name-index";
import { streamInstance } from "#dist/formats/instance-stream";
import { parseJson } from "#dist/formats/text/json";
import { parseInstanceJson } from "#dist/model/json/instance";
import { forAll, instances } from "../support/arbitraries.js";

/** Short enough to slide, and to cut a token now and then. */
const stream = (text, length) => streamInstance((at) => Buffer.from(text).toString("latin1", at, at + length));
const sorted = (_, value) => (value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value);
const spelt = fc
  .tuple(
    instances({ tasks: 5, processors: 3 }),
    fc.constantFrom("", "\t", "  "),
    fc.constantFrom(undefined, sorted),
    fc.constantFrom("", "é\\n", "\\u0041"),
  )
  .map(([json, indent, order, prefix]) => JSON.stringify(json, order, indent).replace(/"(?=t?\d+")/g, `"${prefix}`));

test("streaming reads what the general reader does", () =>
  forAll(spelt, 300, (text) => assert.equal(stream(text, 1500), parseInstanceJson(parseJson(text)))));

test("streaming accepts no damaged text that the general reader refuses or reads otherwise", () => {
  const damage = fc.tuple(
    fc.nat(),
    fc.nat(2),
    fc.constantFrom("", ",", '"', "\\", "0", "-", "e", "]", "}", "\n", '"id":"x",'),
  );
  const outcome = (read) => {
    try {
      return read();
    } catch (error) {
      return error.message;
    }
  };
  return forAll(fc.tuple(spelt, damage), 3000, ([whole, [place, lost, put]]) => {
    const at = place % whole.length;
    const text = whole.slice(0, at) + put + whole.slice(at + lost);
    const streamed = outcome(() => stream(text, 40 + (place % 900)));
    if (streamed) {
      assert.equal(
        streamed,
        outcome(() => parseInstanceJson(parseJson(text))),
        text,
      );
    }
  });
});

test("the index of names agrees with a Map while it grows", () => {
  const [index, map] = [new NameIndex(), new Map()];
  for (let step = 0; step < 20_000; step++) {
    const name = ((step * step) % 9973).toString(step % 3 ? 10 : 36);
    assert.is(index.find(name), map.get(name));
    if (map.has(name)) continue;
    map.set(name, map.size);
    index.add(name);
  }
});

test.run();
