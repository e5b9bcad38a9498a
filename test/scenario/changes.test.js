// Every rule that decides whether a stored row is kept, each on its own.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { staleCauses } from "#dist/scenario/changes";
import { countRuns, planStudy, policiesOf, unitAt } from "#dist/scenario/plan";
import { unitKey } from "#dist/store/journal-line";
import { prepareStudy } from "#dist/study/locate";
import { refuses, scratch } from "../support/helpers.js";
import { policySource } from "../support/studies.js";

const DAX = (runtime, cores) =>
  `<adag><job id="a" name="a" runtime="${runtime}" cores="${cores}"/><job id="b" name="b" runtime="3"/></adag>`;
const FILES = {
  "w.xml": DAX(10, 4),
  "p.mjs": `import "./lib/deep.js";\n${policySource()}`,
  "lib/deep.js": "",
  "wrap.mjs": 'import { createPolicy } from "allot-sim"; export default createPolicy("greedy");',
  "gen.mjs": 'export default () => ({ tasks: [{ id: "a" }] });',
  ...Object.fromEntries(
    ["run.sh", "params.txt", "flag.cfg", "trace.log", "mine.dat", "src/a.py", "src/b/c.py"].map((name) => [name, "1"]),
  ),
};
const COMMAND = ["sh", "run.sh", "params.txt", "--config=flag.cfg", "trace.log", "mine.dat"];
const SCENARIO = {
  processors: [2, 4],
  noise: [0, 0.1],
  replicates: 2,
  policies: [
    "greedy",
    { module: "p.mjs" },
    { module: "wrap.mjs", name: "wrap" },
    { command: COMMAND, name: "c", files: ["src/**/*.py", "!mine.dat"] },
  ],
  workloads: [{ file: "w.xml", law: { type: "amdahl", s: 0.1 } }, { graph: { module: "gen.mjs" } }],
};

const planIn = async (dir, scenario = SCENARIO) => (await prepareStudy(scenario, { baseDir: dir, warn() {} })).plan;

/** The rows of a plan, by all that the journal knows of them. */
const rowsOf = (plan) =>
  [...Array(plan.units).keys()].flatMap((index) =>
    policiesOf(plan, unitAt(plan, index)).map((policy) => `${unitKey(unitAt(plan, index))} ${plan.signatures[policy]}`),
  );

test("each change names its cause and loses just its rows", async () => {
  const stored = await planIn(scratch(FILES));
  assert.equal([countRuns(stored), rowsOf(stored).length], [56, 56]);
  const withPolicy = (index, change) => ({
    policies: SCENARIO.policies.with(index, { ...SCENARIO.policies[index], ...change }),
  });
  for (const [files, change, cause, lost] of [
    [
      { "trace.log": "2", "mine.dat": "2", "other.py": "2", "w.xml": ` ${DAX(10, 4)}\r\n` },
      { name: "x", timeLimit: 9 },
      /^$/,
      0,
    ],
    [{}, withPolicy(1, { random: true }), /^$/, 0],
    ...["run.sh", "params.txt", "flag.cfg", "src/b/c.py", "src/new.py"].map((name) => [
      { [name]: "2" },
      {},
      `"c": the file ${name} has`,
      14,
    ]),
    [{ "lib/deep.js": ";" }, {}, '"p": the file lib/deep.js has', 14],
    [{ "gen.mjs": `${FILES["gen.mjs"]};` }, {}, '"gen": the file gen.mjs has', 32],
    [{ "w.xml": DAX(10, 2) }, {}, "w.xml has changed", 24],
    // Under the default law these two are one task.
    [{ "w.xml": DAX(20, 1) }, {}, "w.xml has changed", 24],
    [{ "w.xml": DAX(10, 4).replace('name="b"', 'name="c"') }, {}, "w.xml has changed", 24],
    [{ "w.xml": DAX(10, 4).replace('id="b"', 'id="c"') }, {}, "w.xml has changed", 24],
    [{}, { memory: "1G" }, '"memory" has dropped the default', 56],
    [{}, { resizeCost: 1 }, '"resizeCost" has dropped the default', 56],
    [{}, { resources: { gpu: 1 } }, '"resources" has dropped the default', 56],
    [{}, { failureRate: 0.01 }, '"failureRate" has dropped the default', 56],
    [{}, { knowledge: "ready" }, '"knowledge" has changed', 56],
    [{}, { knowledge: "all", resources: {} }, /^$/, 0],
    [
      {},
      { workloads: SCENARIO.workloads.with(1, { ...SCENARIO.workloads[1], release: 3 }) },
      /"gen".* its parameters have changed/,
      32,
    ],
    [{}, withPolicy(3, { options: { k: 1 } }), '"c": its options', 14],
    [{}, withPolicy(3, { command: [...COMMAND, "-v"] }), '"c": its command', 14],
    [{}, { tight: true }, '"tight" has changed', 56],
    [{}, { gap: 0.01 }, '"gap" has changed', 56],
    [{}, { solver: "js" }, '"solver" has changed', 56],
    [{}, { seed: "1" }, '"seed" has changed', 56],
    [{}, { noise: [0, 0.2] }, '"noise" has dropped 0.1', 32],
    [{}, { processors: [4, 8] }, '"processors" has dropped 2', 28],
    [{}, { replicates: 1 }, "replicates above 1", 24],
    [{}, { workloads: SCENARIO.workloads.slice(1) }, /"w.xml".* is dropped/, 24],
    [{}, { workloads: SCENARIO.workloads.with(1, { ...SCENARIO.workloads[1], name: "x" }) }, /"gen".* is dropped/, 32],
  ]) {
    const plan = await planIn(scratch({ ...FILES, ...files }), { ...SCENARIO, ...change });
    const [causes, kept] = [staleCauses(stored, plan), new Set(rowsOf(plan))];
    assert.match(causes.map(({ text }) => text).join("\n"), cause, JSON.stringify([files, change, causes]));
    assert.not(causes.some(({ isOurs }) => isOurs));
    assert.is(rowsOf(stored).filter((row) => !kept.has(row)).length, lost, String(cause));
  }
  const upgraded = planStudy({ ...stored, behaviour: { ...stored.behaviour, core: "other" } });
  assert.equal(
    [rowsOf(upgraded).filter((row) => rowsOf(stored).includes(row)), staleCauses(stored, upgraded)[0].isOurs],
    [[], true],
  );
  const random = await planIn(scratch(FILES), { ...SCENARIO, ...withPolicy(1, { random: true }) });
  assert.match(staleCauses(random, stored)[0].text, "no longer random");
});

test("a file's limits and its machine are part of its rows", async () => {
  const task = { id: "a", times: [4, 2], sizes: [1, 2], memory: 1, release: 1 };
  const own = { memory: 8, resizeCost: 1, tasks: [task] };
  const scenario = { processors: 2, policies: ["greedy"], workloads: [{ file: "own.json" }] };
  const planOf = (file) => planIn(scratch({ "own.json": file }), scenario);
  const stored = await planOf(own);
  assert.equal(rowsOf(await planOf(JSON.stringify(own, null, 4))), rowsOf(stored));
  for (const changed of [
    { ...own, memory: 9 },
    { ...own, resizeCost: 2 },
    { ...own, resources: { gpu: 1 } },
    { ...own, failureRate: 0.1 },
    ...[{ sizes: [2] }, { memory: 2 }, { release: 2 }, { resources: { gpu: 1 } }, { failures: 1 }].map((limit) => ({
      ...own,
      tasks: [{ ...task, ...limit }],
    })),
  ]) {
    const plan = await planOf(changed);
    assert.not.equal(rowsOf(plan), rowsOf(stored), JSON.stringify(changed));
    assert.match(staleCauses(stored, plan)[0].text, "own.json has changed");
  }
});

test("a module depends on our policies only if it can run them, and declared files must exist", async () => {
  const { behaviour } = await planIn(scratch(FILES));
  assert.equal(
    behaviour.policies.map(({ hash }) => hash !== undefined),
    [true, false, true, false],
  );
  await refuses(
    () => planIn(scratch(FILES), { ...SCENARIO, policies: [{ module: "p.mjs", files: "lob/*" }] }),
    /no file matches "lob/,
  );
});

test.run();
