// LPA-List, of Benoit, Le Fèvre, Perotin, Raghavan, Robert and Sun, Resilient Scheduling of Moldable Parallel Jobs to
// Cope with Silent Errors, IEEE Transactions on Computers. Checked against the program in lucasperotin/moldable-error.
import { firstWhere } from "../../base/arrays.js";
import { firstLeast, isBelow } from "../../base/tolerance.js";
import type { Instance } from "../../model/instance.js";
import { cheapestSize, isRegular, usefulSizesOf } from "../../model/speedup/sizes.js";
import { byEachTask } from "./rule.js";

/** The fewest processors that minimise the authors' limit on the ratio of LIST. */
function localBest(instance: Instance, task: number): number {
  const m = instance.processors;
  const law = instance.laws[task];
  const cheapest = cheapestSize(instance, task);
  const fastest = instance.fastestSize(task);
  const leastWork = cheapest * law.at(cheapest);
  const leastTime = law.at(fastest);

  function ratioAt(l: number): number {
    const alpha = (l * law.at(l)) / leastWork;
    const beta = law.at(l) / leastTime;
    return alpha >= beta ? 2 * alpha : (m * alpha + (m - 2) * beta) / (m - 1);
  }

  if (!isRegular(instance, task)) return firstLeast(usefulSizesOf(instance, task), ratioAt);
  // Under a law with a formula of ours, the ratio first falls and then rises.
  return firstWhere(fastest, 0, (l) => l > 0 && !isBelow(ratioAt(l + 1), ratioAt(l)));
}

export const lpa = byEachTask(
  import.meta.url,
  "for tasks that fail: the size that balances extra work against extra time; LIST with the longest task first",
  "longest-task",
  localBest,
);
