// The editor's code against the command's loader, and the places of what is wrong with it.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { faultOf, LoadError } from "#dist/playground/policy/fault";
import { loadOwnPolicy } from "#dist/playground/policy/load";
import { loadPolicy } from "#dist/scenario/load-policy";
import { scratch } from "../../support/helpers.js";

/** Each plan() returns a mark, by which the two loaders can be compared. */
const MODULES = [
  'export default { name: "plain", plan: () => 1 }',
  "export default{plan(){return typeof this.plan}}",
  "export default ({ cap = 4 }) => ({ name: `cap ${cap}`, plan: () => cap });",
  'export default async function () { return { name: "", plan: () => 2 }; }\n[1].map(String);',
  "const early = make.name;\nexport default function make() { return { name: early, plan: () => 3 }; }",
  'export /* default */ // default\n default /* { */ ({ name: "commented", plan: () => 4 });',
  'const policy = { name: "listed", plan: () => 5 }\nexport { policy as default }\n;[6].map(String)',
  'export const { name, more: [six = 6] } = { name: "named", more: [] };\nexport function plan() { return six; }',
  'export default { plan: () => typeof list };\nimport {\n  listSchedule as list,\n} from "allot-sim";',
  'import * as allot from "allot-sim/core"\nexport default allot.createPolicy("greedy") && { plan: () => 7 }',
  'const name = await Promise.resolve("awaited");\r\nexport default { name, plan: () => "export default" };\r\n',
  '#!/usr/bin/env node\nexport default { plan() { try { undeclared = 1; } catch { return "strict"; } } } // end',
];

for (const code of MODULES) {
  test(`it loads as from a file: ${JSON.stringify(code)}`, async () => {
    const here = await loadOwnPolicy(code);
    const there = await loadPolicy({ module: "./policy.mjs" }, scratch({ "policy.mjs": code }));
    assert.equal([here.name, here.plan()], [there.name, there.plan()]);
  });
}

/** A caret stands just before the place that must be named. */
const FAULTS = [
  ["syntax", "const a = 1;\nconst b = ^;", /^Unexpected ";"\.$/],
  ["syntax", "export default {\r\n  plan() {\r\n^", /ends too early/],
  ["syntax", "const waiting^: number[] = [];", /looks like TypeScript/],
  ["syntax", 'import type ^{ Policy } from "allot-sim";', /looks like TypeScript/],
  ["syntax", "export default {\n} ^satisfies Policy;", /looks like TypeScript/],
  ["syntax", "const a = { b: 1 ^c: 2 };", /^Unexpected "c"\.$/],
  ["syntax", "let a;\nlet ^a;", /already been declared/],
  ["exception", '\nimport fs from ^"node:fs";', /only from "allot-sim" or "allot-sim\/core", not "node:fs"/],
  ["exception", 'export { x } from ^"./other.js";', /only from/],
  ["exception", 'import {\n  ^listShedule } from "allot-sim";', /no "listShedule"\. Did you mean "listSchedule"\?/],
  ["exception", 'import { ^runStudy } from "allot-sim";', /no "runStudy"\. It has .*"listSchedule"/],
  ["exception", 'import { ^constructor } from "allot-sim";', /no "constructor"/],
  ["exception", 'import ^allot from "allot-sim";', /in braces/],
  ["exception", 'const a = await ^import("allot-sim");', /Use an import statement/],
  ["exception", "const a = ^import.meta.url;", /import\.meta/],
  ["exception", "export default { plan: () => ^Math.random() };", /tools\.random\(\)/],
  ["exception", "const ^{ floor, random } = Math;", /tools\.random\(\)/],
  ["exception", '^Math["random"]();', /tools\.random\(\)/],
  ["exception", "^crypto.getRandomValues(bytes);", /tools\.random\(\)/],
  ["exception", 'import {\n check\n} from "allot-sim"; ^missing;', /^ReferenceError: missing is not defined\.$/],
  ["exception", 'export default () => { throw ^new Error("no cap"); };', /^no cap\.$/],
  ["exception", 'import { createPolicy } from "allot-sim";\nexport default ^createPolicy("gredy");', /"greedy"/],
  ["exception", "throw { code: 7 };", /^It threw \{ code: 7 \}\.$/],
  ["exception", '^require("allot-sim");', /Use an import statement/],
  ["exception", "\n^export default { name: 'no plan' };", /^The default export must be an object with a plan\(\)/],
  ["exception", "^export default { plan() {}, guarantee: 2 };", /guarantee must be a function/],
  ["exception", "^export default class { plan() {} }", /made with new/],
  ["exception", "const policy = { plan() {} };", /^The code exports no policy/],
];

for (const [kind, marked, pattern] of FAULTS) {
  test(`it is refused at its place: ${JSON.stringify(marked)}`, async () => {
    const lines = marked.split("\n");
    const index = lines.findIndex((line) => line.includes("^"));
    const place = index < 0 ? {} : { line: index + 1, column: lines[index].indexOf("^") + 1 };
    const { message, ...rest } = await loadOwnPolicy(marked.replace("^", "")).then(assert.unreachable, faultOf);
    assert.match(message, pattern);
    assert.equal(rest, { kind, ...place });
  });
}

test("the stacks of Firefox and Safari give a line too", () => {
  const lineOf = (fields) => faultOf(new LoadError("", { cause: Object.assign(new Error("no"), fields) })).line;
  const [ours, firefox, safari] = ["time@blob:null/e997:7:44708", "plan@policy.mjs:4:5", "plan@"];
  assert.is(lineOf({ stack: `${ours}\n${firefox}\n` }), 3);
  assert.is(lineOf({ stack: `${safari}\n${ours}`, line: 4, column: 26 }), 3);
  assert.is(lineOf({ stack: `${ours}\n${safari}`, line: 7, column: 44708, sourceURL: "blob:null/e997" }), undefined);
});

async function remarksOn(line) {
  const remarks = [];
  await loadOwnPolicy(`export default { plan() {\n${line}\n} };`, (remark) => remarks.push(remark));
  return remarks.join();
}

test("code that reads the clock runs, with a remark", async () => {
  for (const line of ["Date.now();", "new Date();", "performance.now();"]) {
    assert.match(await remarksOn(line), /^Line 2 reads the clock/);
  }
  assert.is(await remarksOn('new Date(0); "Date.now()"; // Math.random()'), "");
});

test("so does code that needs a later Node than Allot does", async () => {
  assert.match(await remarksOn("Object.groupBy(a, b);"), /^Line 2 uses Object.groupBy\(\), which Node 20 lacks/);
  assert.match(await remarksOn("a.difference(b);"), /^Line 2 uses difference\(\)/);
  assert.match(await remarksOn("a.values().map(b);"), /^Line 2 uses values\(\).map\(\)/);
  const harmless = "Object.keys(a).map(b); a.values().next(); class Sets { union() {} } new Sets().union();";
  assert.is(await remarksOn(harmless), "");
});

test.run();
