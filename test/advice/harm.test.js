// Advice must not count on more than the user is known to have.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { snakemakeCommands } from "#dist/advice/settings/snakemake-command";
import { jobsFlagOf } from "#dist/advice/sources/snakemake/jobs-flag";
import { atMost } from "../support/helpers.js";
import { adviceOn, jobs, pipelineOf, timing } from "../support/pipelines.js";

const GIB = 1024;
const SETUP = { folder: ".", resources: [], setThreads: [], setResources: [], benchmarks: new Map() };

/** Two run at once, and each uses half its threads. So fewer threads would gain, if more jobs could run. */
const wasteful = (peak, rest) => [jobs(32, "align", [timing(16, 1000, 8, peak)], rest)];
const commandOf = (pipeline, advice) => snakemakeCommands([{ pipeline, advice }]).lines[0];

test("without --memory, no more jobs run at once than 4 GiB a core can hold", async () => {
  for (const engine of ["snakemake", "nextflow"]) {
    const threadsWith = async (peak, options) =>
      (await adviceOn(pipelineOf(wasteful(peak), { engine }), 32, options)).threads.align;
    atMost(await threadsWith(100), 2);
    // Four such jobs fit into 128 GiB with their margin, and eight do not.
    assert.is(await threadsWith(20 * GIB), 8);
    assert.is(await threadsWith(50 * GIB), 16);
    atMost(await threadsWith(20 * GIB, { memory: "1T" }), 2);
  }
});

test("--memory sets no limit that would hold back jobs which fit today", async () => {
  const pipeline = pipelineOf(wasteful(24 * GIB, { demands: { memory: 40 * GIB } }), { setup: SETUP });
  const advice = await adviceOn(pipeline, 32, { memory: "64G" });
  assert.equal([advice.presentMakespan, advice.makespanRange[1], advice.memory], [16_000, 16_000, 64 * GIB]);
  assert.not.match(commandOf(pipeline, advice), "mem_mb");
  // Two of them do not fit into less, so there the limit is needed.
  assert.match(commandOf(pipeline, await adviceOn(pipeline, 32, { memory: "45G" })), "--resources mem_mb=");
});

test("without a limit on GPUs, no more of them are needed at once than now", async () => {
  const pipeline = pipelineOf(wasteful(100, { demands: { gpu: 1 } }));
  assert.is((await adviceOn(pipeline, 32)).threads.align, 16);
  assert.is((await adviceOn(pipeline, 32, { resources: { gpu: 4 } })).threads.align, 8);
});

test("a limit on the number of jobs is in the model", async () => {
  const threadsUnder = async (mostAtOnce) =>
    (await adviceOn(pipelineOf(wasteful(100), { mostAtOnce }), 32)).threads.align;
  assert.equal([await threadsUnder(2), await threadsUnder(4)], [16, 8]);
});

test("--jobs limits the jobs only beside --cores, and only since version 8", () => {
  const flagOf = (command, profile, version = 9) =>
    jobsFlagOf({ version, command: command?.split(" "), profile, loggedCores: [8] });
  assert.equal(flagOf("--cores 32 --jobs 2", {}), { mostAtOnce: 2 });
  assert.equal(flagOf("-c32 -j2", {}), { mostAtOnce: 2 });
  assert.equal(flagOf("--cores 32 --jobs 2", {}, 7), {});
  assert.equal(flagOf("--jobs 8", {}), { meansCores: false });
  assert.equal(flagOf("--profile p", { jobs: "8" }), { meansCores: true });
  assert.equal(flagOf(undefined, { jobs: "8" }), { meansCores: true });
  assert.equal(flagOf(undefined, { jobs: "2" }), { mostAtOnce: 2 });
  assert.equal(flagOf(undefined, { jobs: "8", cores: "8" }), { mostAtOnce: 8 });
});

test("a profile that gives its cores as jobs gets no --cores", async () => {
  const pipeline = pipelineOf(wasteful(100), { setup: { ...SETUP, jobsMeanCores: true } });
  assert.match(commandOf(pipeline, await adviceOn(pipeline, 32)), /^snakemake --jobs 32 --set-threads/);
});

test.run();
