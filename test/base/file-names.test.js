// Cases are named after files, so every host must take a path apart as Node does.
import { posix } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fileStem, isModulePath } from "#dist/base/file-names";
import { platform } from "#dist/base/portable-platform";

test("names and stems are Node's", () => {
  for (const path of ["", "/", "a", "a.b.js", "d.x/a", "./d/a.mjs", "d/a.js/", ".js", "..", "...", "..a", "a."]) {
    assert.is(platform.fileName(path), posix.basename(path), path);
    assert.is(fileStem(path), posix.basename(path, posix.extname(path)), path);
  }
  assert.equal(["a.MJS", "d/a.ts", ".js", "a.json", "a.js/b"].map(isModulePath), [true, true, false, false, false]);
});

test.run();
