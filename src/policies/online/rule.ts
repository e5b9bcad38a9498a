// What the online rules share: each sizes a task as it becomes ready, and leaves the order to LIST.
import type { Instance } from "../../model/instance.js";
import { TIE_OPTIONS, tieOrder, type ListOptions } from "../../scheduling/list-options.js";
import { OnlineList, type SizingRule } from "../../scheduling/online-list.js";
import type { BuiltInPolicy, OptionSpec, PolicyType } from "../../scheduling/policy.js";
import { looksAhead, PRIORITIES, type Priority } from "../../scheduling/priority.js";

export function onlineOptions(usual: Priority): Record<keyof ListOptions, OptionSpec> {
  return {
    priority: { choices: PRIORITIES, help: `the order of the waiting tasks (default ${usual})` },
    ...TIE_OPTIONS,
  };
}

/** `Scheduler` is the class of LIST, for a rule that needs one of its own. */
export function onlinePolicy(
  options: ListOptions,
  usual: Priority,
  ruleFor: (instance: Instance) => SizingRule,
  Scheduler: typeof OnlineList = OnlineList,
): BuiltInPolicy {
  const { priority = usual } = options;
  return {
    isOnline: !looksAhead(priority),
    toBeOnline: "give it another priority, such as priority=arrival",
    plan: (instance, tools) => new Scheduler(instance, ruleFor(instance), priority, tieOrder(instance, tools, options)),
  };
}

/** A rule that has no options but those of LIST. */
export function byEachTask(
  source: string,
  summary: string,
  usual: Priority,
  sizeOf: (instance: Instance, task: number) => number,
): PolicyType<ListOptions> {
  return {
    source,
    summary,
    options: onlineOptions(usual),
    create: (options) => onlinePolicy(options, usual, (instance) => ({ size: (task) => sizeOf(instance, task) })),
  };
}
