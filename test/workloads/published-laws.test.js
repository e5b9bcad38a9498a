// Products of draws, and a cost of communication in units of time.
import { join } from "node:path";
import { generate, readInstance, runStudy } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allotOk, close, readCsv, refuses, scratch } from "../support/helpers.js";

const TASKS = 4000;
const quiet = { onWarning() {} };
const many = (options) => generate({ graph: { type: "independent", tasks: TASKS }, processors: 16, ...options });
const perTask = (instance, valueOf) => instance.ids.map((_, task) => valueOf(task));
const overheadOf = (instance, task) => instance.time(task, 2) - instance.time(task, 1) / 2;
const DOUBLINGS = { product: [{ uniform: [1, 2] }, { choice: [1, 2, 4, 8] }] };

/** Kolmogorov and Smirnov's test at 0.1%. */
function assertFollows(values, distribution) {
  const sorted = values.toSorted((a, b) => a - b);
  const distance = Math.max(...sorted.map((value, rank) => Math.abs(distribution(value) - rank / sorted.length)));
  assert.ok(distance < 1.95 / Math.sqrt(sorted.length), `the distance is ${distance}`);
}

/** Of u·k, with u uniform from `least` to `most` and k one of `factors`. */
const mixture = (least, most, factors) => (value) =>
  factors.reduce((sum, k) => sum + Math.min(1, Math.max(0, (value / k - least) / (most - least))), 0) / factors.length;

test("a product has the distribution of independent factors", () => {
  const powers = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2];
  const s = { product: [{ uniform: [0, 10] }, { choice: powers }] };
  const amdahl = many({ time: 1, law: { type: "amdahl", s } });
  assertFollows(
    perTask(amdahl, (task) => 2 * amdahl.time(task, 2) - 1),
    mixture(0, 10, powers),
  );
  const square = many({ time: { product: [3, { uniform: [0, 1] }, { uniform: [0, 1] }] } });
  assertFollows(
    perTask(square, (task) => square.time(task, 1) / 3),
    (x) => x - x * Math.log(x),
  );
});

test("a product is whole where it must be, takes units of memory, and stays within its range", async () => {
  const limit = { product: [1.4, { choice: [1, 2, 4] }] };
  const memory = { product: ["1G", { choice: [0.5, 2] }] };
  const instance = many({ law: { type: "roofline", limit }, memory, memoryLimit: "4G" });
  const valuesOf = (valueOf) => [...new Set(perTask(instance, valueOf))].sort((a, b) => a - b);
  assert.equal(
    valuesOf((task) => instance.fastestSize(task)),
    [1, 3, 6],
  );
  assert.equal(
    valuesOf((task) => instance.memory(task, 1)),
    [512, 2048],
  );
  const withShare = (...product) => many({ time: 1, law: { type: "amdahl", s: { product } } });
  const clipped = withShare(0.5, { "log-normal": [2, 1] });
  assert.is(Math.max(...perTask(clipped, (task) => clipped.time(task, 2))), 1);
  await refuses(() => withShare({ uniform: [0, 10] }, { choice: [0.01, 0.2] }), /law\.s\.product: .* 2, .* at most 1/);
  await refuses(() => withShare(-1, -0.5), /law\.s\.product\[0\]/);
  await refuses(() => withShare({ product: [1] }), /in one product/);
  await refuses(() => withShare(), /law\.s\.product/);
  await refuses(() => many({ law: { type: "roofline", limit: { product: [0.5] } } }), /at least 1/);
});

test("an overhead does not scale with its task's time", () => {
  const instance = many({ time: { uniform: [5000, 4e6] }, law: { type: "communication", overhead: DOUBLINGS } });
  assertFollows(
    perTask(instance, (task) => overheadOf(instance, task)),
    mixture(1, 2, [1, 2, 4, 8]),
  );
  for (const time of [0.5, 100, 1e9]) {
    const plain = many({ time, law: { type: "communication", overhead: 3 } });
    close(plain.time(0, 10), time / 10 + 27);
    const general = many({ time, law: { type: "general", s: 0.2, limit: 4, overhead: 3 } });
    close(general.time(0, 10), 0.4 * time + 27);
  }
  assert.is(many({ time: 100, law: { type: "communication", overhead: 4 } }).fastestSize(0), 5);
  assert.is(many({ time: 0, law: { type: "communication", overhead: 4 } }).time(0, 8), 0);
});

test("an overhead follows the time of a task's kind, and may be part of a mix", () => {
  const law = { type: "communication", overhead: 1 };
  const kinds = { gemm: { time: 40 }, trsm: { law: { ...law, overhead: 2 } }, syrk: { time: 80, law } };
  const tiles = generate({ graph: { type: "cholesky", tiles: 3 }, processors: 4, time: 8, law, kinds });
  const onFour = Object.fromEntries(tiles.kinds.map((kind, task) => [kind, tiles.time(task, 4)]));
  for (const [kind, time] of Object.entries({ potrf: 5, trsm: 8, syrk: 23, gemm: 13 })) close(onFour[kind], time);
  const mixed = many({ time: 8, law: { type: "mix", of: [law, { type: "power", d: 0 }] } });
  assert.equal([...new Set(perTask(mixed, (task) => mixed.time(task, 4)))].sort(), [5, 8]);
});

test("a time that was recorded on several processors includes their overhead", async () => {
  const dir = scratch({ "jobs.csv": "id,time,cores\na,31,4\nb,0,4\nc,10,1\n" });
  const read = (law) => readInstance(join(dir, "jobs.csv"), { processors: 8, law, ...quiet });
  const plain = read({ type: "communication", overhead: 2 });
  // 100/4 + 2·3 = 31
  close(plain.time(0, 1), 100);
  close(plain.time(0, 4), 31);
  assert.equal([plain.time(1, 4), plain.time(2, 1), plain.time(2, 2)], [0, 10, 7]);
  // 40·(0.25 + 0.75/2) + 2·3 = 31
  const general = read({ type: "general", s: 0.25, limit: 2, overhead: 2 });
  close(general.time(0, 1), 40);
  close(general.time(0, 4), 31);
  await refuses(() => read({ type: "communication", overhead: 11 }), /jobs\.csv: task "a": .* 4 processors.* 33 /);
  await refuses(() => read({ type: "communication", overhead: 1, c: 0 }), /law: give either "c"/);
  await refuses(() => read({ type: "amdahl", s: 0.1, overhead: 1 }), /unknown key "overhead"/);
  const tiny = { time: 1e-7, law: { type: "communication", overhead: 1 } };
  await refuses(() => many(tiny), /task "t0": the overhead 1 is more than/);
});

test("the command line takes both, and gives the library's instance", () => {
  const dir = scratch();
  const law = "general:s=product(0.1,uniform(0,1)),limit=8,overhead=product(uniform(1,2),choice(1,2,4,8))";
  allotOk(dir, "generate", "chain:tasks=5", "-m", 16, "--law", law, "--out", "chain.json");
  const written = readInstance(join(dir, "chain.json"));
  const drawn = generate({
    graph: { type: "chain", tasks: 5 },
    processors: 16,
    law: { type: "general", s: { product: [0.1, { uniform: [0, 1] }] }, limit: 8, overhead: DOUBLINGS },
  });
  assert.equal(
    perTask(written, (task) => written.time(task, 9)),
    perTask(drawn, (task) => drawn.time(task, 9)),
  );
});

test("both can be swept, and a name of the user's is never taken for a draw", async () => {
  const dir = scratch({ "one.json": { tasks: [{ id: "a", time: 16, kind: "product" }] } });
  const overhead = [1, { product: [2, { choice: [2] }] }];
  const workloads = [
    { file: "one.json", law: { type: "communication", overhead } },
    { file: "one.json", name: "c", law: { type: "communication", c: 1 } },
    { file: "one.json", name: "kind", kinds: { product: { time: [4, 8], law: { type: "power", d: 1 } } } },
  ];
  const scenario = { processors: 8, replicates: 2, policies: ["min-time"], workloads };
  const { out } = await runStudy(scenario, { baseDir: dir, out: join(dir, "out"), jobs: 1, ...quiet });
  assert.equal(
    readCsv(out, "runs.csv").map((row) => [row["law.overhead"], row["kinds.product.time"], row.makespan].join()),
    ["1,,7", "product(2 choice(2)),,12", "product(2 choice(2)),,12", ",,16", ",4,0.5", ",8,1"],
  );
});

test.run();
