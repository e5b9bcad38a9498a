import { test } from "uvu";
import * as assert from "uvu/assert";
import { timesOn } from "#dist/advice/curve";
import { atMost, close } from "../support/helpers.js";
import { adviceOn, jobs, pipelineOf, timing } from "../support/pipelines.js";

function hasTimes(times, [least, estimate, most]) {
  close(times.least, least);
  close(times.estimate, estimate);
  close(times.most, most);
}

test("one run gives a range from Amdahl's estimate to no gain, or to work that does not shrink", () => {
  // 100 s of CPU in 40 s on 4 threads is a serial share of 0.2.
  const points = [{ threads: 4, time: 40, load: 2.5 }];
  hasTimes(timesOn(4, points), [40, 40, 40]);
  hasTimes(timesOn(8, points), [30, 30, 40]);
  hasTimes(timesOn(2, points), [50, 60, 80]);
  hasTimes(timesOn(1, points), [100, 100, 160]);
});

test("no job takes less than its CPU time over its threads", () => {
  const points = [{ threads: 8, time: 100, load: 9 }];
  hasTimes(timesOn(16, points), [56.25, 56.25, 100]);
  hasTimes(timesOn(3, points), [300, 300, 300]);
});

test("several counts give Amdahl's law through the nearest two, within what time and work allow", () => {
  const points = [
    { threads: 2, time: 60 },
    { threads: 8, time: 30 },
  ];
  hasTimes(timesOn(4, points), [30, 40, 60]);
  hasTimes(timesOn(16, points), [15, 25, 30]);
  hasTimes(timesOn(1, points), [60, 120, 120]);
});

test("a plateau does not reach down to one thread", async () => {
  for (const load of [7.5, undefined]) {
    const pipeline = pipelineOf([jobs(1, "align", [timing(8, 600, load), timing(16, 605, load)])]);
    assert.is((await adviceOn(pipeline, 32)).threads.align, 8);
    atMost(4500, (await adviceOn(pipeline, 1)).makespan);
  }
});

test("jobs on unlike counts make no curve, and a retried job keeps the threads that it needed", async () => {
  const sample = (count) => [jobs(count, "ALIGN", [timing(6, 600, 5.9)]), jobs(1, "ALIGN", [timing(12, 1800, 11.7)])];
  for (const count of [1, 40]) {
    const { of } = await adviceOn(pipelineOf(sample(count), { engine: "nextflow" }), 32);
    assert.equal([of.ALIGN.curve, of.ALIGN.present], ["estimated", 12]);
    atMost(12, of.ALIGN.threads);
    // Twelve threads for each of forty small jobs might double their work.
    assert.is(of.ALIGN.leftBecause !== undefined, count === 40);
  }
  // On 8 threads each, all four jobs would run at once, and sooner.
  const brief = [jobs(3, "ALIGN", [timing(6, 600, 5.9)]), jobs(1, "ALIGN", [timing(12, 100, 11.7)])];
  assert.is((await adviceOn(pipelineOf(brief, { engine: "nextflow" }), 32)).threads.ALIGN, 12);
});

test("a job borrows the counts of its rule's curve, and one without a time is typical", async () => {
  const pipeline = pipelineOf([
    jobs(1, "a", [timing(2, 100), timing(4, 60)]),
    jobs(1, "a", [timing(2, 200)], { after: [0] }),
    jobs(1, "a", [], { after: [1] }),
  ]);
  const { threads, makespanRange } = await adviceOn(pipeline, 4);
  assert.equal([threads.a, makespanRange], [4, [60 + 120 + 90, 60 + 120 + 90]]);
});

test("overhead does not shrink with threads", async () => {
  const advice = await adviceOn(pipelineOf([jobs(1, "a", [{ ...timing(4, 100, 4), overhead: 20 }])]), 8);
  assert.equal([advice.presentMakespan, advice.makespanRange, advice.of.a.timeRange], [120, [70, 120], [70, 120]]);
});

test("a rule of which too little is known is left as it is, with the reason", async () => {
  const reasons = [
    [timing(1, 100, 1), /one thread/],
    [timing(4, 100), /CPU time is not known/],
    [timing(4, 100, 0.9), /below 1/],
    [timing(4, 100, 5.1), /load exceeds/],
    [timing(4, 0.2, 4), /under a second/],
    [timing(undefined, 100, 4), /not stated/],
  ];
  for (const [measured, reason] of reasons) {
    const advice = await adviceOn(pipelineOf([jobs(1, "a", [measured])], { run: { file: "log" } }), 16);
    assert.match(advice.of.a.leftBecause, reason);
    assert.equal([advice.gains, advice.threads.a, advice.makespan], [false, measured.threads ?? 1, measured.time]);
  }
  const fixed = pipelineOf([jobs(1, "a", [timing(4, 100, 4)])], { rules: { a: { fixedBecause: "it must" } } });
  const { of, next } = await adviceOn(fixed, 16);
  assert.equal([of.a.threads, of.a.leftBecause, next], [4, "it must", undefined]);
});

test("a load far above the threads gets a warning, and its cores count as busy", async () => {
  const pipeline = pipelineOf([jobs(4, "a", [timing(2, 100, 8)])]);
  const { warnings, caveats, makespan } = await adviceOn(pipeline, 16);
  assert.match(warnings.join(), /load exceeds the stated threads of "a" \(8.0 on 2 threads\)/);
  assert.match(caveats.join(), /load exceeds/);
  assert.is(makespan, 200);
  // Three such jobs take two turns if they wait for cores, and one and a half if they share them.
  assert.equal((await adviceOn(pipelineOf([jobs(3, "a", [timing(2, 100, 8)])]), 16)).makespanRange, [150, 200]);
  assert.is((await adviceOn(pipeline, 4)).makespan, 800);
  assert.equal((await adviceOn(pipelineOf([jobs(1, "a", [timing(4, 100, 4.9)])]), 16)).warnings, []);
});

test("a rule that is wider than the machine is cut down, even without a time", async () => {
  const list = [jobs(1, "a", [timing(12, 100, 0.5)]), jobs(1, "b", [], { threads: 12 }), jobs(1, "c", [])];
  const advice = await adviceOn(pipelineOf(list, { engine: "nextflow" }), 8);
  assert.equal(advice.threads, { a: 8, b: 8 });
  assert.equal([advice.of.a.present, advice.of.a.leftBecause, advice.presentRange], [12, undefined, [100, 150]]);
});

test.run();
