import type { Command } from "commander";
import { UnclearRows } from "../../analysis/check/attempts.js";
import { checkGiven } from "../../analysis/check/check.js";
import { sum } from "../../base/arrays.js";
import { CheckError, InputError, plural, quote, within } from "../../base/errors.js";
import { hasDrawnTasks, toInstance } from "../../formats/read-instance.js";
import { readWorkflow } from "../../formats/read.js";
import { readSchedule, withoutMarkers } from "../../formats/schedule.js";
import { canFail } from "../../model/failures.js";
import {
  byResource,
  capacitiesOf,
  demandedResources,
  MEMORY,
  overridden,
  type MachineOptions,
} from "../../model/json/stated-limits.js";
import { originRemark, sinceOrigin } from "../../model/origin.js";
import type { Workflow } from "../../model/workflow.js";
import { amountText } from "../../report/schedule/resource-use.js";
import { clockText } from "../../report/text/instants.js";
import { capacitiesText, failuresText } from "../../report/text/limits.js";
import { remarkOnUnread, type GivenSchedule } from "../../scheduling/timetable/given.js";
import { DEFAULT_SEED } from "../../workloads/seeds.js";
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
  const given = readSchedule(path, flags.encoding, warn);
  remarkOnUnread(given, (message) => warn(`${path}: ${message}`));
  const options = readOptions(flags);
  const { workflow } = readWorkflow(file, options, warn);
  const schedule = withoutMarkers(given, workflow, (message) => warn(`${path}: ${message}`));
  const processors = flags.processors ?? workflow.processors ?? schedule.processors;
  if (schedule.processors !== undefined && schedule.processors !== processors) {
    warn(
      `${path} was made for ${plural(schedule.processors, "processor")}, and is checked on ${processors}; -m changes that`,
    );
  }
  // Flags go before the instance, and the instance before the schedule.
  const madeFor = machineOfSchedule(schedule, workflow, flags);
  const machine = overridden(madeFor, workflow.machine ?? {});
  const stated = toInstance(file, { ...workflow, machine }, { ...options, processors });
  remarkOnCapacities(path, madeFor, stated.machine);
  const { real: instance, seed } = within(file, () => drawFailures(stated, flags.seed ?? schedule.seed));
  const seedHint = hasDrawnTasks(workflow, options) ? hintAtSeed(flags.seed, schedule.seed) : undefined;
  const result = await checkGiven(instance, schedule, solveOptions(flags), seed).catch((error) => {
    if (error instanceof UnclearRows) throw new InputError(`${path}: ${error.message}`);
    if (!(error instanceof CheckError)) throw error;
    throw new CheckError(`${path}: ${error.message}${seedHint ? `\n  ${seedHint}` : ""}`);
  });
  // A schedule can fit other times by chance, and would then be set against another bound.
  const namesOwnSeed = flags.seed === undefined && (schedule.seed ?? DEFAULT_SEED) !== DEFAULT_SEED;
  if (seedHint && namesOwnSeed) warn(seedHint);

  const { resources, failureRate } = instance.machine;
  const failures = canFail(instance) ? sum(instance.failures ?? []) : undefined;
  if (flags.json) return printJson({ ...result, resources, failureRate, seed, failures });
  const moved = sinceOrigin(instance);
  const timeText = clockText(moved, moved.clock.elapsed(result.makespan));
  printFacts({
    schedule: "valid",
    processors,
    resources: capacitiesText(instance.machine),
    failures: failuresText({ failures, failureRate, seed }, flags.seed),
    makespan: timeText(result.makespan),
    "lower bound": timeText(result.lowerBound),
    ratio: result.ratio.toFixed(4),
  });
  const distant = originRemark(moved, moved.clock.elapsed(result.lowerBound));
  if (distant) tell(distant);
}

function remarkOnCapacities(path: string, madeFor: MachineOptions, checkedOn: MachineOptions): void {
  const capacities = new Map(capacitiesOf(checkedOn));
  for (const [name, own] of capacitiesOf(madeFor)) {
    const capacity = capacities.get(name) ?? own;
    if (capacity === own) continue;
    const flag = name === MEMORY ? "--memory" : "--resources";
    const [stated, used] = [own, capacity].map((amount) => amountText(name, amount));
    warn(`${path} was made for ${stated} of ${quote(name)}, and is checked on ${used}; ${flag} changes that`);
  }
}

/** Another program may list its nodes among the resources, so only those count that some task asks for. */
function machineOfSchedule({ machine = {} }: GivenSchedule, { limits }: Workflow, flags: FileFlags): MachineOptions {
  const demanded = [...demandedResources(limits).keys(), ...Object.keys(flags.taskResources ?? {})];
  const capacities = Object.entries(machine.resources ?? {}).filter(([name]) => demanded.includes(name));
  return { ...machine, resources: byResource(capacities) };
}

/** A schedule's seed is only that of its failures: its tasks may have been drawn from another. */
function hintAtSeed(given: string | undefined, ofSchedule: string | undefined): string {
  const source = given === undefined ? "the default seed" : `the seed ${quote(given)}`;
  const hint = `the tasks' times or limits were drawn from ${source}; give --seed just as when the schedule was made`;
  const isOther = ofSchedule !== undefined && ofSchedule !== (given ?? DEFAULT_SEED);
  return isOther ? `${hint} (it names the seed ${quote(ofSchedule)})` : hint;
}
