// Jansen and Zhang, Scheduling Malleable Tasks with Precedence Constraints (2009), Section 3.
import { roundAtCriticalPoint } from "../../allotment/rounding.js";
import { isConvex } from "../../model/speedup/assumptions.js";
import { LIST_OPTIONS } from "../../scheduling/list-options.js";
import type { PolicyType } from "../../scheduling/policy.js";
import {
  MU_OPTION,
  OPTIMUM_OPTION,
  TwoPhasePolicy,
  type TwoPhaseDesign,
  type TwoPhaseOptions,
} from "../../scheduling/two-phase.js";
import {
  criticalPointStretch,
  jansenZhangParameters,
  jansenZhangRatio,
  tunedParameters,
} from "../../theory/guarantees.js";

export const JANSEN_ZHANG: TwoPhaseDesign = {
  curve: "hull",
  defaults: jansenZhangParameters,
  round: roundAtCriticalPoint,
  stretch: criticalPointStretch,
  assumes: isConvex,
  ratio: jansenZhangRatio,
};

export const jansenZhang: PolicyType<TwoPhaseOptions> = {
  source: import.meta.url,
  summary: "LP, rounding at rho, cap at mu, LIST, with the parameters of Table 2",
  guarantee: "Table 2, at most 3.291919",
  options: {
    rho: { min: 0, max: 1, help: "where times are rounded" },
    mu: MU_OPTION,
    optimum: OPTIMUM_OPTION,
    ...LIST_OPTIONS,
  },
  create: (options) => new TwoPhasePolicy(JANSEN_ZHANG, options),
};

export const jansenZhangTuned: PolicyType<TwoPhaseOptions> = {
  source: import.meta.url,
  summary: "jansen-zhang with the parameters of Table 4",
  guarantee: "Table 4, which tends to 3.291913",
  options: jansenZhang.options,
  create: (options) => new TwoPhasePolicy({ ...JANSEN_ZHANG, defaults: tunedParameters }, options),
};
