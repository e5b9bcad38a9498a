import { test } from "uvu";
import * as assert from "uvu/assert";
import { randomStream } from "#dist/base/random";
import { atMost, close } from "../support/helpers.js";
import { adviceOn, jobs, pipelineOf, timing } from "../support/pipelines.js";

test("more threads are advised only where they cost nothing if they gain nothing", async () => {
  // On 8 threads, three jobs would take 3 × 50 s at best, but 3 × 100 s at worst. Now they take 2 × 100 s.
  const crowded = await adviceOn(pipelineOf([jobs(3, "a", [timing(4, 100, 4)])]), 8);
  assert.equal([crowded.threads.a, crowded.gains, crowded.makespanRange], [4, false, [200, 200]]);
  const roomy = await adviceOn(pipelineOf([jobs(3, "a", [timing(4, 100, 4)])]), 24);
  assert.equal([roomy.threads.a, roomy.gains, roomy.makespanRange], [8, true, [50, 100]]);
});

test("fewer threads are advised only where they cost nothing if the work does not shrink", async () => {
  // On one thread, five jobs would take 120 s by the estimate, but 800 s at worst. Now they take 500 s.
  const { threads, makespanRange } = await adviceOn(pipelineOf([jobs(5, "a", [timing(8, 100, 1.2)])]), 8);
  assert.is(threads.a, 8);
  assert.equal(makespanRange, [500, 500]);
  assert.is((await adviceOn(pipelineOf([jobs(8, "a", [timing(8, 100, 1.2)])]), 8)).threads.a, 1);
});

test("not even a small loss is risked for a large gain", async () => {
  // On one thread the longest job might take 816 s, against 802 s for all eight now.
  const list = [jobs(7, "a", [timing(8, 100, 1.2)]), jobs(1, "a", [timing(8, 102, 1.2)])];
  const { makespanRange, caveats } = await adviceOn(pipelineOf(list), 8);
  atMost(makespanRange[1], 802);
  assert.match(caveats.join(), /not advised until they are measured/);
});

test("a large gain that is not safe is named, with the measurement that would prove it", async () => {
  const { gains, next, caveats } = await adviceOn(pipelineOf([jobs(5, "a", [timing(8, 100, 1.2)])]), 8);
  assert.equal([gains, next], [false, { rule: "a", threads: 1 }]);
  assert.match(caveats.join(), /other counts are 76% faster, among them 1 thread for "a"/);
  const measured = jobs(5, "a", [timing(8, 100, 1.2), timing(1, 120, 1)], { threads: 8 });
  assert.equal((await adviceOn(pipelineOf([measured]), 8)).makespanRange, [120, 120]);
});

test("a gain must exceed what the real run won over its replay", async () => {
  // The run started its long job first and took 400 s. In most other orders it takes longer.
  const ran = (time, started, rule) =>
    jobs(1, rule, [timing(4, time, 4), timing(8, 0.52 * time, 8)], {
      threads: 4,
      span: { submitted: started, started, ended: started + time },
    });
  const list = [ran(400, 0, "a"), ...[0, 100, 200, 300].map((at) => ran(100, at, "a"))];
  const advice = await adviceOn(pipelineOf(list, { run: { file: "log", cores: 8 } }), 8);
  atMost(430, advice.replayedMakespan);
  assert.equal([advice.threads.a, advice.gains], [4, false]);
});

test("a rule's possible loss does not hide behind another rule's worst case", async () => {
  // "vague" takes from 100 s to 800 s. On 8 threads "a" takes from 150 s to 300 s, against 200 s now.
  const list = [jobs(1, "vague", [timing(8, 100, 1)], { threads: 1 }), jobs(3, "a", [timing(4, 100, 4)])];
  const pipeline = pipelineOf(list, { rules: { vague: { fixedBecause: "it must" } } });
  assert.is((await adviceOn(pipeline, 9)).threads.a, 4);
});

test("a change must buy something, and the whole gain must be beyond noise", async () => {
  const long = jobs(1, "long", [timing(4, 1000, 4)]);
  const aside = jobs(1, "aside", [timing(4, 100, 4)]);
  assert.equal((await adviceOn(pipelineOf([long, aside]), 64)).threads, { long: 8, aside: 4 });

  const serial = jobs(1, "serial", [timing(1, 3000, 1)], { after: ["aside"] });
  const slight = await adviceOn(pipelineOf([aside, serial]), 64);
  assert.equal([slight.threads.aside, slight.gains, slight.next], [4, false, { rule: "serial", threads: 4 }]);
  assert.is((await adviceOn(pipelineOf([jobs(1, "brief", [timing(4, 1.5, 4)])]), 64)).gains, false);
});

test("a serial program gets no more threads, though they would let a longer job start first", async () => {
  const blocker = jobs(1, "blocker", [timing(2, 100, 1)], { after: ["first"] });
  const list = [jobs(1, "first", [timing(1, 10)]), jobs(1, "second", [timing(2, 11)]), blocker];
  const long = [
    jobs(1, "wide", [timing(4, 10)], { after: ["second"] }),
    jobs(1, "long", [timing(1, 500)], { after: ["wide"] }),
  ];
  // On 3 threads the blocker would not fit beside "second", and "wide" would pass it.
  assert.is((await adviceOn(pipelineOf([...list, ...long]), 4)).threads.blocker, 2);
});

test("the next measurement has fewer threads only for idle jobs that wait for cores", async () => {
  const nextFor = async (count, load, cores) =>
    (await adviceOn(pipelineOf([jobs(count, "a", [timing(8, 100, load)])]), cores)).next?.threads;
  assert.equal([await nextFor(5, 0.9, 8), await nextFor(1, 1.2, 8), await nextFor(1, 0.1, 16)], [4, undefined, 16]);
});

test("a heavy, wide rule with a load below 1 is named", async () => {
  const caveatsOn = async (threads) =>
    (await adviceOn(pipelineOf([jobs(1, "a", [timing(threads, 100, 0.99)])]), 16)).caveats.join();
  assert.match(await caveatsOn(16), /load of "a" is below 1/);
  assert.is(await caveatsOn(2), "");
});

test("rules that save time only together still get a next measurement", async () => {
  const list = [jobs(1, "map", [timing(4, 100)], { pipe: 0 }), jobs(1, "sort", [timing(2, 100)], { pipe: 0 })];
  assert.equal((await adviceOn(pipelineOf(list, { run: { file: "log" } }), 8)).next, { rule: "map", threads: 6 });
});

test("the cap on threads is obeyed, and the answer says if that costs time", async () => {
  const { threads, caveats } = await adviceOn(pipelineOf([jobs(1, "a", [timing(8, 100, 8)])]), 16, { maxThreads: 2 });
  assert.is(threads.a, 2);
  assert.match(caveats.join(), /--max-threads takes threads from "a"/);
});

test("rules without a measurement are named, but not a target", async () => {
  const timed = jobs(1, "a", [timing(4, 100, 4)]);
  const caveatsWith = async (last, rules) =>
    (await adviceOn(pipelineOf([timed, jobs(1, last, [], { after: ["a"] })], { rules, unseen: ["Odd."] }), 8)).caveats;
  assert.equal(await caveatsWith("call"), ['The times leave out 1 rule without any measurement: "call".', "Odd."]);
  assert.equal(await caveatsWith("finish", { finish: { isTarget: true } }), ["Odd."]);
});

function randomPipeline(random) {
  const pick = (values) => values[Math.floor(random() * values.length)];
  const list = [];
  for (const rule of ["a", "b", "c"]) {
    const threads = pick([1, 2, 4, 12]);
    const load = pick([undefined, 0.5, 1, 0.6 * threads, threads, 2 * threads]);
    const hasCurve = random() < 0.3;
    for (let count = pick([1, 2, 4]); count > 0; count--) {
      const time = pick([0, 10, 10, 300]);
      const own = pick([threads, threads, threads, 2 * threads]);
      const more = hasCurve ? [timing(2 * own, time * pick([0.4, 0.7, 1.1]), load)] : [];
      const demands = { gpu: list.length === 0 ? 0 : pick([0, 0, 1, 3]) };
      const after = [...list.keys()].filter(() => random() < 0.25);
      list.push({ rule, threads: own, timings: [timing(own, time, load, pick([5, 900])), ...more], demands, after });
    }
  }
  if (random() < 0.4) list[0].pipe = list[1].pipe = 0;
  return pipelineOf(list, { engine: "snakemake", limits: { gpu: 2 }, run: { file: "log" } });
}

test("on any pipeline, advice fits, is within its range and above its bound, and at worst about as fast as now", async () => {
  const random = randomStream("advice on random pipelines");
  let gains = 0;
  for (let round = 0; round < 40; round++) {
    const pipeline = randomPipeline(random);
    const cores = [2, 8, 24][round % 3];
    const advice = await adviceOn(pipeline, cores, { memory: round % 2 ? 2500 : undefined });
    const { makespan, makespanRange, presentMakespan, presentRange, threads } = advice;
    atMost(advice.lowerBound, makespanRange[0]);
    atMost(makespanRange[0], makespan);
    atMost(makespan, makespanRange[1]);
    atMost(makespanRange[1], (makespan < 0.9 * presentMakespan ? 1.02 : 1) * presentRange[1]);
    atMost(Math.max(...Object.values(threads)), cores);
    if (advice.gains) gains++;
    else close(makespan, presentMakespan);
  }
  assert.ok(gains >= 8, `only ${gains} gains`);
});

test.run();
