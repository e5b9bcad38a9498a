import { largest } from "../../base/arrays.js";
import type { Instance } from "../../model/instance.js";
import { demandProfile, type LoadStep } from "../../model/load-profile.js";
import type { Schedule } from "../../model/schedule.js";
import { demandOn, MEMORY } from "../../model/json/stated-limits.js";

export interface MemoryUse {
  readonly steps: LoadStep[];
  /** The machine's memory, or the peak if the machine has no limit. */
  readonly most: number;
}

/** Undefined if no task states its memory. */
export function memoryUse({ limits, machine }: Instance, schedule: Schedule): MemoryUse | undefined {
  if (!limits?.memory) return undefined;
  const steps = demandProfile(schedule, (task, size) => demandOn(limits, task, size, MEMORY));
  return { steps, most: machine.memory ?? largest(steps.map(({ busy }) => busy)) };
}
