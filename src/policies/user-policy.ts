// A policy that is not ours, wherever it came from.
import { isObject } from "../base/fields.js";
import type { Policy } from "../scheduling/policy.js";

export const UNNAMED = "unnamed";

export function isPolicy(value: unknown): value is Policy {
  return isObject(value) && typeof value.plan === "function";
}

/** The same policy under another name. */
export function renamed(policy: Policy, name: string): Policy {
  return {
    name,
    isSlow: policy.isSlow,
    resizes: policy.resizes,
    plan: policy.plan.bind(policy),
    guarantee: policy.guarantee?.bind(policy),
  };
}
