import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, scratch } from "../support/helpers.js";

const dir = scratch({
  "late.mjs": "export default (_, { makespan }) => ({ late: makespan - 1e4 });",
  "s.json": {
    replicates: 6,
    processors: [4, 8],
    paired: true,
    around: { processors: 8, "law.d": 0.5 },
    workloads: [{ graph: { type: "layered", tasks: 12 }, law: { type: "power", d: [0.2, 0.5, 0.8] } }],
    policies: ["greedy", "min-time"],
    metrics: [{ module: "./late.mjs" }],
  },
});
test.before(() => void allotOk(dir, "run", "s.json", "--out", "out"));

function compare(flags) {
  const { stdout, stderr } = allot(dir, "compare", ...`${flags} --format csv --worst 0`.split(" "));
  const [header, ...lines] = stdout
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return { stderr, rows: lines.map((cells) => Object.fromEntries(header.map((name, index) => [name, cells[index]]))) };
}

test("a graph under several laws and machines is ranked once, and negative values give differences", () => {
  const { rows, stderr } = compare("out --value late --test wilcoxon");
  const [{ pairs, graphs, ranked, method, change, difference }] = rows;
  assert.equal([pairs, graphs, ranked, method, change], ["24", "6", "6", "exact", undefined]);
  assert.ok(Number(difference) < 0);
  assert.match(stderr, "0 or negative");
});

test("--by holds the other axes at the point, in one study and between two", () => {
  for (const folders of ["out", "out out"]) {
    const { rows, stderr } = compare(`${folders} --by m`);
    assert.equal([...new Set(rows.map(({ pairs }) => pairs))], ["6"]);
    assert.match(stderr, "law.d = 0.5");
  }
});

test.run();
