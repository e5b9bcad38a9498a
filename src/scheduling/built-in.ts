// Gives a built-in policy the interface of any other, so that a user's policy can call it.
import type { Instance } from "../model/instance.js";
import { instanceToPlanOn, type InstanceView } from "../model/view/instance-view.js";
import type { BuiltInPolicy, PlanningTools, Policy } from "./policy.js";

/** The same object, which from now on takes views. It plans on a copy, so its scheduler leads nowhere either. */
export function takingViews(policy: BuiltInPolicy): Omit<Policy, "name"> {
  const plan = policy.plan.bind(policy);
  const guarantee = policy.guarantee?.bind(policy);
  return Object.assign(policy, {
    plan: (view: InstanceView | Instance, tools: PlanningTools) => plan(instanceToPlanOn(view).copy(), tools),
    ...(guarantee && { guarantee: (view: InstanceView | Instance) => guarantee(instanceToPlanOn(view)) }),
  }) as Omit<Policy, "name">;
}
