// Gives a built-in policy the interface of any other, so that a user's policy can call it.
import { Clock } from "../model/clock.js";
import { withoutFailures } from "../model/failures.js";
import type { Instance } from "../model/instance.js";
import { sinceOrigin } from "../model/origin.js";
import { instanceToPlanOn, type InstanceView } from "../model/view/instance-view.js";
import { forUser, type UsersScheduler } from "./boundary.js";
import type { BuiltInPolicy, PlanningTools, Policy } from "./policy.js";

/** The same object, which from now on takes views. */
export function takingViews(policy: BuiltInPolicy): Omit<Policy, "name"> {
  const ownPlan = policy.plan.bind(policy);
  const ownGuarantee = policy.guarantee?.bind(policy);

  function plan(view: InstanceView | Instance, tools: PlanningTools): UsersScheduler | Promise<UsersScheduler> {
    const given = withoutFailures(instanceToPlanOn(view));
    const instance = sinceOrigin(given);
    // To the policy and its trial runs, the origin is time 0.
    const planned = ownPlan(instance.withClock(Clock.PLAIN), toolsSinceOrigin(tools, instance.clock));
    if (planned instanceof Promise) return planned.then((scheduler) => forUser(scheduler, given, instance.clock));
    return forUser(planned, given, instance.clock);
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
