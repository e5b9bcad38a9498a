// What may import what.
import { readdirSync } from "node:fs";
import { posix, join, sep } from "node:path";
import { ESLint } from "eslint";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { read, ROOT, scratch } from "../support/helpers.js";

/** For each TypeScript file below `dir`, the others that it imports, be it only for types. */
function importsIn(dir) {
  const files = readdirSync(dir, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const importsOf = (file) =>
    ts
      .preProcessFile(read(dir, file))
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => posix.join(posix.dirname(file), fileName.replace(/\.js$/, ".ts")));
  return new Map(files.map((file) => file.replaceAll(sep, "/")).map((file) => [file, importsOf(file)]));
}

function reachedFrom(imports, file) {
  const reached = new Set(imports.get(file));
  for (const each of reached) for (const next of imports.get(each) ?? []) reached.add(next);
  return reached;
}

function filesInCircles(dir) {
  const imports = importsIn(dir);
  return [...imports.keys()].filter((file) => reachedFrom(imports, file).has(file)).sort();
}

test("a circle of imports is found, whatever kinds of import close it", () => {
  const dir = scratch({
    "a.ts": 'import type { B } from "./deep/b.js";',
    "deep/b.ts": 'export * from "../c.js";',
    "c.ts": 'await import("./a.js");',
    "outside.ts": 'import "./a.js";',
  });
  assert.equal(filesInCircles(dir), ["a.ts", "c.ts", "deep/b.ts"]);
});

test("no files import each other", () => {
  assert.equal(filesInCircles(join(ROOT, "src")), []);
});

test("of the code that works on an instance, only input and output name memory", () => {
  const inner = /^(base|model|theory|engine|allotment|scheduling|policies|analysis|library|store|study)\//;
  const inputOrOutput =
    /^(model\/(json|view)\/|scheduling\/boundary|policies\/outside\/|library\/(types\/|node\/|machine-limits))/;
  const naming = [...importsIn(join(ROOT, "src")).keys()].filter((file) => /memory/i.test(read(ROOT, `src/${file}`)));
  assert.ok(naming.includes("model/json/stated-limits.ts"));
  assert.equal(
    naming.filter((file) => inner.test(file) && !inputOrOutput.test(file)),
    [],
  );
});

const linter = new ESLint({ cwd: ROOT });

async function brokenRules(filePath, code) {
  const [{ messages }] = await linter.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId).filter((rule) => /^(core\/|no-restricted-globals|null)/.test(rule));
}

test("the linter keeps Node out of the core, and only out of the core", async () => {
  for (const [code, rule] of [
    ['import "node:fs";', "core/imports"],
    ['import { join } from "path";', "core/imports"],
    ['export * from "fs/promises";', "core/imports"],
    ['export { join } from "node:path";', "core/imports"],
    ['await import("node:os");', "core/imports"],
    ['await import("os");', "core/imports"],
    ['await import("o" + "s");', "core/imports"],
    ['export type Stats = import("node:fs").Stats;', "core/imports"],
    ['import "piscina";', "core/imports"],
    ['import "../system/files.js";', "core/imports"],
    ['import "../launcher/bundle.js";', "core/imports"],
    ['import "../formats/read.js";', "core/imports"],
    ['import type { ProgramSetup } from "../policies/outside/conversation.js";', "core/imports"],
    ['import "./node/read.js";', "core/imports"],
    ["process.exit();", "no-restricted-globals"],
    ["globalThis.process.exit();", "no-restricted-globals"],
    ['Buffer.from("");', "no-restricted-globals"],
    ['require("fs");', "no-restricted-globals"],
    ["setImmediate(() => {});", "no-restricted-globals"],
    ['import.meta.resolve("highs");', "core/import-meta"],
    ["export const { dirname } = import.meta;", "core/import-meta"],
  ]) {
    assert.equal(await brokenRules("src/library/new.ts", code), [rule], code);
    assert.equal(await brokenRules("src/policies/outside/new.ts", code), [], code);
  }
  const portable = 'import "../base/hash.js"; import "seedrandom"; console.log(structuredClone(import.meta.url));';
  assert.equal(await brokenRules("src/library/new.ts", portable), []);
});

test("those rules hold for every file that the core's entries reach", async () => {
  const imports = importsIn(join(ROOT, "src"));
  const entries = ["core.ts", "library/formulas.ts", "library/highs.ts", "base/portable-platform.ts"];
  const files = new Set(entries.flatMap((entry) => [entry, ...reachedFrom(imports, entry)]));
  assert.ok(files.has("engine/execute.ts"));
  for (const file of files) {
    const { rules } = await linter.calculateConfigForFile(join("src", file));
    assert.ok(rules["core/imports"], file);
  }
});

test.run();
