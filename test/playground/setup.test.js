// What the playground takes from a link or a dropped file, and what it refuses.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { caseOf } from "#dist/playground/jobs/case";
import { open } from "#dist/playground/jobs/open";
import { read } from "#dist/playground/jobs/read";
import { machinesOf, MOST } from "#dist/playground/setup";
import { refuses } from "../support/helpers.js";
import { fileOf, LIMITED, SETUP, TABLES } from "../support/setups.js";

async function refusesPlainly(action, pattern) {
  await refuses(action, pattern);
  assert.not.match(await action().catch(({ message }) => message), /(^|\s)--?[a-z]/);
}

test("a setup can name no module, program or other file", async () => {
  const named = (name) => ({ file: fileOf(TABLES, name) });
  for (const [change, pattern] of [
    [{ graph: { module: "./mine.mjs" } }, /^graph: unknown key "module"/],
    [{ graph: { type: "chain", tasks: 3, module: "./mine.mjs" } }, /^graph: unknown key "module"/],
    [{ rivals: [{ module: "./mine.mjs" }] }, /^rivals: /],
    [{ rivals: [{ command: ["true"] }] }, /^rivals: /],
    [{ rivals: ["./mine.mjs"] }, /^rivals: unknown policy/],
    [named("../case.json"), /hold no slash/],
    [named("*.json"), /hold no slash/],
    [named("{name}.json"), /hold no slash/],
    [named("policy.mjs"), /must end in \.json/],
  ]) {
    await refusesPlainly(() => open({ setup: { ...SETUP, ...change } }), pattern);
  }
});

test("a setup is one case, within the page's limits", async () => {
  const failing = { tasks: [{ id: "a", time: 1, failures: 30_000 }] };
  for (const [change, pattern] of [
    [{ graph: { type: "chain", tasks: MOST.tasks + 1 } }, /^2,001 tasks are too many for this page, .* 2,000$/],
    [{ graph: { type: "erdos-renyi", tasks: 2000, probability: 0.5 } }, /edges are too many/],
    [{ processors: MOST.processors + 1 }, /^1,025 processors are too many/],
    [{ replicates: MOST.replicates + 1 }, /^201 replicates are too many/],
    [{ rivals: Array(MOST.rivals + 1).fill("greedy") }, /^7 rivals are too many/],
    [{ rivals: ["greedy", "greedy"] }, /"greedy" is chosen twice/],
    [{ file: fileOf(failing) }, /^30,000 failed attempts are too many/],
    [{ graph: { type: "chain", tasks: [3, 4] } }, /^graph.tasks: /],
    [{ law: { type: "power", d: [0.1, 0.2] } }, /^law: give each parameter one value/],
    [{ law: { type: "power", d: 2 } }, /^law.d: /],
    [{ noise: [0, 0.1] }, /^noise: /],
    [{ processors: "own" }, /^processors: /],
    [{ file: fileOf(LIMITED), processors: 2 }, /; 4 processors have room for every task$/],
  ]) {
    await refusesPlainly(() => open({ setup: { ...SETUP, ...change } }), pattern);
  }
});

test("a bad file is refused with its name, the place and the cause", async () => {
  const many = Array.from({ length: MOST.tasks + 1 }, (_, id) => ({ id: String(id), time: 1 }));
  const formula = (expression) => ({ tasks: [{ id: "a", time: 1, law: { type: "formula", expression } }] });
  for (const [json, pattern] of [
    ["", /^case.json: the file is empty$/],
    ['{"tasks": [],\n"tasks": []}', /^case.json: line 2, column 1: the key "tasks" is repeated$/],
    [{ nodes: [] }, /^case.json: this is not an instance in Allot's JSON/],
    [{ tasks: [{ id: "a" }] }, /^case.json: no task has a time/],
    [{ ...TABLES, edges: [["a", "z"]] }, /^case.json: edges\[0\].*"z"/],
    [{ tasks: many }, /^case.json: 2,001 tasks are too many/],
    [{ ...TABLES, processors: 5000 }, /^case.json: 5,000 processors are too many/],
    [" ".repeat(MOST.fileBytes + 1), /characters in case.json are too many/],
    [formula("-l"), /^case.json: task "a": the formula gives the time -1 at l = 1/],
    [{ ...LIMITED, memory: 10 }, /^case.json: task "a" .*memory/],
  ]) {
    await refuses(() => read({ file: fileOf(json) }), pattern);
  }
});

test("a study keeps to the machines on which its file can run", async () => {
  assert.equal(await read({ file: fileOf(TABLES) }), { file: fileOf(TABLES), processors: 6 });
  const { file, processors } = await read({ file: fileOf(LIMITED) });
  assert.equal([file.fewestProcessors, file.mostProcessors, processors], [4, 9, undefined]);
  assert.equal(machinesOf({ file, processors: 6 }), [4, 6, 9]);
  assert.equal(machinesOf({ file, processors: 4 }), [4, 8]);
  assert.equal(machinesOf({ processors: 5 }), [3, 5, 10]);
});

test("the case is kept while only the rivals and the replicates change", async () => {
  const shown = await caseOf(SETUP);
  assert.is(await caseOf({ ...SETUP, rivals: [], replicates: 9 }), shown);
  assert.is.not((await caseOf({ ...SETUP, seed: "4" })).runner.bound.value, shown.runner.bound.value);
});

test("the warnings of a file reach the page", async () => {
  const { warnings } = await open({ setup: { ...SETUP, file: fileOf(TABLES) } });
  assert.match(warnings.join("\n"), /^case.json: no speedup law for 1 task/);
  const unlimited = await open({ setup: { ...SETUP, file: fileOf({ ...LIMITED, resources: undefined }) } });
  assert.match(unlimited.warnings[0], /no limit on "gpu", .*; give one in the file's "resources"$/);
});

test.run();
