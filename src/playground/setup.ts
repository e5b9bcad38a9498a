// What the playground's controls choose, and the scenario that says the same.
import type { Fields } from "../base/fields.js";

/** An instance in Allot's JSON. */
export interface InstanceFile {
  /** Ends in .json, and is safe as the name of a file. */
  readonly name: string;
  readonly text: string;
  /** The processor counts on which it can run, where the job `read` has found that some are ruled out. */
  readonly fewestProcessors?: number;
  readonly mostProcessors?: number;
}

export interface Setup {
  /** These two are as in a scenario's workload, with one value for each parameter. */
  readonly graph: { readonly type: string } & Fields;
  readonly law?: Fields;
  /** It stands in place of the graph and the law. */
  readonly file?: InstanceFile;
  readonly processors: number;
  readonly seed: string;
  readonly noise: number;
  /** Built-in policies, by name. */
  readonly rivals: readonly string[];
  /** Of the study. The page draws the first. */
  readonly replicates: number;
}

/** What the user's code is saved as. */
export const POLICY_FILE = "policy.mjs";

/** Beyond these, a browser is the wrong tool. */
export const MOST = { tasks: 2000, edges: 100_000, processors: 1024, rivals: 6, replicates: 200, fileBytes: 2_000_000 };

/** A study runs on half, on all and on twice the chosen processors, or as near to those as its file allows. */
export function machinesOf({ processors, file }: Setup): number[] {
  const half = Math.max(Math.ceil(processors / 2), file?.fewestProcessors ?? 1);
  const twice = Math.min(2 * processors, file?.mostProcessors ?? Infinity);
  return [...new Set([Math.min(half, processors), processors, Math.max(twice, processors)])];
}

/** The page runs this very scenario, so `allot run` gives the page's rows. The user's policy is its first. */
export function scenarioOf(setup: Setup): Fields {
  const { graph, law, file, seed, noise, rivals, replicates } = setup;
  return {
    name: "playground",
    seed,
    replicates,
    processors: machinesOf(setup),
    noise,
    policies: [{ module: `./${POLICY_FILE}` }, ...rivals],
    workloads: [file ? { file: file.name } : { graph, law }],
  };
}
