// Checks the variant of the LP that a user's policy asks for.
import { asChoice, asNumber, optional } from "../base/fields.js";
import type { ProgramShape } from "./program.js";

const CURVES = ["hull", "relaxed"] as const;

export function parseShape({ curve, cap, workWeight }: { [Key in keyof ProgramShape]?: unknown }): ProgramShape {
  return {
    curve: optional(curve, "curve", (value, place) => asChoice(value, place, "curve", CURVES)),
    cap: optional(cap, "cap", (value, place) => asNumber(value, place, { min: 1, integer: true })),
    workWeight: optional(workWeight, "workWeight", (value, place) => asNumber(value, place, { min: 1e-6, max: 1e6 })),
  };
}
