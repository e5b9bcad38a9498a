// The engine says why it refuses a decision. This adds what a newcomer needs, from the steps that led there.
import { listed, plural } from "../../base/errors.js";
import { nameOf, type Instance } from "../../model/instance.js";
import { momentAt } from "../moment.js";
import type { Step } from "../pictures.js";
import { timeText } from "./time-text.js";

/** As the engine puts it. Its words stay as they are, since rows have them as notes. */
const OVERBOOKING = /on (\d+) processors, which overbooks the (\d+) that are free\.$/;

/** `steps` end with the one that was refused. */
export function explainRefusal(message: string, steps: readonly Step[], instance: Instance): string {
  const { time, chosen, malformed } = steps.at(-1)!;
  const atTime = `time ${timeText(time)}`;
  if (malformed !== undefined) {
    const hint = malformed === "a Promise" ? " Only plan() may be async." : "";
    return `At ${atTime} it returned ${malformed}. ${message}${hint}`;
  }
  const rounded = message.replace(`time ${time}`, atTime).replace(OVERBOOKING, overbookingText);
  if (chosen?.length !== 0) return rounded;
  const ready = momentAt(steps, steps.length - 1, instance.size)?.ready ?? [];
  if (ready.length === 0) return rounded;
  const names = listed(ready.map((task) => nameOf(instance, task)));
  return `${rounded} It could start ${names}. A task is in event.ready only once, so keep those that have to wait.`;
}

/** What is left is counted after the earlier starts of the same decision. */
function overbookingText(_whole: string, wanted: string, left: string): string {
  const rest = left === "0" ? "none is" : left === "1" ? "only 1 is" : `only ${left} are`;
  return `on ${plural(Number(wanted), "processor")}, but ${rest} left.`;
}
