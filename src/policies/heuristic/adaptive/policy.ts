// Our own: one pass, guided by the LP, that sizes tasks as they start. Nothing is proven of it.
import type { Instance } from "../../../model/instance.js";
import type { PlanningTools, PolicyType } from "../../../scheduling/policy.js";
import { Guide } from "./guide.js";
import { bestStyle } from "./rehearsal.js";
import { Risk } from "./risk.js";
import { AdaptiveRule } from "./rule.js";
import { expectedError } from "./style.js";
import { waryRule } from "./wary.js";

const RATE_USES = ["use", "ignore"] as const;

interface Options {
  rate?: (typeof RATE_USES)[number];
}

/** The rule in the style that rehearses best. */
export async function adaptiveRule(
  instance: Instance,
  tools: PlanningTools,
  { rate }: Options = {},
): Promise<AdaptiveRule> {
  const error = expectedError(tools.noise);
  if (instance.failureRate > 0) {
    // To ignore the rate changes nothing else, so that a comparison shows what the rate alone is worth.
    const risk = new Risk(instance, rate === "ignore" ? 0 : instance.failureRate);
    return waryRule(risk, error);
  }
  const guide = new Guide(instance, await tools.fractionalDurations());
  return new AdaptiveRule(guide, bestStyle(guide).style, error);
}

export const adaptive: PolicyType<Options> = {
  source: import.meta.url,
  summary:
    "sizes each task as it starts, from the LP and the state of the machine; widens them when estimates prove poor or failures are likely",
  options: {
    rate: {
      choices: RATE_USES,
      help: "ignore plans as if no task could fail, for comparison (default use)",
    },
  },
  create: (options) => ({ plan: (instance, tools) => adaptiveRule(instance, tools, options) }),
};
