import { test } from "uvu";
import * as assert from "uvu/assert";
import { createInstance } from "#dist/core";
import { power } from "../support/helpers.js";

test("time() without a size is refused only where it has no answer", () => {
  const tasks = [{ id: "measured once", times: { 4: 3 } }, power("by a law", 3, 0.5)];
  const instance = createInstance({ processors: 4, tasks }, { onWarning() {} });
  assert.is(instance.time(0), 3);
  assert.throws(() => instance.time(1), /time\(\) takes a number of processors/);
});

test.run();
