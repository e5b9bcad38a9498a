import { existsSync, readdirSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { parse as parseWithLibrary } from "@ts-graphviz/ast";
import { simulate } from "allot-sim";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sum } from "#dist/base/arrays";
import { readWorkflow } from "#dist/formats/read";
import { writeDot, writeInstanceJson } from "#dist/formats/write";
import { criticalPath } from "#dist/model/paths";
import { hashTasks } from "#dist/model/task-hash";
import { forAll, instances } from "../support/arbitraries.js";
import { close, fixture, needing, read, readCsv, refuses, ROOT, scratch } from "../support/helpers.js";
import { createInstance, readInstance } from "../support/inside.js";

const quiet = { processors: 4, onWarning() {} };
const FILES = readdirSync(fixture("formats")).filter((name) => name !== "edges.csv");
const edgesOf = (name) => (name === "jobs.csv" ? fixture("formats/edges.csv") : undefined);
const saved = (content, name = "input") => join(scratch({ [name]: content }), name);
const identity = (instance) => [instance.ids, hashTasks(instance)];

function warningsOf(content) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message.replace(/^.*?input: /, ""));
  readInstance(saved(content), { processors: 4, onWarning });
  return warnings;
}

test("every format gives the same diamond, told by its content alone", () => {
  for (const name of FILES) {
    const { graph, recorded } = readWorkflow(
      saved(read(fixture(`formats/${name}`))),
      { edges: edgesOf(name) },
      () => {},
    ).workflow;
    assert.equal([[...recorded], [...graph.edges()].join(" ")], [[1, 2, 3, 4], "0,1 0,2 1,3 2,3"], name);
  }
});

test("a time recorded on c cores is p(c), and a file's own law comes first", () => {
  const law = { type: "power", d: 0.5 };
  for (const name of ["wf-1.0.json", "wf-1.5.json", "pegasus.xml"]) {
    const instance = readInstance(fixture(`formats/${name}`), { ...quiet, law });
    assert.equal([instance.time(1, 1), instance.time(1, 4), instance.time(2, 1)], [4, 2, 3]);
  }
  for (const name of ["daggen.dot", "daggen.txt"]) {
    const instance = readInstance(fixture(`formats/${name}`), { ...quiet, law, speed: 5e8 });
    assert.equal([instance.time(0, 2), instance.time(3, 4)], [1.5, 4]);
  }
});

const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const SAVINGS = {
  bom: (text) => `\ufeff${text}`,
  crlf: (text) => text.replaceAll("\n", "\r\n"),
  cr: (text) => text.replaceAll("\n", "\r"),
  "blank lines": (text) => `\n\n${text.replaceAll("\n", "  \n\n")}\x1a`,
  "utf-16le": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "utf-16be": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "utf-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "utf-32": (text) => utf32(`\ufeff${text}`),
  "windows-1252": (text) => Buffer.from(text, "latin1"),
};

test("a file reads the same however it was saved", () => {
  for (const name of FILES) {
    const clean = identity(readInstance(fixture(`formats/${name}`), { ...quiet, edges: edgesOf(name) }));
    for (const [how, save] of Object.entries(SAVINGS)) {
      const file = saved(save(read(fixture(`formats/${name}`))), name.toUpperCase());
      assert.equal(identity(readInstance(file, { ...quiet, edges: edgesOf(name) })), clean, `${name} as ${how}`);
    }
  }
  const ids = (bytes, encoding) =>
    readInstance(saved(Buffer.from(`id,p1\n${bytes},1`, "latin1")), { ...quiet, encoding }).ids;
  assert.equal(ids("\xc3\xa9\xc3\xa9\xff"), ["éé\ufffd"]);
  assert.equal([ids("\x80"), ids("\xe4", "windows-1251")], [["€"], ["д"]]);
});

test("each oddity gets one warning with a count", () => {
  const dax =
    '<adag><job id="a" runtime="-1"/><job id="b" runtime="-2"/><job id="c"/><child ref="a"><parent ref="a"/></child></adag>';
  assert.equal(warningsOf(dax), [
    "dropped 1 self-loop",
    "raised 2 negative times to 0",
    "the graph has no edges, so its 3 tasks are independent",
    'took 1 missing time as 0: "c"',
    "no speedup law for 3 tasks; using the default, a power law with d = 0.5",
  ]);
  assert.equal(warningsOf("digraph { root -> a; a [size=1, alpha=0.5] }"), []);
});

test("root and end stay when they cost something or order other tasks", () => {
  const ids = (body) => readInstance(saved(`digraph { ${body} }`), quiet).ids;
  assert.equal(ids("end [size=5]; node [size=1]; a -> end"), ["end", "a"]);
  assert.equal(ids("a [size=1]; a -> root -> b"), ["a", "root", "b"]);
});

test("broken files name the file, the place and the cause", async () => {
  const cases = [
    ['{\n "tasks": [1,,]}', /input: line 2, column 14: broken JSON/],
    ['{"processors": 1, "processors": 2}', /"processors" is repeated/],
    ["[".repeat(5000), /levels of nesting is past the limit of 100/],
    [`digraph ${"{".repeat(5000)}`, /nesting/],
    [`<adag>${"<a>".repeat(5000)}`, /nesting/],
    ["digraph {\n a -> b\n b -> a }", /cycle/],
    ["digraph {\n a [size=-3] }", /line 2: task "a".*not negative/],
    ['digraph {\n a [size="1,5"] }', /line 2.*decimal point/],
    ["digraph { a [size=1]\n a [size=2] }", /line 2: repeated id "a"/],
    ["digraph { a -> ", /expected a name, found the end/],
    ["graph { a -- b }", /undirected/],
    ["2\n1 5 0\n2 5 1 7\n", /line 3: .*unknown task "7"/],
    ["2\n1 5 0\n2 5 2 1\n", /line 3: .*announces 2/],
    ["NODE 1 2 COMPUTATION 5", /line 1: .*unknown task "2"/],
    ['<adag><job id="a"/>\n<job id="a"/></adag>', /line 2: repeated id/],
    [
      '<!DOCTYPE a [<!ENTITY x SYSTEM "secret.txt">]><adag><job id="&x;"/></adag>',
      /entities, which are never expanded/,
    ],
    ['<adag><job id="&x;"/></adag>', /broken XML: undefined entity/],
    ['{"workflow": {"tasks": [{"name": "a", "parents": ["z"]}]}}', /workflow.tasks\[0\].parents: .*unknown task "z"/],
    ["", /empty/],
    ["hello", /cannot tell the format/],
    [Buffer.from([0x1f, 0x8b, 8]), /compressed/],
  ];
  for (const [content, pattern] of cases) await refuses(() => readInstance(saved(content), quiet), pattern);
  await refuses(() => readInstance("nowhere.json"), /nowhere.json: no such file/);
  const huge = saved("");
  truncateSync(huge, 600e6);
  await refuses(() => readInstance(huge), /limit of 500,000,000/);
});

test("writing and reading an instance changes nothing", () => {
  const odd = fc.oneof(
    fc.constantFrom("__proto__", "=1+1", "<b>", "root", "end", "node", 'a"b', "a\\", "x\r\ny", " "),
    fc.string({ unit: "binary", minLength: 1 }),
  );
  return forAll(fc.tuple(instances(), fc.uniqueArray(odd, { maxLength: 4 })), 200, ([json, names]) => {
    const rename = (id) => names[id.slice(1)] ?? `task ${id}`;
    const tasks = json.tasks.map((task) => ({ ...task, id: rename(task.id) }));
    tasks.push(
      { id: "by formula", time: 3, law: { type: "formula", expression: "max(1 / l, a)", parameters: { a: 0.25 } } },
      { id: "by all", kind: "a kind", time: 3, law: { type: "general", s: 0.1, limit: 5, c: 0.01 } },
      { id: "by measure", kind: names[0], times: { 2: 9, 8: 3 }, between: "interpolate" },
    );
    const instance = createInstance(
      { ...json, tasks, edges: json.edges.map((pair) => pair.map(rename)) },
      { onWarning() {} },
    );
    for (const write of [writeInstanceJson, writeDot]) {
      const text = [...write(instance, instance.processors)].join("");
      const back = readInstance(saved(text), { onWarning() {} });
      assert.equal([identity(back), back.processors], [identity(instance), instance.processors]);
      assert.equal(back.kinds.slice(-2)[0], instance.kinds.slice(-2)[0]);
      if (write === writeDot) assert.not.throws(() => parseWithLibrary(text));
    }
  });
});

const SAMPLES = process.env.ALLOT_SAMPLES ?? join(ROOT, "../shared/samples");

needing(
  test,
  existsSync(SAMPLES),
  "folder of public samples",
)("public samples read as expected, and are scheduled", async () => {
  for (const row of readCsv(SAMPLES, "expected.csv")) {
    const [file, options] = [
      join(SAMPLES, row.file),
      { ...quiet, processors: 16, edges: row.edges_file ? join(SAMPLES, row.edges_file) : undefined },
    ];
    if (row.outcome === "cycle") {
      await refuses(() => readInstance(file, options), /cycle/);
      continue;
    }
    const { graph, recorded } = readWorkflow(file, options, () => {}).workflow;
    assert.equal([graph.size, graph.edgeCount], [Number(row.tasks), Number(row.edges)], row.file);
    close(sum(recorded), Number(row.total_time));
    close(criticalPath(graph, recorded), Number(row.critical_path));
    for (const policy of ["jansen-zhang", "lepere", "greedy"]) {
      assert.is((await simulate(readInstance(file, options), policy)).tasks.length, graph.size);
    }
  }
});

const MORE_SAMPLES = join(SAMPLES, "../more-samples");
needing(
  test,
  existsSync(MORE_SAMPLES),
  "folder of public samples",
)("public graphs and tables read as expected, with no flag", () => {
  for (const row of readCsv(MORE_SAMPLES, "expected.csv")) {
    const { graph, recorded, isUntimed, timeAttribute } = readWorkflow(
      join(MORE_SAMPLES, row.file),
      {},
      () => {},
    ).workflow;
    assert.equal([graph.size, graph.edgeCount, isUntimed], [+row.tasks, +row.edges, row.total_time === ""], row.file);
    if (isUntimed) continue;
    assert.is(timeAttribute, row.time_attribute);
    close(sum(recorded), Number(row.total_time));
    close(criticalPath(graph, recorded), Number(row.critical_path));
  }
});

test.run();
