import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, scratch } from "./support/helpers.js";

function runSuite(body) {
  const source = `import { test } from "${import.meta.resolve("uvu")}"; test("a", () => {}); test("b", ${body}); test.run();`;
  const dir = scratch({ "package.json": { type: "module" }, "one.test.js": source });
  return spawnSync(process.execPath, [join(ROOT, "test/run.js"), "", dir]).status;
}

test("a test run passes only if it reaches its end with no failure", () => {
  assert.is(runSuite("() => {}"), 0);
  assert.is(runSuite("() => { throw new Error('no'); }"), 1);
  assert.is(runSuite("() => process.exit(0)"), 1);
  assert.is(runSuite("() => new Promise(() => {})"), 1);
});

test.run();
