// Gives each job to a worker of one frame. The user's code gets a fresh worker each time, which is then thrown away, so
// that nothing it does can change another job's answer.
import type { Setup } from "../setup.js";
import type { Request } from "../worker/messages.js";
import { Frame, type Line } from "./frame.js";
import { JobRun, type Listeners } from "./job-run.js";
import { Spares } from "./spares.js";

export interface CallOptions<Output = object> extends Listeners<Output> {
  readonly signal?: AbortSignal;
}

/** How long a job that nobody waits for may go on, before its worker is replaced. That costs about as much. */
const GRACE_MS = 150;

export class Workers {
  private readonly frame = new Frame();
  /** It never runs the user's code. It takes its jobs in turn, and keeps their case. */
  private trusted: Line = this.frame.startWorker();
  private lastTurn: Promise<unknown> = Promise.resolve();
  private readonly spares = new Spares(this.frame);

  get isLost(): boolean {
    return this.frame.lost.aborted;
  }

  run(request: Request, options: CallOptions): Promise<object> {
    const { input } = request;
    // The rivals' part of a study has no code, but would keep the other jobs waiting.
    const isApart = "code" in input || "own" in input;
    const outcome = isApart ? this.inFreshWorker(request, input.setup, options) : this.inTurn(request, options);
    return unlessAborted(outcome, options.signal);
  }

  private async inFreshWorker(request: Request, setup: Setup, options: CallOptions): Promise<object> {
    const line = await this.spares.take(setup, options.signal);
    const run = new JobRun(line, request, options);
    try {
      return await unlessAborted(run.outcome, options.signal);
    } finally {
      run.abandon(options.signal?.reason);
      line.close();
      this.spares.refill();
    }
  }

  private inTurn(request: Request, options: CallOptions): Promise<object> {
    const outcome = this.lastTurn.then(() => this.inTrustedWorker(request, options));
    this.lastTurn = outcome.catch(() => {});
    return outcome;
  }

  private async inTrustedWorker(request: Request, options: CallOptions): Promise<object> {
    const { signal } = options;
    signal?.throwIfAborted();
    const run = new JobRun(this.trusted, request, options);
    let timer: number | undefined;
    const replaceWorker = (): void => {
      run.abandon(signal?.reason);
      this.trusted.close();
      this.trusted = this.frame.startWorker();
    };
    const onAbort = (): void => {
      timer = setTimeout(replaceWorker, GRACE_MS);
    };
    signal?.addEventListener("abort", onAbort);
    try {
      return await run.outcome;
    } finally {
      signal?.removeEventListener("abort", onAbort);
      clearTimeout(timer);
    }
  }
}

function unlessAborted<T>(pending: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(signal?.reason);
    if (signal?.aborted) onAbort();
    signal?.addEventListener("abort", onAbort);
    void pending.then(resolve, reject).finally(() => signal?.removeEventListener("abort", onAbort));
  });
}
