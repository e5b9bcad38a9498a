// Lepère, Trystram and Woeginger, Approximation algorithms for scheduling malleable tasks under precedence
// constraints, IJFCS 13(4), 2002. A reconstruction: the decomposition and the dynamic program are our derivation.
import { capAt } from "../../../allotment/rounding.js";
import { valueOf } from "../../../model/instance.js";
import { isMonotone } from "../../../model/speedup/assumptions.js";
import { LIST_OPTIONS, listFor, type ListOptions } from "../../../scheduling/list-options.js";
import { DEFAULT_EPSILON, EPSILON_OPTION, withLimit, type PolicyType } from "../../../scheduling/policy.js";
import { lepereParameters, lepereRatio } from "../../../theory/guarantees.js";
import { allotParts } from "./allot.js";
import { decompose } from "./decompose.js";

export const seriesParallelPolicy: PolicyType<ListOptions & { epsilon?: number }> = {
  source: import.meta.url,
  summary: "for series-parallel orders and trees: an allotment of nearly least value V, cap at mu, LIST",
  guarantee: "r·V with r < 2.618, reported over the LP bound",
  options: { epsilon: EPSILON_OPTION, ...LIST_OPTIONS },
  create: ({ epsilon = DEFAULT_EPSILON, ...options }) => ({
    plan(instance, tools) {
      const { processors: m, size } = instance;
      const { parts, levels } = decompose(instance, (done) => tools.progress?.(done, 3 * size));
      const allotment = allotParts(instance, parts, levels, epsilon, (done) => tools.progress?.(size + done, 3 * size));
      const parameters = lepereParameters(m);
      const r = Math.max(1, lepereRatio(m, parameters) / 2);
      const list = listFor(instance, tools, options)(capAt(instance, parameters.mu, allotment));
      return withLimit(list, isMonotone(instance) ? r * valueOf(instance, allotment) : undefined);
    },
  }),
};
