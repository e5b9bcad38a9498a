import { Option, type Command } from "commander";
import { FORMATS } from "../formats/detect.js";
import { readInstance, type ReadOptions } from "../formats/read-instance.js";
import { SPEED_RANGE, type FileOptions } from "../formats/read.js";
import { parseLawText } from "../formats/text/shorthand.js";
import { assumptionWarning } from "../model/assumptions.js";
import type { Instance } from "../model/instance.js";
import type { LawJson } from "../model/laws.js";
import { parseLawSpec } from "../workloads/tasks.js";
import { numberOption, processorsOption } from "./options.js";
import { warn } from "./terminal.js";

export interface FileFlags extends FileOptions {
  readonly processors?: number;
  readonly law?: string;
}

export function addFileOptions(command: Command): void {
  command
    .addOption(processorsOption("the machine's size; overrides the file's"))
    .option(
      "--law <law>",
      "for tasks without one: power:0.7, amdahl:0.1, roofline:8, communication:0.01 or formula:1/sqrt(l)",
    )
    .option("--edges <file>", "the edges that go with a CSV of jobs")
    .addOption(new Option("--format <format>", "the file's format (default: told by its content)").choices(FORMATS))
    .addOption(numberOption("--speed <flops>", "flops a second, for DOT and DAGGEN (default 1e9)", SPEED_RANGE))
    .option("--encoding <name>", "the code page of a file that is not Unicode (default windows-1252)");
}

export function readOptions(flags: FileFlags): ReadOptions {
  const law = flags.law === undefined ? undefined : parseLawText(flags.law, "--law");
  if (law) parseLawSpec(law, "--law");
  return { ...flags, law: law as LawJson | undefined, onWarning: warn };
}

export function loadInstance(file: string, flags: FileFlags): Instance {
  const instance = readInstance(file, readOptions(flags));
  const broken = assumptionWarning(instance);
  if (broken) warn(`${file}: ${broken}`);
  return instance;
}
