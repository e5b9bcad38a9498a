import { plural, quote } from "../../base/errors.js";
import { canFail } from "../../model/failures.js";
import type { Instance } from "../../model/instance.js";
import { memoryText } from "../../model/json/limits.js";
import type { Demand } from "../../model/resources.js";
import { describeSizes, SizeSet } from "../../model/size-rule.js";
import { unprovenLimits } from "../../model/speedup/assumptions.js";
import type { MachineOptions, OwnLimits } from "../../model/json/stated-limits.js";
import { DEFAULT_SEED } from "../../workloads/seeds.js";
import { instantText } from "./instants.js";

const amountText = (amount: number): string => String(Number(amount.toPrecision(6)));

function demandText({ base, perProcessor }: Demand, text: (amount: number) => string): string {
  return perProcessor ? `${text(base)} + ${text(perProcessor)} for each processor` : text(base);
}

/** A task's limits, such as "sizes 2, 4, 8; released at 5; memory 20M + 512K for each processor". `time` is about the task's own. */
export function limitsText(own: OwnLimits, set: SizeSet | undefined, time: number): string {
  const { release, memory, resources = {}, failures } = own;
  return [
    set && `size${set.count > 1 ? "s" : ""} ${describeSizes(set)}`,
    release && `released at ${instantText(release, time)}`,
    memory && `memory ${demandText(memory, memoryText)}`,
    ...Object.entries(resources).map(([name, demand]) => `${name} ${demandText(demand, amountText)}`),
    failures && plural(failures, "failure"),
  ]
    .filter(Boolean)
    .join("; ");
}

/** The machine's named resources, as --resources takes them. */
export function capacitiesText({ resources }: MachineOptions): string | undefined {
  const entries = Object.entries(resources ?? {});
  return entries.map(([name, capacity]) => `${name}=${capacity}`).join(",") || undefined;
}

/**
 * Undefined where nothing can fail. There is a `seed` if the failures were drawn. It goes unnamed if it is the default
 * and the user has `given` none, since to give it would change the times that are drawn for a file.
 */
export function failuresText(
  run: { failures?: number; failureRate?: number; seed?: string },
  given?: string,
): string | undefined {
  const { failures, failureRate, seed } = run;
  if (failures === undefined) return undefined;
  if (seed === undefined) return `${failures} (as the tasks state)`;
  const source = given === undefined && seed === DEFAULT_SEED ? "the default seed" : `the seed ${quote(seed)}`;
  return `${failures} (at the rate ${failureRate}, from ${source})`;
}

/** What this instance has that no proof covers. */
export function unprovenUnder(instance: Instance): string[] {
  return [...unprovenLimits(instance), ...(canFail(instance) ? ["failures"] : [])];
}
