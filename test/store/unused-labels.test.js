import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, scratch } from "../support/helpers.js";
import { edit } from "../support/studies.js";

test("stored rows that are labelled with a law which they did not use get a warning", () => {
  const dir = scratch({
    "own.json": { processors: 2, tasks: [{ id: "a", times: [4, 3] }] },
    "s.json": {
      processors: 2,
      policies: ["greedy"],
      workloads: [
        { file: "own.json", law: { type: "power", d: 0.25 } },
        { graph: { type: "chain", tasks: 2 }, law: { type: "power", d: [0.5, 1] } },
      ],
    },
  });
  allotOk(dir, "run", "s.json", "--out", "out");
  assert.is(allot(dir, "table", "out").stderr, "");
  // As an earlier release wrote the file's row.
  edit(dir, "out/runs.csv", /^(own.*?,greedy(?:,[^,]*){6}),,/m, "$1,0.25,");
  const { status, stderr } = allot(dir, "table", "out");
  assert.is(status, 0);
  assert.match(stderr, /the rows of "own.json" have values of "law.d" that none of their tasks used/);
});

test.run();
