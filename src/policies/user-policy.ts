// A policy that is not ours, wherever it came from.
import { InputError } from "../base/errors.js";
import { isObject, type Fields } from "../base/fields.js";
import type { Policy } from "../scheduling/policy.js";

export const UNNAMED = "unnamed";

/** A module has loaded, and exports no policy. */
export class ExportError extends InputError {}

export function isPolicy(value: unknown): value is Policy {
  return isObject(value) && typeof value.plan === "function";
}

/** A module's default export is a policy, or a function from options to a policy. What that function throws passes through. */
export async function policyOfExport(exported: unknown, options: Fields = {}): Promise<Policy> {
  const isFactory = typeof exported === "function";
  const policy: unknown = isFactory ? await exported(structuredClone(options)) : exported;
  if (!isPolicy(policy)) {
    throw new ExportError("the default export must be an object with a plan() method, or a function that returns one");
  }
  if (policy.guarantee && typeof policy.guarantee !== "function") {
    throw new ExportError("the policy's guarantee must be a function, as in guarantee: () => 2");
  }
  if (!isFactory && Object.keys(options).length > 0) {
    throw new ExportError("options were given, but the default export is not a function that could take them");
  }
  return policy;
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
