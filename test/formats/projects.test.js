import { readInstance, simulate } from "allot-sim";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, refuses, scratch } from "../support/helpers.js";

const PSPLIB = `************************************************************************
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  1   N
  - doubly constrained        :  0   D
************************************************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          3           2   3   4
   2        1          1           5
   3        1          1           6
   4        1          1           6
   5        1          1           6
   6        1          0
************************************************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2  N 1
------------------------------------------------------------------------
  1      1     0       0    0    0
  2      1     3       2    0    1
  3      1     4       3    1    1
  4      1     2       0    5    1
  5      1     1       0    0    1
  6      1     0       0    0    0
************************************************************************
RESOURCEAVAILABILITIES:
  R 1  R 2  N 1
    4    5    9
************************************************************************
`;

const PATTERSON = `6 2
4 5
0 0 0 3 2 3 4
3 2 0 1 5
4 3 1 1 6
2 0 5 1 6
1 0 0 1 6
0 0 0 0
`;

const load = (name, text, options) =>
  readInstance(join(scratch({ [name]: text }), name), { onWarning() {}, ...options });

test("several renewable resources get names, and each job one processor", async () => {
  for (const instance of [load("a.sm", PSPLIB), load("a.rcp", PATTERSON), load("a.txt", PATTERSON)]) {
    assert.equal([instance.processors, { ...instance.resources }], [4, { R1: 4, R2: 5 }]);
    const jobs = instance.ids.map((id, task) => [
      id,
      instance.sizes(task),
      instance.time(task, 1),
      instance.demand(task, 1, "R1"),
      instance.demand(task, 1, "R2"),
    ]);
    assert.equal(jobs, [
      ["2", [1], 3, 2, 0],
      ["3", [1], 4, 3, 1],
      ["4", [1], 2, 0, 5],
      ["5", [1], 1, 0, 0],
    ]);
    // Job 3 can run beside neither 2 nor 4.
    const { makespan, proven } = await simulate(instance, "optimal");
    assert.equal([makespan, proven], [7, true]);
  }
});

test("a capacity that is given replaces the file's", async () => {
  const instance = load("a.sm", PSPLIB, { resources: { R1: 5, R2: 6 } });
  assert.is((await simulate(instance, "optimal")).makespan, 4);
});

test("a schedule may list the dummy jobs, if they take no time", () => {
  const checked = (...dummies) => {
    const rows = ["id,start,finish,processors", "2,0,3,1", "3,3,7,1", "4,0,2,1", "5,3,4,1", ...dummies];
    return allot(scratch({ "a.sm": PSPLIB, "s.csv": rows.join("\n") }), "check", "a.sm", "s.csv");
  };
  const { stdout, stderr } = checked("1,0,0,0", "6,7,,1");
  assert.match(stdout, /valid[^]*makespan +7\n/);
  assert.match(stderr, 'did not check the rows of "1", "6"');
  assert.is(checked("6,7,8,1").status, 1);
  assert.match(checked("7,7,7,1").stderr, 'no task "7"');
});

test("what the model cannot hold is refused with the cause", async () => {
  const refusesWith = (old, changed, pattern) => refuses(() => load("a.sm", PSPLIB.replace(old, changed)), pattern);
  const job = "  3      1     4       3    1    1\n";
  await refusesWith(job, `${job}         2     2       4    2    1\n`, /2 renewable resources, and job 3 has 2 modes/);
  await refusesWith(job, "", /line 11: job 3 has no mode/);
  await refusesWith(job, "3 1 4 -3 1 1\n", /line 21: the demand of job 3 for R1/);
  await refusesWith("4    5    9", "4    5    3", /non-renewable resource 1 could run out \(4 against 3\)/);
  await refusesWith(":  2   R", ":  4   R", /line 28: expected the capacities of 4 renewable resources, and found 3/);
  assert.throws(() => load("a.sm", PSPLIB.replace("4    5    9", "4    4    9")), /task "4" needs 5 units of "R2"/);
});

test.run();
