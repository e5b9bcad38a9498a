// The worker threads of a study.
import { randomUUID } from "node:crypto";
import { BroadcastChannel } from "node:worker_threads";
import { Piscina } from "piscina";
import type { Warn } from "../base/errors.js";
import { isCommand } from "../scenario/policy-spec.js";
import { modulesOf } from "../scenario/workload-spec.js";
import type { Batch, BatchResult, Control, Threads, WorkerSetup } from "./batch.js";

export class WorkerThreads implements Threads {
  private readonly warnings = new BroadcastChannel(randomUUID());
  private readonly pool: Piscina;
  private readonly hasPrograms: boolean;

  constructor(
    setup: WorkerSetup,
    readonly count: number,
    warn: Warn,
  ) {
    this.warnings.onmessage = (event) => warn((event as { data: string }).data);
    const { policies, metrics = [], workloads } = setup.plan.scenario;
    const specs = [...policies, ...metrics];
    this.hasPrograms = specs.some(isCommand);
    // A module may load the library's separate files, even through a package. Its worker must use the same classes.
    const hasModules = specs.some((spec) => "module" in spec) || workloads.some((spec) => modulesOf(spec).length > 0);
    this.pool = new Piscina({
      filename: new URL(hasModules ? "./worker.js" : "./bundled-worker.js", import.meta.url).href,
      workerData: { ...setup, channel: this.warnings.name },
      minThreads: count,
      maxThreads: count,
      atomics: "disabled",
      recordTiming: false,
      // Flags such as --eval or --input-type would keep a worker from loading its file.
      execArgv: [],
      // A unit's garbage then dies young.
      resourceLimits: { maxYoungGenerationSizeMb: 96 },
    });
    // A thread that dies between batches is replaced, and loses nothing.
    this.pool.on("error", () => {});
  }

  run(batch: Batch, { signal }: Control): Promise<BatchResult> {
    return this.pool.run(batch, { signal });
  }

  async closePrograms(): Promise<number[]> {
    if (!this.hasPrograms) return [];
    // All threads are idle, so each gets one of these.
    const close = (): Promise<number[]> => this.pool.run(null, { name: "close" }).catch(() => []);
    return (await Promise.all(Array.from({ length: this.count }, close))).flat();
  }

  async destroy(): Promise<void> {
    this.warnings.close();
    await this.pool.destroy();
  }
}
