import { Instance } from "../../model/instance.js";
import { memoryText } from "../../model/json/limits.js";
import { describeSizes } from "../../model/size-rule.js";
import { ownLimits } from "../../model/task-limits.js";
import { brief } from "../tables/table.js";

/** A task's limits on its machine, such as "sizes 2, 4, 8; released at 5; memory 20M + 512K for each processor". */
export function limitsText(instance: Instance, task: number): string {
  const [set, { release, memory }] = [instance.allowed?.[task], ownLimits(instance.limits, task)];
  const growth = memory?.perProcessor ? ` + ${memoryText(memory.perProcessor)} for each processor` : "";
  return [
    set && `size${set.count > 1 ? "s" : ""} ${describeSizes(set)}`,
    release && `released at ${brief(release)}`,
    memory && `memory ${memoryText(memory.base)}${growth}`,
  ]
    .filter(Boolean)
    .join("; ");
}
