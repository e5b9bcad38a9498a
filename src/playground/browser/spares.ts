// Workers that have not run the user's code, and have made the case ready for it. An edit then waits for no start-up,
// no generator and no LP.
import type { Setup } from "../setup.js";
import type { Frame, Line } from "./frame.js";
import { JobRun } from "./job-run.js";

/** With two, one is ready even if an edit closely follows another. */
const SPARES = 2;

class Spare {
  /** It is settled once the worker is idle. A bad setup is left for the job itself to report. */
  ready: Promise<unknown> = Promise.resolve();
  private run?: JobRun;
  private setup?: Setup;

  constructor(
    readonly line: Line,
    setup: Setup | undefined,
  ) {
    this.warm(setup);
  }

  get isIdle(): boolean {
    return !this.run;
  }

  /** It may be a long while yet with a case that is no longer wanted. */
  isBusyWithOther(setup: Setup | undefined): boolean {
    return !this.isIdle && this.setup !== undefined && !this.has(setup);
  }

  has(setup: Setup | undefined): boolean {
    return JSON.stringify(setup) === JSON.stringify(this.setup);
  }

  warm(setup: Setup | undefined): void {
    this.setup = setup;
    this.run = new JobRun(this.line, { job: "warm", input: { setup } });
    this.ready = this.run.outcome.catch(() => {}).then(() => (this.run = undefined));
  }

  discard(): void {
    this.run?.abandon(undefined);
    this.line.close();
  }
}

export class Spares {
  /** The oldest is first. */
  private spares: Spare[];
  private setup?: Setup;

  constructor(private readonly frame: Frame) {
    this.spares = [new Spare(frame.startWorker(), undefined)];
  }

  /** An idle worker. A call that is stopped while it waits leaves its spare to the next. */
  async take(setup: Setup, signal: AbortSignal | undefined): Promise<Line> {
    this.setup = setup;
    for (const spare of this.spares) if (spare.isBusyWithOther(setup)) spare.discard();
    this.spares = this.spares.filter((spare) => !spare.isBusyWithOther(setup));
    for (;;) {
      signal?.throwIfAborted();
      this.frame.lost.throwIfAborted();
      if (this.spares.length === 0) this.add();
      if (this.spares[0].isIdle) return this.spares.shift()!.line;
      await this.spares[0].ready;
    }
  }

  /** Called after a job and not before it, so that the job has the processors to itself. */
  refill(): void {
    for (const spare of this.spares) if (spare.isIdle && !spare.has(this.setup)) spare.warm(this.setup);
    while (this.spares.length < SPARES) this.add();
  }

  private add(): void {
    this.spares.push(new Spare(this.frame.startWorker(), this.setup));
  }
}
