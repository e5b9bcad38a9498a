// Gives a built-in policy the interface of any other, so that a user's policy can call it.
import { NotApplicable } from "../base/errors.js";
import { Clock } from "../model/clock.js";
import { withoutFailures } from "../model/failures.js";
import type { Instance } from "../model/instance.js";
import { sinceOrigin } from "../model/origin.js";
import { instanceToPlanOn, type InstanceView } from "../model/view/instance-view.js";
import type { Veil } from "../model/view/veil.js";
import { veilOf } from "../model/view/veiled-view.js";
import { forUser, type OurScheduler } from "./boundary.js";
import type { BuiltInPolicy, OurPolicy, PlanningTools } from "./policy.js";

/** The same object, which from now on takes views. */
export function takingViews(policy: BuiltInPolicy): Omit<OurPolicy, "name"> {
  const ownPlan = policy.plan.bind(policy);
  const ownGuarantee = policy.guarantee?.bind(policy);

  function plan(view: InstanceView | Instance, tools: PlanningTools): OurScheduler | Promise<OurScheduler> {
    const veil = veilOf(view);
    return veil ? planBehind(veil, tools) : planOn(withoutFailures(instanceToPlanOn(view)), tools);
  }

  /** An online policy gets the instance and the seed that it always has, and so keeps its rows. */
  function planBehind(veil: Veil, tools: PlanningTools): OurScheduler | Promise<OurScheduler> {
    if (!policy.isOnline) {
      const remedy = policy.toBeOnline ? `; ${policy.toBeOnline}` : "";
      throw new NotApplicable(`it needs the whole graph, and the knowledge is "ready"${remedy}`);
    }
    const withOwnSeed = {
      ...tools,
      get seed() {
        return veil.seed();
      },
    };
    return planOn(veil.instance, withOwnSeed, veil);
  }

  function planOn(given: Instance, tools: PlanningTools, veil?: Veil): OurScheduler | Promise<OurScheduler> {
    const instance = sinceOrigin(given);
    // To the policy and its trial runs, the origin is time 0.
    const planned = ownPlan(instance.withClock(Clock.PLAIN), toolsSinceOrigin(tools, instance.clock));
    if (planned instanceof Promise) return planned.then((scheduler) => forUser(scheduler, given, instance.clock));
    return forUser(planned, given, instance.clock, veil);
  }

  function guarantee(view: InstanceView | Instance): number | null {
    if (veilOf(view)) return null;
    return ownGuarantee!(sinceOrigin(instanceToPlanOn(view)));
  }

  return Object.assign(policy, { plan }, ownGuarantee && { guarantee }) as Omit<OurPolicy, "name">;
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
