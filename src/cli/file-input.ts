import { Option, type Command } from "commander";
import { asChoice } from "../base/fields.js";
import { FORMATS } from "../formats/format.js";
import { parseColumns, type Columns } from "../formats/fields/account.js";
import { ROLES } from "../formats/fields/names.js";
import { readInstance, type ReadOptions } from "../formats/read-instance.js";
import type { LawDraw } from "../workloads/law-spec.js";
import { BLOCK_NUMBER, SPEED_RANGE, type FileOptions } from "../formats/file-options.js";
import { parseLawText, parseValueText } from "../formats/text/shorthand.js";
import { seedOfFailures, withRealTimes } from "../library/real-times.js";
import type { Instance } from "../model/instance.js";
import { assumptionWarning } from "../model/speedup/assumptions.js";
import { BETWEEN } from "../model/speedup/measured.js";
import { parseLawSpec } from "../workloads/law-spec.js";
import { OVERRIDABLE } from "../workloads/override.js";
import { parseTimeSpec } from "../workloads/tasks.js";
import { addLimitOptions, type LimitFlags } from "./limit-input.js";
import { measuredOnOption } from "./measured-flags.js";
import { numberOption, processorsOption, repeatedOption } from "./options.js";
import { rare } from "./rare-options.js";
import { warn } from "./terminal.js";

export interface FileFlags extends FileOptions, LimitFlags {
  readonly processors?: number;
  readonly law?: string;
  readonly time?: string;
  readonly seed?: string;
}

/** `only` names the options of a command that takes just some. */
export function addFileOptions(command: Command, only?: readonly string[]): void {
  if (!only) return defineFileOptions(command, command);
  const all = command.createCommand();
  defineFileOptions(all, command);
  for (const option of all.options) if (only.includes(option.attributeName())) command.addOption(option);
}

/** `owner` is the command that will parse them. */
function defineFileOptions(command: Command, owner: Command): void {
  command
    .addOption(processorsOption("the number of processors; overrides the file's"))
    .option(
      "--law <law>",
      "for tasks without one: power:0.7, amdahl:0.1, roofline:8, communication:0.01, communication:overhead=2, general:s=0.1,limit=8,c=0 or formula:1/sqrt(l)",
    )
    .option(
      "--time <draw>",
      "for tasks without one: a number, uniform(1,100), log-normal(10,1), exponential(10), choice(1,2,4) or daggen",
    )
    .option("--seed <seed>", "for the failures, and for the times, laws and limits that are drawn")
    .addOption(
      repeatedOption(
        "--scaling <path>",
        "measurements by task id or kind: a file, a folder, or a pattern such as 'benchmarks/{rule}/{sample}.{threads}.tsv'",
      ),
    )
    .addOption(measuredOnOption(owner));
  addLimitOptions(command);
  for (const option of rareFileOptions()) command.addOption(rare(option));
}

function rareFileOptions(): Option[] {
  return [
    new Option("--format <format>", "the file's format (default: told by its content)").choices(FORMATS),
    new Option("--encoding <name>", "the code page of a file that is not Unicode (default windows-1252)"),
    new Option(
      "--columns <roles>",
      `which field has which role, as in kind=rule,time=s; the roles are ${ROLES.join(", ")} and resources.NAME`,
    ).argParser((text, earlier?: Columns) => ({ ...earlier, ...parseColumns(text, "--columns") })),
    new Option("--time-attribute <name>", "the attribute or column that holds the times (default: told by its name)"),
    new Option("--edges <file>", "the edges that go with a CSV of jobs"),
    new Option("--override <parts>", "let --law or --time replace what the file says: law, time or law,time")
      .argParser((text, earlier: string[] = []) => [
        ...earlier,
        ...text.split(",").map((part) => asChoice(part.trim(), "--override", "part", OVERRIDABLE)),
      ])
      .conflicts(["row", "instance"]),
    new Option("--between <rule>", "for processor counts that were not measured (default hold)").choices(BETWEEN),
    numberOption("--speed <flops>", "flops a second, for DOT, DAGGEN and DSLab (default 1e9)", SPEED_RANGE),
    numberOption("--task-graph <N>", "for TGFF: the graph's number (default: the first)", BLOCK_NUMBER),
    numberOption("--time-table <N>", "for TGFF: the number of the table of times (default: the first)", BLOCK_NUMBER),
  ];
}

export function drawOptions(flags: Pick<FileFlags, "law" | "time">): Pick<ReadOptions, "law" | "time"> {
  const law = flags.law === undefined ? undefined : parseLawText(flags.law, "--law");
  if (law) parseLawSpec(law, "--law");
  const time = flags.time === undefined ? undefined : parseTimeSpec(parseValueText(flags.time, "--time"), "--time");
  return { law: law as LawDraw | undefined, time };
}

export function readOptions(flags: FileFlags): ReadOptions {
  const { law, time } = drawOptions(flags);
  return { ...flags, law, time, onWarning: warn };
}

/** What happens in a run of a file's instance. */
export interface Truth {
  /** With every task's number of failures. */
  readonly real: Instance;
  /** Of the failures, if any were drawn. */
  readonly seed?: string;
}

/** Draws the failures that an instance leaves to its rate. They are those of simulate(), for a seed and without one. */
export function drawFailures(stated: Instance, seed: string | undefined): Truth {
  return { real: withRealTimes(stated, { seed }), seed: seedOfFailures(stated, { seed }) };
}

export function loadInstance(file: string, flags: FileFlags): Instance {
  const instance = readInstance(file, readOptions(flags));
  const broken = assumptionWarning(instance);
  if (broken) warn(`${file}: ${broken}`);
  if (instance.limits?.memory && instance.machine.memory === undefined) {
    warn(`${file}: its tasks need memory, which limits nothing until --memory gives the machine's`);
  }
  return instance;
}
