// The columns of the user's own metrics. Only the runs show which there are.
import { countText, InputError, listed, type Warn } from "../base/errors.js";
import { METRIC_PREFIX, metricLabel, standsFor, type MetricSpec } from "../scenario/metric-spec.js";
import type { RunRecord } from "./records.js";

export const MOST_METRIC_COLUMNS = 1000;

export function isMetricColumn(column: string): boolean {
  return column.startsWith(METRIC_PREFIX);
}

/** The name that the metric gave the number. */
export function nameInColumn(column: string): string {
  return column.slice(METRIC_PREFIX.length);
}

/** After a slip in such a name, tables would mark the worst policy as the best. */
export function remarkOnDirections(
  metrics: readonly MetricSpec[] | undefined,
  columns: readonly string[],
  warn: Warn,
): void {
  const names = columns.map(nameInColumn);
  if (names.length === 0) return;
  for (const spec of metrics ?? []) {
    const unknown = spec.higherIsBetter?.filter((entry) => !names.some((name) => standsFor(entry, name))) ?? [];
    if (unknown.length === 0) continue;
    warn(`${metricLabel(spec)}: "higherIsBetter" names ${listed(unknown)}, but the runs have only ${listed(names)}`);
  }
}

/** Gathers the columns that some runs need. */
export class MetricColumns {
  private readonly found = new Set<string>();

  /** Throws once there are too many. */
  add(run: RunRecord | undefined): void {
    for (const column in run?.more?.metrics) this.found.add(column);
    if (this.found.size <= MOST_METRIC_COLUMNS) return;
    throw new InputError(
      `the study's metrics return more than ${countText(MOST_METRIC_COLUMNS)} different names, which is the limit. ` +
        `Each name is a column, so use the same ones for all runs. Some are ${listed(this.sorted().slice(0, 3).map(nameInColumn))}`,
    );
  }

  /** By name, since the order in which they were found depends on how the study was run. */
  sorted(): string[] {
    return [...this.found].sort();
  }
}
