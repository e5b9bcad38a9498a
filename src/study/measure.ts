// Applies the user's metrics to one run, and vets what they return.
import { CheckError, countText, InputError, messageOf, plural, quote } from "../base/errors.js";
import { asNumber, expected, fail, isObject } from "../base/fields.js";
import { hasUndrawnFailures } from "../model/failures.js";
import type { Instance } from "../model/instance.js";
import { ANY_NUMBER } from "../model/json/law.js";
import { describeRun, type SimulationResult } from "../policies/simulate.js";
import type { Instances } from "../scenario/instances.js";
import type { LoadedMetric } from "../scenario/load-metric.js";
import { METRIC_PREFIX, metricFailure, metricLabel, type MetricSpec } from "../scenario/metric-spec.js";
import { isCommand } from "../scenario/policy-spec.js";
import type { Run } from "../scheduling/run.js";
import { MOST_METRIC_COLUMNS } from "../store/metric-columns.js";
import type { MetricValues } from "../store/records.js";

/** A metric threw, or did not return numbers by name. */
export class MetricError extends CheckError {
  override name = "MetricError";

  constructor(
    readonly spec: MetricSpec,
    readonly reason: string,
    options?: ErrorOptions,
  ) {
    super(metricFailure(spec, reason), options);
  }
}

const LONGEST_NAME = 100;
/** What would not come back from a header of CSV as it went in. */
const UNSTORABLE = /[\p{Cc}\p{Cs}]|^\s|\s$/u;

/** The numbers of all metrics for a policy's run. Throws a MetricError at the first that fails. */
export async function measureRun(
  metrics: readonly LoadedMetric[],
  { real, estimated, seed }: Instances,
  policy: string,
  run: Run,
  onMetric: (index: number) => void = () => {},
): Promise<MetricValues> {
  const values: Record<string, number> = {};
  const sources = new Map<string, MetricSpec>();
  for (const [index, metric] of metrics.entries()) {
    // Each has a result of its own, and so cannot see what another has done to it.
    const result = describeRun(policy, run, hasUndrawnFailures(estimated) ? seed : undefined);
    onMetric(index);
    for (const [name, value] of await numbersOf(metric, real, result)) {
      const rival = sources.get(name);
      if (rival) throw new MetricError(metric.spec, `it returned ${quote(name)}, and so did ${metricLabel(rival)}`);
      sources.set(name, metric.spec);
      values[METRIC_PREFIX + name] = value;
    }
  }
  return values;
}

async function numbersOf(metric: LoadedMetric, real: Instance, result: SimulationResult): Promise<[string, number][]> {
  const { spec } = metric;
  let answer: unknown;
  try {
    answer = await metric.call(real, result);
    // A getter is the user's code too.
    if (isObject(answer)) answer = { ...answer };
  } catch (error) {
    const reason = isCommand(spec) ? messageOf(error) : `it threw: ${messageOf(error)}`;
    throw new MetricError(spec, reason, { cause: error });
  }
  try {
    return asNumbersByName(answer);
  } catch (error) {
    throw error instanceof InputError ? new MetricError(spec, error.message) : error;
  }
}

function asNumbersByName(answer: unknown): [string, number][] {
  const wanted = "numbers by name, such as { waiting: 3 }";
  if (answer === undefined) fail("", `it returned nothing; expected ${wanted}`);
  if (!isObject(answer)) expected("what it returned", wanted, answer);
  const entries = Object.entries(answer);
  if (entries.length === 0) fail("", `it returned no number; expected ${wanted}`);
  if (entries.length > MOST_METRIC_COLUMNS) {
    fail("", `it returned ${plural(entries.length, "number")}, past the limit of ${countText(MOST_METRIC_COLUMNS)}`);
  }
  return entries.map(([name, value]) => [asName(name), asValue(value, quote(name))]);
}

function asName(name: string): string {
  if (name !== "" && name.length <= LONGEST_NAME && !UNSTORABLE.test(name)) return name;
  fail(
    quote(name),
    `a name has 1 to ${LONGEST_NAME} characters, no line break or other control character, and no space at either end`,
  );
}

function asValue(value: unknown, place: string): number {
  // The usual words would be "expected a finite number, found 3".
  if (typeof value === "bigint") fail(place, "expected a finite number, found a BigInt");
  return asNumber(value, place, ANY_NUMBER);
}
