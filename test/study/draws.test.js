import { join } from "node:path";
import { runStudy } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { read, readCsv, scratch } from "../support/helpers.js";

const COUNTING = `import { appendFileSync } from "node:fs";
  export default (_, random) => {
    appendFileSync(new URL("calls", import.meta.url), "x");
    return { tasks: [{ id: "a", time: 1 + random() }, { id: "b" }, { id: "c" }], edges: [["a", "b"]] };
  };`;

const SCENARIO = {
  replicates: 3,
  processors: [2, 8],
  noise: [0.1, 0.3],
  workloads: [{ graph: { module: "./counting.mjs" } }, { graph: { type: "layered", tasks: 12 } }],
};

async function rowsOf(scenario) {
  const baseDir = scratch({ "counting.mjs": COUNTING });
  await runStudy(scenario, { out: join(baseDir, "out"), baseDir, jobs: 1, onWarning() {} });
  return readCsv(baseDir, "out/runs.csv");
}

test("a graph is drawn once for all machines and noises", async () => {
  async function callsOf(scenario) {
    const baseDir = scratch({ "counting.mjs": COUNTING });
    await runStudy(scenario, { out: join(baseDir, "out"), baseDir, jobs: 1, onWarning() {} });
    return read(baseDir, "calls").length;
  }
  assert.is(await callsOf(SCENARIO), await callsOf({ ...SCENARIO, processors: 2, noise: 0.1 }));
});

test("units that share a draw give the rows that each would have alone", async () => {
  const rows = await rowsOf(SCENARIO);
  for (const [processors, noise] of [
    [2, 0.3],
    [8, 0.1],
  ]) {
    const own = rows.filter((row) => +row.processors === processors && +row.noise === noise);
    assert.equal(own, await rowsOf({ ...SCENARIO, processors, noise }));
  }
});

test.run();
