import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, scratch } from "./support/helpers.js";

const sourceOf = (body) =>
  `import { test } from "${import.meta.resolve("uvu")}"; test("a", () => {}); test("b", ${body}); test.run();`;

/** Beside two files that pass, so that they cannot cover for it. */
function runSuite(body, only = "") {
  const fine = sourceOf("() => {}");
  const dir = scratch({
    "package.json": { type: "module" },
    "a.test.js": fine,
    "b/b.test.js": sourceOf(body),
    "c.test.js": fine,
  });
  return spawnSync(process.execPath, [join(ROOT, "test/run.js"), only, dir]).status;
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

test.run();
