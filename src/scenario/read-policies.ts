// One look at each of a scenario's policies: what it is called, and which code it runs.
import { within } from "../base/errors.js";
import { withoutNul } from "../formats/text/csv-output.js";
import type { Dependency } from "./behaviour.js";
import { policyDependency } from "./dependencies.js";
import { loadPolicy } from "./load-policy.js";
import { checkNamesDiffer, type PolicySpec } from "./policy-spec.js";
import type { Surroundings } from "./read-workloads.js";

export interface ReadPolicy {
  /** With its name. */
  readonly spec: PolicySpec;
  readonly dependency: Dependency;
}

export async function readPolicies(
  given: readonly PolicySpec[],
  { baseDir, label, code }: Surroundings,
): Promise<ReadPolicy[]> {
  const specs: PolicySpec[] = [];
  for (const spec of given) specs.push({ ...spec, name: withoutNul((await loadPolicy(spec, baseDir)).name) });
  return within(label, () => {
    checkNamesDiffer(specs);
    return specs.map((spec) => ({ spec, dependency: policyDependency(spec, baseDir, code) }));
  });
}
