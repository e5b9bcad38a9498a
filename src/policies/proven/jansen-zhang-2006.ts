// Jansen and Zhang (2006): the relaxation of `lepere` with a better rounding point. A reconstruction, like that one.
import { jansenZhang2006Parameters, jansenZhang2006Ratio } from "../../theory/guarantees.js";
import { LEPERE, lepere } from "./lepere.js";
import type { PolicyType } from "../../scheduling/policy.js";
import { TwoPhasePolicy, type TwoPhaseOptions } from "../../scheduling/two-phase.js";

const DESIGN = { ...LEPERE, defaults: jansenZhang2006Parameters, ratio: jansenZhang2006Ratio };

export const jansenZhang2006: PolicyType<TwoPhaseOptions> = {
  source: import.meta.url,
  summary: "Skutella's relaxation rounded at 0.43, cap at mu, LIST",
  guarantee: "tends to 4.7306",
  options: { rho: { min: 0.001, max: 0.999, help: "a time may grow by 1/rho" }, ...lepere.options },
  create: (options) => new TwoPhasePolicy(DESIGN, options),
};
