import { boundOnUsersClock } from "../allotment/bound.js";
import { tighten } from "../allotment/tight/bound.js";
import { messageOf, NotApplicable, quote, type Warn } from "../base/errors.js";
import type { Observer } from "../engine/observer.js";
import type { Instance } from "../model/instance.js";
import { countFailures, countResizes, flowTimes } from "../model/schedule.js";
import { hashTasks } from "../model/task-hash.js";
import { Timeout } from "../policies/timeout.js";
import { InstanceMaker, type Instances, type TaskSources } from "../scenario/instances.js";
import type { LoadedMetric } from "../scenario/load-metric.js";
import { failedMetricIn, metricFailure } from "../scenario/metric-spec.js";
import { instanceId, type Plan, type Setting, type Unit } from "../scenario/plan.js";
import { isRandom, isUsersJavaScript } from "../scenario/policy-spec.js";
import type { PlanningTools, Policy } from "../scheduling/policy.js";
import { checkAgainstProofs, PolicyError, type Run } from "../scheduling/run.js";
import { MetricColumns } from "../store/metric-columns.js";
import { LINE_BREAK, type CaseRecord, type MoreFigures, type RunRecord, type UnitRecord } from "../store/records.js";
import type { Fault } from "./batch.js";
import { CaseRunner, statusOf } from "./case-runner.js";
import { measureRun, MetricError } from "./measure.js";

const NOTICE_MS = 10_000;

/** All that a plan names but does not hold. Policies go by their places in the scenario. */
export interface Host {
  readonly sources: TaskSources;
  loadPolicy(index: number): Promise<Policy>;
  /** The scenario's metrics, for the runs of one policy. */
  loadMetrics(policy: number): Promise<LoadedMetric[]>;
  /** For what cannot wait until the run has ended. */
  readonly warnNow: Warn;
}

export interface UnitHooks {
  /** Runs whose policy or metric is known to hang or to crash the thread, by policy. That code is not tried again. */
  readonly faults: Record<number, Fault>;
  /** Called with a policy's index as it begins, again with the index of each metric of its run, and with −1 at the end. */
  onPolicy(index: number, metric?: number): void;
  /** Of the warnings on one topic, only the first is shown. */
  warn(topic: string, message: string): void;
  /** For the events of a policy's run. */
  observerOf?(index: number): Observer | undefined;
  /** Hears of a policy's failure as it was thrown, of which its row keeps only a note. */
  onFailure?(index: number, error: PolicyError): void;
}

/** Runs some of a plan's policies on one instance and machine. */
export class UnitRunner {
  private readonly maker: InstanceMaker;
  private readonly policies = new Map<number, Policy>();
  /** By policy, since a program that gets out of step spoils the rows of just those that it has measured. */
  private readonly metrics = new Map<number, LoadedMetric[]>();
  private readonly metricColumns = new MetricColumns();
  private lastHash: { setting: Setting; replicate: number; hash: string } | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly host: Host,
  ) {
    this.maker = new InstanceMaker(plan, host.sources);
  }

  async run(unit: Unit, policies: readonly number[], hooks: UnitHooks): Promise<UnitRecord> {
    const { faults, onPolicy, warn } = hooks;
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
    const { real } = made;
    const remark = (topic: string, message: string): void =>
      warn(topic, `instance ${instanceId(unit.setting, unit.replicate)}, m = ${unit.processors}: ${message}`);
    const { scenario } = this.plan;
    const runner = await CaseRunner.open(scenario, unit, made, remark);
    const { lp, bound } = runner;
    const tight = scenario.tight ? tighten(lp.instance, bound).value : undefined;
    const note = bound.solver === scenario.solver ? "" : `bound by ${bound.solver}`;
    const scheduled: Run[] = [];
    for (const index of policies) {
      const policy = this.policies.get(index) ?? (await this.load(index));
      const [began, lpBefore] = [performance.now(), runner.lpSeconds];
      onPolicy(index);
      const watchers = { onProgress: this.slowRunNotice(policy.name, unit), observer: hooks.observerOf?.(index) };
      const fault: Fault | undefined = faults[index];
      // A policy is not to blame for its metric, and what it proves still counts.
      const metricFault = fault && failedMetricIn(fault.reason) ? fault : undefined;
      const policyFault = metricFault ? undefined : fault;
      const onError = (error: unknown): Fault => {
        if (error instanceof PolicyError) hooks.onFailure?.(index, error);
        return toFault(error);
      };
      const result: Run | Fault = policyFault ?? (await runner.run(policy, watchers).catch(onError));
      onPolicy(-1);
      const seconds = microseconds((performance.now() - began) / 1000 - (runner.lpSeconds - lpBefore));
      if (!isRun(result)) {
        runs[index] = faultRecord(result, seconds);
        continue;
      }
      scheduled.push(result);
      const record = runRecord(result, note, seconds, this.moreOf(result, unit.setting, index, warn));
      if (metricFault) runs[index] = failedByMetric(metricFault.reason, result, seconds);
      else if (scenario.metrics) runs[index] = await this.withMetrics(record, result, made, index, onPolicy);
      else runs[index] = record;
    }
    checkAgainstProofs(scheduled, tight);
    for (const run of runs) if (run) run.lpSeconds = microseconds(runner.lpSeconds);
    const { clock } = lp.instance;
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
      this.host.warnNow(
        `policy ${quote(policy)} is slow on instance ${instanceId(setting, replicate)}: ${Math.floor((100 * done) / total)}% done`,
      );
    };
  }

  private async load(index: number): Promise<Policy> {
    this.policies.set(index, await this.host.loadPolicy(index));
    return this.policies.get(index)!;
  }

  private async loadMetrics(policy: number): Promise<LoadedMetric[]> {
    this.metrics.set(policy, await this.host.loadMetrics(policy));
    return this.metrics.get(policy)!;
  }
}

const isRun = (result: Run | Fault): result is Run => "schedule" in result;

function runRecord(run: Run, note: string, seconds: number, more: MoreFigures | null = null): RunRecord {
  const { makespan, ratio, guarantee, work, utilization } = run;
  const status = statusOf(run);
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
