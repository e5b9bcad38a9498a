// What solve and view work on: an instance from a file or from a study, with some policies.
import { statSync } from "node:fs";
import type { Command } from "commander";
import { SharedLp } from "../allotment/bound.js";
import { InputError } from "../base/errors.js";
import { onFile } from "../system/files.js";
import type { Policy } from "../scheduling/policy.js";
import { runPolicy, type Run } from "../scheduling/run.js";
import { replayRemark } from "../study/replay.js";
import { addFileOptions, loadInstance, type FileFlags } from "./file-input.js";
import { addSolverOptions, solveOptions, type SolverFlags } from "./options.js";
import { addProgramOptions, loadPolicyFlag, programSetup, type ProgramFlags } from "./policy-input.js";
import { addCaseOptions, loadCase, namesCase, type CaseFlags } from "./study-input.js";
import { planProgress, warn } from "./terminal.js";

export interface SubjectFlags extends FileFlags, SolverFlags, CaseFlags, ProgramFlags {
  readonly trust?: boolean;
}

export interface Subject {
  readonly lp: SharedLp;
  readonly isNoisy: boolean;
  /** Its study has the tight bound. */
  readonly isTight?: boolean;
  /** The policy of the row that was named, and all policies of its study. */
  readonly rowPolicy?: string;
  readonly studyPolicies: readonly string[];
  policy(name: string): Promise<Policy>;
  /** Warns if the run does not come out as the study has stored it. */
  run(policy: Policy): Promise<Run>;
}

export function addSubjectOptions(command: Command): void {
  addSolverOptions(command);
  addFileOptions(command);
  addCaseOptions(command);
  command.option("--trust", "with a study's folder: let a command that its manifest names run");
  addProgramOptions(command);
}

export async function loadSubject(source: string, flags: SubjectFlags): Promise<Subject> {
  const fromFlag = (name: string): Promise<Policy> => loadPolicyFlag(name, "--policy", flags);
  if (!namesCase(flags)) {
    if (onFile(source, () => statSync(source)).isDirectory()) {
      throw new InputError(`${source}: it is a folder; for a study's case, give --row or --instance`);
    }
    const lp = new SharedLp(loadInstance(source, flags), solveOptions(flags));
    return {
      lp,
      isNoisy: false,
      studyPolicies: [],
      policy: fromFlag,
      run: (policy) => runPolicy(policy, lp, { onProgress: planProgress(policy.name) }),
    };
  }
  const { replayer, real, estimated, noise, replicate, policy: rowPolicy, rows } = await loadCase(source, flags, true);
  const { solver, gap, policies, tight } = replayer.plan.scenario;
  const lp = new SharedLp(real, solveOptions({ solver, gap, ...flags }));
  const options = { estimated: lp.withOtherTimes(estimated), noise, replicate };
  return {
    lp,
    isNoisy: estimated !== real,
    isTight: tight,
    rowPolicy,
    studyPolicies: policies.map(({ name }) => name!),
    policy: async (name) => (await replayer.policy(name, programSetup(flags))) ?? fromFlag(name),
    async run(policy) {
      const run = await runPolicy(policy, lp, { ...options, onProgress: planProgress(policy.name) });
      const row =
        (flags.solver ?? flags.gap) === undefined ? rows.find((each) => each.policy === policy.name) : undefined;
      const remark = row && replayRemark(source, row, run);
      if (remark) warn(remark);
      return run;
    },
  };
}
