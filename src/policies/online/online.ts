// Benoit, Perotin, Robert and Sun (2022). It looks at a task only once the task is ready.
import { fewestWithin } from "../../model/sizes.js";
import { TIE_OPTIONS, tieOrder, type TieOptions } from "../../scheduling/list-options.js";
import { arrivalList } from "../../scheduling/list.js";
import type { PolicyType } from "../../scheduling/policy.js";

/** The authors' value for Amdahl's law. */
const DEFAULT_U = 0.271;

/** Above this, β would be below 1, and no size would be fast enough. */
const MOST_U = (3 - Math.sqrt(5)) / 2;

export const online: PolicyType<TieOptions & { u?: number }> = {
  source: import.meta.url,
  summary: "the fewest processors within a factor of the fastest time, capped at u·m; LIST in arrival order",
  options: {
    u: { min: 0.001, max: MOST_U, help: `the share of the machine for one task (default ${DEFAULT_U})` },
    ...TIE_OPTIONS,
  },
  create: ({ u = DEFAULT_U, ...options }) => ({
    plan(instance, tools) {
      const beta = (1 - 2 * u) / (u * (1 - u));
      const cap = Math.ceil(u * instance.processors * (1 - 1e-12));
      return arrivalList(
        instance,
        cap,
        (task) => {
          const fastest = instance.time(task, instance.fastestSize(task));
          return instance.fastestSize(task, Math.min(cap, fewestWithin(instance, task, beta * fastest)));
        },
        tieOrder(instance, tools, options),
      );
    },
  }),
};
