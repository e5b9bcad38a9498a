import { resolve } from "node:path";
import type { ProgramSetup } from "../policies/outside/conversation.js";
import { loadPolicyModule } from "../policies/outside/modules.js";
import { programPolicy } from "../policies/outside/program.js";
import { createPolicy } from "../policies/registry.js";
import { renamed } from "../policies/user-policy.js";
import type { Policy } from "../scheduling/policy.js";
import {
  GIVEN,
  isBuiltIn,
  isCommand,
  isGivenObject,
  moduleName,
  objectIsGone,
  optionsOf,
  type PolicySpec,
} from "./policy-spec.js";

/** Paths are relative to `baseDir`. A module's code runs now, and a program is started by its first run. */
export async function loadPolicy(
  spec: PolicySpec,
  baseDir: string,
  setup: Omit<ProgramSetup, "command" | "cwd"> = {},
): Promise<Policy> {
  if (isBuiltIn(spec)) return createPolicy(spec.type, optionsOf(spec), spec.name);
  if (isGivenObject(spec)) {
    if (!spec[GIVEN]) throw objectIsGone(spec);
    return renamed(spec[GIVEN], spec.name);
  }
  if (isCommand(spec)) {
    const program = { ...setup, command: spec.command, cwd: resolve(baseDir), compact: spec.compact ?? setup.compact };
    return programPolicy(spec.name, program, optionsOf(spec));
  }
  const policy = await loadPolicyModule(resolve(baseDir, spec.module), spec.options);
  return renamed(policy, moduleName(spec, policy));
}
