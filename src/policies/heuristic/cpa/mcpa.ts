// Modified CPA: Bansal, Kumar and Singh (2006). A task's level is the number of tasks on the longest chain to it.
import { depths } from "../../../model/paths.js";
import { allotThenList } from "../../../scheduling/allot-then-list.js";
import { Growth } from "./growth.js";

export const mcpa = allotThenList(
  import.meta.url,
  "cpa, but a task grows only while its level holds fewer than m processors",
  (instance, tools) => {
    const level = depths(instance.graph);
    const held = new Int32Array(instance.size + 1);
    for (let task = 0; task < instance.size; task++) {
      if (instance.instantSize(task) === undefined) held[level[task]] += instance.smallestSize(task);
    }
    const growth = new Growth(instance, tools, {
      allows: (task, by) => held[level[task]] + by <= instance.processors,
      grew: (task, by) => (held[level[task]] += by),
    });
    growth.growFor(instance.processors);
    return growth.allotment();
  },
);
