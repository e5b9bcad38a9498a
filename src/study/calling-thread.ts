// The thread that has called runStudy(). A policy that was given as an object runs here, since a closure cannot leave.
import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Warn } from "../base/errors.js";
import { closePrograms } from "../policies/outside/conversation.js";
import { NONE, placeIn, type Batch, type BatchResult, type Control, type Threads, type WorkerSetup } from "./batch.js";
import { DiskHost } from "./disk-host.js";
import { runBatch } from "./run-batch.js";
import { UnitRunner } from "./unit-runner.js";

export class CallingThread implements Threads {
  readonly count = 1;
  private readonly host: DiskHost;
  private readonly runner: UnitRunner;
  /** Ends with the last batch that was given. */
  private queue: Promise<unknown> = Promise.resolve();
  private isDestroyed = false;

  constructor(
    private readonly setup: WorkerSetup,
    warn: Warn,
  ) {
    this.host = new DiskHost(setup, warn);
    this.runner = new UnitRunner(setup.plan, this.host);
  }

  run(batch: Batch, control: Control): Promise<BatchResult> {
    const result = this.queue.then(() => this.runNow(batch, control));
    this.queue = result.catch(() => {});
    return result;
  }

  async closePrograms(): Promise<number[]> {
    await closePrograms();
    return [...this.host.astray];
  }

  async destroy(): Promise<void> {
    this.isDestroyed = true;
    await this.queue;
  }

  private async runNow(batch: Batch, control: Control): Promise<BatchResult> {
    // The caller's timers and signals get their turn between batches.
    await nextTurn();
    if (this.isDestroyed) throw new Error("the study has stopped");
    // Code that waits too long is left behind. Code that computes too long cannot be, and is judged once it returns.
    const aborted = once(control.signal, "abort");
    const running = runBatch(this.runner, this.setup.plan, batch, this.stopwatch(batch, control));
    await Promise.race([running, aborted]);
    control.signal.throwIfAborted();
    return running;
  }

  private stopwatch({ position }: Batch, { signal, onTimeout }: Control): () => void {
    const { timeLimit = Infinity } = this.setup.plan.scenario;
    let since = performance.now();
    return () => {
      const place = placeIn(position);
      if (place.policy !== NONE && performance.now() - since > 1000 * timeLimit) onTimeout(place);
      // A batch that was left behind must go no further.
      signal.throwIfAborted();
      since = performance.now();
    };
  }
}
