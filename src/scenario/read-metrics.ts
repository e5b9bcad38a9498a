// One look at each of a scenario's metrics: that it can be loaded, and which code it runs.
import { within } from "../base/errors.js";
import type { Dependency } from "./behaviour.js";
import { usersDependency } from "./dependencies.js";
import { loadMetric } from "./load-metric.js";
import type { MetricSpec } from "./metric-spec.js";
import type { Surroundings } from "./read-workloads.js";

export async function readMetrics(
  specs: readonly MetricSpec[],
  { baseDir, label, code }: Surroundings,
): Promise<Dependency[]> {
  for (const spec of specs) await loadMetric(spec, baseDir);
  return within(label, () => specs.map((spec) => usersDependency(spec, "metric", baseDir, code)));
}
