// The columns of the user's own metrics. Only the runs show which there are.
import { countText, InputError, listed } from "../base/errors.js";
import { METRIC_PREFIX } from "../scenario/metric-spec.js";
import type { RunRecord } from "./records.js";

export const MOST_METRIC_COLUMNS = 1000;

export function isMetricColumn(column: string): boolean {
  return column.startsWith(METRIC_PREFIX);
}

/** The name that the metric gave the number. */
export function nameInColumn(column: string): string {
  return column.slice(METRIC_PREFIX.length);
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
