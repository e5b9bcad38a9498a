// The LP bound with several scarce resources.
import { lowerBound } from "allot-sim";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { forAll } from "../support/arbitraries.js";
import { atMost, close } from "../support/helpers.js";
import { createInstance } from "../support/inside.js";
import { mixedLpValue } from "../support/mixed-lp.js";
import { provenBy, resourceInstances } from "../support/resource-cases.js";

const SOLVERS = ["flow", "highs", "js"];
/** A warning would mean that HiGHS had to take over. */
const bound = (instance, options) => lowerBound(instance, { onWarning: assert.unreachable, ...options });

for (const [solver, cases] of [
  ["flow", 250],
  ["highs", 60],
  ["js", 40],
]) {
  test(`${solver} equals HiGHS on the LP in which each task mixes its sizes, with 1 to 5 resources`, () =>
    forAll(resourceInstances(solver === "flow" ? {} : { times: "sparse" }), cases, async (json) => {
      const instance = createInstance(json);
      const { value, upper, gap, simple, certificate } = await bound(instance, { solver });
      close(value, mixedLpValue(instance), 1e-6);
      close(provenBy(instance, certificate), value);
      close(upper, value, solver === "flow" ? 1e-9 : 1e-7);
      atMost(simple, value * (1 + 1e-7));
      assert.is(gap, 0);
    }));
}

test("the scarcest resource sets the bound", async () => {
  // Each task holds half of the disks and the only licence. So they run one after another, at their fastest.
  const tasks = ["a", "b", "c"].map((id) => ({ id, times: [6, 4], resources: { disk: 1, licence: 1 } }));
  const instance = createInstance({ processors: 4, resources: { disk: 2, licence: 1 }, tasks });
  for (const solver of SOLVERS) {
    const { value, certificate, durations } = await bound(instance, { solver });
    close(value, 12);
    for (const time of durations) close(time, 4, 1e-6);
    assert.equal([certificate.theta, certificate.weights], [0, { disk: 0, licence: 1 }]);
  }
});

test.run();
