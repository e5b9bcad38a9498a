// What solve and view work on: an instance from a file or from a study, with some policies.
import { statSync } from "node:fs";
import type { Command } from "commander";
import { SharedLp } from "../allotment/bound.js";
import { InputError } from "../base/errors.js";
import { seedOfFailures } from "../library/real-times.js";
import { canFail } from "../model/failures.js";
import type { Instance } from "../model/instance.js";
import { onFile } from "../system/files.js";
import type { Knowledge } from "../scheduling/knowledge.js";
import type { Policy } from "../scheduling/policy.js";
import { runPolicy, type Run } from "../scheduling/run.js";
import type { MetricValues } from "../store/records.js";
import { measureRun } from "../study/measure.js";
import { replayRemark } from "../study/replay.js";
import { addFileOptions, drawFailures, loadInstance, type FileFlags } from "./file-input.js";
import {
  addKnowledgeOption,
  addSolverOptions,
  solveOptions,
  type KnowledgeFlags,
  type SolverFlags,
} from "./options.js";
import { addProgramOptions, loadPolicyFlag, programSetup, type ProgramFlags } from "./policy-input.js";
import { addCaseOptions, loadCase, namesCase, type CaseFlags } from "./study-input.js";
import { planProgress, warn } from "./terminal.js";

export interface SubjectFlags extends FileFlags, SolverFlags, CaseFlags, ProgramFlags, KnowledgeFlags {
  readonly trust?: boolean;
}

export interface Subject {
  /** Of the real times and failures. */
  readonly lp: SharedLp;
  /** Under noise or failures, a run differs from its plan. */
  readonly isUncertain: boolean;
  /** Of the failures, if any were drawn. */
  readonly seed?: string;
  readonly knowledge?: Knowledge;
  /** Its study has the tight bound. */
  readonly isTight?: boolean;
  /** The policy of the row that was named, and all policies of its study. */
  readonly rowPolicy?: string;
  readonly studyPolicies: readonly string[];
  policy(name: string): Promise<Policy>;
  /** Warns if the run does not come out as the study has stored it. */
  run(policy: Policy): Promise<Run>;
  /** The numbers of its study's metrics, if that has any. */
  measure?(policy: Policy, run: Run): Promise<MetricValues>;
}

export function addSubjectOptions(command: Command): void {
  addSolverOptions(command);
  addFileOptions(command);
  addCaseOptions(command);
  command.option("--trust", "with a study's folder: let a command that its manifest names run");
  addProgramOptions(command);
  addKnowledgeOption(command);
}

/** A file's instance, with its failures drawn from --seed. */
export function subjectOf(stated: Instance, flags: SubjectFlags): Subject {
  const { real, seed } = drawFailures(stated, flags.seed);
  const lp = new SharedLp(real, solveOptions(flags));
  const options = { estimated: lp.withOtherTimes(stated), knowledge: flags.knowledge };
  return {
    lp,
    isUncertain: canFail(real),
    seed,
    knowledge: flags.knowledge,
    studyPolicies: [],
    policy: (name) => loadPolicyFlag(name, "--policy", flags),
    run: (policy) => runPolicy(policy, lp, { ...options, onProgress: planProgress(policy.name) }),
  };
}

export async function loadSubject(source: string, flags: SubjectFlags): Promise<Subject> {
  if (namesCase(flags)) return subjectOfCase(source, flags);
  if (onFile(source, () => statSync(source)).isDirectory()) {
    throw new InputError(`${source}: it is a folder; for a study's case, give --row or --instance`);
  }
  return subjectOf(loadInstance(source, flags), flags);
}

async function subjectOfCase(dir: string, flags: SubjectFlags): Promise<Subject> {
  const found = await loadCase(dir, flags, true);
  const { replayer, real, estimated, noise, replicate, rows } = found;
  const { solver, gap, policies, tight, knowledge: stored = "all" } = replayer.plan.scenario;
  const { knowledge = stored } = flags;
  const isAsStored = (flags.solver ?? flags.gap) === undefined && knowledge === stored;
  const lp = new SharedLp(real, solveOptions({ solver, gap, ...flags }));
  const options = { estimated: lp.withOtherTimes(estimated), noise, replicate, knowledge };
  return {
    lp,
    isUncertain: noise > 0 || canFail(real),
    seed: seedOfFailures(estimated, found),
    knowledge,
    isTight: tight,
    rowPolicy: found.policy,
    studyPolicies: policies.map(({ name }) => name!),
    policy: async (name) =>
      (await replayer.policy(name, programSetup(flags))) ?? loadPolicyFlag(name, "--policy", flags),
    async run(policy) {
      const run = await runPolicy(policy, lp, { ...options, onProgress: planProgress(policy.name) });
      const row = isAsStored ? rows.find((each) => each.policy === policy.name) : undefined;
      const remark = row && replayRemark(dir, row, run);
      if (remark) warn(remark);
      return run;
    },
    measure:
      replayer.plan.scenario.metrics &&
      (async ({ name }, run) => measureRun(await replayer.metrics(programSetup(flags)), found, name, run)),
  };
}
