// Users' policies, from JavaScript or TypeScript files.
import { existsSync } from "node:fs";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, messageOf } from "../../model/errors.js";
import { isObject, type Fields } from "../../model/fields.js";
import type { Policy } from "../../scheduling/policy.js";

export const MODULE_EXTENSIONS = [".ts", ".js", ".mts", ".mjs", ".cts", ".cjs"];

export function isPolicy(value: unknown): value is Policy {
  return isObject(value) && typeof value.plan === "function";
}

/** Loads a module whose default export is a policy, or a function from options to a policy. */
export async function loadPolicyModule(path: string, options: Fields = {}): Promise<Policy> {
  if (!existsSync(path)) throw new InputError(`${path}: no such policy module`);
  let policy: unknown;
  let isFactory: boolean;
  try {
    const { createJiti } = await import("jiti");
    // The alias lets a policy import this very copy of the package, wherever the policy's file lies.
    const library = fileURLToPath(new URL("../../index.js", import.meta.url));
    const loader = createJiti(import.meta.url, { alias: { "allot-sim": library }, fsCache: false });
    const exported = await loader.import<unknown>(path, { default: true });
    isFactory = typeof exported === "function";
    policy = typeof exported === "function" ? await exported(structuredClone(options)) : exported;
  } catch (error) {
    throw new InputError(`${path}: cannot load the policy: ${messageOf(error).split("\n").slice(0, 2).join(" ")}`);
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

/** The same policy under another name. */
export function renamed(policy: Policy, name: string): Policy {
  return { name, plan: policy.plan.bind(policy), guarantee: policy.guarantee?.bind(policy) };
}

export function isModulePath(path: string): boolean {
  return MODULE_EXTENSIONS.includes(extname(path).toLowerCase());
}
