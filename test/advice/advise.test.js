import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { advise, createPolicy, simulate } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseYaml } from "#dist/formats/text/yaml";
import { PIPELINES, snakefile, uniformFlags } from "../../scripts/bench/pipelines.js";
import { allot, allotOk, atMost, close, findProgram, needing, read, refuses, scratch } from "../support/helpers.js";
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

test("a file keeps its other settings or is refused, and names stay text", () => {
  const [kind, own] = ["it's $(a.b)", "# mine\r\nkeep-going: true\r\n"];
  const files = {
    "g.dot": GRAPH.replace("kind=merge", `kind="${kind}"`),
    "t.csv": TIMES.replaceAll("merge", kind),
    "p.yaml": own,
    "taken.yaml": "set-threads: [a=1]\n",
  };
  const dir = scratch(files);
  const args = ["advise", "g.dot", "--scaling", "t.csv", "-m"];
  for (const cores of [4, 8]) allotOk(dir, ...args, cores, "--out", "p.yaml");
  assert.ok(read(dir, "p.yaml").startsWith(own));
  assert.equal(parseYaml(read(dir, "p.yaml")), {
    "keep-going": "true",
    cores: "8",
    "set-threads": ["align=2", `${kind}=8`],
  });
  assert.is(allot(dir, ...args, 8, "--out", "taken.yaml").status, 2);
  assert.is(read(dir, "taken.yaml"), files["taken.yaml"]);
  assert.match(allotOk(dir, ...args, 8), String.raw`align=2 'it'\''s $(a.b)=8'`);
  allotOk(dir, ...args, 8, "--out", "n.config");
  assert.match(read(dir, "n.config"), String.raw`withName: 'it\'s \\$\\(a\\.b\\)' { cpus = 8 }`);
  assert.equal(
    JSON.parse(allotOk(dir, ...args, "4,8", "--json")).map(({ processors }) => processors),
    [4, 8],
  );
});

needing(
  test,
  findProgram("snakemake"),
  "Snakemake",
)("Snakemake's own graph and benchmarks give a profile that it obeys", () => {
  const pipeline = PIPELINES["bound by memory"];
  const dir = scratch({ Snakefile: snakefile(pipeline, { scale: 0.004 }) });
  const snakemake = (...args) => execFileSync("snakemake", args, { cwd: dir, encoding: "utf8", stdio: "pipe" });
  writeFileSync(join(dir, "dag.dot"), snakemake("--dag"));
  for (const threads of [1, 4]) {
    snakemake("--forceall", "--cores", "8", "--config", `run=${threads}`, ...uniformFlags(pipeline, threads));
  }
  mkdirSync(join(dir, "profile"));
  const flags = [
    "--scaling",
    "benchmarks/{rule}/{sample}.{threads}.tsv",
    "-m",
    8,
    "--memory",
    "2G",
    "--json",
    "--out",
    "profile/config.yaml",
  ];
  const { rules } = JSON.parse(allotOk(dir, "advise", "dag.dot", ...flags));
  assert.equal(rules.map(({ name, jobs }) => `${name} ${jobs}`).sort(), ["plot 1", "sort 6", "stats 6"]);
  const planned = snakemake("--profile", "profile", "--forceall", "--dry-run");
  for (const { name, jobs, threads } of rules) {
    assert.match(planned, new RegExp(`^${name} +${jobs} +${threads} +${threads}$`, "m"), planned.slice(0, 600));
  }
});

test.run();
