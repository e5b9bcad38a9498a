// How much of each resource a schedule uses over time. Memory differs from the others only in its units.
import { largest, sum } from "../../base/arrays.js";
import type { Instance } from "../../model/instance.js";
import { memoryText } from "../../model/json/limits.js";
import { capacitiesOf, demandedResources, demandOn, MEMORY } from "../../model/json/stated-limits.js";
import { demandProfile, type LoadStep } from "../../model/load-profile.js";
import type { Schedule } from "../../model/schedule.js";

export interface ResourceUse {
  readonly name: string;
  readonly steps: LoadStep[];
  readonly isLimited: boolean;
  /** The machine's capacity, or the peak if the machine has no limit. */
  readonly most: number;
}

/** More strips than this would dwarf the schedule above them. */
export const MOST_STRIPS = 16;

/** One for each resource that a task asks for, in the order in which they are shown. */
export function resourceUses({ limits, machine }: Instance, schedule: Schedule): ResourceUse[] {
  const capacities = new Map(capacitiesOf(machine));
  return [...demandedResources(limits).keys()].sort(inOrderShown).map((name) => {
    const steps = demandProfile(schedule, (task, size) => demandOn(limits, task, size, name));
    const capacity = capacities.get(name);
    const most = capacity ?? largest(steps.map(({ busy }) => busy));
    return { name, steps, isLimited: capacity !== undefined, most };
  });
}

/** Memory comes first, and R2 before R10. */
function inOrderShown(a: string, b: string): number {
  return Number(b === MEMORY) - Number(a === MEMORY) || a.localeCompare(b, "en", { numeric: true });
}

/** Those that a picture has room for, in their order. The fullest are kept. */
export function fullest(uses: readonly ResourceUse[]): ResourceUse[] {
  const ranked = uses.map((use) => ({ use, fullness: fullnessOf(use) })).sort((a, b) => b.fullness - a.fullness);
  const kept = new Set(ranked.slice(0, MOST_STRIPS).map(({ use }) => use));
  return uses.filter((use) => kept.has(use));
}

function fullnessOf({ steps, isLimited, most }: ResourceUse): number {
  if (!isLimited || most === 0) return 0;
  return sum(steps.map(({ start, finish, busy }) => (finish - start) * (busy / most)));
}

/** What a plain number of this resource counts. */
export function unitOf(name: string): string {
  return name === MEMORY ? "MiB" : "units";
}

/** Such as "2" or "1.5G". */
export function amountText(name: string, amount: number): string {
  return name === MEMORY ? memoryText(amount) : String(Number(amount.toPrecision(6)));
}
