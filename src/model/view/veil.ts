// What stands between a policy and the tasks that it may not know yet.
import { CheckError } from "../../base/errors.js";
import type { Instance } from "../instance.js";

/** The lists of an event. Tasks of zero time are only ever in `finished`. */
interface News {
  readonly ready: readonly number[];
  readonly finished: readonly number[];
}

/** One run's record of which tasks its policy has been told of. A user's code never holds this. */
export class Veil {
  private readonly isKnown: Uint8Array;
  private breach?: Error;

  /** `seed` is the one that our own policies would have without a veil. */
  constructor(
    readonly instance: Instance,
    readonly seed: () => string,
  ) {
    this.isKnown = new Uint8Array(instance.size);
  }

  reveal({ ready, finished }: News): void {
    for (const task of ready) this.isKnown[task] = 1;
    for (const task of finished) this.isKnown[task] = 1;
  }

  /** Returns the task. A number that is no task's gets the same answer as a hidden one's. */
  known(task: number): number {
    if (typeof task === "number" && this.isKnown[task] === 1) return task;
    return this.refuse(`about task ${String(task)}, which has not been reported as ready`);
  }

  /** `question` goes on from "it asked". */
  refuse(question: string): never {
    const rule = 'with the knowledge "ready", a policy sees a task only once it is ready, and never its successors';
    const error = new CheckError(`it asked ${question}; ${rule}`);
    this.breach ??= error;
    throw error;
  }

  /** A run ends with the first refusal, even if its policy has caught that. */
  throwIfBreached(): void {
    if (this.breach) throw this.breach;
  }
}
