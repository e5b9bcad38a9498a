// Makes a policy of the code in the editor, as `allot run` does of the saved file.
import type { Warn } from "../../base/errors.js";
import { policyOfExport, renamed } from "../../policies/user-policy.js";
import { moduleName } from "../../scenario/policy-spec.js";
import type { Policy } from "../../scheduling/policy.js";
import { POLICY_FILE } from "../setup.js";
import { LoadError } from "./fault.js";
import { evaluate } from "./module.js";
import { parseModule, vet } from "./syntax.js";

/** Runs the code. The policy has the name that its rows have. What this throws is for faultOf(). */
export async function loadOwnPolicy(code: string, onRemark?: Warn): Promise<Policy> {
  try {
    const program = parseModule(code);
    for (const remark of vet(program)) onRemark?.(remark);
    const exports = await evaluate(code, program);
    // Node's loader too takes a module without a default export for the policy itself.
    const policy = await policyOfExport(exports.default ?? exports);
    return renamed(policy, moduleName({ module: POLICY_FILE }, policy));
  } catch (error) {
    throw new LoadError("the policy cannot be loaded", { cause: error });
  }
}
