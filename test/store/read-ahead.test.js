import { openSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { randomStream } from "#dist/base/random";
import { ReadAhead } from "#dist/store/read-ahead";
import { scratch } from "../support/helpers.js";

test("pieces of any length come back whole, in order or not", () => {
  const random = randomStream("read-ahead");
  let end = 0;
  const pieces = Array.from({ length: 300 }, (_, index) => {
    const text = `${index}μ`.repeat(Math.ceil(20_000 ** random()));
    const length = Buffer.byteLength(text);
    return { text, length, offset: (end += length) - length, rank: random() };
  });
  const dir = scratch({ pieces: pieces.map(({ text }) => text).join("") });
  const reader = new ReadAhead(openSync(join(dir, "pieces"), "r"));
  for (const { text, offset, length } of [...pieces, ...pieces.toSorted((a, b) => a.rank - b.rank)]) {
    assert.ok(reader.text(offset, length) === text, `${length} bytes at ${offset}`);
  }
  reader.close();
});

test.run();
