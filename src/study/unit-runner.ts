import { SharedLp } from "../allotment/bound.js";
import { assumptionWarning } from "../model/assumptions.js";
import type { Policy } from "../scheduling/policy.js";
import { PolicyError, runPolicy, type Run } from "../scheduling/run.js";
import { InstanceMaker } from "../scenario/instances.js";
import { checkModuleUnchanged } from "../scenario/module-files.js";
import { instanceId, unitAt, type Plan } from "../scenario/plan.js";
import { isModule, loadPolicy } from "../scenario/policy-spec.js";
import { recordUnit, type Fault, type UnitOutcome, type UnitRecord } from "../store/rows.js";

export interface UnitHooks {
  /** Runs that are known to hang or to crash the thread, by policy. They are not tried again. */
  readonly faults: Record<number, Fault>;
  /** Called with a policy's index as it begins, and with −1 as it ends. */
  onPolicy(index: number): void;
  /** Of the warnings on one topic, only the first is shown. */
  warn(topic: string, message: string): void;
}

/** Runs every policy on one instance and machine. */
export class UnitRunner {
  private constructor(
    private readonly plan: Plan,
    private readonly maker: InstanceMaker,
    private readonly policies: readonly Policy[],
  ) {}

  static async create(plan: Plan, baseDir: string): Promise<UnitRunner> {
    const policies: Policy[] = [];
    for (const spec of plan.scenario.policies) {
      if (isModule(spec)) checkModuleUnchanged(spec.module, baseDir, plan.inputs);
      policies.push(await loadPolicy(spec, baseDir));
    }
    return new UnitRunner(plan, new InstanceMaker(plan, baseDir), policies);
  }

  async run(index: number, { faults, onPolicy, warn }: UnitHooks): Promise<UnitRecord> {
    const unit = unitAt(this.plan, index);
    const { real, estimated } = this.maker.make(unit);
    const remark = (topic: string, message: string): void =>
      warn(topic, `instance ${instanceId(unit.setting, unit.replicate)}, m = ${unit.processors}: ${message}`);
    const broken = assumptionWarning(real);
    if (broken) remark(`assumptions of ${unit.setting.workload}`, broken);

    const { solver, gap } = this.plan.scenario;
    const options = { solver, gap, onWarning: (message: string) => remark(message, message) };
    const realLp = new SharedLp(real, options);
    const estimatedLp = realLp.forEstimates(estimated);
    const lpSeconds = (): number => realLp.seconds + (estimatedLp === realLp ? 0 : estimatedLp.seconds);
    const bound = await realLp.bound();

    const results: UnitOutcome["results"] = [];
    for (const [position, policy] of this.policies.entries()) {
      const [began, lpBefore] = [performance.now(), lpSeconds()];
      onPolicy(position);
      const result: Run | Fault =
        faults[position] ??
        (await runPolicy(policy, realLp, { estimated: estimatedLp, replicate: unit.replicate }).catch(toFault));
      onPolicy(-1);
      results.push({ result, seconds: (performance.now() - began) / 1000 - (lpSeconds() - lpBefore) });
    }
    return recordUnit(this.plan, index, { instance: real, bound, lpSeconds: lpSeconds(), results });
  }
}

function toFault(error: unknown): Fault {
  if (error instanceof PolicyError) {
    return { status: "failed", reason: error.reason.replace(/\s+/g, " ").slice(0, 500) };
  }
  throw error;
}
