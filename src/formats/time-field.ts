// For formats whose values are numbers already, and in which the user may choose the field of the times.
import type { ReadContext } from "./fields/context.js";
import { timeReaders } from "./fields/times.js";

export type ToSeconds = (amount: number | undefined) => number | undefined;

/** Converts from the unit that the field's name states, if any, and says so once. */
export function secondsFrom(name: string | undefined, context: ReadContext): ToSeconds {
  if (name === undefined) return (amount) => amount;
  const field = { name };
  const read = timeReaders({ times: [field] }, Number, context)(field);
  return (amount) => (amount === undefined ? undefined : read(String(amount), "", name));
}
