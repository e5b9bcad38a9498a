import { setFlagsFromString } from "node:v8";
import type { Command } from "commander";
import { InputError, plural } from "../../base/errors.js";
import { shellCommand } from "../../formats/text/shell.js";
import { makeOutputs, planOutputs } from "../../report/outputs/scenario.js";
import type { Overrides } from "../../scenario/prepare.js";
import { parseShard } from "../../scenario/shards.js";
import { prepareStudy } from "../../study/locate.js";
import { runPrepared } from "../../study/run-study.js";
import { onInterrupt } from "../launch.js";
import {
  addExamples,
  addKnowledgeOption,
  addMachineOptions,
  addSolverOptions,
  numberOption,
  repeatedOption,
} from "../options.js";
import { addSlurmOptions, checkNoSlurmOptions, runOnSlurm, type SlurmFlags } from "../slurm.js";
import { addBaseOption } from "../study-input.js";
import { printStudy } from "../study-output.js";
import { progressBar, tell, warn } from "../terminal.js";

interface Flags extends Overrides, SlurmFlags {
  readonly out?: string;
  readonly shard?: string;
  readonly base?: string;
}

export function define(command: Command): void {
  command
    .argument("[scenario]", "a scenario file, or the folder of a study to go on with (default: the built-in study)")
    .option("--out <dir>", "the study's folder (default results/<name>, and results for the built-in study)")
    .addOption(
      numberOption("--jobs <N>", "worker threads (default: one for each core)", { min: 1, max: 1024, integer: true }),
    )
    .option("--update", "run stale rows again and remove dropped ones; new rows need no flag")
    .option("--upgrade", "the same, but only where a new version of Allot is the cause")
    .addOption(repeatedOption("--rerun <policy>", "run this policy's rows again, and keep the rest"))
    .option("--force", "discard what the folder holds and begin afresh; with --shard, that shard's rows")
    .option("--shard <K/N>", "run part K of N into the shared folder; allot merge finishes the study");
  addBaseOption(command);
  addSolverOptions(command);
  addMachineOptions(command);
  addKnowledgeOption(command);
  addSlurmOptions(command);
  addExamples(
    command,
    "allot run",
    "allot run study.json --out results/study --jobs 4",
    "allot run study.json --slurm --shards 50 --time 2:00:00 --wait",
  );
  command.action(run);
}

async function run(scenario: string | undefined, flags: Flags): Promise<void> {
  const shard = flags.shard === undefined ? undefined : parseShard(flags.shard, "--shard");
  if (shard && flags.slurm) {
    throw new InputError("--shard cannot go with --slurm, which makes its own shards; see --shards");
  }
  if (!flags.slurm) checkNoSlurmOptions(flags);
  const { force } = flags;
  const study = await prepareStudy(scenario, { overrides: flags, warn, baseDir: flags.base });
  const out = flags.out ?? study.defaultOut;
  const outputs = await planOutputs(study);
  if (flags.slurm) {
    await runOnSlurm(study, out, flags);
    if (outputs.length > 0) tell("once the study is finished, allot run without --slurm makes its outputs");
    return;
  }

  // Workers that free their own typed arrays are a tenth faster. The flag is process-wide, so the library leaves it.
  setFlagsFromString("--no-concurrent-array-buffer-sweeping");
  onInterrupt(
    `interrupted; finished work is kept, and the same command${force ? " without --force" : flags.rerun ? " without --rerun" : ""} goes on from there`,
  );
  const result = await runPrepared(study, { ...flags, out, onProgress: progressBar("runs"), onWarning: warn }, shard);
  if (result.reused > 0) tell(`kept ${result.reused} of ${plural(result.runs, "run")}, which were already done`);
  if (shard) {
    tell(
      `shard ${flags.shard} is done (${plural(result.runs, "run")}); when all are, run: ${shellCommand(["allot", "merge", out])}`,
    );
  }
  printStudy(result, study.plan.scenario);
  if (!shard) await makeOutputs(study, outputs, out, { tell, warn });
}
