// The built-in policies, for the library's caller.
import { InputError, quote } from "../base/errors.js";
import type { Fields } from "../base/fields.js";
import * as registry from "../policies/registry.js";
import type { OurPolicy, Policy } from "../scheduling/policy.js";
import type { Checked } from "./types/checked.js";
import type { OptionsOfPolicy, PolicyName } from "./types/policies.js";

/**
 * A built-in policy with options, such as `createPolicy("jansen-zhang", { rho: 0.5 })`.
 * `name` is what results call it, and defaults to its type.
 */
export function createPolicy<const Name, const Options>(
  type: Checked<Name, PolicyName, string>,
  options?: Checked<Options, OptionsOfPolicy<Name>, Fields>,
  name?: string,
): OurPolicy {
  refuseShorthand(type);
  return registry.createPolicy(type as string, options as Fields | undefined, name);
}

/** @internal What the caller gives as a policy. */
export function policyOf(given: string | Policy): Policy {
  refuseShorthand(given);
  return registry.toPolicy(given);
}

/** @internal The nearest name to the command line's "jansen-zhang:rho=0.5" would be that of another algorithm. */
export function refuseShorthand(given: unknown): void {
  const [, type, list] = (typeof given === "string" && /^([^:]+):(.*)$/s.exec(given)) || [];
  if (type === undefined || !Object.hasOwn(registry.POLICY_TYPES, type)) return;
  const [, option, value] = /^(\w+)=([\w.-]{1,40})$/.exec(list) ?? [];
  const options =
    option === undefined ? "{ … }" : `{ ${option}: ${Number.isNaN(Number(value)) ? quote(value) : value} }`;
  throw new InputError(
    `${quote(String(given))} is the command line's form of a policy with options; in the library, call createPolicy(${quote(type)}, ${options})`,
  );
}
