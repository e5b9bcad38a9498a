// Rebuilds single runs of a stored study.
import { SharedLp } from "../allotment/bound.js";
import { InputError, quote } from "../model/errors.js";
import type { Policy } from "../scheduling/policy.js";
import { runPolicy, type Run } from "../scheduling/run.js";
import { InstanceMaker, type Instances } from "../scenario/instances.js";
import { baseDirOf, readManifest } from "../store/manifest.js";
import { findInstance, planStudy, type Plan } from "../scenario/plan.js";
import { loadPolicy } from "../scenario/policy-spec.js";
import { shellCommand } from "./shell.js";

export interface RunKey {
  readonly instance: string;
  readonly processors: number;
  readonly policy: string;
}

export function replayCommand(dir: string, { instance, processors, policy }: RunKey): string {
  const folder = dir.startsWith("-") ? `./${dir}` : dir;
  return shellCommand(["allot", "solve", folder, "--instance", instance, "-m", processors, "--policy", policy]);
}

export class Replayer {
  readonly plan: Plan;
  private readonly baseDir: string;
  private readonly maker: InstanceMaker;

  constructor(private readonly dir: string) {
    const manifest = readManifest(dir);
    this.plan = planStudy(manifest);
    this.baseDir = baseDirOf(dir, manifest);
    this.maker = new InstanceMaker(this.plan, this.baseDir);
  }

  instances(id: string, processors: number): Instances {
    const found = findInstance(this.plan, id);
    if (!found) throw new InputError(`${this.dir}: the study has no instance ${quote(id)}`);
    return this.maker.make({ ...found, processors });
  }

  /** The study's policy of that name. A module is loaded as it is now, so that a fix can be tried on the case. */
  async policy(name: string): Promise<Policy | undefined> {
    const spec = this.plan.scenario.policies.find((candidate) => candidate.name === name);
    return spec && loadPolicy(spec, this.baseDir);
  }

  async run(key: RunKey): Promise<Run & Instances> {
    const { real, estimated } = this.instances(key.instance, key.processors);
    const policy = await this.policy(key.policy);
    if (!policy) throw new InputError(`${this.dir}: the study has no policy ${quote(key.policy)}`);
    const { solver, gap } = this.plan.scenario;
    const lp = new SharedLp(real, { solver, gap });
    return { ...(await runPolicy(policy, lp, { estimated: lp.forEstimates(estimated) })), real, estimated };
  }
}
