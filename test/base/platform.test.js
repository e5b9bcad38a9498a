// A browser must take paths apart and decode files as Node does, since cases are named and seeded by them.
import { posix } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fileStem, isModulePath } from "#dist/base/file-names";
import { platform } from "#dist/base/portable-platform";
import { platform as ofNode } from "#dist/system/node-platform";

test("names and stems are Node's", () => {
  for (const path of ["", "/", "a", "a.b.js", "d.x/a", "./d/a.mjs", "d/a.js/", ".js", "..", "...", "..a", "a."]) {
    assert.is(platform.fileName(path), posix.basename(path), path);
    assert.is(fileStem(path), posix.basename(path, posix.extname(path)), path);
  }
  assert.equal(["a.MJS", "d/a.ts", ".js", "a.json", "a.js/b"].map(isModulePath), [true, true, false, false, false]);
});

test("both platforms decode UTF-8, and nothing else", () => {
  for (const { utf8Text } of [platform, ofNode]) {
    for (const text of ["", "plain", "\ufeffé漢😀"]) assert.is(utf8Text(Buffer.from(`x${text}`).subarray(1)), text);
    for (const hex of ["e9", "61c3", "eda080"]) assert.is(utf8Text(Buffer.from(hex, "hex")), undefined);
  }
});

test.run();
