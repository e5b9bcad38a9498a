// Every ratio that Allot reports is made here, so that none is clamped by more than rounding.
import { CheckError } from "./errors.js";
import { isAtMost, LAST_BITS, SOLVER_ROUNDING } from "./tolerance.js";

/**
 * A makespan over a reference that it may beat. Only a shortfall of mere rounding is reported as 1. Time before the
 * origin was never summed, so it excuses nothing but the last digit.
 */
export function ratioTo(reference: number, makespan: number, origin = 0): number {
  const lastDigit = LAST_BITS * origin;
  const isRounding =
    makespan <= reference && isAtMost(reference - origin, makespan - origin + lastDigit, SOLVER_ROUNDING);
  return isRounding ? 1 : makespan / reference;
}

/** The same for a value that no valid schedule can beat. If one does, one of the two is wrong. */
export function ratioToBound(bound: number, makespan: number, what = "the bound"): number {
  const ratio = ratioTo(bound, makespan);
  if (!(ratio >= 1)) throw new CheckError(`a valid schedule of ${makespan} beats ${what} ${bound}`);
  return ratio;
}

/** The makespan itself, or the bound where it is below that by mere rounding. */
export function notBelowBound(bound: number, makespan: number): number {
  return ratioToBound(bound, makespan) === 1 ? bound : makespan;
}
