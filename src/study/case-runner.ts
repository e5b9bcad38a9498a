// One instance on one machine, with the LPs that all its runs share.
import { SharedLp, type LowerBound } from "../allotment/bound.js";
import { originRemark } from "../model/origin.js";
import { assumptionWarning } from "../model/speedup/assumptions.js";
import type { Instances } from "../scenario/instances.js";
import type { Unit } from "../scenario/plan.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Policy } from "../scheduling/policy.js";
import { runPolicy, type Run, type RunOptions } from "../scheduling/run.js";

/** Of the remarks on one topic, only the first need be shown. */
export type Remark = (topic: string, message: string) => void;

/** What may differ between two runs without changing their rows. */
export type Watchers = Omit<RunOptions, "estimated" | "noise" | "knowledge" | "replicate">;

/** Of a run that has a schedule. */
export function statusOf({ proven }: Run): "ok" | "not proven" {
  return proven === false ? "not proven" : "ok";
}

export class CaseRunner {
  private constructor(
    /** Of the real times. Its instance and its answers count time from the origin. */
    readonly lp: SharedLp,
    readonly bound: LowerBound,
    private readonly options: RunOptions & { readonly estimated: SharedLp },
  ) {}

  /** Solves the LP of the bound. */
  static async open(
    { solver, gap, knowledge }: Scenario,
    { setting, replicate }: Unit,
    { real, estimated, noise }: Instances,
    remark: Remark,
  ): Promise<CaseRunner> {
    const broken = assumptionWarning(real);
    if (broken) remark(`assumptions of ${setting.workload}`, broken);
    const lp = new SharedLp(real, { solver, gap, onWarning: (message) => remark(message, message) });
    const bound = await lp.bound();
    const distant = originRemark(lp.instance, bound.value);
    if (distant) remark(`origin of ${setting.workload}`, distant);
    return new CaseRunner(lp, bound, { estimated: lp.withOtherTimes(estimated), noise, knowledge, replicate });
  }

  /** Wall time so far in the LPs that are shared. */
  get lpSeconds(): number {
    const policiesLp = this.options.estimated.withoutFailures();
    return this.lp.seconds + (policiesLp === this.lp ? 0 : policiesLp.seconds);
  }

  /** The run of a row. It throws as runPolicy() does. */
  run(policy: Policy, watchers: Watchers = {}): Promise<Run> {
    return runPolicy(policy, this.lp, { ...watchers, ...this.options });
  }
}
