// Perotin, Verrecchia and Raghavan's FAIR, from the manuscript and program in lucasperotin/moldableScheduling.
import { firstWhere } from "../../base/arrays.js";
import { slabInts } from "../../base/slab.js";
import { firstLeast } from "../../base/tolerance.js";
import type { Instance } from "../../model/instance.js";
import { isRegular, usefulSizesOf } from "../../model/speedup/sizes.js";
import type { ListOptions } from "../../scheduling/list-options.js";
import type { SizingRule } from "../../scheduling/online-list.js";
import type { PolicyType } from "../../scheduling/policy.js";
import { capOf } from "./published.js";
import { onlineOptions, onlinePolicy } from "./rule.js";

/** The fewest processors that minimise R = max(p(l)/p(f), W(l)/W(1)), and that R. */
function balance(instance: Instance, task: number): { size: number; R: number } {
  const [fastest, law] = [instance.fastestSize(task), instance.laws[task]];
  const slowdown = (l: number): number => law.at(l) / law.at(fastest);
  const least = instance.smallestSize(task);
  const waste = (l: number): number => (l * law.at(l)) / (least * law.at(least));
  const ratioAt = (l: number): number => Math.max(slowdown(l), waste(l));
  // Under a law with a formula of ours the one falls and the other rises, so the best is where they cross.
  const crossing = firstWhere(fastest, 0, (l) => l > 0 && waste(l) >= slowdown(l));
  const size = firstLeast(
    isRegular(instance, task) ? [Math.max(1, crossing - 1), crossing] : usefulSizesOf(instance, task),
    ratioAt,
  );
  return { size, R: Math.max(1, ratioAt(size)) };
}

const shareFor = (R: number): number => 2 / (2 * R + 1 + Math.sqrt(4 * R * R + 1));

function balanced(instance: Instance, capsOthers: boolean): SizingRule {
  const caps = slabInts(instance.size);
  return {
    size(task) {
      const { size, R } = balance(instance, task);
      caps[task] = capOf(instance, shareFor(R));
      return instance.fastestSize(task, Math.min(size, caps[task]));
    },
    cap: capsOthers ? (task) => caps[task] : undefined,
  };
}

export const fair: PolicyType<ListOptions & { cap?: string }> = {
  source: import.meta.url,
  summary:
    "the size that balances slowdown against extra work, under a cap that follows from it; LIST in arrival order",
  options: {
    cap: { choices: ["running", "task"], help: "by the largest R so far, or by the task's own (default running)" },
    ...onlineOptions("arrival"),
  },
  create: (options) => onlinePolicy(options, "arrival", (instance) => balanced(instance, options.cap !== "task")),
};
