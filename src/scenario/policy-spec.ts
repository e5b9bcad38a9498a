import { basename, extname, resolve } from "node:path";
import { quote, within } from "../model/errors.js";
import { asFilledList, asObject, asText, child, fail, type Fields } from "../model/fields.js";
import { checkLimit } from "../model/limits.js";
import { loadPolicyModule, renamed } from "../policies/outside/modules.js";
import { createPolicy, parsePolicyOptions, parsePolicyType, POLICY_TYPES } from "../policies/registry.js";
import type { Policy } from "../scheduling/policy.js";
import { canonical } from "./behaviour.js";
import { combinations, countCombinations } from "./sweep.js";

/** A built-in policy has its options beside its type. A module's name is settled once it has been loaded. */
export type PolicySpec = ({ type: string; name: string } & Fields) | ModuleSpec;

export interface ModuleSpec {
  readonly module: string;
  readonly name?: string;
  readonly options?: Fields;
}

export function isModule(spec: PolicySpec): spec is ModuleSpec {
  return "module" in spec;
}

export function parsePolicies(json: unknown): PolicySpec[] {
  const specs: PolicySpec[] = [];
  for (const [index, entry] of asFilledList(json, "policies").entries()) {
    specs.push(...parsePolicy(entry, `policies[${index}]`));
    within("policies", () => checkLimit("policies in a study", specs.length));
  }
  return specs;
}

/** An option that is a list gives a policy for each value, with the value in its name. */
export function parsePolicy(json: unknown, place: string): PolicySpec[] {
  if (typeof json === "string") return [{ type: parsePolicyType(json, place), name: json }];
  const fields = asObject(json, place);
  const { type: givenType, name: givenName, ...options } = fields;
  const name = givenName === undefined ? undefined : asText(givenName, child(place, "name"));
  if (givenType === undefined) {
    asObject(json, place, fields.module === undefined ? ["type", "module", "name"] : ["module", "name", "options"]);
    if (fields.module === undefined) fail(place, 'give a "type" or a "module"');
    const module = asText(fields.module, child(place, "module"));
    return [{ module, name, options: asObject(fields.options ?? {}, child(place, "options")) }];
  }
  const type = parsePolicyType(givenType, child(place, "type"));
  asObject(json, place, ["type", "name", ...Object.keys(POLICY_TYPES[type].options)]);
  within(place, () => checkLimit("policies in a study", countCombinations(options)));
  const swept = Object.keys(options).filter((key) => Array.isArray(options[key]));
  return combinations(options, place).map((chosen) => ({
    type,
    name: [name ?? type, ...swept.map((key) => `${key}=${chosen[key]}`)].join(" "),
    ...parsePolicyOptions(type, chosen, place),
  }));
}

export function checkNamesDiffer(specs: readonly PolicySpec[]): void {
  const names = specs.map(({ name }) => name!);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) fail("policies", `two policies are called ${quote(repeated)}; give one a "name" of its own`);
}

/** A module's path is relative to `baseDir`. */
export async function loadPolicy(spec: PolicySpec, baseDir: string): Promise<Policy> {
  if (!isModule(spec)) {
    const { type, name, ...options } = spec;
    return createPolicy(type, options, name);
  }
  const policy = await loadPolicyModule(resolve(baseDir, spec.module), spec.options);
  const ownName =
    typeof policy.name === "string" && policy.name ? policy.name : basename(spec.module, extname(spec.module));
  return renamed(policy, spec.name ?? ownName);
}

/** All that the scenario says of how a policy behaves. */
export function definitionOf(spec: PolicySpec): string {
  return canonical({ ...spec, swept: undefined });
}

export function hasRandomTies(spec: PolicySpec): boolean {
  return "ties" in spec && spec.ties === "random";
}
