import { test } from "uvu";
import * as assert from "uvu/assert";
import { commonPrefix, needlessPrefix } from "#dist/report/text/common-prefix";

test("a picture leaves out the workflows that all ids share, unless a bare number would remain", () => {
  assert.is(needlessPrefix(["A.B.trim_1", "A.B.align_2"]), "A.B.");
  assert.is(needlessPrefix(["A:B:trim", "A:C:align"]), "A:");
  assert.is(needlessPrefix(["task.1", "task.2"]), "");
  assert.is(needlessPrefix([]), "");
});

test("advice keeps a rule's dots", () => {
  assert.is(commonPrefix(["A:qc.trim", "A:qc.align"]), "A:");
});

test.run();
