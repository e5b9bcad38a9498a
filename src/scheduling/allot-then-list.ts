import type { Allotment, Instance } from "../model/instance.js";
import { LIST_OPTIONS, listFor, type ListOptions } from "./list-options.js";
import type { PlanningTools, PolicyType } from "./policy.js";

/** A policy that fixes every task's processors by a rule, and leaves the rest to LIST. */
export function allotThenList(
  source: string,
  summary: string,
  rule: (instance: Instance, tools: PlanningTools) => Allotment,
): PolicyType<ListOptions> {
  return {
    source,
    summary,
    options: LIST_OPTIONS,
    create: (options) => ({ plan: (instance, tools) => listFor(instance, tools, options)(rule(instance, tools)) }),
  };
}
