// Perotin and Sun, Improved online scheduling of moldable task graphs under common speedup models, TOPC 2024.
import { firstWhere } from "../../base/arrays.js";
import { isAtMost } from "../../base/tolerance.js";
import type { Instance } from "../../model/instance.js";
import { isRegular, usefulSizesOf } from "../../model/speedup/sizes.js";
import type { ListOptions } from "../../scheduling/list-options.js";
import type { SizingRule } from "../../scheduling/online-list.js";
import type { PolicyType } from "../../scheduling/policy.js";
import { capOf, LAW_OPTION, published, SHARE_OPTION } from "./published.js";
import { onlineOptions, onlinePolicy } from "./rule.js";

/** The most processors, up to its fastest size, on which a task's work stays within `limit`. */
function mostWithin(instance: Instance, task: number, limit: number): number {
  const isWithin = (l: number): boolean => isAtMost(l * instance.time(task, l), limit);
  if (!isRegular(instance, task)) return usefulSizesOf(instance, task).findLast(isWithin)!;
  return firstWhere(instance.fastestSize(task), 0, (l) => !isWithin(l + 1));
}

type Options = ListOptions & { alpha?: number; u?: number; law?: string };

function nearlyCheapest(instance: Instance, options: Options): SizingRule {
  return {
    size(task) {
      const { alpha, u } = { ...published(instance, task, options.law).area, ...options };
      const least = instance.smallestSize(task);
      const most = mostWithin(instance, task, alpha * least * instance.time(task, least));
      return instance.fastestSize(task, Math.min(capOf(instance, u), most));
    },
  };
}

export const onlineArea: PolicyType<Options> = {
  source: import.meta.url,
  summary: "the most processors within a factor of the least work, capped at u·m; LIST in arrival order",
  options: {
    alpha: { min: 1, help: "the factor by which work may grow" },
    u: SHARE_OPTION,
    law: LAW_OPTION,
    ...onlineOptions("arrival"),
  },
  create: (options) => onlinePolicy(options, "arrival", (instance) => nearlyCheapest(instance, options)),
};
