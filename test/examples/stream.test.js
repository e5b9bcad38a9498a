// examples/stream, run from a copy, since a scenario's outputs are written beside it.
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runStudy } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { randomStream } from "#dist/base/random";
import stream from "../../examples/stream/jobs.mjs";
import { allotOk, close, findProgram, needing, read, readCsv, ROOT, scratch } from "../support/helpers.js";

const COLUMN = "metric.job_completion_time";

const dir = scratch();
cpSync(join(ROOT, "examples/stream"), dir, { recursive: true });
const { outputs, ...SCENARIO } = JSON.parse(read(dir, "stream.json"));

async function valuesOf(name, changes) {
  const out = join(dir, name);
  const { failures } = await runStudy({ ...SCENARIO, ...changes }, { out, baseDir: dir, jobs: 1 });
  assert.equal(failures, []);
  return readCsv(out, "runs.csv").map((row) => Number(row[COLUMN]));
}

test("jobs arrive as a Poisson process", () => {
  const [jobs, rate] = [4000, 0.25];
  const { tasks } = stream({ jobs, rate }, randomStream("arrivals"));
  assert.ok(tasks.every(({ release, data }) => release === data.arrival));
  const arrivals = [...new Set(tasks.map(({ release }) => release))];
  assert.is(arrivals.length, jobs);

  // Kolmogorov's distance from the exponential distribution, against its critical value at 1%.
  const gaps = arrivals.map((arrival, job) => arrival - (arrivals[job - 1] ?? 0)).sort((a, b) => a - b);
  const distance = Math.max(...gaps.map((gap, rank) => Math.abs(1 - Math.exp(-rate * gap) - (rank + 0.5) / jobs)));
  assert.ok(distance < 1.63 / Math.sqrt(jobs), String(distance));
});

test("three jobs on a machine that runs one task at a time", async () => {
  const task = (id, time, job, arrival, work) => ({
    id,
    times: [time],
    release: arrival,
    data: { job, arrival, work },
  });
  const tasks = [task("a1", 4, "A", 0, 8), task("a2", 4, "A", 0, 8), task("b", 6, "B", 1, 6), task("c", 1, "C", 2, 1)];
  writeFileSync(join(dir, "three.json"), JSON.stringify({ tasks, edges: [["a1", "a2"]] }));
  const changes = { processors: 1, replicates: 1, workloads: [{ file: "three.json" }] };
  const [firstCome, shortest] = await valuesOf("three", changes);
  // a1 0–4, a2 4–8, b 8–14, c 14–15.
  close(firstCome, (8 + (14 - 1) + (15 - 2)) / 3);
  // a1 0–4, c 4–5, b 5–11, a2 11–15.
  close(shortest, (15 + (11 - 1) + (5 - 2)) / 3);
});

needing(
  test,
  findProgram("python3"),
  "Python",
)("the metric in Python gives the same numbers", async () => {
  const changes = { replicates: 2, noise: 0.2 };
  const metrics = [{ command: ["python3", "completion.py"], compact: true }];
  const inJavaScript = await valuesOf("module", changes);
  const inPython = await valuesOf("program", { ...changes, metrics });
  assert.is(inPython.length, 12);
  for (const [row, value] of inPython.entries()) close(value, inJavaScript[row], 1e-14);
});

test("the scenario makes its outputs, and shortest-job-first is clearly better", () => {
  allotOk(dir, "run", "stream.json", "--out", "whole");
  for (const { out } of outputs) assert.match(read(dir, out), "shortest-job-first");
  // At each rate the table marks it, and it alone, as the best.
  assert.is(read(dir, "figures/completion.md").match(/^\| [\d.]+ \| [\d. ±]+ \| \*\*[\d. ±]+\*\* \|$/gm).length, 3);

  const pair = ["--policy", "shortest-job-first", "--against", "first-come"];
  allotOk(dir, "compare", "whole", "--value", COLUMN, ...pair, "--out", "pair.csv");
  const [{ verdict, pairs, change }] = readCsv(dir, "pair.csv");
  assert.equal([verdict, pairs], ["better", "60"]);
  let logs = 0;
  for (const row of readCsv(dir, "whole/runs.csv")) {
    logs += Math.log(row[COLUMN]) * (row.policy === "first-come" ? -1 : 1);
  }
  close(Number(change), Math.exp(logs / 60) - 1);
});

test.run();
