// Which code a policy or a metric runs, found by a look at its files.
import { resolve } from "node:path";
import { isModulePath } from "../base/file-names.js";
import { readBytes } from "../system/files.js";
import type { Dependency } from "./behaviour.js";
import type { OwnCode } from "./code.js";
import { isBuiltIn, isGivenObject, type CommandSpec, type ModuleSpec, type PolicySpec } from "./policy-spec.js";
import { hashPolicyFiles, type Hashes } from "./user-files.js";

export function policyDependency(spec: PolicySpec, baseDir: string, code: OwnCode): Dependency {
  if (isBuiltIn(spec)) return { hash: code.builtIn(spec.type) };
  // Its rows are run again by every call, so no hash need stand for its code.
  if (isGivenObject(spec)) return {};
  return usersDependency(spec, "policy", baseDir, code);
}

/** `what` it is serves the messages. */
export function usersDependency(
  spec: ModuleSpec | CommandSpec,
  what: "policy" | "metric",
  baseDir: string,
  code: OwnCode,
): Dependency {
  const files = hashPolicyFiles(spec, baseDir, what);
  return { hash: libraryUsedBy(files, baseDir, code), files };
}

/** Through the library, a user's code can run any of ours. Undefined if none of these files imports it. */
export function libraryUsedBy(files: Hashes, baseDir: string, code: OwnCode): string | undefined {
  const importsIt = (file: string): boolean =>
    isModulePath(file) && readBytes(resolve(baseDir, file)).includes("allot-sim");
  return Object.keys(files).some(importsIt) ? code.library() : undefined;
}
