// A unit in a name counts, and only numbers that are read tell the decimal mark.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { memoryUnitOf, timeUnitOf } from "#dist/formats/fields/units";
import { readFile } from "#dist/formats/read-file";
import { readSchedule } from "#dist/formats/schedule";
import { refuses, scratch } from "../support/helpers.js";
import { readText } from "../support/reading.js";

const table = (...rows) => readText("t.csv", rows.join("\n"));
const releasesOf = ({ workflow }) => [...workflow.limits.release];
const memoryOf = ({ workflow }) => workflow.limits.memory[0].base;

function cpuIn(path) {
  const settings = { speed: 1, columns: {}, matched: new Set() };
  return readFile(path, settings, () => {}).measurements[0].cpu;
}

const SECONDS_IN = {
  " (h)": 3600,
  " [hours]": 3600,
  _hrs: 3600,
  " (min)": 60,
  _min: 60,
  InMinutes: 60,
  mins: 60,
  " (d)": 86_400,
  _days: 86_400,
  " (s)": 1,
  _sec: 1,
  _ms: 0.001,
  MS: 0.001,
  "/ms": 0.001,
  " (in msec)": 0.001,
  _µs: 0.000001,
  " (microseconds)": 0.000001,
  _ns: 0.000000001,
};

test("the time, the release and the CPU time each have their unit, in every spelling", () => {
  for (const [unit, seconds] of Object.entries(SECONDS_IN)) {
    assert.equal(table(`id,runtime${unit}`, "a,1").times, { a: seconds }, unit);
    assert.equal(releasesOf(table(`id,time_s,arrival${unit}`, "a,1,1")), [seconds], unit);
    const path = join(scratch({ "t.csv": `id,time_s,cpu_time${unit}\na,1,1` }), "t.csv");
    assert.is(cpuIn(path), seconds, unit);
  }
  assert.equal(table("id,runtime (h)", "a,1.1").times, { a: 3960 });
  assert.match(table("id,runtime (h)", "a,1").warnings, 'converted "runtime (h)" from hours to seconds');
});

test("a cell's own unit goes before that of its column", () => {
  assert.equal(table("id,time (min)", "a,2", "b,30s", "c,0:01:00").times, { a: 120, b: 30, c: 60 });
});

test("a column without a unit has that of the times, with a warning", () => {
  const inMinutes = table("id,time (min),release", "a,2,3");
  assert.equal([inMinutes.times, releasesOf(inMinutes)], [{ a: 120 }, [180]]);
  assert.match(inMinutes.warnings, /"release" names no unit.*read in minutes/);
  const inSeconds = table("id,time,release_ms", "a,2,500");
  assert.equal([inSeconds.times, releasesOf(inSeconds)], [{ a: 2 }, [0.5]]);
  assert.match(inSeconds.warnings, /"time" names no unit.*read in seconds/);
});

test("each column of a wide table has its unit", () => {
  const instance = table("id,1 core (min),2 cores (s)", "a,2,70").instance();
  assert.equal([instance.time(0, 1), instance.time(0, 2)], [120, 70]);
});

test("what only looks like a unit is none", () => {
  for (const name of [
    "min_time",
    "min",
    "time (min of 5)",
    "time (h:m:s)",
    "released",
    "cost (M)",
    "ops_per_ms",
    "time (10 ms)",
  ]) {
    assert.is(timeUnitOf(name), undefined, name);
  }
  assert.equal(table("id,time_min,time_max", "a,2,3").times, { a: 2 });
  assert.is(timeUnitOf("time_d", ["time_c", "time_d"]), undefined);
  assert.is(timeUnitOf("time_m", ["time_s", "time_m", "time_l"]), undefined);
  assert.is(timeUnitOf("time_ms (min)").size, 0.001);
});

test("CPU minutes count no processors, and CPU(s) do", () => {
  assert.equal([...table("id,time (s),cpu (min)", "a,60,4").workflow.cores], [1]);
  assert.equal([...table("id,time,CPU(s)", "a,60,4").workflow.cores], [4]);
});

test("memory has its unit, in every spelling", () => {
  const names = {
    "Memory (G)": 1024,
    mem_g: 1024,
    memGiB: 1024,
    "RAM [gigabytes]": 1024,
    "max_rss (kbytes)": 1 / 1024,
  };
  for (const [name, mib] of Object.entries({ ...names, memory: 1, "mem (T)": 1024 * 1024 })) {
    assert.is(memoryOf(table(`id,time,${name}`, "a,1,30")), 30 * mib, name);
  }
  assert.equal(
    ["usedgb", "peakMemoryInGb", "limit"].map((name) => memoryUnitOf(name)?.size),
    [1024, 1024, undefined],
  );
  assert.match(table("id,time,mem (%)", "a,1,30").warnings, 'ignored "mem (%)"');
});

test("the attributes of graphs have units too", () => {
  const files = {
    "g.dot": 'digraph { a ["runtime (min)"=2, arrival_ms=500, mem_g=3] }',
    "g.json": { nodes: [{ id: "a", runtimeMinutes: 2, arrival_ms: 500, "Memory (G)": 3 }], links: [] },
  };
  for (const [name, content] of Object.entries(files)) {
    const read = readText(name, content);
    assert.equal([read.times, releasesOf(read), memoryOf(read)], [{ a: 120 }, [0.5], 3072], name);
  }
});

test("so have the times of a schedule", () => {
  const path = join(scratch({ "s.csv": "id,start (min),finish,processors\na,1,2.5,1" }), "s.csv");
  const [{ start, finish }] = readSchedule(path, undefined, () => {}).tasks;
  assert.equal([start, finish], [60, 150]);
});

test("an address or a version in an unused column has no say in the decimal mark", async () => {
  const cases = [
    ["s\th:m:s\tip", "900.5\t0:15:00\t192.168.100.200"],
    ["s;h:m:s;version", "900,5;0:15:00;3.11"],
    ["s;h:m:s;runtime_version", "900,500;0:15:00;3.11"],
    ["command,mean,stddev,host", "a,900.5,0.1,10.100.100.200"],
    ["id,time,ip", "a,900.5,192.168.100.200"],
    ["id;time;version", "a;900,500;3.11"],
  ];
  for (const rows of cases) assert.is(table(...rows).total, 900.5, rows[0]);
  await refuses(() => table("s;h:m:s;cpu_time", "900.5;0:15:00;3,5"), /has a decimal comma, but/);
});

test("a column that was added to a tool's table has the unit of its name", () => {
  const taskIn = (text, columns) => {
    const { recorded, limits } = readText("f", text, { columns }).workflow;
    return [recorded[0], limits?.release?.[0], limits?.memory?.[0].base];
  };
  const sacct = "JobID|Elapsed|busy (min)|wait_h|MaxRSS_MB\n7|00:10:00|3|2|300";
  assert.equal(taskIn(sacct, "time=busy (min),release=wait_h,memory=MaxRSS_MB"), [180, 7200, 300]);
  assert.equal(taskIn("JobID|Elapsed_sec|State\n7|90|COMPLETED")[0], 90);
  const snakemake = "s,h:m:s,minutes,peak_gb\n61,0:01:01,1,2";
  assert.equal(taskIn(snakemake, "time=minutes,memory=peak_gb"), [60, undefined, 2048]);
  const google = '{"benchmarks": [{"name": "f", "real_time": 9, "time_unit": "ns", "kernel_ms": 500}]}';
  assert.equal(taskIn(google, "time=kernel_ms")[0], 0.5);
});

test.run();
