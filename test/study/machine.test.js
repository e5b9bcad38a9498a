// Named resources, failures and hidden futures in a study.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { runStudy, table } from "allot-sim";
import { parse } from "csv-parse/sync";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allot, allotOk, atMost, close, read, readCsv, refuses, scratch } from "../support/helpers.js";
import { assertSameResults, policySource } from "../support/studies.js";

const rigid = (id, time, more) => ({ id, times: [time], ...more });
const column = (rows, name) => rows.map((row) => row[name]);
const numbers = (rows, name) => column(rows, name).map(Number);

/** Runs a scenario beside these files. */
async function study(scenario, files = {}, options = {}) {
  const dir = options.baseDir ?? scratch(files);
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const result = await runStudy(
    { policies: ["greedy"], ...scenario },
    { baseDir: dir, out: join(dir, "out"), jobs: 1, onWarning, ...options },
  );
  return { ...result, dir, warnings, rows: readCsv(result.out, "runs.csv") };
}

const FOUR = { "four.json": { tasks: [..."abcd"].map((id) => rigid(id, 3, { resources: { gpu: 1, licence: 1 } })) } };
const ON_FOUR = { processors: 4, workloads: [{ file: "four.json" }] };

test("each capacity is an axis with a column", async () => {
  const { rows, out } = await study({ ...ON_FOUR, resources: { licence: [2, 4], gpu: [0, 1, 4] } }, FOUR);
  assert.equal(
    rows.map((row) => [row["resources.gpu"], row["resources.licence"], row.makespan, row.status].join()),
    ["0,2,,not applicable", "0,4,,not applicable", "1,2,12,ok", "1,4,12,ok", "4,2,6,ok", "4,4,3,ok"],
  );
  [12, 12, 6, 3].forEach((bound, index) => close(Number(rows[2 + index].lower_bound), bound));
  assert.is(new Set(column(rows, "instance")).size, 6);
  assert.not("failures" in rows[0]);
  const options = { rows: ["licence"], where: { gpu: [4] }, value: "makespan", format: "csv" };
  assert.equal(
    parse(table(out, options), { from: 2 }).map((cells) => cells.slice(0, 2).join()),
    ["2,6", "4,3"],
  );
});

test("a scenario may list whole machines, and an option replaces one capacity", async () => {
  const listed = { ...ON_FOUR, resources: [{ gpu: 1, licence: 4 }, { gpu: [2, 4] }] };
  assert.equal(numbers((await study(listed, FOUR)).rows, "makespan"), [12, 6, 3]);
  const { rows } = await study(listed, FOUR, { resources: { gpu: 2 } });
  assert.equal(
    rows.map((row) => [row["resources.gpu"], row["resources.licence"], row.makespan].join()),
    ["2,4,6", "2,,6"],
  );
  const withMemory = await study({ ...ON_FOUR, resources: { memory: ["1G", "2G"], gpu: 2 } }, FOUR);
  assert.equal(column(withMemory.rows, "memory"), ["1024", "2048"]);
});

test("a bad axis is refused with its place", async () => {
  for (const [change, message] of [
    [{ resources: { gpu: [1, -1] } }, /resources\.gpu\[1\]: expected/],
    [{ resources: { gpu: [1, 1] } }, /resources\.gpu\[1\]: 1 is in the list twice/],
    [{ resources: [{ gpu: [1, 2] }, { gpu: 2 }] }, /resources: the same capacities/],
    [{ resources: { gpu: 1, GPU: 1 } }, /differ only in case/],
    [{ resources: { "a b": 1 } }, /cannot name a resource/],
    [{ resources: [{ memory: 1 }] }, /resources\[0\]: memory cannot/],
    [{ resources: { memory: 1 }, memory: 1 }, /keep one of the two/],
    [{ failureRate: [0, -1] }, /failureRate\[1\]: expected/],
    [{ knowledge: "redy" }, /did you mean "ready"/],
  ]) {
    await refuses(() => study({ ...ON_FOUR, ...change }, FOUR), message);
  }
});

test("demands are drawn and swept apart from the capacities, and change no other draw", async () => {
  const workload = { graph: { type: "cholesky", tiles: 3 }, law: { type: "power", d: 0 } };
  const kinds = { gemm: { resources: { gpu: 2 } } };
  const plain = await study({ processors: 16, workloads: [workload] });
  const { rows, warnings } = await study({
    processors: 16,
    resources: { gpu: 2 },
    workloads: [{ ...workload, kinds, resources: { gpu: [0, 2, { choice: [1, 2] }] } }],
  });
  assert.equal(column(rows, "task_resources.gpu"), ["0", "2", "choice(1 2)"]);
  assert.equal(warnings, []);
  for (const row of rows) assert.is(row.seed, plain.rows[0].seed);
  assert.is(rows[0].makespan, plain.rows[0].makespan);
  // Where each task takes both GPUs, they run in a row.
  close(Number(rows[1].makespan), Number(plain.rows[0].work));

  const drawn = { ...ON_FOUR, replicates: 3, resources: { disk: 1 } };
  const onFile = (disk) => study({ ...drawn, workloads: [{ file: "four.json", resources: { disk } }] }, FOUR);
  assert.is((await onFile(1)).runs, 1);
  assert.is((await onFile({ uniform: [0, 1] })).runs, 3);
});

test("a name that the tasks and the machine do not share gets one warning", async () => {
  const workloads = [{ graph: { type: "chain", tasks: [3, 4] }, resources: { gpu: 1 } }, { file: "four.json" }];
  const { warnings } = await study(
    { processors: [2, 4], replicates: 2, resources: { licence: [1, 2] }, workloads },
    FOUR,
  );
  assert.equal(
    warnings.filter((text) => text.includes("limit on")).map((text) => text.replace(/, which.*/, "")),
    [
      'workload "chain": the machine has no limit on "gpu"',
      'workload "chain": the machine has a limit on "licence"',
      'workload "four.json": the machine has no limit on "gpu"',
    ],
  );
});

const STATED = {
  tasks: [rigid("a", 2, { failures: 2 }), rigid("b", 5, { failures: 1 }), rigid("c", 1)],
  edges: [["a", "c"]],
};

test("stated failures are counted, and every bound allows for them", async () => {
  const files = { "stated.json": STATED, "sure.json": { tasks: [rigid("a", 2)] } };
  const scenario = {
    processors: [1, 2],
    replicates: 3,
    tight: true,
    policies: ["greedy", "jansen-zhang", "optimal"],
    workloads: [{ file: "stated.json" }, { file: "sure.json" }],
  };
  const { rows } = await study(scenario, files);
  assert.is(rows.length, 12);
  // The attempts take 3·2 + 2·5 + 1 in all, and those of b take 10 in a row.
  for (const row of rows.slice(0, 6)) {
    const length = row.processors === "1" ? 17 : 10;
    for (const name of ["lower_bound", "simple_bound", "tight_bound"]) close(Number(row[name]), length);
    assert.equal([row.guarantee, row.optimum, row.ratio_to_optimum], ["", "", ""]);
    if (row.policy === "optimal") assert.is.not(row.status, "ok");
    else assert.equal([row.makespan, row.work, row.failures], [String(length), "17", "3"]);
  }
  for (const row of rows.slice(6)) assert.equal([row.failures, row.optimum], ["0", "2"]);
  assert.not("failure_rate" in rows[0]);
});

const SOME = { tasks: [..."abcdefgh"].map((id) => rigid(id, 2)) };
const LN2 = Math.log(2);

test("failures are geometric, the same for every policy and machine, and rise with the rate", async () => {
  const replicates = 150;
  const rates = [0, LN2 / 4, LN2 / 2];
  const { rows } = await study(
    {
      processors: [1, 3],
      replicates,
      failureRate: rates,
      policies: ["greedy", "lpa"],
      workloads: [{ file: "some.json" }],
    },
    { "some.json": SOME },
  );
  const at = (rate, processors = 1, policy = "greedy") =>
    rows.filter((row) => [row.failure_rate, row.processors, row.policy].join() === [rate, processors, policy].join());
  assert.equal(column(at(0), "failures"), ["0"]);
  const [low, high] = rates.slice(1).map((rate) => numbers(at(rate), "failures"));
  assert.equal(numbers(at(rates[2], 3, "lpa"), "failures"), high);
  low.forEach((count, replicate) => atMost(count, high[replicate]));
  assert.equal(
    numbers(at(rates[2]), "makespan"),
    high.map((count) => 2 * (8 + count)),
  );
  // With the chance q, a task fails q/(1 − q) times on average, with the variance q/(1 − q)².
  for (const [counts, chance] of [
    [low, 1 - Math.SQRT1_2],
    [high, 0.5],
  ]) {
    const mean = counts.reduce((sum, count) => sum + count) / replicates;
    const error = Math.sqrt((8 * chance) / replicates) / (1 - chance);
    assert.ok(Math.abs(mean - (8 * chance) / (1 - chance)) < 3.5 * error, `the mean is ${mean}`);
  }
});

test("a file's own rate makes its replicates samples, unless nothing is left to draw", async () => {
  const known = { failureRate: 0.3, tasks: [rigid("a", 2, { failures: 0 })] };
  const files = { "rate.json": { ...SOME, failureRate: 0.3 }, "known.json": known, "p.mjs": policySource() };
  const scenario = { processors: 2, replicates: 8, workloads: [{ file: "rate.json" }] };
  const { rows, out } = await study(scenario, files);
  assert.ok(new Set(column(rows, "failures")).size > 2);
  assert.is(new Set(column(rows, "seed")).size, 8);
  const [[, , mean, low, high]] = parse(table(out, { value: "failures", format: "csv" }), { from: 2, cast: true });
  close(mean, numbers(rows, "failures").reduce((sum, count) => sum + count) / 8);
  assert.ok(low < mean && mean < high);

  assert.equal(column((await study({ ...scenario, failureRate: 0 }, files)).rows, "failures"), ["0"]);
  const workloads = [{ file: "known.json" }, { file: "rate.json" }];
  const both = await study({ ...scenario, replicates: 2, policies: [{ module: "p.mjs" }], workloads }, files);
  assert.equal(column(both.rows, "drawn"), ["", "failures", "failures"]);
  const idle = await study({ ...scenario, failureRate: 1, workloads: workloads.slice(0, 1) }, files);
  assert.match(idle.warnings[0], /known\.json: every task states its failures/);
});

test("the column appears even if only a later graph of a generator states failures", async () => {
  const files = {
    "own.mjs": 'export default ({ n }) => ({ tasks: [{ id: "a", time: 1, failures: n || undefined }] });',
  };
  const { rows } = await study({ processors: 1, workloads: [{ graph: { module: "own.mjs", n: [0, 2] } }] }, files);
  assert.equal(
    [column(rows, "failures"), column(rows, "makespan")],
    [
      ["0", "2"],
      ["1", "3"],
    ],
  );
});

test("a rate that needs too many attempts is refused before anything is written", async () => {
  const dir = scratch({ "long.json": { tasks: [rigid("short", 1), rigid("long", 40)] } });
  const scenario = { processors: 2, failureRate: [0.01, 1], workloads: [{ file: "long.json" }] };
  await refuses(() => study(scenario, {}, { baseDir: dir }), /task "long" needs .* attempts.* failure rate 1 /);
  assert.not(existsSync(join(dir, "out")));
});

const FULL = {
  processors: 4,
  replicates: 2,
  noise: 0.2,
  resources: { gpu: [1, 2] },
  failureRate: [0, 0.01],
  knowledge: "ready",
  policies: ["greedy", "equipartition", "jansen-zhang"],
  workloads: [{ graph: { type: "layered", tasks: 12 }, resources: { gpu: { choice: [0, 1] } } }],
};

test("such a study comes out the same when it grows, and in shards", async () => {
  const whole = await study(FULL, { "full.json": FULL });
  const { dir } = whole;
  const options = { baseDir: dir, out: join(dir, "grown") };
  await study({ ...FULL, resources: { gpu: 2 }, failureRate: 0.01 }, {}, options);
  assert.is((await study(FULL, {}, options)).reused, 6);
  assertSameResults(whole.out, options.out);
  for (const shard of ["1/2", "2/2"]) {
    allotOk(dir, "run", "full.json", "--shard", shard, "--out", "shards", "--jobs", 1);
  }
  allotOk(dir, "merge", "shards");
  assertSameResults(whole.out, join(dir, "shards"));
});

test("a row is replayed with its machine, its failures and its knowledge", async () => {
  const { dir, rows } = await study(FULL);
  const index = rows.findLastIndex(({ policy }) => policy === "equipartition");
  const row = rows[index];
  assert.ok(row.failures > 0);
  const replay = allot(dir, "solve", "out", "--row", index + 1, "--json");
  const { makespan, failures, resources, seed } = JSON.parse(replay.stdout);
  assert.equal([makespan, failures, resources, seed], [+row.makespan, +row.failures, { gpu: 2 }, row.seed]);
  assert.is(replay.stderr, "");
  assert.match(allot(dir, "solve", "out", "--row", index + 2).stderr, /not applicable: it needs the whole graph/);
  allotOk(dir, "solve", "out", "--row", index + 2, "--knowledge", "all");
  assert.match(allot(dir, "solve", "out", "--row", 1, "--failure-rate", 1).stderr, /--failure-rate: a study's case/);

  allotOk(dir, "generate", "out", "--row", index + 1, "--out", "row.json");
  const bound = JSON.parse(allotOk(dir, "bound", "row.json", "--json"));
  assert.equal([bound.failures, bound.seed], [+row.failures, undefined]);
  close(bound.lowerBound, Number(row.lower_bound));
  assert.not.match(allotOk(dir, "generate", "out", "--row", index + 1, "--estimates"), '"failures"');

  allotOk(dir, "report", "out");
  const page = read(dir, "out", "report.html");
  for (const text of ["against failure rate λ", "against gpu", "only when it became ready"]) assert.match(page, text);
  assert.not.match(page, "cannot be drawn");
});

test("with hidden futures the online rules keep their rows, and a policy that peeks fails", async () => {
  const files = { "peek.mjs": policySource("instance.time(instance.size - 1, 1);") };
  const scenario = {
    processors: 4,
    policies: ["greedy", "lpa", "jansen-zhang", { module: "peek.mjs" }],
    workloads: [{ graph: { type: "chain", tasks: 5 } }],
  };
  const all = await study(scenario, files);
  assert.equal(column(all.rows, "status"), ["ok", "ok", "ok", "ok"]);
  const again = { baseDir: all.dir, knowledge: "ready" };
  await refuses(() => study(scenario, {}, again), /"knowledge" has changed from all to ready/);
  const ready = await study(scenario, {}, { ...again, update: true });
  assert.is(ready.reused, 0);
  assert.equal(column(ready.rows, "status"), ["ok", "ok", "not applicable", "failed"]);
  assert.equal(ready.rows.slice(0, 2), all.rows.slice(0, 2));
});

test.run();
