// The --slurm side of allot run.
import { join } from "node:path";
import type { Command } from "commander";
import { CheckError, InputError, plural } from "../base/errors.js";
import type { SlurmOptions } from "../cluster/scripts.js";
import { previewScript, submitStudy } from "../cluster/submit.js";
import { waitForJobs } from "../cluster/wait.js";
import { countRuns } from "../scenario/plan.js";
import type { Study } from "../scenario/prepare.js";
import { formatRanges, MOST_SHARDS } from "../scenario/shards.js";
import { SLURM_FOLDER } from "../store/layout.js";
import { requestOf } from "../study/request.js";
import { mergeStudy } from "../study/run-study.js";
import { onInterrupt } from "./launch.js";
import { COUNT, numberOption, repeatedOption } from "./options.js";
import { printStudy } from "./study-output.js";
import { print, progressBar, tell, warn } from "./terminal.js";

export interface SlurmFlags extends Partial<SlurmOptions> {
  readonly slurm?: boolean;
  readonly dryRun?: boolean;
  readonly wait?: boolean;
  readonly force?: boolean;
  readonly rerun?: string[];
  readonly update?: boolean;
  readonly upgrade?: boolean;
  readonly jobs?: number;
}

export function addSlurmOptions(command: Command): void {
  command
    .optionsGroup("On a Slurm cluster:")
    .option("--slurm", "submit the missing shards as a job array, with a merge job after it")
    .addOption(
      numberOption("--shards <N>", "tasks in the array (default 16, or as before)", {
        min: 1,
        max: MOST_SHARDS,
        integer: true,
      }),
    )
    .option("--partition <name>", "as for sbatch")
    .option("--account <name>", "as for sbatch")
    .option("--time <limit>", "for each shard, as for sbatch")
    .option("--merge-time <limit>", "for the merge job (default: the partition's)")
    .addOption(numberOption("--throttle <N>", "the most shards to run at once", COUNT))
    .addOption(
      numberOption("--cpus <N>", "CPUs, and threads, for each shard (default --jobs, or 1)", {
        min: 1,
        max: 1024,
        integer: true,
      }),
    )
    .addOption(repeatedOption("--sbatch <option>", "a further option, such as --sbatch=--mem=4G"))
    .option("--dry-run", "print the array's script, and submit nothing")
    .option("--wait", "wait for the jobs, show progress and print the summary");
}

export function checkNoSlurmOptions(flags: SlurmFlags): void {
  const keys = [
    "shards",
    "partition",
    "account",
    "time",
    "mergeTime",
    "throttle",
    "cpus",
    "sbatch",
    "dryRun",
    "wait",
  ] as const;
  const given = keys.find((key) => flags[key] !== undefined);
  if (given) throw new InputError(`--${given.replace(/[A-Z]/, "-$&").toLowerCase()} goes with --slurm`);
}

export async function runOnSlurm(study: Study, out: string, flags: SlurmFlags): Promise<void> {
  const options = { ...flags, cpus: flags.cpus ?? flags.jobs ?? 1, sbatch: flags.sbatch ?? [] };
  if (flags.dryRun) return print(previewScript(study, out, options));
  const jobs = await submitStudy(study, options, requestOf(study, { ...flags, out, jobs: 1, onWarning: warn }));
  if (jobs) {
    const { submitted, waiting, shards, arrays, merge, reused } = jobs;
    if (reused > 0) tell(`kept ${reused} of ${plural(countRuns(study.plan), "run")}, which were already done`);
    if (submitted.length > 0) {
      print(`submitted shards ${formatRanges(submitted)} of ${shards} as job ${arrays.at(-1)}\n`);
    }
    if (waiting.length > 0) print(`shards ${formatRanges(waiting)} of ${shards} are still queued or running\n`);
    print(`job ${merge} merges the study\n`);
    if (!flags.wait) return;
    onInterrupt("interrupted; the jobs go on");
    await waitForJobs(study, out, jobs, { onProgress: progressBar("runs"), warn });
  } else tell("the study is finished, so nothing was submitted");
  try {
    printStudy(await mergeStudy(out, warn), study.plan.scenario);
  } catch (error) {
    if (!(error instanceof CheckError)) throw error;
    throw new CheckError(
      `${error.message}. The logs are in ${join(out, SLURM_FOLDER)}; the same command submits what is missing`,
    );
  }
}
