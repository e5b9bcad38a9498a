import { test } from "uvu";
import * as assert from "uvu/assert";
import { atMost, close, refuses } from "../support/helpers.js";
import { adviceOn, jobs, pipelineOf, timing } from "../support/pipelines.js";

const GIB = 1024;
const span = (started, ended) => ({ submitted: started, started, ended });

test("the user's limit on GPUs is in the model, and an option replaces it", async () => {
  const list = [jobs(4, "call", [timing(4, 600, 4)], { demands: { gpu: 1 } })];
  const pipeline = pipelineOf(list, { limits: { gpu: 1 } });
  const own = await adviceOn(pipeline, 16);
  assert.equal([own.presentMakespan, own.threads.call, own.resources], [2400, 8, { gpu: 1 }]);
  assert.is((await adviceOn(pipeline, 16, { resources: { gpu: 2 } })).presentMakespan, 1200);
  assert.match((await adviceOn(pipelineOf(list), 16)).caveats.join(), /need for "gpu"/);
});

test("an option does not raise a limit that the user gave Snakemake, and the answer says so", async () => {
  const list = [jobs(4, "call", [timing(4, 600, 4, 3000)], { demands: { gpu: 1, memory: 500 } })];
  const pipeline = pipelineOf(list, { limits: { gpu: 1, memory: 2 * GIB }, setup: { folder: "." } });
  const { memory, resources, warnings } = await adviceOn(pipeline, 16, { memory: "64G", resources: { gpu: 2 } });
  assert.equal([memory, resources], [2 * GIB, { gpu: 1 }]);
  assert.match(warnings.join(), /own limit of 2 GiB of memory is kept/);
  assert.match(warnings.join(), /own limit of 1 of "gpu" is kept/);
  await refuses(() => adviceOn(pipeline, 16, { memory: "1G" }), /"call" needs 3000 MiB/);
});

test("a memory that lacks its unit gets a warning", async () => {
  const pipeline = pipelineOf([jobs(1, "a", [timing(4, 100, 4)], { demands: { memory: 4000 } })]);
  assert.match((await adviceOn(pipeline, 16, { memory: 32 })).warnings.join(), /32 MiB of --memory.*32G/);
});

test("Snakemake cuts a demand down to its limit, and Nextflow stops", async () => {
  const list = [jobs(2, "a", [timing(4, 100, 4)], { demands: { memory: 8 * GIB } })];
  assert.is((await adviceOn(pipelineOf(list), 16, { memory: "4G" })).presentMakespan, 200);
  await refuses(
    () => adviceOn(pipelineOf(list, { engine: "nextflow" }), 16, { memory: "4G" }),
    /"a" asks for 8192 MiB/,
  );
});

test("no more jobs of a rule run at once than it allows", async () => {
  const pipeline = pipelineOf([jobs(6, "a", [timing(2, 100, 2)])], { rules: { a: { mostAtOnce: 2 } } });
  const { presentMakespan, threads } = await adviceOn(pipeline, 16);
  assert.equal([presentMakespan, threads.a], [300, 4]);
});

test("the pipeline's own cap on threads holds, for the next measurement too", async () => {
  const { threads, next } = await adviceOn(pipelineOf([jobs(1, "a", [timing(4, 100, 4)])], { mostThreads: 6 }), 16);
  assert.equal([threads.a, next.threads], [6, 6]);
  const capped = pipelineOf([jobs(1, "a", [timing(4, 100, 4)])], { rules: { a: { mostThreads: 4 } } });
  assert.is((await adviceOn(capped, 16)).gains, false);
});

test("the jobs of a pipe fit the machine together, and take as long as the slowest", async () => {
  const map = jobs(1, "map", [timing(2, 400), timing(4, 200), timing(6, 140)], { pipe: 0 });
  const sort = jobs(1, "sort", [timing(2, 150), timing(4, 80), timing(6, 60)], { pipe: 0, after: ["map"] });
  const { threads, makespan, lowerBound, next } = await adviceOn(pipelineOf([map, sort]), 8);
  assert.equal([threads, makespan, next], [{ map: 6, sort: 2 }, 150, undefined]);
  atMost(140, lowerBound);
  await refuses(() => adviceOn(pipelineOf([map, sort]), 1), /joined by pipes and need a core each/);
});

test("a job that only waited for its pipe does not hide the gain of the other", async () => {
  const map = jobs(1, "map", [timing(4, 100, 4), timing(8, 55, 7.5)], { pipe: 0, threads: 4 });
  const view = jobs(1, "view", [timing(1, 100, 0.1), timing(1, 55, 0.2)], { pipe: 0, threads: 1 });
  const { threads, presentMakespan, makespanRange, caveats } = await adviceOn(pipelineOf([map, view]), 9);
  assert.equal([threads.map, presentMakespan], [8, 100]);
  for (const end of makespanRange) close(end, 55);
  assert.match(caveats.join(), /includes its wait for the others/);
});

test("a pipe that is too wide is cut down, even where no speedup is known", async () => {
  const list = [jobs(1, "map", [timing(8, 100, 0.1)], { pipe: 0 }), jobs(1, "sort", [timing(4, 100)], { pipe: 0 })];
  const { threads, of, caveats } = await adviceOn(pipelineOf(list), 8);
  assert.equal([threads, of.map.leftBecause], [{ map: 4, sort: 4 }, undefined]);
  assert.match(caveats.join(), /pipe need more than 8 cores/);
});

test("the demands of a pipe add up, so its rules get no reservation", async () => {
  const piped = (rest) => ["map", "sort"].map((rule) => jobs(1, rule, [timing(2, 100, 2, 450)], { pipe: 0, ...rest }));
  const { of } = await adviceOn(pipelineOf(piped()), 4, { memory: 1000 });
  assert.equal([of.map.memory, of.sort.memory], [undefined, undefined]);
  const twoGpus = pipelineOf(piped({ demands: { gpu: 1 } }), { limits: { gpu: 1 } });
  await refuses(() => adviceOn(twoGpus, 4), /pipe of "map", "sort" asks for 2 of "gpu"/);
});

test("a reservation has a margin and a floor, grows with the threads, and is never below what is declared", async () => {
  const reserved = async (peak, rest, more) => {
    const pipeline = pipelineOf([jobs(1, "a", [timing(8, 600, 7.5, peak)], rest)], more);
    return (await adviceOn(pipeline, 32, { memory: "64G" })).of.a.memory;
  };
  assert.is(await reserved(6600), 1.25 * 2 * 6600);
  assert.is(await reserved(2), 256);
  assert.is(await reserved(100, { demands: { memory: 4000 } }), undefined);
  assert.is(await reserved(6600, {}, { engine: "nextflow" }), undefined);
  const ownLimit = pipelineOf([jobs(1, "a", [timing(8, 600, 7.5, 100)])], { limits: { memory: 4000 } });
  assert.is((await adviceOn(ownLimit, 32)).of.a.memory, undefined);
});

test("a margin does not hold back jobs that fit today", async () => {
  const { makespan, of } = await adviceOn(pipelineOf([jobs(4, "a", [timing(4, 100, 4, 7.5 * GIB)])]), 16, {
    memory: "32G",
  });
  assert.equal([makespan, of.a.memory], [100, undefined]);
});

test("a margin that costs next to nothing is kept, and lets more jobs run side by side", async () => {
  // With margins the two brief jobs take turns.
  const brief = jobs(2, "brief", [timing(4, 2, 4, 15 * GIB)]);
  const main = jobs(8, "main", [timing(8, 100, 1.2, 100)], { after: ["brief"] });
  const { of } = await adviceOn(pipelineOf([brief, main]), 8, { memory: "32G" });
  assert.equal([of.main.threads, of.main.memory], [1, 256]);
});

test("where jobs do not fit today, reservations hold them back, and the answer says so", async () => {
  const pipeline = pipelineOf([jobs(4, "a", [timing(4, 100, 0.1, 12 * GIB)])]);
  const { presentMakespan, of, caveats } = await adviceOn(pipeline, 16, { memory: "32G" });
  assert.equal([presentMakespan, of.a.memory], [200, 15 * GIB]);
  assert.match(caveats.join(), /As they are, the jobs may use 48 GiB/);
});

test("where Nextflow holds nothing back, the counts keep within the memory, or the answer says that they cannot", async () => {
  const pipeline = pipelineOf([jobs(16, "a", [timing(8, 100, 2, 10 * GIB)])], { engine: "nextflow" });
  const free = await adviceOn(pipeline, 16);
  assert.is(free.threads.a, 4);
  assert.match(free.caveats.join(), /40 GiB of memory at once, against 20 GiB.*no more than 64 GiB/);
  assert.is((await adviceOn(pipeline, 16, { memory: "128G" })).threads.a, 2);
  const tight = await adviceOn(pipeline, 16, { memory: "16G" });
  atMost(8, tight.threads.a);
  assert.match(tight.caveats.join(), /20 GiB of memory at once, which is more than the machine's 16 GiB/);
});

test("more threads do not take a job past the memory that Nextflow makes its limit", async () => {
  const list = [jobs(1, "a", [timing(4, 100, 4, 4 * GIB)], { demands: { memory: 8 * GIB } })];
  assert.is((await adviceOn(pipelineOf(list, { engine: "nextflow" }), 16)).threads.a, 6);
  const full = [jobs(1, "a", [timing(4, 100, 4, 7 * GIB)], { demands: { memory: 8 * GIB } })];
  const { gains, caveats } = await adviceOn(pipelineOf(full, { engine: "nextflow" }), 16);
  assert.not(gains);
  assert.match(caveats.join(), /memory of "a" might grow past what is declared/);
});

test("without the machine's memory, advice counts on no more than the run held, and is safe with more", async () => {
  const star = [0, 1, 2, 3].map((turn) =>
    jobs(1, "STAR", [timing(12, 100, 6)], { demands: { memory: 72 * GIB }, span: span(100 * turn, 100 * turn + 100) }),
  );
  const pipeline = pipelineOf(star, { engine: "nextflow", run: { file: "report" } });
  const unknown = await adviceOn(pipeline, 32);
  // Two at once is what a larger memory allows today, and 16 threads still do.
  assert.equal([unknown.presentMakespan, unknown.threads.STAR, unknown.memory], [400, 16, undefined]);
  assert.match(unknown.caveats.join(), /any amount from the 72 GiB that the measured run held.*--memory/);
  assert.equal(unknown.presentRange, [200, 400]);
  atMost(unknown.makespanRange[0], 200);
  assert.is((await adviceOn(pipeline, 32, { memory: "300G" })).threads.STAR, 8);
});

test("a report without times of day does not put its jobs in series", async () => {
  const list = [jobs(4, "a", [timing(4, 100, 4)], { demands: { memory: 6 * GIB } })];
  const { presentRange } = await adviceOn(pipelineOf(list, { engine: "nextflow", run: { file: "report" } }), 16);
  assert.equal(presentRange, [100, 100]);
});

test.run();
