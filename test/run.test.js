import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, scratch } from "./support/helpers.js";

const sourceOf = (body) =>
  `import { test } from "${import.meta.resolve("uvu")}"; test("a", () => {}); test("b", ${body}); test.run();`;

function runFiles(files, only = "") {
  const dir = scratch({ "package.json": { type: "module" }, ...files });
  return spawnSync(process.execPath, [join(ROOT, "test/run.js"), only, dir]).status;
}

/** Beside two files that pass, so that they cannot cover for it. */
function runSuite(body, only) {
  const fine = sourceOf("() => {}");
  return runFiles({ "a.test.js": fine, "b/b.test.js": sourceOf(body), "c.test.js": fine }, only);
}

/** Each process begins with `first`, so `second` always runs after another file. */
function runInTurn(first, second) {
  const firsts = Array.from({ length: availableParallelism() }, (_, lane) => [`a${lane}.test.js`, first]);
  return runFiles({ ...Object.fromEntries(firsts), "b.test.js": second });
}

test("a test run passes only if it reaches its end with no failure", () => {
  assert.is(runSuite("() => {}"), 0);
  assert.is(runSuite("() => { throw new Error('no'); }"), 1);
  assert.is(runSuite("() => process.exit(0)"), 1);
  assert.is(runSuite("() => new Promise(() => {})"), 1);
  assert.is(runSuite("() => {"), 1);
  assert.is(runSuite("() => void setTimeout(() => { throw new Error('late'); }, 200)"), 1);
  assert.is(runSuite("() => {}", "no-such-file"), 1);
});

test("a file cannot hide a failure, its own or the next one's", () => {
  const summary = JSON.stringify("Total: 1\nPassed: 1\nSkipped: 0\nDuration: 1ms\n");
  const pause = "await new Promise((done) => setTimeout(done, 200));";
  assert.is(runSuite(`async () => { console.log(${summary}); ${pause} throw new Error("no"); }`), 1);

  const leavingOnly = `${sourceOf("() => {}")} test.only("c", () => {});`;
  assert.is(runInTurn(leavingOnly, sourceOf("() => { throw new Error('no'); }")), 1);
  const failingLate = sourceOf("() => void setTimeout(() => (process.exitCode = 1), 100)");
  assert.is(runInTurn(failingLate, sourceOf(`async () => { ${pause} }`)), 1);
});

test.run();
