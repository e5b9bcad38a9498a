// Whether some counts could do harm: lose against the baseline anywhere in their range, or run out of something.
import { isAtMost } from "../base/tolerance.js";
import type { Counts } from "./choices.js";
import type { End } from "./curve.js";
import { demandOf, unlimitedIn } from "./machine.js";
import { MARGIN } from "./memory.js";
import type { Ends, PipelineModel } from "./model.js";

/** A mixed case is one of very many, and the order of jobs alone moves it by this share. */
const MIXED_TOLERANCE = 0.01;
/** So many rules are each taken to gain nothing while the others do. In a large pipeline none is singled out. */
const SINGLED_OUT = { small: 4, large: 0 };

export interface Guards {
  /** The machine's memory, where the engine does not keep the jobs' use within it. */
  readonly unguardedMemory?: number;
  /** The same model without the limit on memory that was only assumed. The real machine lies between the two. */
  readonly roomy?: PipelineModel;
}

export class Safety {
  private readonly mostMemory?: number;
  /** Of a resource with no known limit, such as GPUs, only what the baseline holds at once is sure to be there. */
  private readonly mostHeld = new Map<string, number>();

  /** Without a baseline, only memory can be at risk. */
  constructor(
    private readonly model: PipelineModel,
    private readonly guards: Guards,
    private readonly baseline?: Counts,
  ) {
    const { tasks, limits } = model.setting;
    if (baseline) {
      for (const name of unlimitedIn(tasks.pipeline, limits)) this.mostHeld.set(name, this.held(name, baseline));
    }
    const { unguardedMemory } = guards;
    if (unguardedMemory === undefined) return;
    this.mostMemory = Math.max(unguardedMemory / MARGIN, baseline ? model.memoryInUse(baseline) : 0);
  }

  /** 0 for safe counts. For others, the share by which they fail the first test that they fail. */
  risk(counts: Counts): number {
    if (this.model.choices.crowdedPipe(counts)) return Infinity;
    return this.loss(counts) || this.shortage(counts);
  }

  /** Whether the counts might lose time, and nothing else is against them. */
  lacksOnlyProof(counts: Counts): boolean {
    return this.loss(counts) > 0 && this.shortage(counts) === 0;
  }

  private shortage(counts: Counts): number {
    for (const [name, most] of this.mostHeld) {
      const lack = excess(this.held(name, counts), most);
      if (lack > 0) return lack;
    }
    return this.mostMemory ? excess(this.model.memoryInUse(counts), this.mostMemory) : 0;
  }

  private held(name: string, counts: Counts): number {
    const { rules, setting } = this.model;
    const { jobs } = setting.tasks.pipeline;
    return this.model.heldAtOnce(counts, (rule, index) => demandOf(jobs[rules[rule].jobs[index].job], name));
  }

  private loss(counts: Counts): number {
    const { model, baseline } = this;
    if (!baseline) return 0;
    const { roomy } = this.guards;
    const lossAt = (ends: Ends, on = model, tolerance = 0): number =>
      excess(on.time(counts, ends), on.time(baseline, ends) * (1 + tolerance));

    const loss = lossAt("most") || (roomy ? lossAt("most", roomy) : 0) || lossAt("least");
    if (loss > 0) return loss;
    for (const unlucky of this.mixedCases(counts, baseline)) {
      const mixedLoss = lossAt((rule): End => (unlucky.has(rule) ? "most" : "least"), model, MIXED_TOLERANCE);
      if (mixedLoss > 0) return mixedLoss;
    }
    return 0;
  }

  /** Sets of rules that are at their worst while all others are at their best. */
  private mixedCases(counts: Counts, baseline: Counts): Set<number>[] {
    const { model } = this;
    const changed = [...counts.keys()].filter((rule) => counts[rule] !== baseline[rule]);
    const weightOf = (rule: number): number => model.coreSeconds(rule, counts[rule]);
    const unsure = changed.filter((rule) => !model.on(rule, counts[rule]).isExact);
    const heaviest = unsure.sort((a, b) => weightOf(b) - weightOf(a)).slice(0, SINGLED_OUT[model.scale]);
    return [new Set(changed), ...heaviest.map((rule) => new Set([rule]))];
  }
}

function excess(value: number, limit: number): number {
  return isAtMost(value, limit) ? 0 : value / limit - 1;
}
