import { boundOnUsersClock, SharedLp } from "../allotment/bound.js";
import { tighten } from "../allotment/tight/bound.js";
import { messageOf, NotApplicable, quote, type Warn } from "../base/errors.js";
import type { Instance } from "../model/instance.js";
import { originRemark } from "../model/origin.js";
import { countFailures, countResizes, flowTimes } from "../model/schedule.js";
import { assumptionWarning } from "../model/speedup/assumptions.js";
import { hashTasks } from "../model/task-hash.js";
import { Timeout, type ProgramSetup } from "../policies/outside/conversation.js";
import { InstanceMaker, type Instances } from "../scenario/instances.js";
import { loadMetric, type LoadedMetric } from "../scenario/load-metric.js";
import { loadPolicy } from "../scenario/load-policy.js";
import { failedMetricIn, metricFailure } from "../scenario/metric-spec.js";
import { instanceId, type Plan, type Setting, type Unit } from "../scenario/plan.js";
import { isRandom, isUsersJavaScript } from "../scenario/policy-spec.js";
import type { PlanningTools, Policy } from "../scheduling/policy.js";
import { checkAgainstProofs, PolicyError, runPolicy, type Run } from "../scheduling/run.js";
import { MetricColumns } from "../store/metric-columns.js";
import { LINE_BREAK, type CaseRecord, type MoreFigures, type RunRecord, type UnitRecord } from "../store/records.js";
import type { Fault, WorkerSetup } from "./batch.js";
import { measureRun, MetricError } from "./measure.js";

const NOTICE_MS = 10_000;

export interface UnitHooks {
  /** Runs whose policy or metric is known to hang or to crash the thread, by policy. That code is not tried again. */
  readonly faults: Record<number, Fault>;
  /** Called with a policy's index as it begins, again with the index of each metric of its run, and with −1 at the end. */
  onPolicy(index: number, metric?: number): void;
  /** Of the warnings on one topic, only the first is shown. */
  warn(topic: string, message: string): void;
}

/** Runs some of a plan's policies on one instance and machine. */
export class UnitRunner {
  /** The policies whose programs got out of step. */
  readonly astray = new Set<number>();
  private readonly plan: Plan;
  private readonly maker: InstanceMaker;
  private readonly policies = new Map<number, Policy>();
  /** By policy, since a program that gets out of step spoils the rows of just those that it has measured. */
  private readonly metrics = new Map<number, LoadedMetric[]>();
  private readonly metricColumns = new MetricColumns();
  private lastHash: { setting: Setting; replicate: number; hash: string } | undefined;

  constructor(
    private readonly setup: WorkerSetup,
    /** For what cannot wait until the run has ended. */
    private readonly warnNow: Warn,
  ) {
    this.plan = setup.plan;
    this.maker = new InstanceMaker(setup.plan, setup.baseDir);
  }

  async run(unit: Unit, policies: readonly number[], { faults, onPolicy, warn }: UnitHooks): Promise<UnitRecord> {
    const made = await this.maker.tryMake(unit);
    const runs: (RunRecord | undefined)[] = [];
    if (!("real" in made)) {
      const { tasks, reason } = made;
      warn(
        `room for ${unit.setting.signature} ${unit.processors}`,
        `instance ${instanceId(unit.setting, unit.replicate)}, m = ${unit.processors}: ${reason}. Its rows are not applicable`,
      );
      for (const index of policies) runs[index] = faultRecord({ status: "not applicable", reason }, 0);
      const size = { tasks: tasks.ids.length, edges: tasks.graph.edgeCount };
      return { facts: { ...size, bound: null, simpleBound: null, gap: null, hash: hashTasks(tasks) }, runs };
    }
    const { real, estimated, noise } = made;
    const remark = (topic: string, message: string): void =>
      warn(topic, `instance ${instanceId(unit.setting, unit.replicate)}, m = ${unit.processors}: ${message}`);
    const broken = assumptionWarning(real);
    if (broken) remark(`assumptions of ${unit.setting.workload}`, broken);

    const { solver, gap, knowledge } = this.plan.scenario;
    const options = { solver, gap, onWarning: (message: string) => remark(message, message) };
    const realLp = new SharedLp(real, options);
    const estimatedLp = realLp.withOtherTimes(estimated);
    const policiesLp = estimatedLp.withoutFailures();
    const lpSeconds = (): number => realLp.seconds + (policiesLp === realLp ? 0 : policiesLp.seconds);
    const bound = await realLp.bound();
    const tight = this.plan.scenario.tight ? tighten(realLp.instance, bound).value : undefined;
    const distant = originRemark(realLp.instance, bound.value);
    if (distant) remark(`origin of ${unit.setting.workload}`, distant);
    const note = bound.solver === solver ? "" : `bound by ${bound.solver}`;
    const scheduled: Run[] = [];
    for (const index of policies) {
      const policy = this.policies.get(index) ?? (await this.load(index));
      const [began, lpBefore] = [performance.now(), lpSeconds()];
      onPolicy(index);
      const onProgress = this.slowRunNotice(policy.name, unit);
      const fault: Fault | undefined = faults[index];
      // A policy is not to blame for its metric, and what it proves still counts.
      const metricFault = fault && failedMetricIn(fault.reason) ? fault : undefined;
      const policyFault = metricFault ? undefined : fault;
      const result: Run | Fault =
        policyFault ??
        (await runPolicy(policy, realLp, {
          estimated: estimatedLp,
          noise,
          knowledge,
          replicate: unit.replicate,
          onProgress,
        }).catch(toFault));
      onPolicy(-1);
      const seconds = microseconds((performance.now() - began) / 1000 - (lpSeconds() - lpBefore));
      if (!isRun(result)) {
        runs[index] = faultRecord(result, seconds);
        continue;
      }
      scheduled.push(result);
      const record = runRecord(result, note, seconds, this.moreOf(result, unit.setting, index, warn));
      if (metricFault) runs[index] = failedByMetric(metricFault.reason, result, seconds);
      else if (this.plan.scenario.metrics) runs[index] = await this.withMetrics(record, result, made, index, onPolicy);
      else runs[index] = record;
    }
    checkAgainstProofs(scheduled, tight);
    for (const run of runs) if (run) run.lpSeconds = microseconds(lpSeconds());
    const { clock } = realLp.instance;
    const { value, simple } = boundOnUsersClock(bound, clock);
    const facts: CaseRecord = {
      tasks: real.size,
      edges: real.graph.edgeCount,
      bound: value,
      simpleBound: simple,
      gap: bound.gap,
      hash: this.hashOf(unit, real),
      tightBound: tight === undefined ? undefined : clock.reading(tight),
      origin: unit.setting.hasReleases ? clock.origin : undefined,
    };
    return { facts, runs };
  }

  /** The record with the numbers of the user's metrics, or else that of a failure. */
  private async withMetrics(
    record: RunRecord,
    run: Run,
    made: Instances,
    policy: number,
    onPolicy: UnitHooks["onPolicy"],
  ): Promise<RunRecord> {
    const loaded = this.metrics.get(policy) ?? (await this.loadMetrics(policy));
    const { name } = this.plan.scenario.policies[policy];
    try {
      const metrics = await measureRun(loaded, made, name!, run, (metric) => onPolicy(policy, metric));
      const measured = { ...record, more: { ...record.more, metrics } };
      // Names that differ in every run stop the study now, and not once it has run.
      this.metricColumns.add(measured);
      return measured;
    } catch (error) {
      if (!(error instanceof MetricError)) throw error;
      return failedByMetric(metricFailure(error.spec, asNote(error.reason)), run, record.seconds!);
    } finally {
      onPolicy(-1);
    }
  }

  /** It does not depend on the processors, so the units of one instance, which come in a row, share it. */
  private hashOf({ setting, replicate }: Unit, real: Instance): string {
    if (this.lastHash?.setting !== setting || this.lastHash.replicate !== replicate) {
      this.lastHash = { setting, replicate, hash: hashTasks(real) };
    }
    return this.lastHash.hash;
  }

  private moreOf(
    { instance, schedule, hasDrawn }: Run,
    setting: Setting,
    policy: number,
    warn: UnitHooks["warn"],
  ): MoreFigures | undefined {
    const spec = this.plan.scenario.policies[policy];
    const flow = setting.hasReleases ? flowTimes(instance, schedule) : undefined;
    // Every program is sent a seed, so only a module shows by itself that it draws.
    const isUndeclared = isUsersJavaScript(spec) && hasDrawn && setting.fixedSeed !== undefined && !isRandom(spec);
    if (isUndeclared) {
      warn(
        `draws of ${spec.name}`,
        `policy ${quote(spec.name!)} draws random numbers, but runs only once on a fixed file, which tells little. Give it "random": true and some replicates`,
      );
    }
    const resizes = schedule.resizes ? countResizes(schedule) : undefined;
    const failures = instance.failures && countFailures(schedule);
    return flow || isUndeclared || resizes !== undefined || failures
      ? { resizes, failures, hasDrawn: isUndeclared, meanFlowTime: flow?.mean, maxFlowTime: flow?.max }
      : undefined;
  }

  private slowRunNotice(policy: string, { setting, replicate }: Unit): PlanningTools["progress"] {
    let next = performance.now() + NOTICE_MS;
    return (done, total) => {
      if (performance.now() < next) return;
      next = performance.now() + 3 * NOTICE_MS;
      this.warnNow(
        `policy ${quote(policy)} is slow on instance ${instanceId(setting, replicate)}: ${Math.floor((100 * done) / total)}% done`,
      );
    };
  }

  private async load(index: number): Promise<Policy> {
    const spec = this.plan.scenario.policies[index];
    this.policies.set(index, await loadPolicy(spec, this.setup.baseDir, this.programSetup(index)));
    return this.policies.get(index)!;
  }

  private async loadMetrics(policy: number): Promise<LoadedMetric[]> {
    const loaded: LoadedMetric[] = [];
    for (const spec of this.plan.scenario.metrics!) {
      loaded.push(await loadMetric(spec, this.setup.baseDir, this.programSetup(policy)));
    }
    this.metrics.set(policy, loaded);
    return loaded;
  }

  /** For the programs that have a part in a policy's rows. */
  private programSetup(policy: number): Omit<ProgramSetup, "command" | "cwd"> {
    return {
      timeLimit: this.plan.scenario.timeLimit,
      warn: this.warnNow,
      isIsolated: this.setup.isolated.includes(policy),
      onAstray: () => void this.astray.add(policy),
    };
  }
}

const isRun = (result: Run | Fault): result is Run => "schedule" in result;

function runRecord(run: Run, note: string, seconds: number, more: MoreFigures | null = null): RunRecord {
  const { makespan, ratio, guarantee, work, utilization, proven } = run;
  const status = proven === false ? "not proven" : "ok";
  return { status, makespan, ratio, guarantee, work, utilization, note, seconds, lpSeconds: null, more };
}

function faultRecord({ status, reason }: Fault, seconds: number): RunRecord {
  const figures = { makespan: null, ratio: null, guarantee: null, work: null, utilization: null };
  return { status, ...figures, note: reason, seconds, lpSeconds: null };
}

function failedByMetric(reason: string, { proven, makespan }: Run, seconds: number): RunRecord {
  const record = faultRecord({ status: "failed", reason }, seconds);
  return proven ? { ...record, more: { optimum: makespan } } : record;
}

function microseconds(seconds: number): number {
  return Math.max(0, Math.round(seconds * 1e6) / 1e6);
}

function toFault(error: unknown): Fault {
  if (error instanceof NotApplicable) return { status: "not applicable", reason: messageOf(error.cause) };
  if (!(error instanceof PolicyError)) throw error;
  return { status: error.cause instanceof Timeout ? "timed out" : "failed", reason: asNote(error.reason) };
}

function asNote(reason: string): string {
  return reason
    .trim()
    .replace(/\s*\n\s*/g, LINE_BREAK)
    .replace(/\s+/g, " ")
    .slice(0, 1000);
}
