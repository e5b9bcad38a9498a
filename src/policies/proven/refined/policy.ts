// Our own: the best of our constructions, improved by two searches. It is never worse than `stretch` or `adaptive`.
import type { PolicyType } from "../../../scheduling/policy.js";
import { adaptive } from "../../heuristic/adaptive/policy.js";
import { AdaptiveRule } from "../../heuristic/adaptive/rule.js";
import { StretchPolicy } from "../stretch.js";
import { ReactiveScheduler } from "./reactive.js";
import { defaultSteps, refine } from "./refine.js";

/** Beyond this σ a plan's first starts cost more than the plan gains. */
const MOST_NOISE = 0.15;

export const refined: PolicyType<{ steps?: number; seed?: number }> = {
  source: import.meta.url,
  summary: "the best of stretch and adaptive, improved by search; under noise it hands over to adaptive",
  guarantee: "that of stretch, at most 2.83",
  isSlow: true,
  options: {
    steps: { min: 0, integer: true, help: "the search's budget (default: under a second's worth)" },
    seed: { min: 0, integer: true, help: "of the search (default 0)" },
  },
  create: ({ steps, seed }) => ({
    async plan(instance, tools) {
      if (tools.noise > MOST_NOISE) return adaptive.create({}).plan(instance, tools);
      const { plan, fallback } = await refine(instance, tools, steps ?? defaultSteps(instance), seed);
      return new ReactiveScheduler(
        plan,
        new AdaptiveRule(fallback.rehearser.guide, fallback.style),
        fallback.makespan / plan.makespan || 1,
      );
    },
    guarantee: new StretchPolicy().guarantee,
  }),
};
