// Rows are repeats only if they are the same thing.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { countsRepeats, isMeasured } from "#dist/formats/fields/variation";
import { measurementsOf } from "#dist/model/speedup/measured";
import { followAdvice } from "../support/following.js";
import { refuses } from "../support/helpers.js";
import { readText } from "../support/reading.js";

const lines = (...rows) => rows.join("\n");
const read = (text, columns, options) => readText("t.csv", text, { columns, ...options });

/** By id, the measured times from the smallest size up. */
function curves(...args) {
  const { ids, laws, recorded } = read(...args).workflow;
  const timesOf = (task) => [...(measurementsOf(laws[task])?.times ?? [recorded[task]])];
  return Object.fromEntries(ids.map((id, task) => [id, timesOf(task).map((time) => Number(time.toFixed(9)))]));
}

const HEAT = lines("kernel,timesteps,threads,time", "heat,10,1,1", "heat,10,2,0.6", "heat,900,1,99", "heat,900,2,60");

test("a setting whose name holds a measurement's is a question, which either flag settles", async () => {
  await refuses(() => read(HEAT), /line 4: .*repeat of line 2.*id=kernel,timesteps or --columns repeat=timesteps/);
  assert.equal(curves(HEAT, "id=kernel,timesteps"), {
    "heat (timesteps 10)": [1, 0.6],
    "heat (timesteps 900)": [99, 60],
  });
  assert.equal(curves(HEAT, "repeat=timesteps"), { heat: [50, 30.3] });
});

test("a setting is no measurement, however many values it has", async () => {
  for (const rows of [
    ["a,10,1,5", "a,20,1,9"],
    ["a,0.1,1,5", "a,0.5,1,9"],
    ["a,0.1,1,5", "a,0.5,1,9", "a,0.1,2,3"],
    ["a,100,1,5", "a,900,1,9", "a,200,2,5", "a,1800,2,9"],
    ["a,-O3,1,5", "a,,1,9"],
  ]) {
    await refuses(() => read(lines("id,x,threads,time", ...rows)), /differ in "x"/);
  }
  await refuses(() => read(lines("rule,arrival_time,time", "a,0,5", "a,7,9")), /differ in "arrival_time"/);
});

test("fractions that come back on no other size were measured, and 10.0 is 10", () => {
  const rows = ["a,10,1.5,1,8", "a,10.0,1.7,1,10", "a,10,2.5,2,4", "a,10,2.6,2,6"];
  assert.equal(curves(lines("id,n,heat,threads,time", ...rows)), { a: [9, 5] });
});

test("names tell counters and measurements from settings", () => {
  for (const name of ["run", "Trial No", "rep_id", "Repetition"]) assert.ok(countsRepeats(name), name);
  for (const name of ["user_time", "time_std", "t_total", "Energy (J)", "GFLOP/s", "max_vms", "Timestamp", "stddev"]) {
    assert.ok(isMeasured(name), name);
  }
  const settings = "timesteps time_limit sim_time timeout mem_limit members program runtime_version epochs iterations";
  for (const name of settings.split(" ")) assert.not.ok(isMeasured(name) || countsRepeats(name), name);
});

test("a counter needs no flag, with or without a column of sizes", () => {
  const rows = ["1,1,8,1", "1,2,8.2,1", "2,1,4.2,1.9", "2,2,4.4,1.9"];
  assert.equal(curves(lines("workers,epoch,wall_sec,speedup", ...rows)), { task: [8.1, 4.3] });
  assert.equal(curves(lines("workers,wall_sec,speedup", "1,8,1", "2,5,1.6")), { task: [8, 5] });
  assert.equal(curves(lines("id,run,time", "a,1,4", "a,2,6")), { a: [5] });
});

/** One task, twice on one thread and twice on two, with these values in one more column. */
const tableWith = (name, values) =>
  lines(`task,threads,time,${name}`, ...["a,1,8", "a,1,10", "a,2,4", "a,2,6"].map((row, i) => `${row},${values[i]}`));

test("the usual marks of a repeat need no flag", () => {
  for (const [names, values] of [
    ["run reps trials test_run n_run iteration epoch replication", [1, 2, 1, 2]],
    ["iteration", [0, 1, 2, 4]],
    ["run trial", ["run_1", "run_2", "run_1", "run_2"]],
    ["seed rand_seed seed_value", [42, 31337, 42, 31337]],
    ["run_id uuid", ["f3a9", "c07e", "e1d2", "b5b5"]],
    ["created_at when", ["2024-03-01 10:00", "2024-03-01 10:01", "2024-03-01 10:02", "2024-03-01 10:03"]],
    ["ts epoch pid ops", [1709280000, 1709280010, 1709280020, 1709280030]],
    ["peak_rss", [100, 101, 100, 101]],
    ["page_faults", [0, 7, 0, 7]],
  ]) {
    for (const name of names.split(" ")) assert.equal(curves(tableWith(name, values)), { a: [9, 5] }, name);
  }
});

test("a setting is a question even under the name of a counter or a measurement", async () => {
  for (const [names, values] of [
    ["iteration epoch reps bandwidth latency cycles end_time total", [10, 100, 10, 100]],
    ["run replicate index system runtime user", ["SRR1", "SRR2", "SRR1", "SRR2"]],
    ["shard", [20, 21, 22, 23]],
    ["n", [1000, 9000, 2000, 18000]],
  ]) {
    for (const name of names.split(" ")) {
      await refuses(() => read(tableWith(name, values)), new RegExp(`differ in "${name}"; choose with`));
    }
  }
  await refuses(
    () => read(lines("task,,threads,time", "a,big,1,9", "a,small,1,1")),
    /a column without a name; give it one/,
  );
});

test("a serial variant begins a curve, but numbered samples on two sizes are none", async () => {
  const header = "app,variant,threads,time";
  assert.equal(curves(lines(header, "a,serial,1,8", "a,omp,2,5")), { a: [8, 5] });
  assert.equal(read(lines(header, "a,tbb,2,8", "a,omp,2,5")).workflow.ids, ["a (variant tbb)", "a (variant omp)"]);
  const numbered = lines("rule,sample,threads,time", "align,1,2,10", "align,2,8,90");
  await refuses(() => read(numbered), /the same task as line 2 or another task.*id=rule,sample/);
});

test("the number of a row neither tells tasks apart nor excuses a repeated id", async () => {
  assert.equal(curves(lines("Unnamed: 0,task,threads,time", "0,a,1,4", "1,a,1,6")), { a: [5] });
  await refuses(() => read(lines("index,task,time", "0,a,4", "1,a,6")), /repeated id "a"/);
});

test("several columns may be repeats, and they get no other role", async () => {
  const text = lines("name,shift,threads,time", "n1,day,1,8", "n2,day,1,10", "n1,night,1,12");
  for (const columns of ["repeat=name,shift", "repeat=name,repeat=shift", { repeat: "Shift, name" }]) {
    assert.equal(curves(text, columns), { task: [10] });
  }
  assert.is(read(text, "repeat=name,shift").warnings.includes("ignored"), false);
  await refuses(() => read(text, "repeat=host"), /"host"|"shift"/);
});

test("samples are different tasks, also on different sizes, unless they are numbers", async () => {
  const text = lines("rule,sample,threads,time", "align,A,2,10", "align,B,8,90");
  assert.equal(read(text).workflow.ids, ["align (sample A)", "align (sample B)"]);
  assert.match(read(text).warnings, "are different tasks; if they are repeats, give --columns repeat=sample");
  assert.equal(curves(text, "repeat=sample"), { align: [10, 90] });
  await refuses(() => read(lines("rule,sample,time", "align,1,10", "align,2,12")), /differ in "sample"/);
});

test("ids that edges refer to are never changed", async () => {
  const text = lines("id,sample,cores,time,parents", "a,A,1,4,", "a,B,1,6,", "b,A,1,1,a");
  await refuses(() => read(text), /differ in "sample"; choose with --columns repeat=sample \(/);
  assert.is(read(text, "repeat=sample").edges, "a>b");
});

test("the time of a row is not the sequential time beside it", async () => {
  const rows = ["1,8,8,1", "2,8,4.2,1.9", "4,8,2.5,3.2"];
  assert.equal(curves(lines("threads,seq_time,par_time,speedup", ...rows)), { task: [8, 4.2, 2.5] });
  await refuses(() => read(lines("threads,serial_time,tbb_time,x", ...rows)), /time=tbb_time or .*time=serial_time/);
  assert.equal(read(lines("id,seq_time,par_time", "a,8,2")).times, { a: 8 });
});

test("a long table without a header is read with --format csv", () => {
  assert.equal(curves(lines("a,1,2.0", "a,1,2.2", "a,2,1.2"), undefined, { format: "csv" }), { a: [2.1, 1.2] });
});

test("a count of nodes is no time, and predecessors need ids", async () => {
  assert.equal(read(lines("id,num_nodes,effort", "a,4,7")).times, { a: 7 });
  await refuses(() => read(lines("depends_on,threads", "a,1", "a,2")), /no column of ids/);
});

test("each flag that these refusals offer leads on", () => {
  for (const text of [
    HEAT,
    lines("app,n,host,threads,time", "a,1,x,1,5", "a,2,x,1,6", "a,1,y,1,7", "b,1,x,1,8"),
    lines('app,"rows, columns",threads,time', "a,10,1,5", "a,20,1,9"),
    lines("n,threads,time", "10,1,5", "20,1,9"),
    lines("id,n,time", "a,1,5", "a,2,3"),
    lines("id,time", "a,5", "a,3"),
    lines("threads,seq_time,speedup", "1,8,1", "2,8,1.9"),
    lines("wer,wann", "a,5", "b,3"),
  ]) {
    const { messages, faults } = followAdvice({ files: { "t.csv": text } });
    assert.match(messages[0], "--columns");
    assert.equal(faults, []);
  }
});

test("where either of two columns could be the id, each flag settles the other too", async () => {
  const text = lines("tool,host,cores,time", "bwa,x,1,8", "bwa,y,1,4", "sort,x,1,2", "sort,y,1,1");
  await refuses(() => read(text), /with --columns id=tool,host or --columns id=tool,repeat=host or/);
  assert.equal(curves(text, "id=tool,repeat=host"), { bwa: [6], sort: [1.5] });
  assert.is(read(text, "id=tool,host").workflow.ids.length, 4);
  await refuses(() => read(lines("tool,host,time", "bwa,x,8", "sort,y,1")), /--columns id=tool or --columns id=host /);
});

test.run();
