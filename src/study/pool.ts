import { randomUUID } from "node:crypto";
import { BroadcastChannel } from "node:worker_threads";
import { Piscina } from "piscina";
import { CheckError, InputError, messageOf, type Warn } from "../base/errors.js";
import { groupByDraw } from "../scenario/instances.js";
import { instanceId, unitAt } from "../scenario/plan.js";
import { isCommand } from "../scenario/policy-spec.js";
import { modulesOf } from "../scenario/workload-spec.js";
import type { Work } from "../store/store.js";
import { POLICY, UNIT, type Batch, type BatchResult, type Fault, type WorkerSetup } from "./batch.js";
import { watchRun } from "./watchdog.js";

const LARGEST_BATCH = 512;

/** `units` are those that the batch was given, in the order of its lines. */
type BatchListener = (result: BatchResult, units: readonly number[]) => void;

/**
 * Runs units on worker threads, and hands over each batch as it completes, in no fixed order.
 * Returns the policies whose programs got out of step.
 */
export async function runUnits(
  setup: WorkerSetup,
  work: Work,
  jobs: number,
  onBatch: BatchListener,
  warn: Warn,
): Promise<number[]> {
  if (work.units.length === 0) return [];
  const threads = Math.min(jobs, work.units.length);
  const warnings = new BroadcastChannel(randomUUID());
  warnings.onmessage = (event) => warn((event as { data: string }).data);
  const { policies, workloads } = setup.plan.scenario;
  // A module may load the library's separate files, even through a package. Its worker must use the same classes.
  const hasModules = policies.some((spec) => "module" in spec) || workloads.some((spec) => modulesOf(spec).length > 0);
  const pool = new Piscina({
    filename: new URL(hasModules ? "./worker.js" : "./bundled-worker.js", import.meta.url).href,
    workerData: { ...setup, channel: warnings.name },
    minThreads: threads,
    maxThreads: threads,
    atomics: "disabled",
    recordTiming: false,
    // Flags such as --eval or --input-type would keep a worker from loading its file.
    execArgv: [],
    // A unit's garbage then dies young.
    resourceLimits: { maxYoungGenerationSizeMb: 96 },
  });
  // A thread that dies between batches is replaced, and loses nothing.
  pool.on("error", () => {});
  try {
    await new Dispatcher(pool, setup, work, onBatch).run(threads);
    if (!setup.plan.scenario.policies.some(isCommand)) return [];
    // All threads are idle, so each gets one of these.
    const close = (): Promise<number[]> => pool.run(null, { name: "close" }).catch(() => []);
    return [...new Set((await Promise.all(Array.from({ length: threads }, close))).flat())];
  } finally {
    warnings.close();
    await pool.destroy();
  }
}

class Dispatcher {
  /** The next unit is the last. */
  private readonly pending: number[];
  private readonly faults: Batch["faults"] = {};
  private readonly crashed = new Set<string>();
  private batchSize = 1;
  private isStopped = false;

  constructor(
    private readonly pool: Piscina<Batch, BatchResult>,
    private readonly setup: WorkerSetup,
    private readonly work: Work,
    private readonly onBatch: BatchListener,
  ) {
    this.pending = groupByDraw(setup.plan, work.units).reverse();
  }

  /** Keeps every thread busy until nothing is pending, or until the first error. */
  run(threads: number): Promise<void> {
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
    const position = new Int32Array(new SharedArrayBuffer(8));
    position[UNIT] = units[0];
    position[POLICY] = -1;
    const troubled = units.filter((unit) => unit in this.faults);
    const faults = Object.fromEntries(troubled.map((unit) => [unit, this.faults[unit]]));
    const { timeLimit, policies } = this.setup.plan.scenario;
    const abort = new AbortController();
    const onTimeout = (unit: number, policy: number): void => {
      // A program's own clock stops it, and can say more of the cause.
      if (isCommand(policies[policy])) return;
      this.blame(unit, policy, { status: "timed out", reason: `it ran past the time limit of ${timeLimit} s` });
      abort.abort();
    };
    const stopWatching = timeLimit === undefined ? undefined : watchRun(position, timeLimit, onTimeout);
    try {
      return await this.pool.run(
        { units, policies: units.map(this.work.policiesOf), faults, position },
        { signal: abort.signal },
      );
    } catch (error) {
      if (!abort.signal.aborted && !this.isStopped) this.noteCrash(position[UNIT], position[POLICY], error);
      return undefined;
    } finally {
      stopWatching?.();
    }
  }

  /** One crash may be bad luck. A second in the same place is the policy's failure, or the study's. */
  private noteCrash(unit: number, policy: number, error: unknown): void {
    const place = `${unit} ${policy}`;
    if (!this.crashed.has(place)) this.crashed.add(place);
    else if (policy >= 0 && !this.faults[unit]?.[policy]) {
      this.blame(unit, policy, { status: "failed", reason: `it crashed its thread: ${messageOf(error)}` });
    } else throw new CheckError(`${this.describe(unit)}: a worker crashed twice: ${messageOf(error)}`);
  }

  private blame(unit: number, policy: number, fault: Fault): void {
    (this.faults[unit] ??= {})[policy] = fault;
  }

  private describe(unit: number): string {
    const { setting, replicate, processors } = unitAt(this.setup.plan, unit);
    return `instance ${instanceId(setting, replicate)}, m = ${processors}`;
  }
}
