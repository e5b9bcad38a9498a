import seedrandom from "seedrandom";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readCsvRows } from "#dist/formats/text/csv-rows";

test("a cell is found by its row and column, without margins, padding or blank rows", () => {
  const { grid } = readCsvRows(",,a, b ,c,\n,,,\n\n,,,2\n,,x");
  const rows = [0, 1, 2];
  assert.is(grid.height, 3);
  assert.equal(
    rows.map((row) => grid.lineOf(row)),
    [1, 4, 5],
  );
  assert.equal(
    rows.map((row) => [0, 1, 2, 3].map((column) => grid.cell(row, column))),
    [
      ["a", "b", "c", undefined],
      ["", "2", undefined, undefined],
      ["x", undefined, undefined, undefined],
    ],
  );
});

test("a text without quotes has the rows that the parser finds once a cell is quoted", () => {
  const random = seedrandom("grid");
  const pieces = ["a", "17", "é", " ", ";", ";", "\n"];
  for (let round = 0; round < 300; round++) {
    const rest = Array.from({ length: round % 60 }, () => pieces[Math.floor(random() * pieces.length)]).join("");
    const margin = ";".repeat(round % 3);
    assert.equal(
      readCsvRows(`${margin}id;${rest}`).rows,
      readCsvRows(`${margin}"id";${rest}`).rows,
      JSON.stringify(rest),
    );
  }
});

test.run();
