// Lepère, Trystram and Woeginger (2002), reconstructed from Jansen and Zhang's account of it.
import { roundWithinStretch } from "../../allotment/rounding.js";
import { isMonotone } from "../../model/speedup/assumptions.js";
import { LIST_OPTIONS } from "../../scheduling/list-options.js";
import type { PolicyType } from "../../scheduling/policy.js";
import {
  MU_OPTION,
  OPTIMUM_OPTION,
  TwoPhasePolicy,
  type TwoPhaseDesign,
  type TwoPhaseOptions,
} from "../../scheduling/two-phase.js";
import { lepereParameters, lepereRatio, skutellaStretch } from "../../theory/guarantees.js";

export const LEPERE: TwoPhaseDesign = {
  curve: "relaxed",
  defaults: lepereParameters,
  round: roundWithinStretch,
  stretch: skutellaStretch,
  assumes: isMonotone,
  ratio: lepereRatio,
};

export const lepere: PolicyType<Omit<TwoPhaseOptions, "rho">> = {
  source: import.meta.url,
  summary: "Skutella's relaxation rounded at 1/2, cap at mu, LIST",
  guarantee: "Table 3, at most 3 + √5 = 5.236068",
  options: { mu: MU_OPTION, optimum: OPTIMUM_OPTION, ...LIST_OPTIONS },
  create: (options) => new TwoPhasePolicy(LEPERE, options),
};
