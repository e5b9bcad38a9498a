import type { Allotment, Instance } from "../model/instance.js";
import { listSchedule, PRIORITY_OPTION, type Priority } from "./list.js";
import type { PolicyType } from "./policy.js";

/** A policy that fixes every task's processors by a rule, and leaves the rest to LIST. */
export function allotThenList(
  summary: string,
  rule: (instance: Instance) => Allotment,
): PolicyType<{ priority?: Priority }> {
  return {
    summary,
    options: { priority: PRIORITY_OPTION },
    create: ({ priority }) => ({ plan: (instance) => listSchedule(instance, rule(instance), priority) }),
  };
}
