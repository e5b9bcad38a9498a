// Benoit, Perotin, Robert and Sun, Online scheduling of moldable task graphs under common speedup models, ICPP 2022.
import { fewestWithin } from "../../model/speedup/sizes.js";
import { TIE_OPTIONS, tieOrder, type TieOptions } from "../../scheduling/list-options.js";
import { ArrivalList } from "../../scheduling/list.js";
import type { PolicyType } from "../../scheduling/policy.js";
import { capOf, LAW_OPTION, published, SHARE_OPTION } from "./published.js";

export const online: PolicyType<TieOptions & { u?: number; law?: string }> = {
  source: import.meta.url,
  summary: "the fewest processors within a factor of the fastest time, capped at u·m; LIST in arrival order",
  options: { u: SHARE_OPTION, law: LAW_OPTION, ...TIE_OPTIONS },
  create: (options) => ({
    plan(instance, tools) {
      const sizeOf = (task: number): number => {
        const u = options.u ?? published(instance, task, options.law).u;
        const beta = Math.max(1, (1 - 2 * u) / (u * (1 - u)));
        const fastest = instance.time(task, instance.fastestSize(task));
        return instance.fastestSize(task, Math.min(capOf(instance, u), fewestWithin(instance, task, beta * fastest)));
      };
      return new ArrivalList(instance, sizeOf, tieOrder(instance, tools, options));
    },
  }),
};
