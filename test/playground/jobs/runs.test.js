// One run and one search of the playground, against the commands.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sum } from "#dist/base/arrays";
import { EXAMPLES } from "#dist/playground/examples";
import { own } from "#dist/playground/jobs/own";
import { rival } from "#dist/playground/jobs/rival";
import { search } from "#dist/playground/jobs/search";
import { ownRuns } from "#dist/playground/jobs/study";
import { UNWATCHED } from "#dist/playground/policy/watch";
import { SEARCH_EFFORT } from "#dist/playground/search-effort";
import { scenarioOf } from "#dist/playground/setup";
import { isWellFormed } from "#dist/playground/worker/shapes";
import { drawStudies } from "../../support/features.js";
import { allotOk, atMost, fixture, read, readCsv, scratch } from "../../support/helpers.js";
import { fileOf, ownCode, SETUP } from "../../support/setups.js";

const asSent = (output) => JSON.parse(JSON.stringify(output));

test("each example and each rival has the numbers of its row", async () => {
  const setup = { ...SETUP, noise: 0.3, replicates: 1 };
  const modules = Object.fromEntries(EXAMPLES.map(({ name, code }) => [`${name}.mjs`, code]));
  const policies = [...Object.keys(modules).map((module) => ({ module })), ...setup.rivals];
  const dir = scratch({ ...modules, "scenario.json": { ...scenarioOf(setup), policies } });
  allotOk(dir, "run", "scenario.json", "--out", "out", "--jobs", 1);
  const rows = readCsv(dir, "out/runs.csv").filter(({ processors }) => Number(processors) === setup.processors);
  const results = [];
  for (const { code } of EXAMPLES) results.push(await own({ setup, code }));
  for (const policy of setup.rivals) results.push(await rival({ setup, policy }));
  const figures = ({ policy, makespan, ratio, guarantee, utilization }) =>
    [policy, makespan, ratio, guarantee ?? "", utilization].map(String);
  assert.equal(results.map(figures), rows.map(figures));
  assert.equal(
    rows.map(({ policy }) => policy),
    [...EXAMPLES.map(({ name }) => name), ...setup.rivals],
  );
});

test("the examples keep to every kind of limit, and the page takes their results", async () => {
  const codes = [...EXAMPLES.map(({ code }) => code), read(fixture("policies/restless.mjs"))];
  for (const { files, scenario } of drawStudies(35)) {
    for (const json of Object.values(files).slice(0, 5)) {
      const setup = { ...SETUP, file: fileOf(json), processors: scenario.processors };
      for (const code of codes) {
        const result = await own({ setup, code });
        assert.ok(result.ratio >= 1, `${result.message} in ${code} on ${JSON.stringify(json)}`);
        assert.ok(isWellFormed("own", "answer", asSent(result)), JSON.stringify(result));
      }
      // A study also runs on half as many, where a task may not fit.
      const runs = await ownRuns({ setup: { ...setup, replicates: 1 }, code: codes.at(-1) });
      assert.ok(runs.runs && isWellFormed("ownRuns", "answer", asSent(runs)), JSON.stringify(runs));
    }
  }
});

/** a takes 1/3 and b takes 2. Then c follows both. */
const THREE = {
  ...SETUP,
  processors: 4,
  file: fileOf({
    tasks: [
      { id: "a", time: 1 / 3 },
      { id: "<b>", time: 2 },
      { id: "c", time: 1 },
    ],
    edges: [
      ["a", "c"],
      ["<b>", "c"],
    ],
  }),
};

/** It starts a, and at the second event does `second`, which is on line 5. */
const goingWrong = (second) => `import * as allot from "allot-sim";
export default { plan: (instance) => ({
  decide({ time }) {
    if (time === 0) return [{ task: 0, processors: 1 }];
    ${second}
  },
}) };`;

const AT_THE_SECOND_EVENT = [
  ["return [{ task: 2, processors: 1 }];", "illegal", /^At time 0.3333 it starts task "c" early, before its/],
  [
    "return [{ task: 1, processors: 5 }];",
    "illegal",
    /^At time 0.3333 it starts task "<b>" on 5 .* but only 4 are left/,
  ],
  ["return [{ task: 1 }];", "illegal", /"<b>" on undefined processors, .* lack the key "processors"/],
  ["return [{ task: [1], processors: 1 }];", "illegal", /starts a list of tasks as if it were one/],
  ["return [{ task: 0, processors: 1 }];", "illegal", /a second time\. Is it still in your list of waiting tasks\?$/],
  ["instance.time(1);", "exception", /^time\(\) takes a number of processors after the task, .* undefined\.$/, 5],
  ["instance.fastestSize(1, NaN);", "exception", /^fastestSize\(\) takes a number of processors/, 5],
  ['return [{ task: "<b>", processors: 1 }];', "illegal", /"<b>", which is not a task's number/],
  ["return [];", "illegal", /^It stalls at time 0.3333, .* It could start "<b>"\. A task is in event\.ready only once/],
  ["return;", "illegal", /^At time 0.3333 it returned undefined\. decide\(\) must return a list/],
  ["return Promise.resolve([]);", "illegal", /Only plan\(\) may be async/],
  ["null.length;", "exception", /^TypeError: /, 5],
  ['instance.time("<b>", 1);', "exception", /^time\(\) takes a task's number, from 0 to 2, and was given "<b>"\.$/, 5],
  ["instance.fastestSize();", "exception", /^fastestSize\(\) takes a task's number/, 5],
  ["allot.listSchedule(instance, [9, 9, 9]);", "exception", /^The size of task "a" is 9\. .* from 1 to 4/, 5],
  ["allot.listSchedule([1, 1, 1]);", "exception", /^listSchedule\(\) takes the instance first/, 5],
  ["listSchedule();", "exception", /import \{ listSchedule \} from "allot-sim"\.$/, 5],
  ["allot.startSimulation(instance).step([]);", "exception", /stalls at time 0/, 5],
  ["const deeper = () => deeper() + 1; deeper();", "exception", /^RangeError: /, 5],
  ['throw new allot.NotApplicable("too few tasks");', "declined", /too few tasks/, 5],
];

for (const [second, kind, pattern, line] of AT_THE_SECOND_EVENT) {
  test(`a fault is told with its event: ${second}`, async () => {
    const fault = await own({ setup: THREE, code: goingWrong(second) });
    assert.match(fault.message, pattern);
    assert.equal([fault.kind, fault.line, fault.steps.map(({ time }) => time)], [kind, line, [0, 1 / 3]]);
    assert.ok(isWellFormed("own", "answer", asSent(fault)));
  });
}

test("a start that finds too few processors is told in plain words", async () => {
  const messageOf = async (first, second) => {
    const starts = [first, second].map((processors, task) => ({ task, processors }));
    const code = `export default { plan: () => ({ decide: () => ${JSON.stringify(starts)} }) };`;
    return (await own({ setup: THREE, code })).message;
  };
  assert.is(await messageOf(4, 1), 'At time 0 it starts task "<b>" on 1 processor, but none is left.');
  assert.is(await messageOf(3, 2), 'At time 0 it starts task "<b>" on 2 processors, but only 1 is left.');
});

test("only a stall is answered with the tasks that could start", async () => {
  const code = "export default { plan: () => ({ decide: () => [], wakeAt: () => NaN }) };";
  assert.is((await own({ setup: THREE, code })).message, "wakeAt() must return a time, or nothing.");
});

test("a study tells an illegal start in the same words", async () => {
  const code = goingWrong("return [{ task: 1, processors: 5 }];");
  assert.match((await ownRuns({ setup: THREE, code })).message, /: At time 0.3333 .* but only 2 are left\. Set/);
});

test("a fault of the whole run names no event", async () => {
  const code = ownCode().replace("plan(", "guarantee: () => 1, plan(");
  const { kind, message, steps } = await own({ setup: SETUP, code });
  assert.equal([kind, steps], ["illegal", undefined]);
  assert.match(message, /^Its ratio .* breaks its guarantee 1/);
});

test("the page refuses a result that it could not draw", async () => {
  const result = asSent(await own({ setup: THREE, code: ownCode() }));
  const withSchedule = (change) => ({ ...result, schedule: { ...result.schedule, ...change } });
  assert.ok(isWellFormed("own", "answer", withSchedule({})));
  for (const forged of [
    null,
    { ...result, ratio: "1" },
    { ...result, kind: "syntax" },
    { ...result, policy: "x".repeat(1e6) },
    { ...result, steps: [null] },
    { kind: "constructor", message: "" },
    withSchedule({ colour: "url(x)" }),
    withSchedule({ chain: [3] }),
    withSchedule({ finish: [] }),
    withSchedule({ boxes: [[0, 1, 0, 1e15], [], []] }),
  ]) {
    assert.not(isWellFormed("own", "answer", forged), JSON.stringify(forged).slice(0, 200));
  }
});

test("a search finds the command's file, which opens with the ratio that was found", async () => {
  const setup = { ...SETUP, processors: 3 };
  const code = ownCode({ before: "tools.seed;" });
  const [interims, shares] = [[], []];
  const watch = { ...UNWATCHED, interim: (find) => interims.push(find) };
  const find = await search({ setup, code }, (done, total) => shares.push(done / total), watch);
  const dir = scratch({ "policy.mjs": code });
  const effort = ["--steps", SEARCH_EFFORT.steps, "--restarts", SEARCH_EFFORT.restarts];
  allotOk(dir, "search", "--policy", "./policy.mjs", "-m", 3, "--seed", setup.seed, ...effort, "--out", "worst.json");
  assert.is(find.file.text, read(dir, "worst.json"));
  assert.is(shares.at(-1), 1);
  assert.ok(interims.length > 1 && interims.at(-1).ratio >= find.ratio);
  for (const { file, ratio } of [find, interims[0], interims.at(-1)]) {
    assert.is((await own({ setup: { ...setup, file }, code })).ratio, ratio);
  }
});

test("a search on a large machine says little of its finds on the way", async () => {
  const [setup, sizes] = [{ ...SETUP, processors: 1024 }, []];
  const tried = { count: 0, most: 1500 };
  const enough = new Error("enough");
  const beat = () => {
    if (++tried.count === tried.most) throw enough;
  };
  const watch = { ...UNWATCHED, beat, interim: ({ file }) => sizes.push(file.text.length) };
  assert.is(await search({ setup, code: EXAMPLES[0].code }, undefined, watch).catch((error) => error), enough);
  assert.ok(Math.max(...sizes) > 50_000);
  atMost(sum(sizes.slice(0, -1)), 2000 * tried.most);
});

test("a search ends at an instance on which the policy fails", async () => {
  const code = ownCode({ before: 'if (instance.size > 6) throw new Error("too many");' });
  const { file, ratio } = await search({ setup: SETUP, code });
  assert.is(ratio, undefined);
  assert.is((await own({ setup: { ...SETUP, file }, code })).message, "too many.");
});

test("a search opens nothing that only earlier runs have brought about", async () => {
  const code = `let runs = 0; ${ownCode({ before: 'if (runs++ > 5) throw new Error("late");' })}`;
  const { message, line } = await search({ setup: SETUP, code });
  assert.match(message, /has tried: late\. It does not fail there when it runs alone\./);
  assert.is(line, 4);
});

test.run();
