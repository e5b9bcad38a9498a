// Perotin and Sun, Improved online scheduling of moldable task graphs under common speedup models, TOPC 2024.
import { firstWhere } from "../../base/arrays.js";
import { isAtMost } from "../../base/tolerance.js";
import type { Instance } from "../../model/instance.js";
import { isRegular, usefulSizesOf } from "../../model/speedup/sizes.js";
import { TIE_OPTIONS, tieOrder, type TieOptions } from "../../scheduling/list-options.js";
import { ArrivalList } from "../../scheduling/list.js";
import type { PolicyType } from "../../scheduling/policy.js";
import { capOf, LAW_OPTION, published, SHARE_OPTION } from "./published.js";

/** The most processors, up to its fastest size, on which a task's work stays within `limit`. */
function mostWithin(instance: Instance, task: number, limit: number): number {
  const isWithin = (l: number): boolean => isAtMost(l * instance.time(task, l), limit);
  if (!isRegular(instance, task)) return usefulSizesOf(instance, task).findLast(isWithin)!;
  return firstWhere(instance.fastestSize(task), 0, (l) => !isWithin(l + 1));
}

export const onlineArea: PolicyType<TieOptions & { alpha?: number; u?: number; law?: string }> = {
  source: import.meta.url,
  summary: "the most processors within a factor of the least work, capped at u·m; LIST in arrival order",
  options: {
    alpha: { min: 1, help: "the factor by which work may grow" },
    u: SHARE_OPTION,
    law: LAW_OPTION,
    ...TIE_OPTIONS,
  },
  create: (options) => ({
    plan(instance, tools) {
      const sizeOf = (task: number): number => {
        const { alpha, u } = { ...published(instance, task, options.law).area, ...options };
        const least = instance.smallestSize(task);
        return instance.fastestSize(
          task,
          Math.min(capOf(instance, u), mostWithin(instance, task, alpha * least * instance.time(task, least))),
        );
      };
      return new ArrivalList(instance, sizeOf, tieOrder(instance, tools, options));
    },
  }),
};
