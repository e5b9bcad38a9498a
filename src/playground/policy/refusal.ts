// The engine says why it refuses a decision. This adds what a newcomer needs, from the steps that led there.
import { listed } from "../../base/errors.js";
import { nameOf, type Instance } from "../../model/instance.js";
import { momentAt } from "../moment.js";
import type { Step } from "../pictures.js";
import { timeText } from "./time-text.js";

/** `steps` end with the one that was refused. */
export function explainRefusal(message: string, steps: readonly Step[], instance: Instance): string {
  const { time, malformed } = steps.at(-1)!;
  if (malformed !== undefined) {
    const hint = malformed === "a Promise" ? " Only plan() may be async." : "";
    return `At time ${timeText(time)} it returned ${malformed}. ${message}${hint}`;
  }
  if (!message.startsWith("It stalls")) return message;
  const ready = momentAt(steps, steps.length - 1, instance.size)?.ready ?? [];
  if (ready.length === 0) return message;
  const names = listed(ready.map((task) => nameOf(instance, task)));
  return `${message} It could start ${names}. A task is in event.ready only once, so keep those that have to wait.`;
}
