import { memoryText } from "../../model/json/limits.js";
import { describeSizes, SizeSet } from "../../model/size-rule.js";
import type { OwnLimits } from "../../model/json/stated-limits.js";
import { instantText } from "./instants.js";

/** A task's limits, such as "sizes 2, 4, 8; released at 5; memory 20M + 512K for each processor". `time` is about the task's own. */
export function limitsText({ release, memory }: OwnLimits, set: SizeSet | undefined, time: number): string {
  const growth = memory?.perProcessor ? ` + ${memoryText(memory.perProcessor)} for each processor` : "";
  return [
    set && `size${set.count > 1 ? "s" : ""} ${describeSizes(set)}`,
    release && `released at ${instantText(release, time)}`,
    memory && `memory ${memoryText(memory.base)}${growth}`,
  ]
    .filter(Boolean)
    .join("; ");
}
