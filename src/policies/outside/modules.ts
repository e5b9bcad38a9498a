// Users' policies, from JavaScript or TypeScript files.
import { InputError, messageOf } from "../../base/errors.js";
import type { Fields } from "../../base/fields.js";
import { importDefault } from "../../system/user-code.js";
import type { Policy } from "../../scheduling/policy.js";
import { ExportError, policyOfExport } from "../user-policy.js";

/** Loads a module whose default export is a policy, or a function from options to a policy. */
export async function loadPolicyModule(path: string, options: Fields = {}): Promise<Policy> {
  const exported = await importDefault(path, "policy");
  try {
    return await policyOfExport(exported, options);
  } catch (error) {
    const reason = error instanceof ExportError ? error.message : `cannot load the policy: ${messageOf(error)}`;
    throw new InputError(`${path}: ${reason}`);
  }
}
