// What commands and tables say of hidden futures and of failures.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, scratch } from "../support/helpers.js";

const FILE = { processors: 2, tasks: ["a", "b"].map((id) => ({ id, times: [7, 4] })) };
const STUDY = { replicates: 3, processors: 2, policies: ["greedy"], workloads: [{ file: "f.json" }] };

test("solve and a table say when policies could not see ahead", () => {
  const dir = scratch({ "f.json": FILE, "s.json": STUDY });
  for (const knowledge of ["ready", "all"]) {
    const solved = allotOk(dir, "solve", "f.json", "--policy", "fair", "--knowledge", knowledge);
    allotOk(dir, "run", "s.json", "--knowledge", knowledge, "--out", knowledge);
    const said = [/only the tasks that were ready/.test(solved), /became ready/.test(allotOk(dir, "table", knowledge))];
    assert.equal(said, [knowledge === "ready", knowledge === "ready"]);
  }
});

test("a table says when it pools a file's one run with its replicates", () => {
  const dir = scratch({ "f.json": FILE, "s.json": { ...STUDY, failureRate: [0, 0.1] } });
  allotOk(dir, "run", "s.json", "--out", "out");
  assert.match(allotOk(dir, "table", "out", "--rows", "workload"), /Some cells pool/);
  assert.not.match(allotOk(dir, "table", "out", "--rows", "failure_rate"), /Some cells pool/);
});

test("captions count draws as the samples of a fixed file, and run says which setting has none", () => {
  const drawn = { ...STUDY, workloads: [{ graph: { type: "chain", tasks: 2 } }] };
  const dir = scratch({ "f.json": FILE, "s.json": { ...STUDY, failureRate: [0, 0.1] }, "drawn.json": drawn });
  assert.match(allot(dir, "run", "s.json", "--out", "out").stderr, "1 file setting without noise or drawn failures");
  assert.match(allotOk(dir, "table", "out", "--rows", "failure_rate"), "with each random draw as one sample");
  const { stdout, stderr } = allot(dir, "plot", "out", "--x", "failure_rate", "--out", "f.svg");
  assert.match(stdout + stderr, "with each random draw as one sample");
  allotOk(dir, "run", "drawn.json", "--out", "drawn");
  assert.match(allotOk(dir, "table", "drawn"), "with each graph as one sample");
});

test("where graphs and a file's draws are both samples, tables and comparisons name both", () => {
  const workloads = [{ file: "f.json" }, { graph: { type: "chain", tasks: 2 } }];
  const study = { ...STUDY, failureRate: 0.1, policies: ["greedy", "lpa"], workloads };
  const dir = scratch({ "f.json": FILE, "s.json": study });
  allotOk(dir, "run", "s.json", "--out", "out");
  for (const command of ["table", "compare"]) {
    assert.match(allotOk(dir, command, "out"), "each graph, or each random draw on a fixed file,", command);
  }
});

test("a caption does not claim all values of a column that --where has narrowed", () => {
  const dir = scratch({ "f.json": FILE, "s.json": { ...STUDY, processors: [2, 3], failureRate: [0, 0.1, 0.2] } });
  allotOk(dir, "run", "s.json", "--out", "out");
  const caption = (...flags) => {
    const { stdout, stderr } = allot(dir, "plot", "out", "--x", "m", "--out", "f.svg", ...flags);
    return stdout + stderr;
  };
  assert.match(caption(), "all values of λ");
  assert.match(caption("--where", "failure_rate=0.1", "--where", "failure_rate=0.2"), "the chosen values of λ");
});

test("optimal names the failures as the reason that it has no proof", () => {
  const dir = scratch({ "f.json": FILE });
  assert.match(
    allotOk(dir, "solve", "f.json", "--policy", "optimal", "--failure-rate", 0.1),
    /not proven: .* failures/,
  );
});

test("check names the keys of a schedule that it has passed over", () => {
  const tasks = ["a", "b"].map((id) => ({ id, start: 0, processors: 1, attempts: [{ start: "soon" }] }));
  const dir = scratch({ "f.json": FILE, "s.json": { failureRate: "0.5", resources: { gpu: "2" }, tasks } });
  const { status, stderr } = allot(dir, "check", "f.json", "s.json");
  assert.is(status, 0);
  assert.match(stderr, /ignored "resources.gpu"[^]*ignored "failureRate"[^]*ignored attempts that cannot be read/);
});

test.run();
