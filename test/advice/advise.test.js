import { join } from "node:path";
import { advise, createPolicy, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { atMost, close, refuses, scratch } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";

const GRAPH = `digraph { ${[1, 2, 3, 4].map((i) => `a${i} [kind=align]; a${i} -> m;`).join(" ")} m [kind=merge] }`;
const TIMES = "kind,threads,time\nalign,1,100\nalign,2,60\nalign,4,40\nalign,8,30\nmerge,1,80\nmerge,8,10\n";
const adviseOn = (times, options) => {
  const dir = scratch({ "g.dot": GRAPH, "t.csv": times });
  return advise(join(dir, "g.dot"), { scaling: join(dir, "t.csv"), processors: 8, onWarning() {}, ...options });
};

test("by hand: four jobs share the machine, and the one after them takes it all", async () => {
  for (const engine of ["snakemake", "nextflow"]) {
    const { threads, makespan, lowerBound } = await adviseOn(TIMES, { for: engine });
    assert.equal(threads, { align: 2, merge: 8 });
    close(makespan, 70);
    atMost(lowerBound, 70);
  }
});

test("memory that admits one job at a time makes it wide", async () => {
  const times = TIMES.replace("time", "time,max_rss").replace(/(\d)\n/g, "$1,600\n");
  const { threads, makespan } = await adviseOn(times, { memory: "1G" });
  assert.equal([threads.align, makespan], [8, 130]);
  await refuses(() => adviseOn(times, { memory: 500 }), /"align" needs 600 MiB/);
});

test("one run gives Amdahl's law, up to twice its threads; one thread gives nothing", async () => {
  // 100 s of CPU in 40 s on 4 threads is a serial share of 0.2.
  const advice = await adviseOn("kind,threads,time,cpu_time\nalign,4,40,100\nmerge,1,80,80\n", { processors: 64 });
  assert.equal(
    advice.rules.map(({ curve, threads }) => `${curve} ${threads}`),
    ["estimated 8", "unknown 1"],
  );
  close(advice.makespan, 30 + 80);
  close(advice.presentMakespan, 40 + 80);
  assert.equal(advice.next, { rule: "merge", threads: 4 });
  await refuses(
    () => adviseOn("kind,threads,time\nalign,1,100\nmerge,1,80\n"),
    /nothing shows what threads would gain.*benchmark/,
  );
});

test("Snakemake fills the cores, and Nextflow goes by arrival", async () => {
  const tasks = [
    ["a", "wide"],
    ["b", "pair"],
    ["c", "pair"],
  ].map(([id, kind]) => ({ id, kind, times: [1] }));
  const starts = async (type) =>
    (
      await simulate(createInstance({ processors: 4, tasks }), createPolicy(type, { threads: { wide: 3, pair: 2 } }))
    ).tasks.map(({ start }) => start);
  assert.equal(
    [await starts("snakemake"), await starts("nextflow")],
    [
      [1, 0, 0],
      [0, 1, 1],
    ],
  );
});

test.run();
