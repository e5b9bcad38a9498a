import { join } from "node:path";
import { simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { POLICY_TYPES } from "#dist/policies/registry";
import { allotOk, close, readCsv, refuses, scratch } from "../support/helpers.js";
import { createInstance, readInstance } from "../support/inside.js";

const measured = (times, between, processors = 10) =>
  createInstance({ processors, tasks: [{ id: "a", times, between }] }, { onWarning() {} });
const timesOf = (instance, ...sizes) => sizes.map((size) => Number(instance.time(0, size).toFixed(9)));

test("sizes that were not measured hold, are interpolated, or follow the fit", () => {
  assert.equal(timesOf(measured({ 1: 12, 2: 6, 6: 3 }), 1, 2, 4, 6, 10), [12, 6, 6, 3, 3]);
  // The speedup is 2 on 2 and 4 on 6, so it is 3 on 4.
  assert.equal(timesOf(measured({ 1: 12, 2: 6, 6: 3 }, "interpolate"), 4, 10), [4, 3]);
  assert.equal(timesOf(measured({ 4: 3, 8: 2 }), 1, 2, 4), [12, 6, 3]);
  // Amdahl's law with s = 0.2, and a power law with d = 0.5.
  assert.equal(timesOf(measured({ 1: 10, 2: 6, 8: 3 }, "fit"), 4, 10), [4, 2.8]);
  assert.equal(timesOf(measured({ 1: 24, 4: 12, 16: 6 }, "fit"), 9), [8]);
});

test("no built-in policy gives a task processors that it cannot use", async () => {
  const tasks = [9, 14, 30].map((time, id) => ({ id, times: { 1: time, 2: 0.6 * time, 8: 0.2 * time } }));
  for (const processors of [5, 7, 11, 24]) {
    for (const policy of Object.keys(POLICY_TYPES)) {
      const result = await simulate(createInstance({ processors, tasks }), policy).catch((error) =>
        assert.is(error.name, "NotApplicable"),
      );
      for (const task of result?.tasks ?? []) {
        assert.ok([1, 2, 8].includes(task.processors), `${policy} gives ${task.processors}`);
      }
    }
  }
});

const FILES = {
  "g.dot": "digraph { a [kind=align]; b [kind=align]; c [kind=merge]; a -> c; b -> c }",
  "t.csv": "task,cores,time\nAlign,1,10\nAlign,2,6\nAlign,8,3\nb,1,4\nb,2,5\nmerge,1,2\nmereg,1,3",
};

test("measurements join by id and then by kind, and names that match nothing are reported", async () => {
  const dir = scratch({ ...FILES, "other.csv": "id,time\nx,1" });
  const warnings = [];
  const read = (name) =>
    readInstance(join(dir, "g.dot"), {
      processors: 8,
      scaling: join(dir, name),
      onWarning: (text) => warnings.push(text),
    });
  const instance = read("t.csv");
  assert.equal(
    [0, 1, 2].map((task) => instance.time(task, 8)),
    [3, 5, 2],
  );
  assert.match(warnings.join(), /no task has the id or kind "mereg"/);
  await refuses(() => read("other.csv"), /other.csv: none of its names \("x"\).*kinds "align", "merge"/);
});

test("inspect shows the fitted law, and what the data breaks", () => {
  const { fits, measurementsBreak } = JSON.parse(
    allotOk(scratch(FILES), "inspect", "g.dot", "--scaling", "t.csv", "--json"),
  );
  assert.is(fits[0].law.type, "amdahl");
  close(fits[0].law.s, 0.2);
  assert.ok(fits[0].error < 1e-9 && measurementsBreak.includes("timesDoNotRise"));
});

test("a law that no task uses makes no replicates", () => {
  const law = { type: "power", d: { uniform: [0.1, 0.9] } };
  const dir = scratch({
    ...FILES,
    "s.json": {
      replicates: 30,
      processors: 4,
      policies: ["greedy"],
      workloads: [{ file: "g.dot", scaling: "t.csv", law }],
    },
  });
  allotOk(dir, "run", "s.json", "--out", "out");
  assert.equal(
    readCsv(dir, "out/summary.csv").map(({ count, ci_low }) => [count, ci_low]),
    [["1", ""]],
  );
});

test.run();
