import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { toCsv } from "#dist/formats/text/csv-output";
import { writtenRows } from "#dist/store/written-csv";
import { scratch } from "../support/helpers.js";

const CELLS = ["", "plain", 1.5, "a,b", '"', '""', 'say "x", twice', "two\nlines", "\n", '",\n"', "ρ ⏎ 😀", "a;b"];
const rowsIn = (text) => [...writtenRows(join(scratch({ "a.csv": text }), "a.csv"))];

test("whatever the writer quotes is split as a parser would, also across the ends of the buffer", () => {
  const rows = CELLS.flatMap((a) => CELLS.flatMap((b) => CELLS.map((c) => [a, b, c])));
  const text = toCsv([...rows, ["long", "é,".repeat(100_000), ""], ...rows, ...rows]);
  assert.equal(rowsIn(text), parse(text));
});

test("a carriage return at the end of a row is no part of its last cell", () => {
  assert.equal(rowsIn('a,b\r\n1,\r\n2,"x,y"\r\n'), [
    ["a", "b"],
    ["1", ""],
    ["2", "x,y"],
  ]);
});

test.run();
