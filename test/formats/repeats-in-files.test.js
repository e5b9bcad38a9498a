// The rows of several files are repeats on the same terms as those of one.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readWorkflow } from "#dist/formats/read";
import { refuses, scratch } from "../support/helpers.js";

const GRAPH = `digraph snakemake_dag {
  0[label = "align\\nsample: A"];
  1[label = "align\\nsample: B"];
  2[label = "all"];
  0 -> 2; 1 -> 2;
}`;

/** Two files with one row each, which differ in one column. */
function folderWith(column, first, second) {
  const table = (value, time) => `rule,${column},threads,time\nalign,${value},1,${time}`;
  return scratch({ "dag.dot": GRAPH, "m/1.csv": table(first, 10), "m/2.csv": table(second, 90) });
}

const timesIn = (path, options = {}) => [...readWorkflow(path, options, () => {}).workflow.recorded];

test("files that differ in a setting are a question, which either flag settles", async () => {
  const folder = join(folderWith("n", 10, 900), "m");
  await refuses(() => timesIn(folder), /2\.csv: line 2: .*repeat of .*1\.csv: line 2.*id=rule,n or --columns repeat=n/);
  assert.equal(timesIn(folder, { columns: "id=rule,n" }), [10, 90]);
  assert.equal(timesIn(folder, { columns: "repeat=n" }), [50]);
  assert.equal(timesIn(join(folderWith("n", 10, 10), "m")), [50]);
});

test("a file for each sample gives each job its own time", () => {
  const folder = folderWith("sample", "B", "A");
  assert.equal(timesIn(join(folder, "dag.dot"), { scaling: join(folder, "m") }).slice(0, 2), [90, 10]);
});

test("a file that measures one sample again adds to that sample's curve", () => {
  const header = "rule,sample,threads,time";
  const folder = scratch({ "1.csv": `${header}\nalign,A,1,10\nalign,B,1,90`, "2.csv": `${header}\nalign,A,2,6` });
  const { measurements } = readWorkflow(folder, {}, () => {});
  assert.equal(
    measurements.map(({ key }) => key),
    ["align (sample A)", "align (sample B)", "align (sample A)"],
  );
});

test("a file with other columns does not hide that two files differ", async () => {
  const table = (column, value, threads) => `rule,${column},threads,time\nalign,${value},${threads},5`;
  const files = { "0.csv": table("host", "x", 1), "1.csv": table("n", 10, 1) };
  assert.equal(timesIn(scratch(files)), [5]);
  await refuses(() => timesIn(scratch({ ...files, "2.csv": table("n", 900, 1) })), /differ in "n"/);
});

test.run();
