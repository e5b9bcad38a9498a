// The options that the list policies share.
import { below, randomStream } from "../base/random.js";
import type { Scheduler } from "../engine/scheduler.js";
import type { Allotment, Instance } from "../model/instance.js";
import { listSchedule } from "./list.js";
import type { OptionSpec, PlanningTools } from "./policy.js";
import { PRIORITIES, type Priority } from "./priority.js";
import type { TieOrder } from "./ready/queue.js";

export type TieOptions = { ties?: "input" | "random"; seed?: number };
export type ListOptions = TieOptions & { priority?: Priority };

export const TIE_OPTIONS: Record<keyof TieOptions, OptionSpec> = {
  ties: { choices: ["input", "random"], help: "the order among equal priorities (default input)" },
  seed: { min: 0, integer: true, help: "varies the random ties (default 0)" },
};

export const LIST_OPTIONS: Record<keyof ListOptions, OptionSpec> = {
  priority: { choices: PRIORITIES, help: "the order of LIST (default longest-path)" },
  ...TIE_OPTIONS,
};

export function tieOrder({ size }: Instance, tools: PlanningTools, { ties, seed = 0 }: TieOptions): TieOrder {
  if (ties !== "random") return undefined;
  const random = randomStream(`${tools.seed}/ties/${seed}`);
  const order = new Int32Array(size);
  for (let task = 0; task < size; task++) {
    const place = below(random, task + 1);
    order[task] = order[place];
    order[place] = task;
  }
  return order;
}

/** LIST as the options ask, for any allotment. */
export function listFor(
  instance: Instance,
  tools: PlanningTools,
  options: ListOptions,
): (allotment: Allotment) => Scheduler {
  const ties = tieOrder(instance, tools, options);
  return (allotment) => listSchedule(instance, allotment, options.priority, ties);
}
