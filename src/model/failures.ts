// Tasks that fail. Of one instance there are three forms: the real one has every task's number of failures, a policy's
// has only the rate, and the bound's has neither, and longer times instead.
import { failuresAt } from "./attempts.js";
import type { Random } from "../base/random.js";
import { exposureOf, Instance, perTask } from "./instance.js";
import type { TaskLimits } from "./json/stated-limits.js";

/** Whether a run of it may see an attempt fail. */
export function canFail({ failureRate, failures }: Instance): boolean {
  return failureRate > 0 || failures !== undefined;
}

/** Whether the rate still has to decide how often some task fails. */
export function hasUndrawnFailures({ failureRate, limits }: Instance): boolean {
  return failureRate > 0 && (limits?.failures?.includes(undefined) ?? true);
}

/** The real form. Every task takes one random number, so stating the failures of one changes those of no other. */
export function withDrawnFailures(instance: Instance, random: Random): Instance {
  const { ids, limits, failureRate } = instance;
  const failures = ids.map((_, task) => {
    const uniform = random();
    return limits?.failures?.[task] ?? failuresAt(exposureOf(instance, task, failureRate), uniform);
  });
  return Instance.on({ ...instance, limits: { ...limits, failures } }, instance.processors, instance.machine);
}

function withoutCounts(limits: TaskLimits | undefined): TaskLimits | undefined {
  const others = Object.entries(limits ?? {}).filter(([key]) => key !== "failures");
  return others.length > 0 ? Object.freeze(Object.fromEntries(others)) : undefined;
}

const estimates = new WeakMap<Instance, Instance>();

/** A policy's form. It is the instance itself where nothing can fail. */
export function withoutFailures(instance: Instance): Instance {
  const { limits, failureRate, isEstimate } = instance;
  if (!limits?.failures && (failureRate === 0 || isEstimate)) return instance;
  if (!estimates.has(instance)) {
    const tasks = { ...instance, limits: withoutCounts(limits), isEstimate: failureRate > 0 };
    estimates.set(instance, instance.withTasks(tasks).withClock(instance.clock));
  }
  return estimates.get(instance)!;
}

/**
 * The bound's form: a task with f failures takes f + 1 times as long, and never fails. That loses nothing, since the
 * mean time and the mean areas of its attempts are a point of the task's hull.
 */
export function withAttemptsAsOne(instance: Instance): Instance {
  const { failures, limits, machine } = instance;
  if (!failures) return instance;
  const scales = perTask(instance, (task) => instance.scales[task] * (failures[task] + 1));
  const tasks = { ...instance, scales, limits: withoutCounts(limits) };
  return instance.withTasks(tasks, { ...machine, failureRate: undefined }).withClock(instance.clock);
}
