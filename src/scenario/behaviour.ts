// What a study's rows depend on apart from its scenario: our code, the user's code, and the input files.
import { isAbsolute, resolve } from "node:path";
import { isFile } from "../formats/text/files.js";
import { sha256 } from "../model/hash.js";
import { POLICY_TYPES } from "../policies/registry.js";
import { canonical } from "./canonical.js";
import { hashAlgorithm } from "./code.js";
import { hashSources, type Hashes } from "./module-files.js";
import { isBuiltIn, isCommand, type PolicySpec } from "./policy-spec.js";

export interface Dependency {
  /** A hash of our algorithm, or of what was read from a workload's files. */
  readonly hash?: string;
  /** The user's code. */
  readonly files?: Hashes;
  /** For a file: which of the workload's `time`, `law` and `kinds` its tasks use. */
  readonly uses?: readonly string[];
}

export interface Behaviour {
  readonly core: string;
  /** In the scenario's order. */
  readonly policies: readonly Dependency[];
  readonly workloads: readonly Dependency[];
}

/** Stands for the code behind a folder of format version 1, which did not record it. */
export const FORMAT_1 = "format-1";

export function policyDependency(spec: PolicySpec, baseDir: string): Dependency {
  if (isBuiltIn(spec)) return { hash: hashAlgorithm(POLICY_TYPES[spec.type].source) };
  if (!isCommand(spec)) return { files: hashSources([spec.module], baseDir) };
  // Any word may name a file: a script, a binary, a --flag=file, or a module after python -m. Logs are no inputs.
  const files = spec.command.flatMap((word, index) => {
    const stem = spec.command[index - 1] === "-m" && word.replaceAll(".", "/");
    if (index > 0 && /\.(log|out|err|pids?|tmp|txt)$/i.test(word)) return [];
    return stem ? [`${stem}.py`, `${stem}/__main__.py`] : [word, ...word.split(/[=\s]+/)];
  });
  // An interpreter is not the user's code.
  const isScript =
    isAbsolute(spec.command[0]) && files.some((file) => file !== spec.command[0] && isFile(resolve(baseDir, file)));
  return {
    hash: hashAlgorithm(new URL("../policies/outside/program.js", import.meta.url).href),
    files: hashSources(
      files.filter((file) => !isScript || file !== spec.command[0]),
      baseDir,
    ),
  };
}

/** Rows are stored under these, so a row can never be taken for one that would come out otherwise. */
export function signature(...parts: unknown[]): string {
  return sha256(canonical(parts)).slice(0, 14);
}
