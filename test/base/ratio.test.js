import { join } from "node:path";
import { createPolicy, runStudy, table } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SharedLp } from "#dist/allotment/bound";
import { notBelowBound, ratioTo, ratioToBound } from "#dist/base/ratio";
import { checkAgainstProofs, runPolicy } from "#dist/scheduling/run";
import { close, readCsv, refuses, scratch, tabulated } from "../support/helpers.js";

test("only rounding is reported as 1, and more than that below a bound is an error", async () => {
  assert.equal([ratioTo(3, 2), ratioTo(2, 3), ratioTo(0, 0), ratioTo(1, 1 - 1e-10)], [2 / 3, 1.5, 1, 1]);
  assert.equal([ratioToBound(1, 1 - 1e-10), notBelowBound(1, 1 - 1e-10), notBelowBound(1, 2)], [1, 1, 2]);
  for (const makespan of [1 - 1e-8, 0.5, 0, NaN]) {
    await refuses(() => ratioToBound(1, makespan), /beats the bound 1/, "CheckError");
    await refuses(() => notBelowBound(1, makespan), /beats the bound 1/, "CheckError");
  }
});

test("a run that beats its LP bound, its tight bound or a proven optimum is an error", async () => {
  const instance = tabulated(3, { a: [2, 1], b: [2, 1] });
  const lp = new SharedLp(instance);
  const [optimal, resized] = [
    await runPolicy(createPolicy("optimal"), lp),
    await runPolicy(createPolicy("lp-filling"), lp),
  ];
  checkAgainstProofs([optimal, resized], 4 / 3);
  await refuses(() => checkAgainstProofs([optimal, resized], 1.34), /beats the tight bound/, "CheckError");
  const falseProof = { ...optimal, schedule: { ...optimal.schedule, makespan: 2.1 } };
  await refuses(() => checkAgainstProofs([falseProof, optimal]), /beats the proven optimum/, "CheckError");
  const bound = await lp.bound();
  lp.bound = async () => ({ ...bound, value: 2.001 });
  await refuses(() => runPolicy(createPolicy("optimal"), lp), /beats the bound/, "CheckError");
});

test("a policy that resizes has its true ratio to the optimum, below 1", async () => {
  // Without resizing the two tasks take 2. Sharing three processors evenly, they take 4/3.
  const task = (id) => ({ id, time: 2, law: { type: "roofline", limit: 2 } });
  const dir = scratch({ "beat.json": { tasks: [task("a"), task("b")] } });
  const out = join(dir, "out");
  const scenario = { processors: 3, policies: ["optimal", "lp-filling"], workloads: [{ file: "beat.json" }] };
  const { summary } = await runStudy(scenario, { out, baseDir: dir, onWarning() {} });
  close(Number(readCsv(out, "runs.csv")[1].ratio_to_optimum), 2 / 3);
  close(summary[1].meanToOptimum, 2 / 3);
  assert.match(table(out, { value: "ratio_to_optimum" }), "0.667");
});

test.run();
