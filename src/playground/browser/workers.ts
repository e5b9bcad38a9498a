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
    return unlessAborted(this.start(request, options), options.signal);
  }

  private start(request: Request, options: CallOptions): Promise<object> {
    const { job, input } = request;
    if ("code" in input) return this.inSpare(request, input.setup, options);
    // The others have no use for the kept case. They should neither wait for a slow rival, nor hold one up.
    const needsCase = job === "open" || job === "rival";
    return needsCase ? this.inTurn(request, options) : onlyJobOf(this.frame.startWorker(), request, options);
  }

  private async inSpare(request: Request, setup: Setup, options: CallOptions): Promise<object> {
    const line = await this.spares.take(setup, options.signal);
    return onlyJobOf(line, request, options).finally(() => this.spares.refill());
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

/** The worker ends with the job. */
async function onlyJobOf(line: Line, request: Request, options: CallOptions): Promise<object> {
  const run = new JobRun(line, request, options);
  try {
    return await unlessAborted(run.outcome, options.signal);
  } finally {
    run.abandon(options.signal?.reason);
    line.close();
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
