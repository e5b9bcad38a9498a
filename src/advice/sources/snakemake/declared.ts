// What a rule declares of resources, for the jobs whose resources no log shows.
import type { SnakemakeSetup } from "../../pipeline.js";
import { pairsOf } from "./setup.js";
import type { Snakefile } from "./snakefile.js";

/** By --set-resources, or else by the Snakefile. A computed amount is no number. */
export function declaredBy(rule: string, snakefile: Snakefile, { setResources }: SnakemakeSetup): Map<string, string> {
  const declared = new Map(snakefile.rules.get(rule)?.resources);
  for (const [name, amount] of pairsOf(setResources)) {
    if (name.startsWith(`${rule}:`)) declared.set(name.slice(rule.length + 1), amount);
  }
  return declared;
}
