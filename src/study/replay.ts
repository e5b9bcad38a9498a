// Rebuilds single runs of a stored study.
import { resolve } from "node:path";
import { SharedLp } from "../allotment/bound.js";
import { CheckError, InputError, quote, type Warn } from "../base/errors.js";
import { sha256 } from "../base/hash.js";
import { isSame, SOLVER_ROUNDING } from "../base/tolerance.js";
import { readBytes } from "../system/files.js";
import { shellCommand } from "../formats/text/shell.js";
import type { ProgramSetup } from "../policies/outside/conversation.js";
import { DiskSources } from "../scenario/disk-sources.js";
import { InstanceMaker, type Instances } from "../scenario/instances.js";
import { loadMetric, type LoadedMetric } from "../scenario/load-metric.js";
import { loadPolicy } from "../scenario/load-policy.js";
import { metricLabel, type MetricSpec } from "../scenario/metric-spec.js";
import { findInstance, planStudy, type Plan, type Unit } from "../scenario/plan.js";
import {
  isBuiltIn,
  isCommand,
  isGivenObject,
  objectIsGone,
  type CommandSpec,
  type ModuleSpec,
  type PolicySpec,
} from "../scenario/policy-spec.js";
import { changedFiles, hashPolicyFiles, hashSources } from "../scenario/user-files.js";
import { modulesOf } from "../scenario/workload-spec.js";
import type { Policy } from "../scheduling/policy.js";
import { runPolicy, type Run } from "../scheduling/run.js";
import { RUNS } from "../store/layout.js";
import { baseDirOf, currentManifest, readManifest, type Manifest } from "../store/manifest.js";
import type { RunKey } from "../store/records.js";
import { resultPath } from "../store/state.js";
import type { RunRow } from "../store/stored-study.js";

/** It has --trust if it would start a program among `specs` or `metrics`. Only `solve` runs metrics. */
export function replayCommand(
  dir: string,
  { instance, processors, policy }: RunKey,
  command = "solve",
  specs: readonly PolicySpec[] = [],
  metrics: readonly MetricSpec[] = [],
): string {
  const started = [...specs.filter(({ name }) => name === policy), ...metrics];
  const trust = started.some(isCommand) ? ["--trust"] : [];
  const folder = dir.startsWith("-") ? `./${dir}` : dir;
  return shellCommand([
    "allot",
    command,
    folder,
    "--instance",
    instance,
    "-m",
    processors,
    "--policy",
    policy,
    ...trust,
  ]);
}

/** A lone surrogate cannot pass through a file or a command line, and arrives as U+FFFD. */
const asTyped = (name: string): string => Buffer.from(name).toString();

export interface ReplayOptions {
  /** The scenario's folder, if the study has been moved away from it. */
  readonly base?: string;
  /** Allows starting a command that the manifest names. */
  readonly trust?: boolean;
  readonly warn: Warn;
}

export interface Case extends Instances {
  readonly replicate: number;
}

export class Replayer {
  readonly plan: Plan;
  private readonly manifest: Manifest;

  constructor(
    private readonly dir: string,
    private readonly options: ReplayOptions,
  ) {
    this.manifest = resultPath(dir, RUNS) ? readManifest(dir) : currentManifest(dir);
    this.plan = planStudy(this.manifest);
  }

  /** The numbers of processors on which the study runs that instance. */
  machinesOf(id: string): readonly number[] {
    return this.find(id).setting.processors;
  }

  private find(id: string): Omit<Unit, "processors"> {
    const found = findInstance(this.plan, id);
    if (!found) throw new InputError(`${this.dir}: the study has no instance ${quote(id)}`);
    return found;
  }

  async instances(id: string, processors: number): Promise<Case> {
    const found = this.find(id);
    const { source, index } = found.setting;
    const baseDir = "graph" in source ? "." : this.baseDir();
    if ("generator" in source) {
      const now = hashSources(modulesOf(this.plan.scenario.workloads[index]), baseDir);
      this.remarkOn(changedFiles(this.plan.behaviour.workloads[index].files ?? {}, now));
    }
    const maker = new InstanceMaker(this.plan, new DiskSources(this.plan, baseDir));
    return { ...(await maker.make({ ...found, processors })), replicate: found.replicate };
  }

  /** The study's policy of that name. A module is loaded as it is now, so that a fix can be tried on the case. */
  async policy(name: string, setup: Partial<ProgramSetup> = {}): Promise<Policy | undefined> {
    const index = this.plan.scenario.policies.findIndex((spec) => asTyped(spec.name!) === asTyped(name));
    if (index < 0) return undefined;
    const spec = this.plan.scenario.policies[index];
    if (isBuiltIn(spec) || isGivenObject(spec)) return loadPolicy(spec, ".");
    if (isCommand(spec) && !this.options.trust) {
      throw new InputError(
        `${this.dir}: the policy ${quote(name)} is the command ${shellCommand(spec.command)}; give --trust to let it run`,
      );
    }
    this.remarkOnCode(spec, "policy");
    return loadPolicy(spec, this.baseDir(), this.withTimeLimit(setup));
  }

  /** The study's metrics, as they are now. A case can be looked at without them, so one that cannot run is left out. */
  async metrics(setup: Partial<ProgramSetup> = {}): Promise<LoadedMetric[]> {
    const loaded: LoadedMetric[] = [];
    for (const spec of this.plan.scenario.metrics ?? []) {
      try {
        if (isCommand(spec) && !this.options.trust) {
          throw new InputError(`it is the command ${shellCommand(spec.command)}; give --trust to let it run`);
        }
        this.remarkOnCode(spec, "metric");
        loaded.push(await loadMetric(spec, this.baseDir(), this.withTimeLimit(setup)));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.options.warn(`${metricLabel(spec)} is left out: ${error.message}`);
      }
    }
    return loaded;
  }

  private withTimeLimit(setup: Partial<ProgramSetup>): Partial<ProgramSetup> {
    return { ...setup, timeLimit: setup.timeLimit ?? this.plan.scenario.timeLimit };
  }

  private remarkOnCode(spec: ModuleSpec | CommandSpec, what: "policy" | "metric"): void {
    const baseDir = this.baseDir();
    const now = hashPolicyFiles(spec, baseDir, what);
    const isEdited = (file: string): boolean =>
      ![undefined, now[file], sha256(readBytes(resolve(baseDir, file)))].includes(this.plan.inputs[file]);
    this.remarkOn(Object.keys(now).filter(isEdited));
  }

  private remarkOn(edited: readonly string[]): void {
    if (edited.length > 0) {
      this.options.warn(`${edited.join(", ")} has changed since the study ran; this is the code as it is now`);
    }
  }

  /** A row's run, if it comes out as stored. Opening results runs the user's code only with `trust`. */
  async rerun(row: RunRow): Promise<Run> {
    const { solver, gap, policies, knowledge } = this.plan.scenario;
    const spec = policies.find(({ name }) => asTyped(name!) === asTyped(row.policy));
    if (spec && isGivenObject(spec)) throw objectIsGone(spec);
    const source = findInstance(this.plan, row.instance)?.setting.source;
    if (!spec || (!this.options.trust && (!isBuiltIn(spec) || (source && "generator" in source)))) {
      throw new InputError("that would run code of the study's own, which --trust allows");
    }
    const { real, estimated, noise, replicate } = await this.instances(row.instance, row.processors);
    const lp = new SharedLp(real, { solver, gap });
    const run = await runPolicy((await this.policy(row.policy))!, lp, {
      estimated: lp.withOtherTimes(estimated),
      noise,
      knowledge,
      replicate,
    });
    const remark = replayRemark(this.dir, row, run);
    if (remark) throw new CheckError(remark);
    return run;
  }

  private baseDir(): string {
    return baseDirOf(this.dir, this.manifest, this.options.base);
  }
}

/** A sentence, if a run does not come out as its stored row. */
export function replayRemark(dir: string, row: RunRow, { instance, makespan, lowerBound }: Run): string | undefined {
  const { origin } = instance.clock;
  const differs = (now: number, stored: number | null): boolean =>
    stored !== null && !isSame(now - origin, stored - origin, SOLVER_ROUNDING);
  const changes = [
    ...(differs(makespan, row.makespan) ? [`the makespan is ${makespan}, not ${row.makespan}`] : []),
    ...(differs(lowerBound, row.lowerBound) ? [`the bound is ${lowerBound}, not ${row.lowerBound}`] : []),
  ];
  if (changes.length === 0) return undefined;
  return `this run differs from the stored row: ${changes.join(", and ")}. The policy has changed or Allot has been corrected since; to renew the rows: ${shellCommand(["allot", "run", dir, "--update", "--rerun", row.policy])}`;
}
