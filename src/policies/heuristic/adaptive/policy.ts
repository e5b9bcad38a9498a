// Our own: one pass, guided by the LP, that sizes tasks as they start. Nothing is proven of it.
import type { PolicyType } from "../../../scheduling/policy.js";
import { Guide } from "./guide.js";
import { bestStyle } from "./rehearsal.js";
import { AdaptiveRule } from "./rule.js";
import { expectedError } from "./style.js";

export const adaptive: PolicyType<object> = {
  source: import.meta.url,
  summary:
    "sizes each task as it starts, from the LP and the state of the machine; widens them when estimates prove poor",
  options: {},
  create: () => ({
    async plan(instance, tools) {
      const guide = new Guide(instance, await tools.fractionalDurations());
      return new AdaptiveRule(guide, bestStyle(guide).style, expectedError(tools.noise));
    },
  }),
};
