// SWF and Batsim.
import { simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allotOk, readCsv, refuses, scratch } from "../support/helpers.js";
import { readText } from "../support/reading.js";

const row = ({ id, release = 0, time, size, status = 1, after = -1, kilobytes = -1 }) =>
  `${id} ${release} -1 ${time} ${size} -1 ${kilobytes} -1 -1 -1 ${status} -1 -1 -1 -1 -1 ${after} -1`;
const swf = (header, ...jobs) => [`; ${header}`, ...jobs.map(row)].join("\n");

const delay = (seconds) => ({ type: "delay", delay: seconds });
const batsim = (profiles, ...jobs) => ({
  nb_res: 4,
  jobs: jobs.map((job) => ({ subtime: 0, res: 4, profile: job.id, ...job })),
  profiles,
});

const makespanOf = async (read) => (await simulate(read.instance(), "min-time")).makespan;

/** The same jobs in both formats, on a machine of 4. */
function logsOf(...sizes) {
  const jobs = sizes.map((size, index) => ({ id: index + 1, time: 10, size }));
  const entries = jobs.map(({ id, size }) => ({ id, res: size, profile: "p" }));
  return [
    ["a.swf", swf("MaxProcs: 4", ...jobs)],
    ["a.json", batsim({ p: delay(10) }, ...entries)],
  ];
}

test("a job that is wider than the log's own machine is left out, with a count", async () => {
  for (const [name, log] of logsOf(2, 6, 4)) {
    const read = readText(name, log);
    assert.equal(read.workflow.ids, ["1", "3"]);
    assert.match(read.warnings, "left out 1 job wider than the machine's 4 processors (-m 6 has room for all)");
    assert.is(await makespanOf(read), 20);
  }
});

test("a larger machine keeps the jobs that it has room for", () => {
  for (const [name, log] of logsOf(2, 6, 4, 9, 1)) {
    assert.equal(readText(name, log, { processors: 8 }).workflow.ids, ["1", "2", "3", "5"]);
    const whole = readText(name, log, { processors: 9 });
    assert.equal([whole.instance().ids.length, whole.warnings], [5, ""]);
  }
});

test("a smaller machine leaves out no more, and is told the size that would do", async () => {
  for (const [name, log] of logsOf(3, 6, 4)) {
    const { instance } = readText(name, log, { processors: 2 });
    await refuses(instance, /task "1" needs at least 3 processors, and the machine has 2; -m 4 has room/);
  }
});

test("all rows of a study have the same jobs", async () => {
  const [[name, log]] = logsOf(2, 6, 4);
  const rowsOn = (processors) => {
    const dir = scratch({ [name]: log, "s.json": { processors, workloads: [{ file: name }], policies: ["min-time"] } });
    allotOk(dir, "run", "s.json", "--out", "out");
    return readCsv(dir, "out/runs.csv").map(({ tasks, makespan }) => `${tasks}:${makespan}`);
  };
  assert.equal(rowsOn([4, 5]), ["2:20", "2:20"]);
  assert.equal(rowsOn([4, 12]), ["3:", "3:10"]);
});

test("a machine that is too small for most jobs, or that counts nodes, is not believed", async () => {
  const ofNodes = ["a.swf", logsOf(2, 6, 4)[0][1].replace("MaxProcs", "MaxNodes")];
  for (const [name, log] of [...logsOf(8, 6, 4), ofNodes]) {
    const read = readText(name, log);
    assert.equal([read.total, read.workflow.processors], [30, undefined]);
    assert.match(read.warnings, /did not take \w+, 4, for the machine: it is too small for [12] of 3 jobs/);
    await refuses(read.instance, /give -m/);
  }
});

test("the parts of a job count once", () => {
  const parts = [
    { id: 1, release: 3, time: 10, size: 2, status: 2, kilobytes: 1024 },
    { id: 1, release: -1, time: 20, size: 2, status: 3, kilobytes: 2048 },
  ];
  const other = { id: 2, time: 7, size: 4, after: 1 };
  const read = (...jobs) => readText("a.swf", swf("MaxProcs: 4", ...jobs));

  const withWhole = read({ id: 1, time: 31, size: 2 }, ...parts, other);
  assert.equal(withWhole.times, { 1: 31, 2: 7 });
  assert.equal(withWhole.leftOut, ["2 rows for a part of a job that also has a row for the whole"]);

  for (const alone of [read(parts[0], other, parts[1]), read({ id: 1, time: -1, size: 2 }, ...parts, other)]) {
    assert.equal([alone.times, alone.edges, alone.leftOut], [{ 1: 30, 2: 7 }, "1>2", []]);
    assert.equal([alone.instance().release(0), alone.instance().demand(0, 2, "memory")], [3, 4]);
  }
});

test("parts that do not add up to one rigid job are left out, with a count", async () => {
  const first = { id: 1, time: 10, size: 2, status: 2 };
  const read = (second) =>
    readText("a.swf", swf("MaxProcs: 4", first, { ...first, ...second }, { id: 2, time: 7, size: 1 }));
  assert.equal(read({ size: 4, status: 4 }).leftOut, ["1 job that ran in parts of different sizes"]);
  assert.equal(read({ time: -1, status: 3 }).leftOut, ["1 job without a time or a size"]);
  assert.equal(read({ size: 4, status: 4 }).times, { 2: 7 });
  const twice = { id: 1, time: 10, size: 2 };
  await refuses(() => readText("a.swf", swf("MaxProcs: 4", twice, twice)), /line 3: repeated id "1", first at line 2/);
});

test("releases in Unix time are printed in full", () => {
  const jobs = [
    { id: 1, release: 1700000000, time: 30, size: 2 },
    { id: 2, release: 1700000005, time: 7, size: 4 },
  ];
  const text = allotOk(scratch({ "a.swf": swf("MaxProcs: 4", ...jobs) }), "solve", "a.swf");
  assert.match(text, /makespan +1700000037\n[^]*\n2 +1700000030 +1700000037 /);
});

test("Batsim stops a job at its walltime", async () => {
  const profiles = { a: delay(100), b: delay(5), c: delay(8) };
  const read = readText(
    "a.json",
    batsim(profiles, { id: "a", walltime: 10 }, { id: "b", walltime: 50 }, { id: "c", walltime: -1 }),
  );
  assert.equal(read.times, { a: 10, b: 5, c: 8 });
  assert.match(read.warnings, "cut the time of 1 job to the walltime");
  assert.is(await makespanOf(read), 23);
});

test("a sequence takes the sum of its steps, under each of its names", () => {
  for (const [type, repeat] of [
    ["composed", "nb"],
    ["composed", "repeat"],
    ["sequential_composition", "repeat"],
    ["SequentialCompositionProfile", "repeat"],
  ]) {
    const profiles = { p: delay(10), a: { type, [repeat]: 3, seq: ["p"] }, b: { type, seq: ["a", "p", "a"] } };
    const read = readText(
      "a.json",
      batsim(profiles, { id: "a" }, { id: "b" }, { id: "c", profile: "b", walltime: 45 }),
    );
    assert.equal(read.times, { a: 30, b: 70, c: 45 });
  }
});

test("a sequence that contains itself, or an unknown step, is refused", async () => {
  const read = (seq) => () =>
    readText("a.json", batsim({ a: { type: "composed", seq: ["b"] }, b: { type: "composed", seq } }, { id: "a" }));
  await refuses(read(["a"]), /profiles.a: the sequence "a" contains itself/);
  await refuses(read(["constructor"]), /profiles.constructor: missing/);
});

const COMPUTING = batsim(
  {
    each: { type: "parallel_homogeneous", cpu: 8e9, com: 0 },
    total: { type: "parallel_homogeneous_total", cpu: 8e9, com: 0 },
    spread: {
      type: "ParallelTaskHomogeneousProfile",
      cpu: 12e9,
      com: 0,
      generation_strategy: "DefinedAmountsSpreadUniformly",
    },
    uneven: { type: "parallel", cpu: [1e9, 5e9, 0, 2e9], com: [0, 1e6] },
    both: { type: "composed", repeat: 2, seq: ["each", "total"] },
  },
  ...["each", "total", "spread", "uneven", "both"].map((id) => ({ id, walltime: 40 })),
);

test("flops are times only if the user says so", async () => {
  await refuses(
    readText("a.json", COMPUTING).instance,
    /no task has a time.*--time-attribute cpu or --time-attribute walltime/,
  );
  const read = readText("a.json", COMPUTING, { timeAttribute: "cpu" });
  assert.equal(read.times, { each: 8, total: 2, spread: 3, uneven: 5, both: 20 });
  assert.match(read.warnings, "the time of 1 job leaves out communication");
  const slow = readText("a.json", COMPUTING, { timeAttribute: "cpu", speed: 25e7 });
  assert.equal(slow.times, { each: 32, total: 8, spread: 12, uneven: 20, both: 40 });
  assert.is(readText("a.json", COMPUTING, { timeAttribute: "walltime" }).total, 200);
});

test("among delays, a job that computes is said to lack its time", () => {
  const log = batsim({ ...COMPUTING.profiles, wait: delay(3) }, { id: "wait" }, { id: "each" });
  const read = readText("a.json", log);
  read.instance();
  assert.match(read.warnings, 'took 1 missing time as 0: "each"; --time-attribute cpu');
  assert.equal(readText("a.json", log, { timeAttribute: "cpu" }).times, { wait: 3, each: 8 });
});

test.run();
