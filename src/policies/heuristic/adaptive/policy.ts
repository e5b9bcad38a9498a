// Our own: one pass, guided by the LP, that sizes tasks as they start. Nothing is proven of it.
import type { Instance } from "../../../model/instance.js";
import type { PlanningTools, PolicyType } from "../../../scheduling/policy.js";
import { Guide } from "./guide.js";
import { bestStyle } from "./rehearsal.js";
import { AdaptiveRule } from "./rule.js";
import { expectedError } from "./style.js";
import { waryRule } from "./wary.js";

/** The rule in the style that rehearses best. */
export async function adaptiveRule(instance: Instance, tools: PlanningTools): Promise<AdaptiveRule> {
  const error = expectedError(tools.noise);
  if (instance.failureRate > 0) return waryRule(instance, error);
  const guide = new Guide(instance, await tools.fractionalDurations());
  return new AdaptiveRule(guide, bestStyle(guide).style, error);
}

export const adaptive: PolicyType<object> = {
  source: import.meta.url,
  summary:
    "sizes each task as it starts, from the LP and the state of the machine; widens them when estimates prove poor or failures are likely",
  options: {},
  create: () => ({ plan: adaptiveRule }),
};
