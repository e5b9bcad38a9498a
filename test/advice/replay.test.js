import { test } from "uvu";
import * as assert from "uvu/assert";
import { close } from "../support/helpers.js";
import { adviceOn, jobs, pipelineOf, timing } from "../support/pipelines.js";

/** A job on two threads that was submitted, started and ended at these times. */
function ran([submitted, started, ended], rest) {
  return jobs(1, "a", [timing(2, ended - started, 2)], { span: { submitted, started, ended }, ...rest });
}

function chain(stamps) {
  return stamps.map((own, job) => ran(own, { after: [job - 1] }));
}

const replayOf = (list, run, rest) => adviceOn(pipelineOf(list, { run: { file: "log", ...run }, ...rest }), 64);

test("the replay has the run's own cores, whatever the machine of the advice", async () => {
  const list = [ran([0, 0, 100]), ran([0, 0, 100]), ran([100, 100, 200]), jobs(1, "a", [timing(2, 900, 2)])];
  const { measuredMakespan, replayedMakespan, run } = await replayOf(list, { cores: 4 });
  assert.equal([measuredMakespan, replayedMakespan], [200, 200]);
  assert.equal([run.jobs, run.cores, run.coresAreStated, run.doubt], [3, 4, true, undefined]);
  assert.is((await replayOf(list, { cores: 2 })).replayedMakespan, 300);
});

test("unstated cores are the most that were held at once, which a rounded stamp does not raise", async () => {
  const { run } = await replayOf([ran([0, 0, 100.6]), ran([0, 0, 50]), ran([50, 50, 150]), ran([100, 100, 150])]);
  assert.equal([run.cores, run.coresAreStated], [4, false]);
});

test("the run's limits hold, and under Nextflow the memory that it held", async () => {
  const list = (demands) => [ran([0, 0, 100], { demands }), ran([100, 100, 200], { demands })];
  assert.is((await replayOf(list({ gpu: 1 }), { cores: 8, limits: { gpu: 1 } })).replayedMakespan, 200);
  assert.is((await replayOf(list({ memory: 10 }), { cores: 8 }, { engine: "nextflow" })).replayedMakespan, 200);
  const unseen = await replayOf(list({ memory: 10 }), { cores: 8 });
  assert.is(unseen.replayedMakespan, 100);
  assert.match(unseen.run.doubt, /50% shorter.*a limit or a dependency/);
});

test("a miss is put down to what the spans show", async () => {
  const doubtOf = async (list, run) => (await replayOf(list, run)).run.doubt;
  const queued = chain([
    [0, 100, 200],
    [200, 300, 400],
  ]);
  assert.match(await doubtOf(queued, { isOnCluster: true }), /50% of the real time.*cluster's queue/);
  assert.match(
    await doubtOf(
      chain([
        [0, 0, 100],
        [400, 400, 500],
      ]),
    ),
    /one stretch of 60%.*failed attempt/,
  );
  const short = chain(Array.from({ length: 20 }, (_, job) => [3 * job, 3 * job, 3 * job + 2]));
  assert.match(await doubtOf(short), /engine's own delay/);
  assert.match(
    await doubtOf(
      chain([
        [0, 0, 100],
        [0, 0, 100],
      ]),
    ),
    /100% longer.*did not wait/,
  );
  assert.is(
    await doubtOf(
      chain([
        [0, 0, 2],
        [5, 5, 7],
      ]),
    ),
    undefined,
  );
});

test("without a recorded run there is no replay", async () => {
  const advice = await adviceOn(pipelineOf([jobs(1, "a", [timing(2, 100, 2)])]), 2);
  assert.equal([advice.replayedMakespan, advice.run], [undefined, undefined]);
  close(advice.presentMakespan, 100);
});

test.run();
