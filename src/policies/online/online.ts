// Benoit, Perotin, Robert and Sun, Online scheduling of moldable task graphs under common speedup models, ICPP 2022.
import type { Instance } from "../../model/instance.js";
import { fewestWithin } from "../../model/speedup/sizes.js";
import type { ListOptions } from "../../scheduling/list-options.js";
import type { SizingRule } from "../../scheduling/online-list.js";
import type { PolicyType } from "../../scheduling/policy.js";
import { capOf, LAW_OPTION, published, SHARE_OPTION } from "./published.js";
import { onlineOptions, onlinePolicy } from "./rule.js";

type Options = ListOptions & { u?: number; law?: string };

function nearlyFastest(instance: Instance, options: Options): SizingRule {
  return {
    size(task) {
      const u = options.u ?? published(instance, task, options.law).u;
      const beta = Math.max(1, (1 - 2 * u) / (u * (1 - u)));
      const fastest = instance.time(task, instance.fastestSize(task));
      return instance.fastestSize(task, Math.min(capOf(instance, u), fewestWithin(instance, task, beta * fastest)));
    },
  };
}

export const online: PolicyType<Options> = {
  source: import.meta.url,
  summary: "the fewest processors within a factor of the fastest time, capped at u·m; LIST in arrival order",
  options: { u: SHARE_OPTION, law: LAW_OPTION, ...onlineOptions("arrival") },
  create: (options) => onlinePolicy(options, "arrival", (instance) => nearlyFastest(instance, options)),
};
