// What a study's rows depend on apart from its scenario: our code, the user's code, and the input files.
import { sha256 } from "../base/hash.js";
import { canonical } from "./canonical.js";
import { metricDefinition } from "./metric-spec.js";
import type { Scenario } from "./scenario.js";
import type { Hashes } from "./user-files.js";

export const STATING_TASKS = ["some", "all"] as const;

export interface Dependency {
  /** A hash of our algorithm, of the library if the user's code imports it, or of what was read from a workload's files. */
  readonly hash?: string;
  /** The user's code. */
  readonly files?: Hashes;
  /** For a file or a generator: which of the workload's `time`, `law` and `kinds` its tasks use. */
  readonly uses?: readonly string[];
  /** For a generator: the same for each of its settings, by their keys, since its parameters may decide that. */
  readonly usesByKey?: Readonly<Record<string, readonly string[]>>;
  /** Its own tasks have release times. */
  readonly hasReleases?: true;
  /** Its own rate, which the scenario's overrides. */
  readonly failureRate?: number;
  /** How many of its tasks state their number of failures. */
  readonly statesFailures?: (typeof STATING_TASKS)[number];
  /** The number that its file states, in a study that asks for it. */
  readonly processors?: number;
}

export interface Behaviour {
  readonly core: string;
  /** In the scenario's order. */
  readonly policies: readonly Dependency[];
  readonly workloads: readonly Dependency[];
  /** Absent in a study without metrics. */
  readonly metrics?: readonly Dependency[];
}

export function allDependencies({ policies, workloads, metrics = [] }: Behaviour): Dependency[] {
  return [...policies, ...workloads, ...metrics];
}

/** For each metric, what stands for all that its numbers depend on. */
export function metricSignatures({ scenario, behaviour }: { scenario: Scenario; behaviour: Behaviour }): string[] {
  return (scenario.metrics ?? []).map((spec, index) => signature(metricDefinition(spec), behaviour.metrics![index]));
}

/** Rows are stored under these, so a row can never be taken for one that would come out otherwise. */
export function signature(...parts: unknown[]): string {
  return sha256(canonical(parts)).slice(0, 14);
}
