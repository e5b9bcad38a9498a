// Makes a policy of the code in the editor, as `allot run` does of the saved file.
import type { Program } from "acorn";
import type { Warn } from "../../base/errors.js";
import type { Fields } from "../../base/fields.js";
import { ExportError, policyOfExport, renamed } from "../../policies/user-policy.js";
import { moduleName } from "../../scenario/policy-spec.js";
import type { Policy } from "../../scheduling/policy.js";
import { POLICY_FILE } from "../setup.js";
import { LoadError } from "./fault.js";
import { evaluate } from "./module.js";
import { CodeError, parseModule, refuse } from "./syntax.js";
import { vet } from "./vet.js";

/** Runs the code. The policy has the name that its rows have. What this throws is for faultOf(). */
export async function loadOwnPolicy(code: string, onRemark?: Warn): Promise<Policy> {
  try {
    const program = parseModule(code);
    for (const remark of vet(program)) onRemark?.(remark);
    const policy = await policyOf(await evaluate(code, program), program);
    return renamed(policy, moduleName({ module: POLICY_FILE }, policy));
  } catch (error) {
    throw new LoadError("the policy cannot be loaded", { cause: error });
  }
}

/** An export that is no policy is refused at its line. */
async function policyOf(exports: Fields, program: Program): Promise<Policy> {
  const statement = program.body.find((each) => each.type === "ExportDefaultDeclaration");
  if (statement?.declaration.type === "ClassDeclaration") {
    refuse(statement, "A class is not a policy. Export an object of it, made with new.");
  }
  try {
    // Node's loader too takes a module without a default export for the policy itself.
    return await policyOfExport(exports.default ?? exports);
  } catch (error) {
    if (!(error instanceof ExportError)) throw error;
    if (statement) refuse(statement, `${error.message[0].toUpperCase()}${error.message.slice(1)}.`);
    if ("default" in exports || "plan" in exports) throw error;
    throw new CodeError('The code exports no policy. Write "export default" before an object with a plan() method.');
  }
}
