// The authors' parameters for each law, and the cap that all their rules share.
import { ROUNDING } from "../../base/tolerance.js";
import type { Instance } from "../../model/instance.js";
import type { OptionSpec } from "../../scheduling/policy.js";

const GOLDEN = (3 - Math.sqrt(5)) / 2;

const PARAMETERS = {
  roofline: { u: GOLDEN, area: { alpha: 1, u: GOLDEN } },
  communication: { u: 0.382, area: { alpha: 4 / 3, u: (23 - Math.sqrt(313)) / 18 } },
  amdahl: {
    u: 0.271,
    area: { alpha: (Math.SQRT2 + 1 + Math.sqrt(2 * Math.SQRT2 - 1)) / 2, u: (1 - Math.sqrt(8 * Math.SQRT2 - 11)) / 2 },
  },
  general: { u: 0.211, area: { alpha: 2, u: (33 - Math.sqrt(738)) / 27 } },
};

export const LAW_OPTION: OptionSpec = {
  choices: [...Object.keys(PARAMETERS), "own"],
  help: "whose published parameters are the defaults; own goes by each task's law (default amdahl)",
};

export const SHARE_OPTION: OptionSpec = { min: 0.001, max: 0.5, help: "the share of the machine for one task" };

/** A law that the authors did not study gets the parameters of their most general one. */
export function published(instance: Instance, task: number, law = "amdahl"): (typeof PARAMETERS)["general"] {
  return (
    PARAMETERS[(law === "own" ? instance.laws[task].json.type : law) as keyof typeof PARAMETERS] ?? PARAMETERS.general
  );
}

/** ⌈share·m⌉. */
export function capOf({ processors }: Instance, share: number): number {
  return Math.ceil(share * processors * (1 - ROUNDING));
}
