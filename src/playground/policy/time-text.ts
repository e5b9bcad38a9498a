import { instantText } from "../../report/text/instants.js";

const DIGITS = 4;

/** An instant, for a message. Whole units are never rounded away. */
export function timeText(time: number): string {
  return instantText(time, 1, DIGITS);
}
