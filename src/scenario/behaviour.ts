// What a study's rows depend on apart from its scenario: our code, the user's code, and the input files.
import { resolve } from "node:path";
import { sha256 } from "../base/hash.js";
import { isModulePath } from "../base/user-code.js";
import { readBytes } from "../formats/text/files.js";
import { POLICY_TYPES } from "../policies/registry.js";
import { canonical } from "./canonical.js";
import { hashAlgorithm } from "./code.js";
import { isBuiltIn, isCommand, type PolicySpec } from "./policy-spec.js";
import { hashPolicyFiles, type Hashes } from "./user-files.js";

export interface Dependency {
  /** A hash of our algorithm, or of what was read from a workload's files. */
  readonly hash?: string;
  /** The user's code. */
  readonly files?: Hashes;
  /** For a file: which of the workload's `time`, `law` and `kinds` its tasks use. */
  readonly uses?: readonly string[];
  /** Its own tasks have release times. */
  readonly hasReleases?: true;
}

export interface Behaviour {
  readonly core: string;
  /** In the scenario's order. */
  readonly policies: readonly Dependency[];
  readonly workloads: readonly Dependency[];
}

export function policyDependency(spec: PolicySpec, baseDir: string): Dependency {
  if (isBuiltIn(spec)) return { hash: hashAlgorithm(POLICY_TYPES[spec.type].source) };
  const files = hashPolicyFiles(spec, baseDir);
  const ours = (path: string): string => hashAlgorithm(new URL(`../policies/${path}.js`, import.meta.url).href);
  // Through the library, the user's code can run any of our policies.
  const usesLibrary = Object.keys(files).some(
    (file) => isModulePath(file) && readBytes(resolve(baseDir, file)).includes("allot-sim"),
  );
  const parts = [...(isCommand(spec) ? [ours("outside/program")] : []), ...(usesLibrary ? [ours("registry")] : [])];
  return { hash: parts.join("") || undefined, files };
}

/** Rows are stored under these, so a row can never be taken for one that would come out otherwise. */
export function signature(...parts: unknown[]): string {
  return sha256(canonical(parts)).slice(0, 14);
}
