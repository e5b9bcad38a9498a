// Writes what measurements say of each task into a workflow.
import { listed, plural, quote, type Warn } from "../../base/errors.js";
import { asTime, isTime } from "../../base/fields.js";
import { nameOf } from "../../model/instance.js";
import { byResource, gatherLimits, ownLimits, type OwnLimits } from "../../model/json/stated-limits.js";
import { bothRules } from "../../model/size-rule.js";
import type { Workflow } from "../../model/workflow.js";
import type { TaskRecord } from "../builder.js";

/** What the measurements say of a task. */
export interface Measured {
  /** By task: its time, its speedup, or both. */
  readonly records: readonly (TaskRecord | undefined)[];
  /** From rows without a time. */
  readonly bareLimits: ReadonlyMap<number, OwnLimits>;
}

export function withRecords(workflow: Workflow, measured: Measured, warn: Warn): Workflow {
  const { records, bareLimits } = measured;
  const recorded = workflow.recorded.slice();
  const laws = [...workflow.laws];
  const cores = workflow.ids.map((_, task) => workflow.cores?.[task] ?? 1);
  remarkOnOwnTimes(workflow, records, warn);
  records.forEach((record, task) => {
    if (!record) return;
    // A table of times would overrule the measured time, and a law only adds its speedup.
    const isTable = laws[task]?.mapTimes !== undefined;
    laws[task] = record.law ?? (isTable ? undefined : laws[task]);
    const { time } = record;
    if (time === undefined) return;
    if (!isTime(time)) asTime(time, `task ${quote(nameOf(workflow, task))}`);
    recorded[task] = time + 0;
    cores[task] = record.cores ?? 1;
  });
  const missing = workflow.missing.filter((task) => records[task]?.time === undefined);
  const limits = gatherLimits(laws.length, (task) => {
    const ofRows = limitsWithDefaults(bareLimits.get(task), records[task]?.limits);
    return limitsWithDefaults(workflow.limits && ownLimits(workflow.limits, task), ofRows);
  });
  const relative = workflow.ids.map((_, task) => records[task]?.isRelative ?? false);
  return {
    ...workflow,
    recorded,
    laws,
    cores,
    limits,
    missing,
    isUntimed: workflow.isUntimed && missing.length === workflow.missing.length,
    relative: relative.includes(true) ? relative : undefined,
  };
}

/** A size must be allowed by both. */
export function limitsWithDefaults(own: OwnLimits | undefined, defaults: OwnLimits | undefined): OwnLimits | undefined {
  if (!own || !defaults) return own ?? defaults;
  return {
    sizes: bothRules(own.sizes, defaults.sizes),
    release: own.release ?? defaults.release,
    memory: own.memory ?? defaults.memory,
    resources: byResource(Object.entries({ ...defaults.resources, ...own.resources })),
    failures: own.failures ?? defaults.failures,
  };
}

function remarkOnOwnTimes(workflow: Workflow, records: Measured["records"], warn: Warn): void {
  if (workflow.missing.length === workflow.ids.length) return;
  const missing = new Set(workflow.missing);
  const timed = [...workflow.ids.keys()].filter((task) => !missing.has(task));
  const replaced = timed.filter((task) => records[task]?.time !== undefined);
  if (replaced.length > 0) warn(`its times replace those of ${plural(replaced.length, "task")}`);
  const kept = timed.filter((task) => !records[task] && !workflow.connectors?.[task]);
  if (kept.length > 0 && !workflow.isUntimed) {
    const names = listed(kept.map((task) => nameOf(workflow, task)));
    warn(`it has no row for ${plural(kept.length, "task")}, which keep their own times: ${names}`);
  }
}
