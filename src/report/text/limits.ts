import { memoryText } from "../../model/json/limits.js";
import { describeSizes, SizeSet } from "../../model/size-rule.js";
import type { OwnLimits } from "../../model/task-limits.js";
import { brief } from "../tables/table.js";

/** A task's limits, such as "sizes 2, 4, 8; released at 5; memory 20M + 512K for each processor". */
export function limitsText({ release, memory }: OwnLimits, set: SizeSet | undefined): string {
  const growth = memory?.perProcessor ? ` + ${memoryText(memory.perProcessor)} for each processor` : "";
  return [
    set && `size${set.count > 1 ? "s" : ""} ${describeSizes(set)}`,
    release && `released at ${brief(release)}`,
    memory && `memory ${memoryText(memory.base)}${growth}`,
  ]
    .filter(Boolean)
    .join("; ");
}
