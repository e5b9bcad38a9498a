// Users' policies, from JavaScript or TypeScript files.
import { InputError, messageOf } from "../../base/errors.js";
import type { Fields } from "../../base/fields.js";
import { importDefault } from "../../system/user-code.js";
import type { Policy } from "../../scheduling/policy.js";
import { isPolicy } from "../user-policy.js";

/** Loads a module whose default export is a policy, or a function from options to a policy. */
export async function loadPolicyModule(path: string, options: Fields = {}): Promise<Policy> {
  const exported = await importDefault(path, "policy");
  const isFactory = typeof exported === "function";
  let policy: unknown;
  try {
    policy = isFactory ? await exported(structuredClone(options)) : exported;
  } catch (error) {
    throw new InputError(`${path}: cannot load the policy: ${messageOf(error)}`);
  }
  if (!isPolicy(policy)) {
    throw new InputError(
      `${path}: the default export must be an object with a plan() method, or a function that returns one`,
    );
  }
  if (!isFactory && Object.keys(options).length > 0) {
    throw new InputError(`${path}: options were given, but the default export is not a function that could take them`);
  }
  return policy;
}
