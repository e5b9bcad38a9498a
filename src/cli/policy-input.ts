import { existsSync } from "node:fs";
import { parseShorthand } from "../formats/text/shorthand.js";
import { fail } from "../model/fields.js";
import { MODULE_EXTENSIONS } from "../model/user-code.js";
import { POLICY_TYPES } from "../policies/registry.js";
import { policyDependency } from "../scenario/behaviour.js";
import { isModule, loadPolicy, parsePolicy, type PolicySpec } from "../scenario/policy-spec.js";
import type { Policy } from "../scheduling/policy.js";

export const POLICY_HELP = "a policy's name, with options as in jansen-zhang:rho=0.5,mu=3, or the path of your own";

export function parsePolicyFlag(text: string, flag: string): PolicySpec {
  const isPath =
    MODULE_EXTENSIONS.some((ending) => text.toLowerCase().endsWith(ending)) || (/[\\/]/.test(text) && existsSync(text));
  if (isPath) return { module: text };
  const specs = parsePolicy(
    /[:{]/.test(text) ? { ...(!text.includes("{") && { name: text }), ...parseShorthand(text, flag) } : text,
    flag,
  );
  return specs.length === 1 ? specs[0] : fail(flag, "give one value for each option");
}

export function loadPolicyFlag(text: string, flag: string): Promise<Policy> {
  const spec = parsePolicyFlag(text, flag);
  // Reading the user's code marks it as an input, which no output may replace.
  if (!("type" in spec)) policyDependency(spec, ".");
  return loadPolicy(spec, ".");
}

export function isSlow(spec: PolicySpec): boolean {
  return !isModule(spec) && POLICY_TYPES[spec.type].isSlow === true;
}
