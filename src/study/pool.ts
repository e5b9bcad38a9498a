// Hands a study's units to threads, in batches, and tries again what a thread has left undone.
import { CheckError, InputError, messageOf, type Warn } from "../base/errors.js";
import { groupByDraw } from "../scenario/instances.js";
import { metricFailure } from "../scenario/metric-spec.js";
import { instanceId, unitAt } from "../scenario/plan.js";
import { isCommand, isGivenObject } from "../scenario/policy-spec.js";
import type { Work } from "../store/store.js";
import { createPosition, NONE, placeIn } from "./batch.js";
import type { Batch, BatchResult, Fault, Place, Threads, WorkerSetup } from "./batch.js";
import { watchRun } from "./watchdog.js";
import { WorkerThreads } from "./worker-threads.js";

const LARGEST_BATCH = 512;

/** `units` are those that the batch was given, in the order of its lines. */
type BatchListener = (result: BatchResult, units: readonly number[]) => void;

/**
 * Runs units, and hands over each batch as it completes, in no fixed order.
 * Returns the policies whose programs got out of step.
 */
export async function runUnits(
  setup: WorkerSetup,
  work: Work,
  jobs: number,
  onBatch: BatchListener,
  warn: Warn,
): Promise<number[]> {
  const astray = new Set<number>();
  async function runOn(threads: Threads, share: Work): Promise<void> {
    try {
      await new Dispatcher(threads, setup, share, onBatch).run();
      for (const policy of await threads.closePrograms()) astray.add(policy);
    } finally {
      await threads.destroy();
    }
  }

  const { forWorkers, forCaller } = divide(work, setup.plan.scenario.policies.map(isGivenObject));
  if (forWorkers.units.length > 0) {
    await runOn(new WorkerThreads(setup, Math.min(jobs, forWorkers.units.length), warn), forWorkers);
  }
  if (forCaller.units.length > 0) {
    // Otherwise this thread never loads what a run needs.
    const { CallingThread } = await import("./calling-thread.js");
    await runOn(new CallingThread(setup, warn), forCaller);
  }
  return [...astray];
}

/** `mustStay` says of each policy whether it can run only in the calling thread. */
function divide(work: Work, mustStay: readonly boolean[]): { forWorkers: Work; forCaller: Work } {
  if (!mustStay.includes(true)) return { forWorkers: work, forCaller: { ...work, units: [] } };
  function share(stays: boolean): Work {
    const policiesOf = (unit: number): number[] => work.policiesOf(unit).filter((policy) => mustStay[policy] === stays);
    return { units: work.units.filter((unit) => policiesOf(unit).length > 0), policiesOf };
  }
  return { forWorkers: share(false), forCaller: share(true) };
}

class Dispatcher {
  /** The next unit is the last. */
  private readonly pending: number[];
  private readonly faults: Batch["faults"] = {};
  private readonly crashed = new Set<string>();
  private batchSize = 1;
  private isStopped = false;

  constructor(
    private readonly threads: Threads,
    private readonly setup: WorkerSetup,
    private readonly work: Work,
    private readonly onBatch: BatchListener,
  ) {
    this.pending = groupByDraw(setup.plan, work.units).reverse();
  }

  /** Keeps every thread busy until nothing is pending, or until the first error. */
  run(): Promise<void> {
    const threads = this.threads.count;
    return new Promise((resolve, reject) => {
      let busy = 0;
      const onDone = (): void => {
        busy--;
        fill();
      };
      const onError = (error: unknown): void => {
        this.isStopped = true;
        reject(error);
      };
      const fill = (): void => {
        // One batch more waits in the pool, so that no thread idles while its last result is written.
        for (; !this.isStopped && busy <= threads && this.pending.length > 0; busy++) {
          const size = Math.min(this.batchSize, Math.ceil(this.pending.length / threads));
          this.runBatch(this.pending.splice(-size).reverse()).then(onDone, onError);
        }
        if (busy === 0) resolve();
      };
      fill();
    });
  }

  /** Whatever the batch leaves undone goes back to the front of the queue. */
  private async runBatch(units: number[]): Promise<void> {
    const result = await this.attempt(units);
    const done = result?.done ?? 0;
    this.pending.push(...units.slice(done).reverse());
    this.batchSize = Math.max(1, Math.min(LARGEST_BATCH, 2 * done));
    if (!result || this.isStopped) return;
    this.onBatch(result, units);
    if (result.error?.isInput) throw new InputError(result.error.message);
    if (result.error) throw new CheckError(`${this.describe(units[done])}: ${result.error.message}`);
  }

  /** Undefined if the thread crashed, or was stopped for running too long. */
  private async attempt(units: number[]): Promise<BatchResult | undefined> {
    const position = createPosition(units[0]);
    const troubled = units.filter((unit) => unit in this.faults);
    const faults = Object.fromEntries(troubled.map((unit) => [unit, this.faults[unit]]));
    const { timeLimit, policies, metrics = [] } = this.setup.plan.scenario;
    const abort = new AbortController();
    const onTimeout = (place: Place): void => {
      // A program's own clock stops it, and can say more of the cause.
      if (isCommand(metrics[place.metric] ?? policies[place.policy])) return;
      this.blame(place, { status: "timed out", reason: `it ran past the time limit of ${timeLimit} s` });
      abort.abort();
    };
    const stopWatching = timeLimit === undefined ? undefined : watchRun(position, timeLimit, onTimeout);
    try {
      return await this.threads.run(
        { units, policies: units.map(this.work.policiesOf), faults, position },
        { signal: abort.signal, onTimeout },
      );
    } catch (error) {
      if (!abort.signal.aborted && !this.isStopped) this.noteCrash(placeIn(position), error);
      return undefined;
    } finally {
      stopWatching?.();
    }
  }

  /** One crash may be bad luck. A second in the same place is the policy's failure, or the study's. */
  private noteCrash(place: Place, error: unknown): void {
    const { unit, policy } = place;
    const run = `${unit} ${policy}`;
    if (!this.crashed.has(run)) this.crashed.add(run);
    else if (policy !== NONE && !this.faults[unit]?.[policy]) {
      this.blame(place, { status: "failed", reason: `it crashed its thread: ${messageOf(error)}` });
    } else throw new CheckError(`${this.describe(unit)}: a worker crashed twice: ${messageOf(error)}`);
  }

  /** What a metric does fails the row in the metric's name. */
  private blame({ unit, policy, metric }: Place, fault: Fault): void {
    const spec = this.setup.plan.scenario.metrics?.[metric];
    this.faults[unit] ??= {};
    this.faults[unit][policy] = spec ? { status: "failed", reason: metricFailure(spec, fault.reason) } : fault;
  }

  private describe(unit: number): string {
    const { setting, replicate, processors } = unitAt(this.setup.plan, unit);
    return `instance ${instanceId(setting, replicate)}, m = ${processors}`;
  }
}
