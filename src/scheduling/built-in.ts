// Gives a built-in policy the interface of any other, so that a user's policy can call it.
import type { Scheduler } from "../engine/policy.js";
import type { Clock } from "../model/clock.js";
import type { Instance } from "../model/instance.js";
import { sinceOrigin } from "../model/origin.js";
import { instanceToPlanOn, type InstanceView } from "../model/view/instance-view.js";
import { onUsersClock } from "./clocks.js";
import type { BuiltInPolicy, PlanningTools, Policy } from "./policy.js";

/** The same object, which from now on takes views. It plans on a copy, so its scheduler leads nowhere either. */
export function takingViews(policy: BuiltInPolicy): Omit<Policy, "name"> {
  const ownPlan = policy.plan.bind(policy);
  const ownGuarantee = policy.guarantee?.bind(policy);

  function plan(view: InstanceView | Instance, tools: PlanningTools): Scheduler | Promise<Scheduler> {
    const instance = sinceOrigin(instanceToPlanOn(view));
    const { clock } = instance;
    const planned = ownPlan(instance.copy(), toolsSinceOrigin(tools, clock));
    if (planned instanceof Promise) return planned.then((scheduler) => onUsersClock(scheduler, clock));
    return onUsersClock(planned, clock);
  }

  function guarantee(view: InstanceView | Instance): number | null {
    return ownGuarantee!(sinceOrigin(instanceToPlanOn(view)));
  }

  return Object.assign(policy, { plan }, ownGuarantee && { guarantee }) as Omit<Policy, "name">;
}

function toolsSinceOrigin(tools: PlanningTools, clock: Clock): PlanningTools {
  if (clock.origin === 0) return tools;
  return {
    ...tools,
    // Only a policy that takes its seed counts as one that draws.
    get seed() {
      return tools.seed;
    },
    lowerBound: tools.boundSinceOrigin ?? (async () => clock.elapsed(await tools.lowerBound())),
  };
}
