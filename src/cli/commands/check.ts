import type { Command } from "commander";
import { UnclearRows } from "../../analysis/check/attempts.js";
import { checkGiven } from "../../analysis/check/check.js";
import { CheckError, InputError, plural, within } from "../../base/errors.js";
import { toInstance } from "../../formats/read-instance.js";
import { readWorkflow } from "../../formats/read.js";
import { readSchedule } from "../../formats/schedule.js";
import { overridden } from "../../model/json/stated-limits.js";
import { originRemark, sinceOrigin } from "../../model/origin.js";
import { clockText } from "../../report/text/instants.js";
import { addFileOptions, drawFailures, readOptions, type FileFlags } from "../file-input.js";
import { addExamples, addSolverOptions, solveOptions, type SolverFlags } from "../options.js";
import { printFacts, printJson, tell, warn } from "../terminal.js";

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
  // Flags go before the instance, and the instance before the schedule.
  const machine = overridden(schedule.machine ?? {}, workflow.machine ?? {});
  const stated = toInstance(file, { ...workflow, machine }, { ...options, processors });
  const { real: instance, seed } = within(file, () => drawFailures(stated, flags.seed ?? schedule.seed));
  const result = await checkGiven(instance, schedule, solveOptions(flags), seed).catch((error) => {
    if (error instanceof UnclearRows) throw new InputError(`${path}: ${error.message}`);
    throw error instanceof CheckError ? new CheckError(`${path}: ${error.message}`) : error;
  });
  if (flags.json) return printJson(result);
  const moved = sinceOrigin(instance);
  const timeText = clockText(moved, moved.clock.elapsed(result.makespan));
  printFacts({
    schedule: "valid",
    processors,
    makespan: timeText(result.makespan),
    "lower bound": timeText(result.lowerBound),
    ratio: result.ratio.toFixed(4),
  });
  const distant = originRemark(moved, moved.clock.elapsed(result.lowerBound));
  if (distant) tell(distant);
}
