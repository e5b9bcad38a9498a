// Instants, printed with the digits that it takes to tell them apart.
import { largest } from "../../base/arrays.js";
import { digitsOf } from "../../base/decimal.js";
import type { Clock } from "../../model/clock.js";

/** What is needed of an instance. Pages import this file, and must not reach the rest of the model through it. */
interface Timed {
  readonly clock: Clock;
  readonly releases?: ArrayLike<number>;
}

const USUAL_DIGITS = 7;
/** An instant may be this many powers of ten above the stretch that matters before it gets further digits. */
const SPARE_DIGITS = 2;

/** `stretch` is the length of time within which instants must differ. */
export function instantText(time: number, stretch: number, digits = USUAL_DIGITS): string {
  const further = stretch > 0 ? digitsOf(time).exponent - digitsOf(stretch).exponent - SPARE_DIGITS : 0;
  const wanted = digits + Math.max(0, further);
  // A double holds no more, and its shortest form is then the most readable.
  return String(wanted > 15 ? time : Number(time.toPrecision(wanted)));
}

export type TimeText = (reading: number, digits?: number) => string;

/** Prints times on the user's clock, for a schedule that ends at `end` after the instance's origin. */
export function clockText(instance: Timed, end: number): TimeText {
  const afterLastRelease = end - largest(instance.releases ?? []);
  return (reading, digits) => instantText(reading, afterLastRelease || end, digits);
}

/** How an axis from the origin to `end` is labelled. A distant origin goes into its title, to keep the ticks short. */
export function timeAxis({ clock }: Timed, end: number): { title: string; tickAtOrigin: number } {
  if (clock.isDistant(end)) return { title: `time since ${clock.origin}`, tickAtOrigin: 0 };
  return { title: "time", tickAtOrigin: clock.origin };
}
