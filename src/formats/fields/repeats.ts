// Several rows may speak of one task.
import { plural } from "../../base/errors.js";
import { fail } from "../../base/fields.js";
import type { OwnLimits } from "../../model/json/stated-limits.js";
import { largestDemands } from "./demands.js";

export interface LimitsRow {
  readonly place: string;
  readonly limits?: OwnLimits;
}

/** The first row's limits, with the largest demands of all rows and the failures that they agree on. */
export function limitsOfRows(rows: readonly LimitsRow[]): OwnLimits | undefined {
  const [{ limits }] = rows;
  if (rows.length === 1) return limits;
  const resources = largestDemands(rows.map((row) => row.limits));
  const failures = agreedFailures(rows);
  return (resources ?? failures) === undefined ? limits : { ...limits, resources, failures };
}

/** For a task that is none of these jobs, but of their kind. It fails only if all `witnesses` fail equally often. */
export function typicalLimits(jobs: readonly LimitsRow[], witnesses: readonly LimitsRow[]): OwnLimits | undefined {
  const [{ limits }] = jobs;
  const resources = largestDemands(jobs.map((job) => job.limits));
  const counts = new Set(witnesses.map((job) => job.limits?.failures));
  const failures = counts.size === 1 ? [...counts][0] : undefined;
  if (!resources && failures === limits?.failures) return limits;
  return { ...limits, resources, failures };
}

function agreedFailures(rows: readonly LimitsRow[]): number | undefined {
  const [first, ...others] = rows.filter(({ limits }) => limits?.failures !== undefined);
  const failures = first?.limits!.failures;
  const other = others.find(({ limits }) => limits!.failures !== failures);
  if (!other) return failures;
  const found = `${plural(other.limits!.failures!, "failure")}, but ${first.place} has ${failures} for the same task`;
  return fail(other.place, `${found}; a task has one number of failures, whatever its size`);
}
