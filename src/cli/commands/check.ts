import type { Command } from "commander";
import { checkGiven } from "../../analysis/check.js";
import { CheckError, plural } from "../../base/errors.js";
import { toInstance } from "../../formats/read-instance.js";
import { readWorkflow } from "../../formats/read.js";
import { readSchedule } from "../../formats/schedule.js";
import { brief } from "../../report/tables/table.js";
import { addFileOptions, readOptions, type FileFlags } from "../file-input.js";
import { addExamples, addSolverOptions, solveOptions, type SolverFlags } from "../options.js";
import { printFacts, printJson, warn } from "../terminal.js";

export function define(command: Command): void {
  command
    .argument("<file>", "an instance in any format")
    .argument("<schedule>", "what allot solve --json prints, or a CSV of id,start,processors")
    .option("--json", "print JSON");
  addSolverOptions(command);
  addFileOptions(command);
  addExamples(command, "allot check workflow.json schedule.csv -m 16");
  command.action(run);
}

async function run(file: string, path: string, flags: FileFlags & SolverFlags & { json?: boolean }): Promise<void> {
  const schedule = readSchedule(path, flags.encoding, warn);
  const options = readOptions(flags);
  const { workflow } = readWorkflow(file, options, warn);
  const processors = flags.processors ?? workflow.processors ?? schedule.processors;
  if (schedule.processors !== undefined && schedule.processors !== processors) {
    warn(
      `${path} was made for ${plural(schedule.processors, "processor")}, and is checked on ${processors}; -m changes that`,
    );
  }
  const machine = {
    memory: flags.memory ?? workflow.machine?.memory ?? schedule.machine?.memory,
    resizeCost: flags.resizeCost ?? workflow.machine?.resizeCost ?? schedule.machine?.resizeCost,
  };
  const result = await checkGiven(
    toInstance(file, workflow, { ...options, processors, ...machine }),
    schedule,
    solveOptions(flags),
  ).catch((error) => {
    throw error instanceof CheckError ? new CheckError(`${path}: ${error.message}`) : error;
  });
  if (flags.json) return printJson(result);
  printFacts({
    schedule: "valid",
    processors,
    makespan: brief(result.makespan),
    "lower bound": brief(result.lowerBound),
    ratio: result.ratio.toFixed(4),
  });
}
