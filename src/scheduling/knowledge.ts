// How much of an instance a policy may know. model/view/veil.ts hides the rest.
import type { Scheduler } from "../engine/scheduler.js";
import type { Veil } from "../model/view/veil.js";

/** All tasks and edges from the start, or each task only once it is ready. */
export const KNOWLEDGE = ["all", "ready"] as const;

/** What a policy may know: all tasks from the start, or each only once it is ready. */
export type Knowledge = (typeof KNOWLEDGE)[number];

/** The same scheduler, with the veil lifted from each task just before an event reports it. */
export function revealing(veil: Veil, scheduler: Scheduler): Scheduler {
  return {
    consult:
      scheduler.consult &&
      ((event) => {
        veil.reveal(event);
        return scheduler.consult!(event);
      }),
    decide(event) {
      veil.reveal(event);
      const starts = scheduler.decide(event);
      veil.throwIfBreached();
      return starts;
    },
    wakeAt: scheduler.wakeAt?.bind(scheduler),
    lag: scheduler.lag?.bind(scheduler),
    end: scheduler.end?.bind(scheduler),
    resizes: scheduler.resizes,
  };
}
