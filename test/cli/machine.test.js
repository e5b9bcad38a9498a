// Named resources, failures and hidden futures on the command line, against the library.
import { join } from "node:path";
import { generate, lowerBound, readInstance, search, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, read, readCsv, refuses, scratch } from "../support/helpers.js";

const json = (...args) => JSON.parse(allotOk(...args, "--json"));
const rigid = (id, time, more) => ({ id, times: [time], ...more });
const PLAIN = { processors: 4, tasks: [..."abcdefgh"].map((id, index) => rigid(id, 1 + index)) };
const STATED = {
  processors: 2,
  resources: { gpu: 1 },
  tasks: [rigid("train", 3, { failures: 2, resources: { gpu: 1 } }), rigid("plot", 4)],
};
const dir = scratch({ "plain.json": PLAIN, "stated.json": STATED });

test("solve and bound draw the library's failures, with a seed and without", async () => {
  const instance = readInstance(join(dir, "plain.json"), { failureRate: 0.2 });
  const counts = new Set();
  for (const seed of [undefined, "b"]) {
    const flags = ["plain.json", "--failure-rate", 0.2, ...(seed ? ["--seed", seed] : [])];
    const solved = json(dir, "solve", ...flags, "--policy", "greedy");
    assert.equal(solved, await simulate(instance, "greedy", { seed }));
    assert.is(solved.seed, seed ?? "0");
    const bound = json(dir, "bound", ...flags);
    assert.equal([bound.seed, bound.failures], [solved.seed, solved.failures]);
    assert.is(bound.lowerBound, (await lowerBound(instance, { seed })).value);
    counts.add(solved.failures);
  }
  assert.is(counts.size, 2);
  assert.not("seed" in json(dir, "solve", "stated.json"));
});

test("solve, bound and inspect show resources and failures", () => {
  const solved = allotOk(dir, "solve", "stated.json", "--policy", "greedy");
  assert.match(solved, /resources +gpu=1\n/);
  assert.match(solved, /failures +2 \(as the tasks state\)/);
  assert.match(solved, /train \(failed\) +0 +3 +1\nplot +0 +4 +1\ntrain \(failed\) +3 +6 +1\ntrain +6 +9 +1\n/);
  assert.match(allot(dir, "solve", "stated.json", "--explain").stderr, "without noise or failures");
  // Only with its failures is the shorter task the longest path.
  const { lowerBound: bound, certificate, attempts } = json(dir, "bound", "stated.json");
  assert.equal([bound, certificate.path, attempts], [9, ["train"], [3, 1]]);
  const inspected = allotOk(dir, "inspect", "stated.json", "--failure-rate", Math.log(3) / 4);
  assert.match(inspected, /expected failures +4,/);
  assert.match(inspected, "gpu 1; 2 failures");
});

test("the options give capacities and demands, and a misspelt name is remarked on", async () => {
  const flags = ["plain.json", "--policy", "greedy", "--task-resources", "gpu=1,licence=choice(2)"];
  assert.is(json(dir, "solve", ...flags, "--resources", "gpu=4", "--resources", "licence=3").makespan, 36);
  const { stderr } = allot(dir, "solve", ...flags, "--resources", "gpus=1,licence=8");
  assert.match(stderr, /^warning: plain\.json: .* no limit on "gpu".*\nwarning: plain\.json: .* limit on "gpus".*\n$/);
  const options = { resources: { gpu: 1 }, taskResources: { gpu: 1 } };
  assert.is((await simulate(readInstance(join(dir, "plain.json"), options), "greedy")).makespan, 36);
  for (const [bad, message] of [
    [["--resources", "gpu"], /--resources: expected key=value/],
    [["--resources", "gpu=many"], /--resources gpu: expected/],
    [["--resources", "gpu=0"], /plain\.json: task "a" needs 1 .*"gpu"/],
    [["--failure-rate", "9"], /plain\.json: task "h" needs .* attempts/],
  ]) {
    const { status, stderr: text } = allot(dir, "solve", ...flags, ...bad);
    assert.is(status, 2);
    assert.match(text, message);
  }
});

test("what generate writes reads back as the library's instance, in both formats", async () => {
  const drawn = generate({
    graph: { type: "layered", tasks: 12 },
    processors: 4,
    resources: { gpu: { choice: [0, 1] }, "scratch/disk": { perProcessor: 0.5 } },
    resourceLimits: { gpu: 2, "scratch/disk": 1.5 },
    failureRate: 0.01,
  });
  const expected = await simulate(drawn, "greedy");
  assert.ok(expected.failures > 0);
  const flags = ["layered:tasks=12", "-m", 4, "--resources", "gpu=2,scratch/disk=1.5", "--failure-rate", 0.01];
  const demands = ["--task-resources", 'gpu=choice(0,1),scratch/disk={"perProcessor":0.5}'];
  for (const file of ["drawn.json", "drawn.dot"]) {
    allotOk(dir, "generate", ...flags, ...demands, "--out", file);
    assert.equal(await simulate(readInstance(join(dir, file)), "greedy"), expected);
  }
  const warnings = [];
  const options = { graph: { type: "chain", tasks: 2 }, processors: 1, resources: { gpu: 1 } };
  generate({ ...options, onWarning: (message) => warnings.push(message) });
  assert.match(warnings.join(), /no limit on "gpu"/);
});

test("run takes the machine and the knowledge in place of the scenario's", () => {
  const scenario = {
    processors: 2,
    resources: { gpu: [1, 2] },
    policies: ["greedy", "lepere"],
    workloads: [{ file: "stated.json" }],
  };
  const own = scratch({ "stated.json": STATED, "s.json": scenario });
  const flags = ["--resources", "gpu=3", "--failure-rate", 0, "--knowledge", "ready"];
  allotOk(own, "run", "s.json", ...flags, "--jobs", 1);
  const before = read(own, "results/s/runs.csv");
  assert.equal(
    readCsv(own, "results/s/runs.csv").map((row) => [row["resources.gpu"], row.failure_rate, row.status].join()),
    ["3,0,ok", "3,0,not applicable"],
  );
  // The folder remembers them.
  allotOk(own, "run", "results/s", "--jobs", 1);
  assert.is(read(own, "results/s/runs.csv"), before);
});

test("solve, view, draw and search hide the future on request", async () => {
  const hidden = ["--policy", "lepere", "--knowledge", "ready"];
  for (const command of [
    ["solve", "plain.json"],
    ["view", "plain.json", "--out", "page.html"],
    ["draw", "plain.json", "--out", "graph.svg"],
    ["search", "-m", 2, "--steps", 10, "--out", "find.json"],
  ]) {
    assert.match(allot(dir, ...command, ...hidden).stderr, "it needs the whole graph");
  }
  const options = { policy: "greedy", against: "lepere", processors: 2, steps: 10, knowledge: "ready" };
  await refuses(() => search(options), /it needs the whole graph/, "NotApplicable");
});

test.run();
