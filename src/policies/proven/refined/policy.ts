// Our own: the best of our constructions, improved by two searches. It is never worse than `stretch` or `adaptive`.
import { sum } from "../../../base/arrays.js";
import { isBelow } from "../../../base/tolerance.js";
import { exposureOf, perTask, type Instance } from "../../../model/instance.js";
import type { PolicyType } from "../../../scheduling/policy.js";
import { adaptiveRule } from "../../heuristic/adaptive/policy.js";
import { AdaptiveRule } from "../../heuristic/adaptive/rule.js";
import { StretchPolicy } from "../stretch.js";
import { ReactiveScheduler } from "./reactive.js";
import { defaultSteps, refine } from "./refine.js";

/** Beyond this σ a plan's first starts cost more than the plan gains. */
const MOST_NOISE = 0.15;

/** Beyond this Σ λ·p(1), which is about the number of failures to expect, the first comes too soon for a plan to pay. */
const MOST_EXPOSURE = 4;

function totalExposure(instance: Instance): number {
  return sum(perTask(instance, (task) => exposureOf(instance, task, instance.failureRate)));
}

export const refined: PolicyType<{ steps?: number; seed?: number }> = {
  source: import.meta.url,
  summary: "the best of stretch and adaptive, improved by search; under noise or failures it hands over to adaptive",
  guarantee: "that of stretch, at most 2.83",
  isSlow: true,
  options: {
    steps: { min: 0, integer: true, help: "the search's budget (default: under a second's worth)" },
    seed: { min: 0, integer: true, help: "of the search (default 0)" },
  },
  create: ({ steps, seed }) => ({
    async plan(instance, tools) {
      const isPlanPointless = tools.noise > MOST_NOISE || isBelow(MOST_EXPOSURE, totalExposure(instance));
      if (isPlanPointless) return adaptiveRule(instance, tools);
      const { plan, fallback } = await refine(instance, tools, steps ?? defaultSteps(instance), seed);
      // The search's own rehearsals know nothing of the failure rate.
      const rule =
        instance.failureRate > 0
          ? await adaptiveRule(instance, tools)
          : new AdaptiveRule(fallback.rehearser.guide, fallback.style);
      return new ReactiveScheduler(plan, rule, fallback.makespan / plan.makespan || 1);
    },
    guarantee: new StretchPolicy().guarantee,
  }),
};
