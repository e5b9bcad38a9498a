import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readWorkflow } from "#dist/formats/read";
import { close, refuses, scratch } from "../support/helpers.js";
import { job, log, stamp } from "../support/snakemake.js";

function read(text) {
  const warnings = [];
  const path = join(scratch({ "run.log": text }), "run.log");
  const { workflow, format } = readWorkflow(path, {}, (message) => warnings.push(message));
  const { ids, recorded, cores, graph, limits } = workflow;
  const edges = Array.from(graph.edges(), ([from, to]) => `${ids[from]}>${ids[to]}`);
  return { format, ids, times: [...recorded], cores: [...cores], edges, limits, said: warnings.join("\n") };
}

const CHAIN = [
  job("align", 0, 90, { input: "A.fq", output: "A.bam", wildcards: "sample=A", threads: 4 }),
  job("call", 90, 30, { input: "A.bam", output: "all.vcf" }),
];

test("the logs of versions 5 to 9 give the same jobs, with any line ends", () => {
  for (const version of [5, 7, 8, 9]) {
    for (const end of ["\n", "\r\n", "  \n"]) {
      const { format, ids, times, cores, edges } = read(log(CHAIN, { version }).replaceAll("\n", end));
      assert.is(format, "snakemake-log");
      assert.equal(
        [ids, times, cores],
        [
          ["align (sample A)", "call"],
          [90, 30],
          [4, 1],
        ],
      );
      assert.equal(edges, ["align (sample A)>call"]);
    }
  }
});

test("memory is in millions of bytes, and GPUs and limited resources are demands", () => {
  const resources = "tmpdir=/tmp, mem_mb=1048.576, mem_mib=1001, gpu=1, db=2, runtime=60";
  const { limits } = read(log([job("a", 0, 5, { resources })], { header: ["Provided resources: db=4"] }));
  close(limits.memory[0].base, 1000);
  assert.equal(
    Object.entries(limits.resources[0])
      .map(([name, { base }]) => `${name}=${base}`)
      .sort(),
    ["db=2", "gpu=1"],
  );
});

test("paths may have commas, spaces and flags, and may lie in a folder that a job made", () => {
  const { edges } = read(
    log([
      job("ax", 0, 1, { output: "a, x.txt" }),
      job("ay", 0, 1, { output: "a, y.txt" }),
      job("bx", 0, 1, { output: "b, x.txt" }),
      job("flagged", 0, 1, { output: "t (1).txt (temp), s3://b/k (nodelocal, send to storage)" }),
      job("folder", 0, 1, { output: "parts" }),
      job("one", 2, 1, { input: "a, y.txt, parts2/x" }),
      job("two", 2, 1, { input: "t (1).txt, parts/deep/x" }),
      job("three", 2, 1, { input: "s3://b/k (retrieve from storage), a, x.txt" }),
    ]),
  );
  assert.equal(edges, ["ay>one", "flagged>two", "folder>two", "ax>three", "flagged>three"]);
});

test("a job did not wait for one that ended after it began", () => {
  assert.equal(read(log([job("a", 0, 10, { output: "x" }), job("b", 5, 10, { input: "x" })])).edges, []);
});

test("a pipe or a service is no edge", () => {
  for (const flag of ["pipe", "service"]) {
    const writer = job("map", 0, 10, { output: `a.sam (${flag})`, group: 1 });
    const { edges, times, said } = read(log([writer, job("sort", 0, 10, { input: "a.sam", group: 1 })]));
    assert.equal([edges, times], [[], [10, 10]]);
    assert.match(said, "made no edge of 1 pipe");
  }
});

test("the stages of a group on a cluster share its time", () => {
  const jobs = [job("call", 0, 60, { input: "x", group: 1 }), job("map", 0, 60, { output: "x", group: 1 })];
  const { ids, times, edges, said } = read(log(jobs, { header: ["Provided cluster nodes: 10"] }));
  assert.equal([ids, times, edges], [["map", "call"], [30, 30], ["map>call"]]);
  assert.match(said, "2 jobs include the wait");
  assert.match(said, "equal share");
});

test("failed attempts and jobs that never ended are left out, with a count", () => {
  const jobs = [job("a", 0, 5, { ends: "error" }), job("a", 6, 20, { id: 0 }), job("b", 0, 0, { ends: "never" })];
  const { ids, times, said } = read(log(jobs));
  assert.equal([ids, times], [["a"], [20]]);
  assert.match(said, "left out 1 attempt that failed");
  assert.match(said, "left out 1 job that had not ended");
});

test("the list of a group's failed jobs starts none", () => {
  const error = [stamp(200), "Error in group g:", "    jobs:", "        rule b:", "            jobid: 1", ""];
  const { said } = read(log([job("a", 0, 5), job("b", 0, 0, { ends: "never", group: 1 })]) + error.join("\n"));
  assert.match(said, "left out 1 attempt that failed");
  assert.not.match(said, "had not ended");
});

test("a job with a message is linked by its reason, or else by the times", () => {
  const first = job("a", 0, 5, { message: "Making x", reason: "Missing output files: x" });
  const other = job("other", 0, 7, { output: "z" });
  const reason = "Missing output files: y; Input files updated by another job: x";
  assert.equal(read(log([first, other, job("b", 8, 5, { message: "Making y", reason })])).edges, ["Making x>Making y"]);
  const blind = read(
    log([job("a", 0, 5, { message: "Go" }), job("b", 5, 5, { message: "Go" }), job("c", 10, 1, { input: "y" })]),
  );
  assert.equal(blind.edges, ["Go>Go #2", "Go #2>c"]);
  assert.match(blind.said, "hides what 2 jobs waited for");
});

test("a rule that came from a checkpoint waits for it", () => {
  const jobs = [job("split", 0, 5, { keyword: "checkpoint", output: "list" }), job("part", 5, 5, { input: "raw" })];
  assert.equal(read(log(jobs, { planned: ["split"] })).edges, ["split>part"]);
});

test("the output of tools, and of a job's own Snakemake, is passed over", () => {
  const echo = ["Provided cores: 4", stamp(1), "rule align:", "    jobid: 7", "    wildcards: sample=A", ""];
  const noise = [...echo, "rule of thumb:", "Job 3: done", stamp(89), "Finished job 7.", "50%"].join("\n");
  const { times, said } = read(log(CHAIN).replace(stamp(90), noise + stamp(90)));
  assert.equal([times, said], [[90, 30], ""]);
});

test("a clock that is put back an hour does not shorten a job", () => {
  const text = log([job("a", 0, 1200)]).replace(stamp(1200), stamp(1200 - 3600));
  assert.equal(read(text).times, [1200]);
});

test("a log without timed jobs is refused with the reason", async () => {
  await refuses(() => read(log([job("a", 0, 0, { ends: "never" })], { header: [] })), /dry run/);
  await refuses(() => read(log([], { unstarted: ["a"] })), /--quiet/);
  await refuses(() => read(log([job("a", 0, 1, { ends: "error" })])), /no job of this run succeeded/);
  await refuses(() => read(log(CHAIN).replace(/^\[.*\n/gm, "")), /have no times/);
});

test.run();
