// Where a study's runs get their files, modules and programs under Node.
import type { Warn } from "../base/errors.js";
import type { ProgramSetup } from "../policies/outside/conversation.js";
import { DiskSources } from "../scenario/disk-sources.js";
import { loadMetric, type LoadedMetric } from "../scenario/load-metric.js";
import { loadPolicy } from "../scenario/load-policy.js";
import type { Policy } from "../scheduling/policy.js";
import type { WorkerSetup } from "./batch.js";
import type { Host } from "./unit-runner.js";

export class DiskHost implements Host {
  /** The policies whose programs got out of step. */
  readonly astray = new Set<number>();
  readonly sources: DiskSources;

  constructor(
    private readonly setup: WorkerSetup,
    readonly warnNow: Warn,
  ) {
    this.sources = new DiskSources(setup.plan, setup.baseDir);
  }

  loadPolicy(index: number): Promise<Policy> {
    const { plan, baseDir } = this.setup;
    return loadPolicy(plan.scenario.policies[index], baseDir, this.programSetup(index));
  }

  async loadMetrics(policy: number): Promise<LoadedMetric[]> {
    const { plan, baseDir } = this.setup;
    const loaded: LoadedMetric[] = [];
    for (const spec of plan.scenario.metrics!) loaded.push(await loadMetric(spec, baseDir, this.programSetup(policy)));
    return loaded;
  }

  /** For the programs that have a part in a policy's rows. */
  private programSetup(policy: number): Omit<ProgramSetup, "command" | "cwd"> {
    return {
      timeLimit: this.setup.plan.scenario.timeLimit,
      warn: this.warnNow,
      isIsolated: this.setup.isolated.includes(policy),
      onAstray: () => void this.astray.add(policy),
    };
  }
}
